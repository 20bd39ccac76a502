package gosh.server.train;

import gosh.engine.GoshException;
import gosh.engine.graph.Selection;
import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.engine.search.VertexFilter;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Catalog;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Destination;
import gosh.server.catalog.Draft;
import gosh.server.catalog.Lease;
import gosh.server.catalog.Version;
import gosh.server.context.ServerContext;
import gosh.server.derive.Derived;
import gosh.server.derive.Revisions;
import gosh.server.ingest.GraphUploads;
import gosh.server.job.JobQueue;
import gosh.server.job.Task;
import gosh.server.job.Work;
import gosh.server.wire.IdList;
import gosh.server.wire.IdLookup;
import gosh.server.wire.Names;
import gosh.server.wire.Statuses;
import gosh.v1.Embedding;
import gosh.v1.EraseRequest;
import gosh.v1.Graph;
import gosh.v1.Ids;
import gosh.v1.Job;
import gosh.v1.JobKind;
import gosh.v1.Side;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Queues the jobs that remove vertices from a stored graph and from all its embeddings. Those then
 * still match the graph, so they do not count as edited.
 */
public record Erasures(ServerContext server, JobQueue jobs) {
  public Job erase(EraseRequest request) {
    String id = Names.GRAPH.reference(request.getGraph()).id();
    String name = Names.GRAPH.name(id);
    IdList ids = new IdList("vertices", request.getVertices());
    BitSet known = new BitSet();
    forEach(
        server,
        name,
        (_, contents) -> {
          int[] found = find(contents, request.getVertices(), request.getSide());
          IntStream.range(0, found.length).filter(i -> found[i] >= 0).forEach(known::set);
        });
    if (ids.size() == 0) {
      throw Statuses.invalid("give the vertices to erase");
    } else if (known.cardinality() < ids.size()) {
      throw new GoshException(
          GoshException.Kind.NOT_FOUND,
          "neither %s nor its embeddings have a vertex %s"
              .formatted(name, Statuses.quote(ids.text(known.nextClearBit(0)))));
    }
    Map<String, Task.Use> uses = new HashMap<>(Map.of(name, Task.Use.ALONE));
    embeddingsOf(server, name).forEach(embedding -> uses.put(embedding, Task.Use.ALONE));
    long bytes = server.catalog().graphs().find(id).map(Version::bytes).orElse(0L);
    return jobs.submit(
        JobKind.JOB_KIND_ERASE,
        name,
        new Work(
            0,
            Effort.toCopy(4 * bytes * uses.size()),
            uses,
            job -> {
              job.stage("erasing");
              Workers workers = job.workers(server.threads());
              Function<Contents, Survivors> staying =
                  contents ->
                      new Survivors(
                          contents.ids().size(),
                          VertexFilter.sortedSet(
                              IntStream.of(find(contents, request.getVertices(), request.getSide()))
                                  .filter(vertex -> vertex >= 0)
                                  .toArray()));
              // The graph comes first, so that nothing can be trained from it that has them again.
              Graph left =
                  server.catalog().graphs().edit(id, () -> fromGraph(id, staying, workers));
              embeddingsOf(server, name)
                  .forEach(
                      embedding -> fromEmbedding(Names.EMBEDDING.id(embedding), staying, workers));
              return Job.newBuilder().setGraph(left).build();
            },
            () -> {}));
  }

  /**
   * Returns the names of a graph and of those of its embeddings, as far as they have any of some
   * vertices.
   */
  static Set<String> holders(ServerContext server, String graph, Ids vertices, Side side) {
    Set<String> holders = new LinkedHashSet<>();
    if (!graph.isEmpty() && new IdList("vertices", vertices).size() > 0) {
      forEach(
          server,
          graph,
          (name, contents) -> {
            if (IntStream.of(find(contents, vertices, side)).anyMatch(vertex -> vertex >= 0)) {
              holders.add(name);
            }
          });
    }
    return holders;
  }

  private Graph fromGraph(String id, Function<Contents, Survivors> staying, Workers workers) {
    try (Lease<Graph> old = server.catalog().graphs().leaseIf(id, _ -> true).orElse(null)) {
      if (old == null) {
        return Graph.newBuilder().setName(Names.GRAPH.name(id)).build();
      }
      Survivors kept = requireSome(staying.apply(old.contents()));
      try (var graph = new Selection(kept).copy(old.contents().graph(), workers);
          VertexIds ids = old.contents().ids().keep(kept, workers.space());
          Draft draft = server.catalog().draft(workers::checkCancelled)) {
        draft.writeGraph(graph, ids);
        // Notices may quote ids.
        Graph.Builder description =
            GraphUploads.describe(old.description().toBuilder().clearHierarchy(), graph, ids);
        description.getReportBuilder().clearNotices();
        return server.catalog().graphs().put(id, _ -> description.build(), draft).description();
      }
    }
  }

  private void fromEmbedding(String id, Function<Contents, Survivors> staying, Workers workers) {
    Destination to = new Destination(id, false);
    jobs.forgetIds(to.name());
    server
        .catalog()
        .embeddings()
        .edit(
            id,
            () -> {
              try (Lease<Embedding> old = server.embedding(id)) {
                new Removals(server, jobs).removeFromKept(old, staying, null, workers);
                Survivors kept = requireSome(staying.apply(old.contents()));
                return kept.areAll()
                    ? old.description()
                    : Removals.without(
                        old,
                        Derived.hasGraph(old.version()) ? old.contents().graph() : null,
                        kept,
                        workers,
                        (change, ids) ->
                            new Revisions(server)
                                .storeWhole(
                                    to,
                                    change,
                                    ids,
                                    null,
                                    to.following(old.description()),
                                    workers));
              }
            });
  }

  private static Survivors requireSome(Survivors kept) {
    if (kept.count() == 0) {
      throw Statuses.invalid(
          "that would remove every vertex: delete the graph and its embeddings instead");
    }
    return kept;
  }

  private static int[] find(Contents contents, Ids vertices, Side side) {
    return new IdLookup("the graph", contents.ids(), contents::sides)
        .find(new IdList("vertices", vertices), IdLookup.sideOf(side));
  }

  /** A coarse level has no ids of the user's. */
  private static List<String> embeddingsOf(ServerContext server, String graph) {
    return server
        .catalog()
        .embeddings()
        .after("")
        .map(Version::description)
        .filter(embedding -> embedding.getGraph().equals(graph) && embedding.getLevel() == 0)
        .map(Embedding::getName)
        .toList();
  }

  /** Opens a graph, its embeddings and the versions that are kept for those, each in turn. */
  private static void forEach(
      ServerContext server, String graph, BiConsumer<String, Contents> action) {
    Catalog catalog = server.catalog();
    BiConsumer<String, Lease<?>> visit =
        (name, lease) -> {
          try (lease) {
            action.accept(name, lease.contents());
          }
        };
    catalog
        .graphs()
        .leaseIf(Names.GRAPH.id(graph), _ -> true)
        .ifPresent(lease -> visit.accept(graph, lease));
    for (String name : embeddingsOf(server, graph)) {
      catalog
          .embeddings()
          .leaseIf(Names.EMBEDDING.id(name), _ -> true)
          .ifPresent(
              lease -> {
                String key = lease.description().getKept().getKey();
                visit.accept(name, lease);
                catalog.kept().leaseIf(key, _ -> true).ifPresent(kept -> visit.accept(name, kept));
              });
    }
  }
}
