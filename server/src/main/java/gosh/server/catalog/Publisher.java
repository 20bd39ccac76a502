package gosh.server.catalog;

import gosh.engine.graph.Graph;
import gosh.engine.ids.VertexIds;
import gosh.engine.link.LinkModel;
import gosh.engine.search.NeighbourIndex;
import gosh.kernels.memory.Matrix;
import gosh.server.monitor.Log;
import gosh.server.wire.Times;
import gosh.v1.BuildState;
import gosh.v1.Embedding;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Makes finished vectors the current version of an embedding. */
public final class Publisher {
  private Publisher() {}

  /** Publishes the rows of a stored graph's vertices, sharing the graph's files. */
  public static Embedding ofGraph(
      Catalog catalog,
      Destination to,
      Embedding.Builder origin,
      Matrix rows,
      Lease<?> graph,
      Runnable checkpoint) {
    try (Draft draft = catalog.draft(checkpoint)) {
      draft.share(FileKind.IDS, graph);
      draft.share(FileKind.GRAPH, graph);
      return publish(
          catalog, to, origin, draft, rows, graph.contents().ids(), graph.contents().graph());
    }
  }

  /**
   * Adds the rows to a draft that has its other files, and stores it under its name.
   *
   * @param origin holds the graph's name, the level, the options and what is inherited, if any
   * @param graph what the rows are the vertices of, unless they are imported or of a coarse level
   */
  public static Embedding publish(
      Catalog catalog,
      Destination to,
      Embedding.Builder origin,
      Draft draft,
      Matrix rows,
      VertexIds ids,
      @Nullable Graph graph) {
    draft.writeVectors(rows);
    String uid = UUID.randomUUID().toString();
    withBuildStates(
            origin, rows.first(graph == null ? rows.rows() : graph.base().vertexCount()), graph)
        .setName(to.name())
        .setLineageUid(origin.getLineageUid().isEmpty() ? uid : origin.getLineageUid())
        .setUid(uid)
        .setTrainedUid(origin.getTrainedUid().isEmpty() ? uid : origin.getTrainedUid())
        .setCreateTime(Times.now())
        .setVertexCount(rows.rows())
        .setDimension(rows.dimension())
        .setIntegerIds(ids.allIntegers());
    Embedding stored =
        catalog
            .embeddings()
            .put(
                to.id(),
                old -> {
                  to.check(catalog, origin);
                  return origin.setVersion(old.map(Embedding::getVersion).orElse(0L) + 1).build();
                },
                draft)
            .description();
    Log.info(
        "embedding_stored",
        "name",
        to.id(),
        "version",
        stored.getVersion(),
        "vertices",
        rows.rows(),
        "dimension",
        rows.dimension());
    return stored;
  }

  /** Notes in a description what is to be built for a base with these rows and this graph. */
  public static Embedding.Builder withBuildStates(
      Embedding.Builder description, Matrix baseRows, @Nullable Graph graph) {
    return description
        .setIndexState(wanted(description.getLevel() == 0 && NeighbourIndex.suits(baseRows)))
        .setLinkModelState(wanted(graph != null && LinkModel.suits(graph.base())));
  }

  private static BuildState wanted(boolean wanted) {
    return wanted ? BuildState.BUILD_STATE_PENDING : BuildState.BUILD_STATE_NONE;
  }
}
