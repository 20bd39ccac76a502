package gosh.server.derive;

import gosh.engine.graph.Graph;
import gosh.engine.link.LinkModel;
import gosh.engine.train.Estimate;
import gosh.engine.train.GraphSize;
import gosh.engine.train.Pipeline;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.Version;
import gosh.server.context.ServerContext;
import gosh.v1.BuildState;
import gosh.v1.Embedding;

/** The model that scores links and ranks recommendations. */
record DerivedLinkModel() implements Derived {
  @Override
  public FileKind kind() {
    return FileKind.LINK_MODEL;
  }

  @Override
  public boolean isWanted(Version<Embedding> version) {
    return version.description().getLinkModelState() != BuildState.BUILD_STATE_NONE
        && Derived.hasGraph(version);
  }

  @Override
  public long bytesToReserve(ServerContext server, Lease<Embedding> embedding) {
    return Estimate.of(
            GraphSize.of(embedding.contents().graph().base()),
            server.options(embedding.description().getOptions()),
            server.resourcesBesideJobs())
        .hostBytes();
  }

  @Override
  public void build(Run run) {
    Contents contents = run.embedding().contents();
    TrainingOptions options = run.server().options(run.embedding().description().getOptions());
    Pipeline pipeline =
        new Pipeline(
            options,
            run.server().resourcesBesideJobs(),
            run.workers().withThreads(options.threads()));
    try (LinkModel model =
        LinkModel.fit(contents.graph().base(), contents.baseVectors(), pipeline, run.progress())) {
      run.store().accept(model.sections());
    }
  }

  @Override
  public void carry(Change change, Draft draft, Workers workers) {
    Graph graph = change.graph();
    if (graph != null && !change.isPatch()) {
      change
          .old()
          .contents()
          .linkModel()
          .filter(old -> old.fits(graph))
          .ifPresent(
              old -> {
                try (LinkModel model =
                    old.carriedTo(
                        graph, change.rows(), change.origins()::of, change.isUpheaval(), workers)) {
                  draft.write(
                      model.isOutgrown() ? FileKind.INHERITED_LINK_MODEL : kind(),
                      model.sections());
                }
              });
    }
  }
}
