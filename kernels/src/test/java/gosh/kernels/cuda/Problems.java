package gosh.kernels.cuda;

import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.AliasTable;
import gosh.kernels.sample.Positives;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Small graphs and matrices to train. */
final class Problems {
  static final Workers WORKERS = new Workers(1);

  private Problems() {}

  /** Returns adjacency sampling with one sample for each vertex. */
  static Positives graph(int vertices, IntFunction<int[]> neighbours) {
    long[] offsets = new long[vertices + 1];
    for (int vertex = 0; vertex < vertices; vertex++) {
      offsets[vertex + 1] = offsets[vertex] + neighbours.apply(vertex).length;
    }
    int[] targets =
        IntStream.range(0, vertices).flatMap(v -> Arrays.stream(neighbours.apply(v))).toArray();
    return new Positives(new Longs(MemorySegment.ofArray(offsets)), ints(targets), null, 1, 0, 0);
  }

  static Positives ring(int vertices) {
    return graph(vertices, vertex -> new int[] {(vertex + 1) % vertices});
  }

  static Longs aliases(Positives graph, float... weights) {
    Floats floats = new Floats(MemorySegment.ofArray(weights));
    return AliasTable.build(graph.offsets(), graph.targets(), floats, Arena.ofAuto(), WORKERS);
  }

  static Ints ints(int... values) {
    return new Ints(MemorySegment.ofArray(values));
  }

  /** Returns rows of about length 1. */
  static float[][] randomRows(int count, int dimension) {
    Random random = new Random(dimension);
    float[][] rows = new float[count][dimension];
    for (float[] row : rows) {
      for (int column = 0; column < dimension; column++) {
        row[column] = (float) (random.nextGaussian() / Math.sqrt(dimension));
      }
    }
    return rows;
  }

  static Matrix matrixOf(float[][] rows) {
    Matrix matrix = Matrix.allocate(rows.length, rows[0].length, Space.unlimited());
    for (int row = 0; row < rows.length; row++) {
      matrix.write(row, rows[row]);
    }
    return matrix;
  }

  /** Returns the largest difference, padding included, or NaN if there is one. */
  static double distance(Matrix actual, float[][] expected) {
    double largest = 0;
    for (int row = 0; row < expected.length; row++) {
      float[] padded = Arrays.copyOf(expected[row], Matrix.stride(actual.dimension()));
      for (int column = 0; column < padded.length; column++) {
        largest = Math.max(largest, Math.abs(actual.get(row, column) - padded[column]));
      }
    }
    return largest;
  }
}
