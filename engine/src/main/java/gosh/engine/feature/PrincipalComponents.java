package gosh.engine.feature;

import gosh.engine.graph.Features;
import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The features reduced to their principal components, by a randomised truncated SVD of a sample of
 * the vertices. It gives any vertex a short dense row.
 */
final class PrincipalComponents implements AutoCloseable {
  static final int MOST = 128;

  private static final int ITERATIONS = 3;
  private static final long SAMPLED_ENTRIES = 4_000_000;
  private static final int FEWEST_SAMPLED = 4096;
  private static final int MOST_SAMPLED = 100_000;
  private static final int CHUNK = 256;

  private final FeatureScaling scaling;
  private final int width;
  private final RowMath math;
  private final Matrix basis;
  private final Matrix mean;

  private PrincipalComponents(FeatureScaling scaling, Workers workers) {
    this.scaling = scaling;
    this.width = Math.clamp(scaling.slotCount(), 1, MOST);
    this.math = new RowMath(width);
    this.basis = Matrix.allocate(Math.max(scaling.slotCount(), 1), width, workers.space());
    this.mean = Matrix.small(1, width);
  }

  /** Returns the most memory that finding the components takes. */
  static long bytes(Features features) {
    long columns = features.columnCount();
    return Matrix.bytes(
            Math.min(columns, FeatureScaling.MOST_COLUMNS)
                + Math.min(features.vertexCount(), MOST_SAMPLED),
            (int) Math.clamp(columns, 1, MOST))
        + 36 * columns;
  }

  /** Finds the components of the vertices that {@code known} accepts. */
  static PrincipalComponents of(Features features, IntPredicate known, long seed, Workers workers) {
    int[] described = features.described().filter(known).toArray();
    long wanted = SAMPLED_ENTRIES * described.length / Math.max(1, features.columns().length());
    int[] sample =
        Dense.spread(Arrays.stream(described), Math.clamp(wanted, FEWEST_SAMPLED, MOST_SAMPLED));
    PrincipalComponents components =
        new PrincipalComponents(new FeatureScaling(features, sample), workers);
    try {
      components.fit(sample, seed, workers);
      return components;
    } catch (RuntimeException | Error e) {
      components.close();
      throw e;
    }
  }

  int width() {
    return width;
  }

  /**
   * Returns a new matrix whose row {@code i} is that of vertex {@code vertices(i)}, or zero for -1.
   */
  Matrix rows(int count, IntUnaryOperator vertices, Workers workers) {
    Matrix rows = Matrix.allocate(count, width, workers.space());
    try {
      workers.forEach(
          count,
          CHUNK,
          (_, from, to) -> {
            for (int i = (int) from; i < to; i++) {
              int row = i;
              int vertex = vertices.applyAsInt(row);
              if (vertex >= 0) {
                math.mix(rows, row, 0, rows, row, -1, mean, 0);
                scaling.forEachEntry(
                    vertex, (slot, value) -> math.mix(rows, row, 1, rows, row, value, basis, slot));
              }
            }
          });
      return rows;
    } catch (RuntimeException | Error e) {
      rows.close();
      throw e;
    }
  }

  @Override
  public void close() {
    basis.close();
    mean.close();
  }

  private void fit(int[] sample, long seed, Workers workers) {
    float[] row = new float[width];
    for (int slot = 0; slot < basis.rows(); slot++) {
      for (int i = 0; i < width; i++) {
        row[i] = SplitMix.fraction(SplitMix.at(SplitMix.at(seed, slot), i)) - 0.5f;
      }
      basis.write(slot, row);
    }
    if (sample.length == 0) {
      return;
    }
    int[] slots = IntStream.range(0, basis.rows()).toArray();
    // With no more columns than components, any basis spans them all.
    for (int iteration = 0; iteration < ITERATIONS && basis.rows() > width; iteration++) {
      try (Matrix rows = centredRows(sample, workers)) {
        basis.segment().fill((byte) 0);
        for (int i = 0; i < sample.length; i++) {
          int at = i;
          scaling.forEachEntry(
              sample[at], (slot, value) -> math.mix(basis, slot, 1, basis, slot, value, rows, at));
        }
      }
      orthonormalise(slots, workers);
    }
    if (basis.rows() <= width) {
      orthonormalise(slots, workers);
    }
    try (Matrix rows = centredRows(sample, workers)) {
      Dense.Axes axes =
          Dense.axes(
              Dense.products(
                  rows,
                  rows,
                  Dense.spread(IntStream.range(0, sample.length), FEWEST_SAMPLED),
                  workers));
      try (Matrix rotation = Dense.columns(axes, 0, width, width, _ -> 1)) {
        Dense.multiply(basis, rotation, workers);
        Dense.multiply(mean, rotation, workers);
      }
    }
  }

  private void orthonormalise(int[] slots, Workers workers) {
    Dense.Axes axes = Dense.axes(Dense.products(basis, basis, slots, workers));
    try (Matrix whitening =
        Dense.columns(axes, 0, width, width, axis -> 1 / Math.sqrt(axes.values()[axis]))) {
      Dense.multiply(basis, whitening, workers);
    }
  }

  /** Returns the sample's rows less their mean, and keeps that mean. */
  private Matrix centredRows(int[] sample, Workers workers) {
    math.scale(mean, 0, 0);
    Matrix rows = rows(sample.length, i -> sample[i], workers);
    for (int i = 0; i < sample.length; i++) {
      math.mix(mean, 0, 1, mean, 0, 1f / sample.length, rows, i);
    }
    for (int i = 0; i < sample.length; i++) {
      math.mix(rows, i, 1, rows, i, -1, mean, 0);
    }
    return rows;
  }
}
