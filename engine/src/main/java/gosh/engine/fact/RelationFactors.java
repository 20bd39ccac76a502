package gosh.engine.fact;

import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Matrix;
import gosh.kernels.scan.ScanKernel;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Supplier;

/**
 * The factorisation ComplEx of a graph's facts (Trouillon and others, 2016). Each vertex and each
 * way has a row of complex numbers, the real parts first. The product of a vertex and a way points
 * towards the rows of its answers. Immutable once it is trained.
 *
 * @param rows those of the ways, and then those of the vertices
 * @param squares for each row, the sum of its squared gradients, with which training can go on
 */
public record RelationFactors(Matrix rows, Floats squares, int ways) {

  private static final ScanKernel KERNEL = ScanKernel.best();
  private static final int MOST_FOLDED = 32;

  /** Wraps what {@link #sections} once returned. */
  static RelationFactors wrap(List<MemorySegment> sections) {
    Floats squares = new Floats(sections.get(1));
    Ints shape = new Ints(sections.get(2));
    return new RelationFactors(
        new Matrix((int) squares.length(), shape.get(0), sections.get(0), Arena.global()),
        squares,
        shape.get(1));
  }

  List<MemorySegment> sections() {
    return List.of(
        rows.segment(),
        squares.segment(),
        MemorySegment.ofArray(new int[] {rows.dimension(), ways}));
  }

  /** Returns a vertex's row, or -1 if the vertex came after training. */
  public int rowOf(int vertex) {
    return vertex >= 0 && ways + vertex < rows.rows() ? ways + vertex : -1;
  }

  /** Returns the row of a vertex. One that has none gets the mean of where its facts point from. */
  public float[] read(int vertex, Supplier<int[]> sample, Facts facts) {
    float[] row = new float[rows.dimension()];
    if (rowOf(vertex) >= 0) {
      rows.read(rowOf(vertex), row);
      return row;
    }
    int[] own = sample.get();
    int count = Math.min(own.length / 2, MOST_FOLDED);
    for (int i = 0; i < count; i++) {
      int at = 2 * (i * (own.length / 2) / count);
      if (rowOf(own[at + 1]) >= 0) {
        float[] pointed = times(read(own[at + 1], sample, facts), facts.inverse(own[at]), 1);
        for (int j = 0; j < row.length; j++) {
          row[j] += pointed[j] / count;
        }
      }
    }
    return row;
  }

  /** Returns the product of a row and a way, or with a sign of -1 the way's conjugate. */
  public float[] times(float[] row, int way, int sign) {
    float[] factor = new float[row.length];
    if (way < ways) {
      KERNEL.addRow(rows, way, 1, factor);
    }
    float[] product = new float[row.length];
    multiply(row, factor, sign, product);
    return product;
  }

  /** Multiplies by {@code factor}, or with a sign of -1 by its conjugate. */
  static void multiply(float[] row, float[] factor, int sign, float[] product) {
    int half = row.length / 2;
    for (int i = 0; i < half; i++) {
      product[i] = row[i] * factor[i] - sign * row[half + i] * factor[half + i];
    }
    for (int i = 0; i < half; i++) {
      product[half + i] = row[half + i] * factor[i] + sign * row[i] * factor[half + i];
    }
  }
}
