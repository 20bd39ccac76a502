package gosh.server.train;

import gosh.engine.GoshException;
import gosh.engine.assembly.GraphBuilder;
import gosh.engine.extend.Embedded;
import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Origins;
import gosh.engine.graph.Selection;
import gosh.engine.graph.Side;
import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.engine.nearby.Question;
import gosh.engine.search.VertexFilter;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Destination;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.context.ServerContext;
import gosh.server.derive.Derived;
import gosh.server.derive.Revisions;
import gosh.server.job.JobHandle;
import gosh.server.job.JobQueue;
import gosh.server.job.Task;
import gosh.server.job.Work;
import gosh.server.wire.IdList;
import gosh.server.wire.IdLookup;
import gosh.server.wire.Names;
import gosh.server.wire.Statuses;
import gosh.v1.Embedding;
import gosh.v1.Job;
import gosh.v1.JobKind;
import gosh.v1.RemoveRequest;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.function.LongBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Queues the jobs that remove edges and vertices from an embedding. Removed edges are noted in a
 * patch. For a removed vertex every file is written again, so that none holds a trace of it.
 */
public record Removals(ServerContext server, JobQueue jobs) {
  public Job remove(RemoveRequest request) {
    int vertices = new IdList("vertices", request.getVertices()).size();
    IdList sources = new IdList("sources", request.getSources());
    sources.checkLength("targets", new IdList("targets", request.getTargets()).size());
    if (request.hasRelation() && sources.size() == 0) {
      throw Statuses.invalid("`relation` goes with the edges to remove");
    } else if (vertices == 0 && sources.size() == 0) {
      throw Statuses.invalid("give the vertices or the edges to remove");
    }
    Destination to = Destination.of("", Names.EMBEDDING, request.getEmbedding(), false);
    try (Lease<Embedding> old = server.embedding(request.getEmbedding())) {
      var _ = Chosen.of(old, request);
      long written =
          vertices > 0
              ? old.version().bytes()
              : old.version().bytes(FileKind.PATCH) + 100L * sources.size();
      return jobs.submit(
          JobKind.JOB_KIND_REMOVE,
          old.description().getName(),
          new Work(
              0,
              Effort.toCopy(2 * written),
              Map.of(old.description().getName(), Task.Use.EDIT),
              job -> server.catalog().embeddings().edit(to.id(), () -> run(to, request, job)),
              () -> {}));
    }
  }

