package gosh.server.derive;

import gosh.engine.GoshException;
import gosh.engine.extend.Embedded;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Selection;
import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.engine.link.LinkModel;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Destination;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.NamedVersions;
import gosh.server.catalog.Publisher;
import gosh.server.context.ServerContext;
import gosh.v1.Embedding;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stores a changed state of an embedding together with the index and scorers that it inherits, so
 * that it answers at once. Outside {@link NamedVersions#edit}, it fails if another version came
 * first.
 */
public record Revisions(ServerContext server) {

  /** Returns whether a patched graph can be stored as a patch, beside all that its base has. */
  private static boolean fitsInPatch(Graph graph) {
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
      try (Graph graph = new Selection(all).copy(next.graph(), workers);
          VertexIds ids = next.ids().keep(all, workers.space())) {
        return storeWhole(to, old, graph, ids, next.matrix(), all, origin, workers);
      }
    }
    try (Draft draft = server.catalog().draft(workers::checkCancelled)) {
      Stream.of(FileKind.values())
          .filter(kind -> kind == FileKind.IDS || kind == FileKind.GRAPH || kind.isCache())
          .forEach(kind -> draft.share(kind, old));
      draft.writePatch(next.graph(), next.ids(), workers.space());
      carry(
          new Derived.Change(
              old, next.graph(), next.matrix(), new Survivors(old.contents().ids().size())),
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
      carry(new Derived.Change(old, graph, rows, kept), draft, workers);
      return publish(to, old, draft, graph, ids, rows, origin);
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
            throw new GoshException(
                GoshException.Kind.ABORTED,
                source.getName() + " was replaced or deleted while the job ran");
          }
          return Publisher.publish(server.catalog(), to, origin, draft, rows, ids, graph);
        });
  }

  static void carry(Derived.Change change, Draft draft, Workers workers) {
    Derived.ALL.forEach(derived -> derived.carry(change, draft, workers));
  }
}
