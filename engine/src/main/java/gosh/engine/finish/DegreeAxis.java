package gosh.engine.finish;

import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Matrix;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Gives the degree a clean place in the trained vectors.
 *
 * <p>Training encodes a vertex's degree in the component of its vector along the mean vector, but
 * noisily: a vertex with few edges gets few samples. So part of that component is replaced with a
 * multiple of the logarithm of the degree. The part is larger the better the two correlate, since
 * in a graph without hubs the mean vector points at a community instead. All vectors are then
 * rotated until their mean lies along the diagonal. That changes no dot product, and gives every
 * coordinate the same share of the degree. Otherwise a model of element-wise products can cancel
 * the degree out, and does so when it is fitted to edges that the vectors have learnt by heart.
 */
final class DegreeAxis implements AutoCloseable {
  /** A shorter vector cannot spare a direction. */
  static final int FEWEST_DIMENSIONS = 32;

  // Where the component is all degree, so much of it is taken away, and so much of its mean is put
  // back.
  private static final double REMOVED = 0.5;
  private static final double ADDED = 0.75;

  private static final int SAMPLED_ROWS = 8192;
  private static final int MEAN = 0;
  private static final int DIAGONAL = 1;

  private final RowMath math;
  private final Matrix axes;
  private final float kept;
  private final float perLogarithm;
  private final float cosine;

  /** Looks at a sample of the rows, each of which will be multiplied by {@code lengthening}. */
  DegreeAxis(Matrix rows, IntUnaryOperator degrees, IntToDoubleFunction lengthening) {
    math = new RowMath(rows.dimension());
    axes = Matrix.small(2, rows.dimension());
    int count = Math.min(rows.rows(), SAMPLED_ROWS);
    int[] sample =
        IntStream.range(0, count)
            .map(i -> (int) ((long) i * rows.rows() / count))
            .filter(vertex -> degrees.applyAsInt(vertex) > 0)
            .toArray();
    double[] factors = Arrays.stream(sample).map(degrees).mapToDouble(lengthening).toArray();
    for (int i = 0; i < sample.length; i++) {
      math.mix(axes, MEAN, 1, axes, MEAN, (float) factors[i], rows, sample[i]);
      rows.releaseAround(sample[i]);
    }
    double length = Math.sqrt(math.squaredLength(axes, MEAN));
    math.scale(axes, MEAN, length < 1e-12 ? 0 : (float) (1 / length));

    double[] along = new double[sample.length];
    for (int i = 0; i < sample.length; i++) {
      along[i] = factors[i] * math.dot(rows, sample[i], axes, MEAN);
      rows.releaseAround(sample[i]);
    }
    double[] logarithms =
        Arrays.stream(sample).map(degrees).mapToDouble(DegreeAxis::logarithm).toArray();
    double explained = explained(along, logarithms);
    kept = (float) (1 - REMOVED * explained);
    perLogarithm =
        explained == 0 ? 0 : (float) (ADDED * explained * length / Arrays.stream(logarithms).sum());

    float[] diagonal = new float[rows.dimension()];
    Arrays.fill(diagonal, (float) (1 / Math.sqrt(diagonal.length)));
    axes.write(DIAGONAL, diagonal);
    // Of the diagonal's two directions, the nearer one makes the smaller rotation.
    math.scale(axes, DIAGONAL, math.dot(axes, MEAN, axes, DIAGONAL) < 0 ? -1 : 1);
    cosine = math.dot(axes, MEAN, axes, DIAGONAL);
  }

  /** Returns the square of a positive correlation, and otherwise 0. */
  private static double explained(double[] x, double[] y) {
    double together = covariance(x, y);
    double apart = covariance(x, x) * covariance(y, y);
    return together > 0 && apart > 1e-12 ? together * together / apart : 0;
  }

  private static double covariance(double[] x, double[] y) {
    double meanX = Arrays.stream(x).average().orElse(0);
    double meanY = Arrays.stream(y).average().orElse(0);
    return IntStream.range(0, x.length)
        .mapToDouble(i -> (x[i] - meanX) * (y[i] - meanY))
        .average()
        .orElse(0);
  }

  static float logarithm(int degree) {
    return (float) StrictMath.log(degree + 1.0);
  }

  /** Multiplies a row by a factor, corrects its component along the mean, and rotates it. */
  void apply(Matrix rows, int vertex, float factor, float logarithm) {
    float along = factor * math.dot(rows, vertex, axes, MEAN);
    float turn = (factor * math.dot(rows, vertex, axes, DIAGONAL) - along * cosine) / (1 + cosine);
    math.mix(rows, vertex, factor, rows, vertex, -along - turn, axes, MEAN);
    math.mix(
        rows,
        vertex,
        1,
        rows,
        vertex,
        kept * along + perLogarithm * logarithm - turn,
        axes,
        DIAGONAL);
  }

  @Override
  public void close() {
    axes.close();
  }
}
