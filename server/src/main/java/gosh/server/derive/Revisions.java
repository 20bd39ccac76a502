package gosh.server.derive;

import gosh.engine.extend.Compaction;
import gosh.engine.extend.Embedded;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Survivors;
import gosh.engine.graph.VertexIds;
import gosh.engine.link.LinkModel;
import gosh.engine.search.NeighbourIndex;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Destination;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.NamedVersions;
import gosh.server.catalog.Publisher;
import gosh.server.wire.Names;
import gosh.server.workspace.Workspace;
import gosh.v1.Embedding;
import io.grpc.Status;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stores a changed state of an embedding together with the index and scorers that it inherits, so
 * that it answers at once. Outside {@link NamedVersions#edit}, it fails if another version came
 * first.
 */
public record Revisions(Workspace server) {

  /** Returns the most memory that storing a version whole takes, beside its vectors. */
  public static long bytesToRewrite(Lease<Embedding> old) {
    Contents contents = old.contents();
    Matrix rows = contents.vectors();
    long index =
        NeighbourIndex.suits(rows) ? NeighbourIndex.bytesToBuild(rows.rows(), rows.dimension()) : 0;
    return Derived.hasGraph(old.version())
        ? Compaction.bytesToRun(contents.graph(), contents.ids())
            + Math.max(index, LinkModel.bytesToCarry(contents.graph()))
        : 3 * contents.ids().bytes() + index;
  }

  /** Returns whether a patched graph can be stored as a patch, beside all that its base has. */
  public static boolean fitsInPatch(Graph graph) {
    Graph base = graph.base();
    return LinkModel.suits(base)
        && (graph.sides() == null) == (base.sides() == null)
        && Objects.equals(graph.features(), base.features());
  }

  /** Stores a patch of an open version. If need be it is merged with the base first. */
  public Embedding storePatched(
      Destination to,
      Lease<Embedding> old,
      Embedded next,
      Embedding.Builder origin,
      Workers workers) {
    if (!fitsInPatch(next.graph())) {
      Survivors all = new Survivors(next.ids().size());
      try (Graph graph = Compaction.of(next.graph(), all, workers);
          VertexIds ids = next.ids().keep(all)) {
        return storeWhole(to, old, graph, ids, next.matrix(), all, origin, workers);
      }
    }
    try (Draft draft = server.catalog().draft(workers::checkCancelled)) {
      Stream.of(
              FileKind.IDS,
              FileKind.GRAPH,
              FileKind.INDEX,
              FileKind.INHERITED_INDEX,
              FileKind.LINK_MODEL_2,
              FileKind.INHERITED_LINK_MODEL,
              FileKind.HADAMARD)
          .forEach(kind -> draft.share(kind, old));
      draft.writePatch(next.graph(), next.ids());
      Maps.carry(
          old,
          new Survivors(old.contents().ids().size()),
          next.matrix(),
          next.graph(),
          draft,
          workers);
      return publish(to, old, draft, next.graph(), next.ids(), next.matrix(), origin);
    }
  }

  /**
   * Stores a state without a patch.
   *
   * @param graph null for vectors that have none
   * @param kept which of the old vertices come first, or null if they have new vectors
   */
  public Embedding storeWhole(
      Destination to,
      Lease<Embedding> old,
      @Nullable Graph graph,
      VertexIds ids,
      Matrix rows,
      @Nullable Survivors kept,
      Embedding.Builder origin,
      Workers workers) {
    try (Draft draft = server.catalog().draft(workers::checkCancelled)) {
      if (graph == null) {
        draft.write(FileKind.IDS, List.of(ids.segment()));
      } else if (graph.equals(old.contents().graph())) {
        draft.share(FileKind.IDS, old);
        draft.share(FileKind.GRAPH, old);
      } else {
        draft.writeGraph(graph, ids);
      }
      carryOver(old, graph, rows, kept, draft, workers);
      Maps.carry(old, kept, rows, graph, draft, workers);
      return publish(to, old, draft, graph, ids, rows, origin);
    }
  }

  /**
   * Makes a version's patch part of its base. It stays the same version, and what is edited
   * meanwhile becomes a patch of the new base.
   */
  void merge(Lease<Embedding> patched, Workers workers) {
    String id = Names.EMBEDDING.id(patched.description().getName());
    Embedded before = patched.contents().embedded();
    Survivors all = new Survivors(before.ids().size());
    try (Graph graph = Compaction.of(before.graph(), all, workers);
        VertexIds ids = before.ids().keep(all);
        Matrix rows = Compaction.of(before.matrix(), all, all.count(), workers);
        Draft draft = server.catalog().draft(workers::checkCancelled)) {
      draft.writeGraph(graph, ids);
      draft.writeVectors(rows);
      carryOver(patched, graph, rows, all, draft, workers);
      draft.endCheckpoints();
      if (!server
          .catalog()
          .embeddings()
          .edit(id, () -> swap(id, patched, new Embedded(graph, ids, rows), draft))) {
        throw new CancellationException("the embedding was replaced");
      }
    }
  }

  private boolean swap(String id, Lease<Embedding> patched, Embedded merged, Draft draft) {
    NamedVersions<Embedding> embeddings = server.catalog().embeddings();
    try (Lease<Embedding> now = embeddings.leaseIf(id, _ -> true).orElse(null)) {
      if (now == null
          || !Derived.baseOf(now.version()).equals(Derived.baseOf(patched.version()))
          || !Derived.hasGraph(now.version())
          || !now.contents().embedded().continues(patched.contents().embedded())) {
        return false;
      }
      draft.share(FileKind.LAYOUT, now);
      draft.share(FileKind.ADDED_LAYOUT, now);
      draft.share(FileKind.LABELS, now);
      if (!now.version().shares(FileKind.PATCH, patched.version())) {
        try (Embedded rest = now.contents().embedded().rebasedOn(merged)) {
          draft.writePatch(rest.graph(), rest.ids());
          draft.writeVectors(rest.matrix());
        }
      }
      return embeddings
          .replace(
              id,
              now.version(),
              same ->
                  Publisher.withBuildStates(same.toBuilder(), merged.matrix(), merged.graph())
                      .build(),
              draft)
          .isPresent();
    }
  }

  private Embedding publish(
      Destination to,
      Lease<Embedding> old,
      Draft draft,
      @Nullable Graph graph,
      VertexIds ids,
      Matrix rows,
      Embedding.Builder origin) {
    if (rows.tail().isPresent()) {
      draft.share(FileKind.VECTORS, old);
    }
    NamedVersions<Embedding> embeddings = server.catalog().embeddings();
    Embedding source = old.description();
    return embeddings.edit(
        to.id(),
        () -> {
          if (source.getName().equals(to.name())
              && embeddings
                  .find(to.id())
                  .filter(now -> now.description().getUid().equals(source.getUid()))
                  .isEmpty()) {
            throw Status.ABORTED
                .withDescription(source.getName() + " was replaced or deleted while the job ran")
                .asRuntimeException();
          }
          return Publisher.publish(server.catalog(), to, origin, draft, rows, ids, graph);
        });
  }

  private static void carryOver(
      Lease<Embedding> old,
      @Nullable Graph graph,
      Matrix rows,
      @Nullable Survivors kept,
      Draft draft,
      Workers workers) {
    Contents contents = old.contents();
    if (kept != null && NeighbourIndex.suits(rows)) {
      try (NeighbourIndex index =
          contents.index().map(i -> i.carriedTo(rows, kept, workers)).orElse(null)) {
        if (index != null) {
          draft.write(
              index.isOutgrown() ? FileKind.INHERITED_INDEX : FileKind.INDEX,
              List.of(index.segment()));
        }
      }
    }
    if (graph != null && LinkModel.suits(graph)) {
      try (LinkModel model =
          contents
              .linkModel()
              .map(m -> m.carriedTo(graph, rows, kept == null, workers))
              .orElse(null)) {
        if (model != null) {
          draft.write(
              model.isOutgrown() ? FileKind.INHERITED_LINK_MODEL : FileKind.LINK_MODEL_2,
              model.sections());
        }
      }
    }
    if (kept != null) {
      contents
          .hadamard()
          .ifPresent(
              scorer -> draft.write(FileKind.HADAMARD, List.of(scorer.over(rows).segment())));
    }
  }
}
