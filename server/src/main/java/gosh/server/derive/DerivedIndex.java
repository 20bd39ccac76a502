package gosh.server.derive;

import gosh.engine.search.NeighbourIndex;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Version;
import gosh.v1.BuildState;
import gosh.v1.Embedding;
import java.util.List;

/** The index of nearest neighbours. */
record DerivedIndex() implements Derived {
  @Override
  public FileKind kind() {
    return FileKind.INDEX;
  }

  @Override
  public boolean isWanted(Version<Embedding> version) {
    return version.description().getIndexState() != BuildState.BUILD_STATE_NONE;
  }

  @Override
  public void build(Run run) {
    try (NeighbourIndex index =
        NeighbourIndex.build(run.embedding().contents().baseVectors(), run.workers())) {
      run.store().accept(List.of(index.segment()));
    }
  }

  @Override
  public void carry(Change change, Draft draft, Workers workers) {
    if (!change.isPatch() && NeighbourIndex.suits(change.rows())) {
      change
          .old()
          .contents()
          .index()
          .ifPresent(
              old -> {
                try (NeighbourIndex index =
                    old.carriedTo(change.rows(), change.unmoved(), workers)) {
                  draft.write(
                      index.isOutgrown() || change.isUpheaval() || isStale(change.old().version())
                          ? FileKind.INHERITED_INDEX
                          : kind(),
                      List.of(index.segment()));
                }
              });
    }
  }
}
