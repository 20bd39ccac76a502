package gosh.engine.finish;

import gosh.engine.graph.Graph;
import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/**
 * Makes the trained rows of level 0 a little longer with their degree. Hubs gain links more often
 * than their places alone would tell.
 */
public final class DegreeWeighting {
  private static final double EXPONENT = 0.1;
  private static final int CHUNK = 2048;
  private static final int COMMON_DEGREES = 128;

  private DegreeWeighting() {}

  /** Returns the degrees that count. In a directed graph, new arcs go to where arcs already go. */
  public static IntUnaryOperator degreesOf(Graph graph) {
    if (!graph.isDirected()) {
      return graph::degree;
    }
    int[] incoming = new int[graph.vertexCount()];
    for (long arc = 0; arc < graph.arcCount(); arc++) {
      incoming[graph.target(arc)]++;
    }
    return vertex -> incoming[vertex] + 1;
  }

  /** Lengthens the rows and, in the same pass, gives them their {@link DegreeAxis}. */
  public static void apply(IntUnaryOperator degrees, Matrix rows, Workers workers) {
    apply(degrees, rows, degrees, rows, workers);
  }

  /** Likewise, with the axis of some other rows, so that all parts of a level get the same. */
  public static void apply(
      IntUnaryOperator degrees,
      Matrix rows,
      IntUnaryOperator sampleDegrees,
      Matrix sample,
      Workers workers) {
    if (rows.dimension() < DegreeAxis.FEWEST_DIMENSIONS) {
      scale(degrees, 1, rows, workers);
      return;
    }
    float[] factors = table(degree -> lengthening(degree, 1));
    float[] logarithms = table(DegreeAxis::logarithm);
    try (DegreeAxis axis =
        new DegreeAxis(sample, sampleDegrees, degree -> lengthening(degree, 1))) {
      forEach(
          rows,
          workers,
          vertex -> {
            int degree = degrees.applyAsInt(vertex);
            boolean common = degree < COMMON_DEGREES;
            axis.apply(
                rows,
                vertex,
                common ? factors[degree] : lengthening(degree, 1),
                common ? logarithms[degree] : DegreeAxis.logarithm(degree));
          });
    }
  }

  /** Takes the lengthening back, before the rows are trained further. */
  public static void undo(IntUnaryOperator degrees, Matrix rows, Workers workers) {
    scale(degrees, -1, rows, workers);
  }

  private static void scale(IntUnaryOperator degrees, int sign, Matrix rows, Workers workers) {
    RowMath math = new RowMath(rows.dimension());
    float[] factors = table(degree -> lengthening(degree, sign));
    forEach(
        rows,
        workers,
        vertex -> {
          int degree = degrees.applyAsInt(vertex);
          math.scale(
              rows, vertex, degree < COMMON_DEGREES ? factors[degree] : lengthening(degree, sign));
        });
  }

  private static void forEach(Matrix rows, Workers workers, IntConsumer action) {
    workers.forEach(
        rows.rows(),
        CHUNK,
        (_, from, to) -> {
          for (int vertex = (int) from; vertex < to; vertex++) {
            action.accept(vertex);
          }
          rows.release((int) from, (int) (to - from));
        });
  }

  private static float[] table(IntToDoubleFunction ofDegree) {
    float[] values = new float[COMMON_DEGREES];
    for (int degree = 0; degree < values.length; degree++) {
      values[degree] = (float) ofDegree.applyAsDouble(degree);
    }
    return values;
  }

  private static float lengthening(int degree, int sign) {
    return (float) StrictMath.pow(Math.max(degree, 1), sign * EXPONENT);
  }
}
