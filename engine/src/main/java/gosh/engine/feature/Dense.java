package gosh.engine.feature;

import gosh.engine.GoshException;
import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** A little dense algebra. No result depends on the number of threads. */
public final class Dense {
  private static final int CHUNK = 256;

  /** Below this share of the largest eigenvalue, a direction is rounding error. */
  private static final double NEGLIGIBLE = 1e-6;

  /** The directions of a symmetric matrix that are not negligible, the strongest first. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Axes(double[] values, double[][] vectors) {}

  private Dense() {}

  /**
   * Adds {@code x[row] * factor} to {@code out[outRow]}, where {@code x} has a value for each row
   * of it.
   */
  public static void addProduct(Matrix out, int outRow, float[] x, Matrix factor, RowMath math) {
    for (int i = 0; i < factor.rows(); i++) {
      math.mix(out, outRow, 1, out, outRow, x[i], factor, i);
    }
  }

  /** Replaces each row with its product with a square matrix. */
  public static void multiply(Matrix rows, Matrix factor, Workers workers) {
    RowMath math = new RowMath(rows.dimension());
    workers.forEach(
        rows.rows(),
        CHUNK,
        (_, from, to) -> {
          float[] row = new float[rows.dimension()];
          for (int at = (int) from; at < to; at++) {
            rows.read(at, row);
            math.scale(rows, at, 0);
            addProduct(rows, at, row, factor, math);
          }
        });
  }

  /** Returns the sum, over some rows, of each value of {@code left} times each of {@code right}. */
  public static double[][] products(Matrix left, Matrix right, int[] rows, Workers workers) {
    RowMath math = new RowMath(right.dimension());
    try (Matrix sums = Matrix.small(left.dimension(), right.dimension())) {
      workers.forEach(
          left.dimension(),
          Math.ceilDiv(left.dimension(), workers.threads()),
          (_, from, to) -> {
            float[] values = new float[left.dimension()];
            for (int row : rows) {
              left.read(row, values);
              for (int i = (int) from; i < to; i++) {
                math.mix(sums, i, 1, sums, i, values[i], right, row);
              }
            }
          });
      double[][] result = new double[left.dimension()][right.dimension()];
      for (int i = 0; i < result.length; i++) {
        for (int j = 0; j < result[i].length; j++) {
          result[i][j] = sums.get(i, j);
        }
      }
      return result;
    }
  }

  /** Returns a copy in floats, which the caller closes. */
  public static Matrix toMatrix(DMatrixRMaj values) {
    Matrix matrix = Matrix.small(values.numRows, values.numCols);
    float[] row = new float[values.numCols];
    for (int i = 0; i < values.numRows; i++) {
      for (int j = 0; j < row.length; j++) {
        row[j] = (float) values.get(i, j);
      }
      matrix.write(i, row);
    }
    return matrix;
  }

  static Axes axes(double[][] symmetric) {
    var solver = DecompositionFactory_DDRM.eig(symmetric.length, true, true);
    if (!solver.decompose(new DMatrixRMaj(symmetric))) {
      throw new GoshException(GoshException.Kind.DIVERGED, "the features could not be reduced");
    }
    double[] values =
        IntStream.range(0, symmetric.length)
            .mapToDouble(i -> solver.getEigenvalue(i).real)
            .toArray();
    double floor = NEGLIGIBLE * Math.max(Arrays.stream(values).max().orElse(0), Float.MIN_NORMAL);
    List<Integer> order =
        IntStream.range(0, values.length)
            .filter(i -> values[i] > floor)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -values[i]))
            .toList();
    return new Axes(
        order.stream().mapToDouble(i -> values[i]).toArray(),
        order.stream().map(i -> solver.getEigenVector(i).data).toArray(double[][]::new));
  }

  /** Returns a matrix whose columns are the axes from their entry {@code first} on, each scaled. */
  static Matrix columns(Axes axes, int first, int rows, int width, IntToDoubleFunction scale) {
    Matrix matrix = Matrix.small(rows, width);
    float[] row = new float[width];
    for (int i = 0; i < rows; i++) {
      for (int axis = 0; axis < Math.min(width, axes.values.length); axis++) {
        row[axis] = (float) (axes.vectors[axis][first + i] * scale.applyAsDouble(axis));
      }
      matrix.write(i, row);
    }
    return matrix;
  }

  /** Returns at most so many of some vertices, evenly spread. */
  public static int[] spread(IntStream vertices, long most) {
    int[] all = vertices.toArray();
    return all.length <= most
        ? all
        : IntStream.range(0, (int) most)
            .map(i -> all[(int) (i * (long) all.length / most)])
            .toArray();
  }
}
