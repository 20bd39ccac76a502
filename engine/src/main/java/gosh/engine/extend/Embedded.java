package gosh.engine.extend;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Patch;
import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A graph with its ids and vectors. Closing it closes all three.
 *
 * <p>If the graph has a patch, the ids have a tail, and the first block of each belongs to another
 * owner, which must stay open as long. The same holds for a matrix with a tail.
 */
public record Embedded(Graph graph, VertexIds ids, Matrix matrix) implements AutoCloseable {
  /**
   * Returns this without some edges. No vector changes.
   *
   * @param ends the source and then the target of each edge
   */
  public Embedded withoutEdges(int[] ends, Workers workers) {
    int[] numbers = Arrays.stream(ends).sorted().distinct().toArray();
    try (Arena scratch = workers.space().arena();
        GraphBuilder builder =
            GraphBuilder.ofVertices(numbers.length, graph.isDirected(), workers.space())) {
      for (int at = 0; at < ends.length; at += 2) {
        builder.addEdge(
            Arrays.binarySearch(numbers, ends[at]), Arrays.binarySearch(numbers, ends[at + 1]));
      }
      try (Graph edges = builder.buildGraph(workers)) {
        Graph removed =
            Patching.renumber(
                edges, numbers, graph.vertexCount(), graph.isDirected(), scratch, workers);
        return new Embedded(
            Patching.remove(graph, removed, workers.space().arena()),
            tailAfter(ids, graph.base().vertexCount(), workers),
            tailAfter(matrix, workers));
      }
    }
  }

  /**
   * Returns whether this has all that the patch of an earlier state of the same base has changed.
   */
  public boolean continues(Embedded earlier) {
    Patch patch = earlier.graph.patch();
    int first = graph.base().vertexCount();
    int added = earlier.ids.size() - first;
    return hasEventsOf(earlier.graph)
        && ids.size() >= earlier.ids.size()
        && (patch == null || patch.vertices().allMatch(vertex -> graph.slotOf(vertex) >= 0))
        && IntStream.range(first, first + added).allMatch(v -> ids.id(v).equals(earlier.ids.id(v)))
        && (added == 0
            || matrix.slice(first, added).mismatch(earlier.matrix.slice(first, added)) < 0);
  }

  /**
   * Returns the same as a patch of another base.
   *
   * @param merged an earlier state of this, of which the graph and the ids are one block each
   */
  public Embedded rebasedOn(Embedded merged, Workers workers) {
    return new Embedded(
        Patching.rebase(graph, merged.graph, workers.space().arena()),
        tailAfter(merged.ids, merged.ids.size(), workers),
        tailAfter(merged.matrix, workers));
  }

  @Override
  public void close() {
    matrix.close();
    ids.close();
    graph.close();
  }

  private boolean hasEventsOf(Graph earlier) {
    Events now = graph.events();
    Events before = earlier.events();
    return now == null
        || before == null
        || (now.count() >= before.count()
            && IntStream.range(before.headCount(), before.count())
                .allMatch(
                    event ->
                        now.source(event) == before.source(event)
                            && now.target(event) == before.target(event)
                            && now.time(event) == before.time(event)
                            && now.relation(event) == before.relation(event)));
  }

  private VertexIds tailAfter(VertexIds head, int count, Workers workers) {
    try (VertexIds none = VertexIds.range(0, workers.space())) {
      return head.withTail(
          none.followedBy(ids, IntStream.range(count, ids.size()).toArray(), workers.space()));
    }
  }

  private Matrix tailAfter(Matrix head, Workers workers) {
    int count = head.rows() - head.tail().map(Matrix::rows).orElse(0);
    Matrix tail = Matrix.allocate(matrix.rows() - count, matrix.dimension(), workers.space());
    if (tail.rows() > 0) {
      tail.segment().copyFrom(matrix.slice(count, tail.rows()));
    }
    return head.followedBy(tail);
  }
}