  /**
   * What a request names, in one version.
   *
   * @param ends the source and then the target of each edge
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Chosen(Survivors kept, int[] ends, int relation) {
    static Chosen of(Lease<Embedding> old, RemoveRequest request) {
      Contents contents = old.contents();
      IdLookup lookup = new IdLookup(old.description().getName(), contents.ids(), contents::sides);
      int[] sources = lookup.vertices(new IdList("sources", request.getSources()), Side.LEFT);
      int[] targets = lookup.vertices(new IdList("targets", request.getTargets()), Side.RIGHT);
      int[] vertices =
          lookup.vertices(
              new IdList("vertices", request.getVertices()), lookup.side(request.getSide()));
      if (old.description().getLevel() > 0 || sources.length > 0) {
        Derived.requireGraph(old.version(), "Remove");
      }
      Survivors kept = new Survivors(contents.ids().size(), VertexFilter.sortedSet(vertices));
      if (kept.count() == 0) {
        throw Statuses.invalid("that would remove every vertex: delete the embedding instead");
      }
      return new Chosen(
          kept,
          IntStream.range(0, 2 * sources.length)
              .map(i -> (i % 2 == 0 ? sources : targets)[i / 2])
              .toArray(),
          request.hasRelation() && sources.length > 0
              ? Question.of(contents.graph(), request.getRelation(), false, false).relation()
              : Question.ANY);
    }

    /**
     * Likewise when the job runs. Its error is stored, so it must not repeat an id to be forgotten.
     */
    static Chosen again(Lease<Embedding> old, RemoveRequest request) {
      try {
        return of(old, request);
      } catch (GoshException e) {
        throw e.kind() != GoshException.Kind.NOT_FOUND
            ? e
            : new GoshException(
                e.kind(),
                "an earlier job has removed one of these vertices, so nothing was removed: ask again");
      }
    }
  }

  private Job run(Destination to, RemoveRequest request, JobHandle job) {
    try (Lease<Embedding> old = server.embedding(request.getEmbedding())) {
      job.stage("removing");
      Contents contents = old.contents();
      Chosen chosen = Chosen.again(old, request);
      Survivors kept = chosen.kept;
      Workers workers = job.workers(server.threads());
      if (chosen.ends.length == 0) {
        Graph graph = Derived.hasGraph(old.version()) ? contents.graph() : null;
        return Training.made(withoutVertices(to, old, graph, kept, true, workers)).toBuilder()
            .addAllNotices(copies(old, request))
            .build();
      } else if (contents.graph().events() != null) {
        return withoutEvents(to, old, chosen, workers).toBuilder()
            .addAllNotices(copies(old, request))
            .build();
      }
      try (Embedded fewer = contents.embedded().withoutEdges(chosen.ends, workers)) {
        Embedding stored =
            kept.areAll()
                ? new Revisions(server)
                    .storePatched(to, old, fewer, to.edited(old.description()), workers)
                : withoutVertices(to, old, fewer.graph(), kept, false, workers);
        return Training.made(stored).toBuilder()
            .addAllNotices(
                absent(
                    chosen.ends.length / 2,
                    i -> contents.graph().hasArc(chosen.ends[2 * i], chosen.ends[2 * i + 1])))
            .addAllNotices(copies(old, request))
            .build();
      }
    }
  }

  /** A patch cannot take events away, so a graph that has them is written again. */
  private Job withoutEvents(Destination to, Lease<Embedding> old, Chosen chosen, Workers workers) {
    Graph graph = old.contents().graph();
    Events events = Objects.requireNonNull(graph.events());
    LongBinaryOperator key =
        (source, target) ->
            graph.isDirected() || source < target ? source << 32 | target : target << 32 | source;
    IntToLongFunction keyOfEdge =
        edge -> key.applyAsLong(chosen.ends[2 * edge], chosen.ends[2 * edge + 1]);
    long[] doomed =
        IntStream.range(0, chosen.ends.length / 2)
            .mapToLong(keyOfEdge)
            .sorted()
            .distinct()
            .toArray();
    BitSet found = new BitSet();
    try (Graph fewer =
        GraphBuilder.keeping(
            graph,
            event -> {
              int at =
                  chosen.relation == Question.ANY || chosen.relation == events.relation(event)
                      ? Arrays.binarySearch(
                          doomed, key.applyAsLong(events.source(event), events.target(event)))
                      : -1;
              if (at >= 0) {
                found.set(at);
              }
              return at < 0;
            },
            workers)) {
      return Training.made(withoutVertices(to, old, fewer, chosen.kept, false, workers)).toBuilder()
          .addAllNotices(
              absent(
                  chosen.ends.length / 2,
                  edge -> found.get(Arrays.binarySearch(doomed, keyOfEdge.applyAsLong(edge)))))
          .build();
    }
  }

  /** Says where the removed vertices still are. */
  private List<String> copies(Lease<Embedding> old, RemoveRequest request) {
    List<String> holders =
        Erasures.holders(
                server, old.description().getGraph(), request.getVertices(), request.getSide())
            .stream()
            .filter(name -> !name.equals(old.description().getName()))
            .toList();
    return holders.isEmpty()
        ? List.of()
        : List.of(
            "copies of the removed vertices remain in %s; erase removes a vertex from a graph and all its embeddings"
                .formatted(String.join(", ", holders)));
  }

  private Embedding withoutVertices(
      Destination to,
      Lease<Embedding> old,
      @Nullable Graph graph,
      Survivors kept,
      boolean alone,
      Workers workers) {
    jobs.forgetIds(to.name());
    Embedding.Builder origin = to.edited(old.description());
    // It comes first, so that no rollback can bring back what has been removed.
    if (!kept.areAll()) {
      removeFromKept(old, kept, alone ? origin : null, workers);
    }
    return without(
        old,
        graph,
        kept,
        workers,
        (change, ids) -> new Revisions(server).storeWhole(to, change, ids, null, origin, workers));
  }

  /**
   * Removes the same vertices from the version that is kept for a rollback, which has then seen the
   * {@code edit}, if that is given.
   */
  private void removeFromKept(
      Lease<Embedding> current,
      Survivors staying,
      Embedding.@Nullable Builder edit,
      Workers workers) {
    try (Arena scratch = workers.space().arena()) {
      removeFromKept(
          current,
          contents -> {
            Origins later =
                Origins.byIds(
                    contents.ids(),
                    contents.sides(),
                    current.contents().ids(),
                    current.contents().sides(),
                    scratch,
                    workers);
            return new Survivors(
                contents.ids().size(),
                IntStream.range(0, contents.ids().size())
                    .filter(vertex -> later.of(vertex) >= 0 && staying.number(later.of(vertex)) < 0)
                    .toArray());
          },
          edit,
          workers);
    }
  }

  /** Likewise, for the vertices that a function chooses there. */
  void removeFromKept(
      Lease<Embedding> current,
      Function<Contents, Survivors> staying,
      Embedding.@Nullable Builder edit,
      Workers workers) {
    String key = current.description().getKept().getKey();
    try (Lease<Embedding> old = server.catalog().kept().leaseIf(key, _ -> true).orElse(null)) {
      if (old == null) {
        return;
      }
      Contents contents = old.contents();
      Survivors kept = staying.apply(contents);
      if (kept.areAll() && edit == null) {
        return;
      }
      Embedding.Builder origin =
          edit == null
              ? old.description().toBuilder()
              : Destination.sharing(old.description(), current.description(), edit);
      if (kept.count() == 0) {
        server.catalog().kept().delete(key);
      } else {
        without(
            old,
            Derived.hasGraph(old.version()) ? contents.graph() : null,
            kept,
            workers,
            (change, ids) -> {
              new Revisions(server).storeKept(key, change, ids, origin, workers);
              return old.description();
            });
      }
    }
  }

  static Embedding without(
      Lease<Embedding> old,
      @Nullable Graph graph,
      Survivors kept,
      Workers workers,
      BiFunction<Derived.Change, VertexIds, Embedding> store) {
    Selection selection = new Selection(kept);
    try (Graph smaller = graph == null ? null : selection.copy(graph, workers);
        VertexIds ids = old.contents().ids().keep(kept, workers.space());
        Matrix rows = selection.copy(old.contents().vectors(), kept.count(), workers)) {
      return store.apply(Derived.Change.edited(old, smaller, rows, kept), ids);
    }
  }

  /** Gives a position and no id, since a job's record outlives what it removes. */
  private static List<String> absent(int edges, IntPredicate wasThere) {
    int[] absent = IntStream.range(0, edges).filter(wasThere.negate()).toArray();
    return absent.length == 0
        ? List.of()
        : List.of(
            "%d of the %d edges to remove were not in the graph, the first being number %d"
                .formatted(absent.length, edges, absent[0] + 1));
  }
}
