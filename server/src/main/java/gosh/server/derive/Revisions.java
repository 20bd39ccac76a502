package gosh.server.derive;

import gosh.engine.GoshException;
import gosh.engine.extend.Drift;
import gosh.engine.extend.Embedded;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Origins;
import gosh.engine.graph.Selection;
import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.engine.link.LinkModel;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Destination;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.NamedVersions;
import gosh.server.context.ServerContext;
import gosh.v1.Embedding;
import java.lang.foreign.Arena;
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
        return storeWhole(
            to, Derived.Change.edited(old, graph, next.matrix(), all), ids, null, origin, workers);
      }
    }
    try (Draft draft = server.catalog().draft(workers::checkCancelled)) {
      Stream.of(FileKind.values())
          .filter(FileKind::isOfBase)
          .forEach(kind -> draft.share(kind, old));
      draft.writePatch(next.graph(), next.ids(), workers.space());
      carry(
          Derived.Change.edited(
              old, next.graph(), next.matrix(), new Survivors(old.contents().ids().size())),
          draft,
          workers);
      return publish(to, old, draft, next.graph(), next.ids(), next.matrix(), origin, workers);
    }
  }

  /**
   * Stores a state without a patch.
   *
   * @param holder something that has the new graph among its files already, if there is such
   */
  public Embedding storeWhole(
      Destination to,
      Derived.Change change,
      VertexIds ids,
      @Nullable Lease<?> holder,
      Embedding.Builder origin,
      Workers workers) {
    try (Draft draft = server.catalog().draft(workers::checkCancelled)) {
      fill(draft, change, ids, holder, workers);
      return publish(to, change.old(), draft, change.graph(), ids, change.rows(), origin, workers);
    }
  }

  /** Likewise, in place of a version that is kept for a rollback. */
  public void storeKept(
      String key, Derived.Change change, VertexIds ids, Embedding.Builder origin, Workers workers) {
    try (Draft draft = server.catalog().draft(workers::checkCancelled)) {
      fill(draft, change, ids, null, workers);
      draft.writeVectors(change.rows());
      server
          .catalog()
          .kept()
          .put(
              key,
              _ -> Publisher.describe(origin, change.rows(), ids, change.graph()).build(),
              draft);
    }
  }

  /** Notes how far an edited graph has come from the one that its vectors were trained on. */
  static void carryDrift(Derived.Change change, Draft draft, Workers workers) {
    Graph graph = change.graph();
    if (graph != null && change.kept() != null) {
      Contents old = change.old().contents();
      try (Arena scratch = workers.space().arena()) {
        Drift drift =
            old.drift()
                .after(
                    old.graph().base(),
                    graph,
                    inBase(change.origins(), old.graph()),
                    scratch,
                    workers);
        draft.write(FileKind.DRIFT, List.of(drift.shares().segment()));
      }
    }
  }

  /** Returns origins in a graph's base, which lacks the vertices that a patch has added. */
  public static Origins inBase(Origins origins, Graph graph) {
    int count = graph.base().vertexCount();
    return vertex -> origins.of(vertex) < count ? origins.of(vertex) : -1;
  }

  private static void fill(
      Draft draft,
      Derived.Change change,
      VertexIds ids,
      @Nullable Lease<?> holder,
      Workers workers) {
    Graph graph = change.graph();
    if (graph == null) {
      draft.write(FileKind.IDS, List.of(ids.segment()));
    } else if (holder != null) {
      draft.share(FileKind.IDS, holder);
      draft.share(FileKind.GRAPH, holder);
    } else {
      draft.writeGraph(graph, ids);
    }
    carryDrift(change, draft, workers);
    carry(change, draft, workers);
  }

  private Embedding publish(
      Destination to,
      Lease<Embedding> old,
      Draft draft,
      @Nullable Graph graph,
      VertexIds ids,
      Matrix rows,
      Embedding.Builder origin,
      Workers workers) {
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
          return new Publisher(server, workers).publish(to, origin, draft, rows, ids, graph);
        });
  }

  private static void carry(Derived.Change change, Draft draft, Workers workers) {
    Derivatives.ALL.forEach(derived -> derived.carry(change, draft, workers));
    CarriedAttributes.carry(change, draft, workers);
  }
}
