package gosh.engine.graph;

import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Longs;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.function.IntUnaryOperator;

/**
 * Lets work take a graph's rows in an order of its own, without reading a file at random.
 *
 * <p>The work puts the vertices in groups, and goes through those. If the graph is a file that does
 * not fit in memory, a window of consecutive groups at a time is copied from it, in one pass in the
 * file's order.
 */
public final class RowWindows {
  private static final int CHUNK = 2048;

  /** The work on one window. */
  @FunctionalInterface
  public interface Visitor {
    /** Takes a graph that has at least the arcs of the groups {@code from} up to {@code to}. */
    void visit(Graph rows, int from, int to);
  }

  private RowWindows() {}

  /**
   * Visits all groups in order.
   *
   * @param groupOf gives a vertex's group, or a negative number if its arcs are not needed. It must
   *     give the same for a vertex until that has been visited.
   */
  public static void forEach(
      Graph graph, int groups, IntUnaryOperator groupOf, Workers workers, Visitor visitor) {
    long room = workers.space().room();
    if (!graph.targets().segment().isMapped() || graph.bytes() <= room) {
      visitor.visit(graph, 0, groups);
      return;
    }
    long[] arcs = new long[groups];
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      int group = groupOf.applyAsInt(vertex);
      if (group >= 0) {
        arcs[group] += graph.degree(vertex);
      }
    }
    long mostArcs = (room - graph.offsets().segment().byteSize()) / (graph.isWeighted() ? 8 : 4);
    for (int from = 0, to; from < groups; from = to) {
      long size = arcs[from];
      for (to = from + 1; to < groups && size + arcs[to] <= mostArcs; to++) {
        size += arcs[to];
      }
      if (size > mostArcs) {
        visitor.visit(graph, from, to); // One group alone is too large to copy.
        continue;
      }
      try (Arena owner = workers.space().arena()) {
        Graph window =
            Graph.allocate(
                graph.vertexCount(), size, graph.isWeighted(), graph.isDirected(), owner);
        copy(graph, groupOf, from, to, window, workers);
        visitor.visit(window, from, to);
      }
    }
  }

  private static void copy(
      Graph graph, IntUnaryOperator groupOf, int first, int end, Graph window, Workers workers) {
    Longs offsets = window.offsets();
    workers.forEach(
        graph.vertexCount(),
        CHUNK,
        (_, from, to) -> {
          for (int vertex = (int) from; vertex < to; vertex++) {
            int group = groupOf.applyAsInt(vertex);
            offsets.set(vertex + 1L, group >= first && group < end ? graph.degree(vertex) : 0);
          }
        });
    offsets.accumulate();
    Floats weights = graph.weights();
    Floats windowWeights = window.weights();
    workers.forEach(
        graph.vertexCount(),
        CHUNK,
        (_, from, to) -> {
          for (int vertex = (int) from; vertex < to; vertex++) {
            long source = graph.start(vertex) * Integer.BYTES;
            long target = window.start(vertex) * Integer.BYTES;
            long bytes = (long) window.degree(vertex) * Integer.BYTES;
            MemorySegment.copy(
                graph.targets().segment(), source, window.targets().segment(), target, bytes);
            if (weights != null && windowWeights != null) {
              MemorySegment.copy(weights.segment(), source, windowWeights.segment(), target, bytes);
            }
          }
        });
  }
}
