package gosh.server.derive;

import gosh.engine.graph.Graph;
import gosh.engine.pair.HadamardScorer;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import java.util.List;

/** The paper's scorer of links, which is fitted when a query first asks for it. */
record DerivedHadamard() implements Derived {
  @Override
  public FileKind kind() {
    return FileKind.HADAMARD;
  }

  @Override
  public void build(Run run) {
    Contents contents = run.embedding().contents();
    Graph graph = Derived.hasGraph(run.embedding().version()) ? contents.graph().base() : null;
    run.store()
        .accept(
            List.of(HadamardScorer.fit(contents.baseVectors(), graph, run.workers()).segment()));
  }

  @Override
  public void carry(Change change, Draft draft, Workers workers) {
    if (!change.isUpheaval() && !change.isPatch()) {
      change
          .old()
          .contents()
          .hadamard()
          .ifPresent(scorer -> draft.write(kind(), List.of(scorer.over(change.rows()).segment())));
    }
  }
}
