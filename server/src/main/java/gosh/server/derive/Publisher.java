package gosh.server.derive;

import gosh.engine.graph.Graph;
import gosh.engine.ids.VertexIds;
import gosh.engine.link.LinkModel;
import gosh.engine.search.NeighbourIndex;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Destination;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.NamedVersions;
import gosh.server.catalog.Version;
import gosh.server.context.ServerContext;
import gosh.server.monitor.Log;
import gosh.server.wire.Times;
import gosh.v1.BuildState;
import gosh.v1.Embedding;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Makes finished vectors the current version of an embedding. */
public record Publisher(ServerContext server, Workers workers) {
  /** Publishes the rows of a stored graph's vertices, sharing the graph's files. */
  public Embedding ofGraph(Destination to, Embedding.Builder origin, Matrix rows, Lease<?> graph) {
    try (Draft draft = server.catalog().draft(workers::checkCancelled)) {
      draft.share(FileKind.IDS, graph);
      draft.share(FileKind.GRAPH, graph);
      return publish(to, origin, draft, rows, graph.contents().ids(), graph.contents().graph());
    }
  }

  /**
   * Adds the rows to a draft that has its other files, and stores it under its name.
   *
   * @param origin holds the graph's name, the level, the options and what is inherited, if any
   * @param graph what the rows are the vertices of, unless they are imported or of a coarse level
   */
  public Embedding publish(
      Destination to,
      Embedding.Builder origin,
      Draft draft,
      Matrix rows,
      VertexIds ids,
      @Nullable Graph graph) {
    draft.writeVectors(rows);
    describe(origin, rows, ids, graph).setName(to.name());
    closeGap(to, origin.build(), draft);
    return put(to, origin, draft);
  }

  /** Stores a finished draft as the next version of a name. */
  public Embedding put(Destination to, Embedding.Builder description, Draft draft) {
    NamedVersions<Embedding> embeddings = server.catalog().embeddings();
    draft.endCheckpoints();
    Embedding stored =
        embeddings.edit(
            to.id(),
            () -> {
              CarriedAttributes.keep(server.catalog(), to.id(), description, draft);
              return embeddings
                  .put(
                      to.id(),
                      old -> {
                        to.check(server.catalog(), description);
                        return description
                            .setVersion(old.map(Embedding::getVersion).orElse(0L) + 1)
                            .build();
                      },
                      draft)
                  .description();
            });
    Log.info(
        "embedding_stored",
        "name",
        to.id(),
        "version",
        stored.getVersion(),
        "vertices",
        stored.getVertexCount(),
        "dimension",
        stored.getDimension());
    return stored;
  }

  /** Fills in what follows from the contents of a new version. */
  static Embedding.Builder describe(
      Embedding.Builder origin, Matrix rows, VertexIds ids, @Nullable Graph graph) {
    String uid = UUID.randomUUID().toString();
    return withBuildStates(
            origin, rows.first(graph == null ? rows.rows() : graph.base().vertexCount()), graph)
        .setLineageUid(origin.getLineageUid().isEmpty() ? uid : origin.getLineageUid())
        .setUid(uid)
        .setTrainedUid(origin.getTrainedUid().isEmpty() ? uid : origin.getTrainedUid())
        .setCreateTime(Times.now())
        .setVertexCount(rows.rows())
        .setDimension(rows.dimension())
        .setIntegerIds(ids.allIntegers());
  }

  /** Notes in a description what is to be built for a base with these rows and this graph. */
  static Embedding.Builder withBuildStates(
      Embedding.Builder description, Matrix baseRows, @Nullable Graph graph) {
    return description
        .setIndexState(wanted(description.getLevel() == 0 && NeighbourIndex.suits(baseRows)))
        .setLinkModelState(wanted(graph != null && LinkModel.suits(graph.base())));
  }

  /**
   * Where a name is being served, builds each cache that its version has and the next one would
   * lack, before that takes over.
   */
  private void closeGap(Destination to, Embedding next, Draft draft) {
    Version<Embedding> old = server.catalog().served(to.id()).orElse(null);
    if (old == null) {
      return;
    }
    to.check(server.catalog(), next);
    try (Lease<Embedding> drafted = server.catalog().lease(next, draft)) {
      Version<Embedding> version = drafted.version();
      for (Derived cache : Derivatives.ALL) {
        // The Hadamard scorer answers where there is no link model.
        boolean needed =
            cache.equals(Derivatives.HADAMARD)
                ? old.answersWith(cache.kind())
                    || (old.answersWith(FileKind.LINK_MODEL)
                        && !Derivatives.LINK_MODEL.isWanted(version))
                : cache.kind().isCache()
                    && old.answersWith(cache.kind())
                    && cache.isWanted(version);
        if (needed && !version.answersWith(cache.kind())) {
          cache.build(
              new Derived.Run(
                  server, drafted, workers, _ -> {}, built -> draft.write(cache.kind(), built)));
        }
      }
    }
  }

  private static BuildState wanted(boolean wanted) {
    return wanted ? BuildState.BUILD_STATE_PENDING : BuildState.BUILD_STATE_NONE;
  }
}
