package gosh.engine.train;

import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.util.function.IntUnaryOperator;

/**
 * Makes the trained rows of level 0 a little longer with their degree. Hubs gain links more often
 * than their places alone would tell. No cosine changes.
 */
final class DegreeWeighting {
  private static final double EXPONENT = 0.1;
  private static final int CHUNK = 2048;

  private DegreeWeighting() {}

  /** Takes a {@code sign} of 1, or of -1 to undo it before the rows are trained further. */
  static void apply(IntUnaryOperator degrees, int sign, Matrix rows, Workers workers) {
    RowMath math = new RowMath(rows.dimension());
    float[] common = new float[128];
    for (int degree = 0; degree < common.length; degree++) {
      common[degree] = lengthening(degree, sign);
    }
    workers.forEach(
        rows.rows(),
        CHUNK,
        (_, from, to) -> {
          for (int vertex = (int) from; vertex < to; vertex++) {
            int degree = degrees.applyAsInt(vertex);
            math.scale(
                rows, vertex, degree < common.length ? common[degree] : lengthening(degree, sign));
          }
          rows.release((int) from, (int) (to - from));
        });
  }

  private static float lengthening(int degree, int sign) {
    return (float) StrictMath.pow(Math.max(degree, 1), sign * EXPONENT);
  }
}
