package gosh.server.derive;

import gosh.engine.GoshException;
import gosh.engine.graph.Graph;
import gosh.engine.link.HadamardScorer;
import gosh.engine.link.LinkModel;
import gosh.engine.search.NeighbourIndex;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.Version;
import gosh.server.workspace.Workspace;
import gosh.v1.BuildState;
import gosh.v1.Embedding;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Consumer;

/** What can be built from the base of a finished embedding, in the order in which it is built. */
public enum Derived {
  INDEX(FileKind.INDEX, "building the index"),
  LINK_MODEL(FileKind.LINK_MODEL_2, "fitting the link model"),
  HADAMARD(FileKind.HADAMARD, "fitting the Hadamard scorer"),
  /** A new base, which includes the patch. */
  MERGE(FileKind.PATCH, "merging the edits");

  /**
   * Each edit writes the patch again, and a merge writes everything. The sum is least if patches
   * grow to the geometric mean of everything and about this much.
   */
  private static final double EDIT_BYTES = 16 << 10;

  private final FileKind kind;
  private final String activity;

  Derived(FileKind kind, String activity) {
    this.kind = kind;
    this.activity = activity;
  }

  /** Returns whether a version has the graph whose vertices its rows are. */
  public static boolean hasGraph(Version<Embedding> version) {
    return version.has(FileKind.GRAPH) && version.description().getLevel() == 0;
  }

  /** Refuses {@code what} unless a version has its graph. */
  public static void requireGraph(Version<Embedding> version, String what) {
    if (!hasGraph(version)) {
      Embedding embedding = version.description();
      throw new GoshException(
          GoshException.Kind.UNSUPPORTED,
          "%s needs the graph behind the vectors, but %s %s"
              .formatted(
                  what,
                  embedding.getName(),
                  embedding.getLevel() > 0
                      ? "is still at level " + embedding.getLevel()
                      : embedding.getGraph().isEmpty() ? "was imported" : "has lost it to damage"));
    }
  }

  /** Returns whether it is built without being asked for. */
  public boolean isWanted(Version<Embedding> version) {
    Embedding stored = version.description();
    return switch (this) {
      case INDEX -> stored.getIndexState() != BuildState.BUILD_STATE_NONE;
      case LINK_MODEL ->
          stored.getLinkModelState() != BuildState.BUILD_STATE_NONE && hasGraph(version);
      case HADAMARD -> false;
      case MERGE ->
          version.has(FileKind.PATCH)
              && hasGraph(version)
              && version.bytes(FileKind.PATCH) + version.bytes(FileKind.ADDED_VECTORS)
                  > Math.sqrt(EDIT_BYTES * (double) version.bytes());
    };
  }

  /** Returns whether a version has it already. */
  boolean isIn(Version<Embedding> version) {
    return version.has(kind) != (this == MERGE);
  }

  /**
   * Returns a name for a version's base. What is built for one version serves all that share it.
   */
  static String baseOf(Version<Embedding> version) {
    return version.description().getTrainedUid() + " " + version.fileName(FileKind.IDS);
  }

  FileKind kind() {
    return kind;
  }

  String activity() {
    return activity;
  }

  long memoryBytes(Workspace server, Lease<Embedding> embedding) {
    Matrix rows = embedding.contents().baseVectors();
    return switch (this) {
      case INDEX -> NeighbourIndex.bytesToBuild(rows.rows(), rows.dimension());
      case LINK_MODEL ->
          LinkModel.bytesToBuild(
              embedding.contents().graph().base(),
              server.options(embedding.description().getOptions()),
              server.resourcesBesideJobs());
      case HADAMARD -> HadamardScorer.bytesToBuild(rows);
      case MERGE ->
          Revisions.bytesToRewrite(embedding)
              + Matrix.bytes(embedding.description().getVertexCount(), rows.dimension());
    };
  }

  /** Builds it, and lends its sections to {@code store}. */
  void build(
      Workspace server,
      Lease<Embedding> embedding,
      Workers workers,
      Consumer<List<MemorySegment>> store) {
    Matrix rows = embedding.contents().baseVectors();
    switch (this) {
      case INDEX -> {
        try (NeighbourIndex index = NeighbourIndex.build(rows, workers)) {
          store.accept(List.of(index.segment()));
        }
      }
      case LINK_MODEL -> {
        TrainingOptions options = server.options(embedding.description().getOptions());
        try (LinkModel model =
            LinkModel.fit(
                embedding.contents().graph().base(),
                rows,
                options,
                server.resourcesBesideJobs(),
                workers.withThreads(options.threads()))) {
          store.accept(model.sections());
        }
      }
      case HADAMARD -> {
        Graph graph = hasGraph(embedding.version()) ? embedding.contents().graph().base() : null;
        store.accept(List.of(HadamardScorer.fit(rows, graph, workers).segment()));
      }
      case MERGE -> new Revisions(server).merge(embedding, workers);
    }
  }
}
