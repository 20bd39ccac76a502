package gosh.server.query;

import gosh.engine.coarsen.Hierarchy;
import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Ints;
import gosh.server.catalog.Lease;
import gosh.server.catalog.StoredHierarchy;
import gosh.server.wire.IdList;
import gosh.server.wire.Packed;
import gosh.server.wire.Statuses;
import gosh.v1.Edges;
import gosh.v1.Ids;
import gosh.v1.StreamMappingResponse;
import java.util.PrimitiveIterator;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Cuts the edges and the mapping of one level of a graph into chunks. */
public final class LevelStreams {
  private static final int MAX_EDGES = Packed.CHUNK_BYTES / (2 * Long.BYTES);

  private final Lease<?> graph;
  private final String name;
  private final int level;
  // Null above level 0, where a vertex's number is its id.
  private final @Nullable VertexIds ids;

  public LevelStreams(Lease<?> graph, String name, int level) {
    this.name = name;
    this.graph = graph;
    this.level = level;
    this.ids = level == 0 ? graph.contents().ids() : null;
  }

  /** Sends the edges, or if they are wanted and there are any, the events behind them. */
  public void sendEdges(boolean asEvents, Consumer<Edges> sink) {
    Graph edges = level == 0 ? graph.contents().graph() : levelAbove();
    Events events = edges.events();
    if (asEvents && events != null) {
      sendEvents(events, sink);
      return;
    }
    int[] sources = new int[MAX_EDGES];
    int[] targets = new int[MAX_EDGES];
    float[] weights = edges.isWeighted() ? new float[MAX_EDGES] : null;
    int count = 0;
    long bytes = 0;
    for (int source = 0; source < edges.vertexCount(); source++) {
      for (long arc = edges.start(source); arc < edges.end(source); arc++) {
        int target = edges.target(arc);
        if (edges.isDirected() || source < target) {
          sources[count] = source;
          targets[count] = target;
          if (weights != null) {
            weights[count] = edges.weight(arc);
          }
          bytes += idBytes(source) + idBytes(target);
          if (++count == MAX_EDGES || bytes >= Packed.CHUNK_BYTES) {
            sink.accept(chunk(sources, targets, weights, count));
            count = 0;
            bytes = 0;
          }
        }
      }
    }
    if (count > 0) {
      sink.accept(chunk(sources, targets, weights, count));
    }
  }

  public void sendMapping(Consumer<StreamMappingResponse> sink) {
    Hierarchy hierarchy = hierarchy();
    if (hierarchy.depth() == 1) {
      throw Statuses.invalid("the hierarchy of " + name + " has one level, so no mapping");
    }
    StoredHierarchy.checkLevel(level, hierarchy.depth() - 1);
    Ints parents = hierarchy.parents(level);
    Packed.inChunks(
        hierarchy.level(level).vertexCount(),
        vertex -> idBytes(vertex) + Long.BYTES,
        (from, count) ->
            sink.accept(
                StreamMappingResponse.newBuilder()
                    .setVertices(ids(count, i -> from + i))
                    .setParents(IdList.integers(count, i -> parents.get((long) from + i)))
                    .build()));
  }

  private void sendEvents(Events events, Consumer<Edges> sink) {
    PrimitiveIterator.OfInt order = events.inOrder().iterator();
    int[] chosen = new int[MAX_EDGES];
    while (order.hasNext()) {
      int count = 0;
      for (long bytes = 0;
          order.hasNext() && count < MAX_EDGES && bytes < Packed.CHUNK_BYTES;
          count++) {
        int event = order.nextInt();
        chosen[count] = event;
        bytes +=
            idBytes(events.source(event))
                + idBytes(events.target(event))
                + (events.relations().isEmpty()
                    ? 0
                    : events.relations().get(events.relation(event)).length());
      }
      Edges.Builder chunk =
          Edges.newBuilder()
              .setSources(ids(count, i -> events.source(chosen[i])))
              .setTargets(ids(count, i -> events.target(chosen[i])))
              .setDates(events.clock() == Events.Clock.DATES);
      float[] weights = new float[events.isWeighted() ? count : 0];
      IntStream.range(0, weights.length).forEach(i -> weights[i] = events.weight(chosen[i]));
      IntStream.range(0, events.relations().isEmpty() ? 0 : count)
          .forEach(i -> chunk.addRelations(events.relations().get(events.relation(chosen[i]))));
      sink.accept(
          chunk
              .setWeights(Packed.of(weights, weights.length))
              .setTimes(
                  IdList.integers(events.isTimed() ? count : 0, i -> events.time(chosen[i]))
                      .getIntegers())
              .build());
    }
  }

  private Graph levelAbove() {
    Hierarchy hierarchy = hierarchy();
    StoredHierarchy.checkLevel(level, hierarchy.depth());
    return hierarchy.level(level);
  }

  private Hierarchy hierarchy() {
    return graph
        .contents()
        .hierarchy()
        .orElseThrow(() -> StoredHierarchy.notCoarsened(name))
        .levels();
  }

  private Edges chunk(int[] sources, int[] targets, float @Nullable [] weights, int count) {
    Edges.Builder chunk =
        Edges.newBuilder()
            .setSources(ids(count, i -> sources[i]))
            .setTargets(ids(count, i -> targets[i]));
    return (weights == null ? chunk : chunk.setWeights(Packed.of(weights, count))).build();
  }

  private Ids ids(int count, IntUnaryOperator vertex) {
    return ids == null ? IdList.integers(count, vertex::applyAsInt) : IdList.of(ids, count, vertex);
  }

  private int idBytes(int vertex) {
    return ids == null ? Long.BYTES : IdList.bytes(ids, vertex);
  }
}
