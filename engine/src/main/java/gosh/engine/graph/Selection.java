package gosh.engine.graph;

import gosh.engine.ids.Survivors;
import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/**
 * What a copy of a graph keeps: some vertices, which close ranks, and some of the arcs between
 * those.
 *
 * @param arcs null for all of them
 */
public record Selection(Survivors vertices, @Nullable ArcFilter arcs) {
  private static final int CHUNK_VERTICES = 1 << 13;

  /** Takes the old numbers. In an undirected graph, it must say the same for both ways. */
  @FunctionalInterface
  public interface ArcFilter {
    boolean keeps(int source, int target);
  }

  /** Keeps some vertices, and all arcs between them. */
  public Selection(Survivors vertices) {
    this(vertices, null);
  }

  public static Selection all(Graph graph) {
    return new Selection(new Survivors(graph.vertexCount()), null);
  }

  /**
   * Returns the new number of an arc's target, or -1 if the arc is not kept. Its source must be.
   */
  public int target(int source, int target) {
    return arcs == null || arcs.keeps(source, target) ? vertices.number(target) : -1;
  }

  /**
   * Copies a graph with all its columns, and merges any patch into the copy. The caller closes it.
   */
  public Graph copy(Graph graph, Workers workers) {
    Arena owner = workers.space().inOrder(graph.bytes());
    try {
      int count = vertices.count();
      Longs offsets = Longs.allocate(owner, count + 1L);
      workers.forEach(
          count,
          CHUNK_VERTICES,
          (_, from, to) -> {
            for (int number = (int) from; number < to; number++) {
              offsets.set(number + 1L, degree(graph, vertices.original(number)));
            }
          });
      offsets.accumulate();
      Ints targets = Ints.allocate(owner, offsets.get(count));
      Floats weights = graph.isWeighted() ? Floats.allocate(owner, targets.length()) : null;
      workers.forEach(
          count,
          CHUNK_VERTICES,
          (_, from, to) -> fill(graph, (int) from, (int) to, offsets.get(from), targets, weights));
      Graph copy = new Graph(offsets, targets, weights, graph.isDirected(), owner);
      for (Column column : graph.columns()) {
        copy = copy.with(column.select(this, owner, workers));
      }
      return copy;
    } catch (RuntimeException | Error e) {
      owner.close();
      throw e;
    }
  }

  /**
   * Copies the rows of the vertices into a matrix of {@code rows} rows, which the caller closes.
   */
  public Matrix copy(Matrix matrix, int rows, Workers workers) {
    Matrix copy =
        Matrix.allocate(
            rows,
            matrix.dimension(),
            workers.space().briefly(Matrix.bytes(rows, matrix.dimension())));
    RowMath math = new RowMath(matrix.dimension());
    try {
      workers.forEach(
          vertices.count(),
          CHUNK_VERTICES,
          (_, from, to) -> {
            for (int number = (int) from; number < to; number++) {
              math.copy(copy, number, matrix, vertices.original(number));
            }
            copy.release((int) from, (int) (to - from));
          });
      return copy;
    } catch (RuntimeException | Error e) {
      copy.close();
      throw e;
    }
  }

  private int degree(Graph graph, int vertex) {
    int degree = graph.degree(vertex);
    if (arcs != null || !vertices.areAll()) {
      for (long arc = graph.start(vertex), end = graph.end(vertex); arc < end; arc++) {
        degree -= target(vertex, graph.target(arc)) >>> 31;
      }
    }
    return degree;
  }

  private void fill(
      Graph graph, int from, int to, long first, Ints targets, @Nullable Floats weights) {
    long next = first;
    for (int number = from; number < to; number++) {
      int vertex = vertices.original(number);
      for (long arc = graph.start(vertex), end = graph.end(vertex); arc < end; arc++) {
        int target = target(vertex, graph.target(arc));
        if (target >= 0) {
          if (weights != null) {
            weights.set(next, graph.weight(arc));
          }
          targets.set(next++, target);
        }
      }
    }
  }
}
