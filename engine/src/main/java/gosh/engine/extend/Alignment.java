package gosh.engine.extend;

import gosh.engine.GoshException;
import gosh.engine.feature.Dense;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Origins;
import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * How far retrained vectors are from the earlier ones, once they have been turned onto them.
 *
 * <p>Training fixes vectors only up to a rotation or reflection. The one that brings them closest
 * to the earlier ones (the orthogonal Procrustes problem) changes no dot product or distance.
 *
 * @param meanCosine between a vertex's two vectors
 * @param relativeDistance the root of the sum of squared moves, over that of squared earlier
 *     lengths
 */
public record Alignment(double meanCosine, double relativeDistance) {
  private static final int SAMPLED_ROWS = 100_000;

  /** So many rows for each dimension settle the rotation. */
  private static final int ROWS_A_DIMENSION = 200;

  /**
   * Turns {@code rows} in place, and then takes each back towards its earlier vector.
   *
   * @param moves for each vertex of {@code graph}, how far it keeps its new vector: from 0, which
   *     gives the earlier one bit for bit, to 1
   */
  public static Alignment apply(
      Graph graph,
      Matrix rows,
      Matrix earlier,
      Origins origins,
      IntToDoubleFunction moves,
      Workers workers) {
    // The vector of a vertex without edges is mostly chance, in both runs.
    int[] sample =
        Dense.spread(
            graph.linkedVertices().stream().filter(vertex -> origins.of(vertex) >= 0),
            SAMPLED_ROWS);
    if (sample.length == 0) {
      sample =
          Dense.spread(
              IntStream.range(0, rows.rows()).filter(vertex -> origins.of(vertex) >= 0),
              SAMPLED_ROWS);
    }
    RowMath math = new RowMath(rows.dimension());
    try (Matrix turn =
        turn(
            rows,
            earlier,
            origins,
            Dense.spread(IntStream.of(sample), (long) ROWS_A_DIMENSION * rows.dimension()),
            workers)) {
      workers.forEach(
          rows.rows(),
          256,
          (_, from, to) -> {
            float[] row = new float[rows.dimension()];
            for (int vertex = (int) from; vertex < to; vertex++) {
              float share = origins.of(vertex) < 0 ? 1 : (float) moves.applyAsDouble(vertex);
              if (share == 0) {
                math.copy(rows, vertex, earlier, origins.of(vertex));
              } else {
                rows.read(vertex, row);
                math.scale(rows, vertex, 0);
                Dense.addProduct(rows, vertex, row, turn, math);
                if (share < 1) {
                  mix(rows, vertex, share, earlier, origins.of(vertex), math);
                }
              }
            }
          });
    }
    return measure(rows, earlier, origins, sample, workers);
  }

  /** The mixture gets the mixed length, since two vectors that differ add up to a shorter one. */
  private static void mix(
      Matrix rows, int vertex, float share, Matrix earlier, int origin, RowMath math) {
    double length =
        share * Math.sqrt(math.squaredLength(rows, vertex))
            + (1 - share) * Math.sqrt(math.squaredLength(earlier, origin));
    math.mix(rows, vertex, share, rows, vertex, 1 - share, earlier, origin);
    math.scale(
        rows,
        vertex,
        (float) (length / Math.max(Math.sqrt(math.squaredLength(rows, vertex)), 1e-12)));
  }

  private static Matrix turn(
      Matrix rows, Matrix earlier, Origins origins, int[] sample, Workers workers) {
    RowMath math = new RowMath(rows.dimension());
    try (Matrix now = Matrix.allocate(sample.length, rows.dimension(), workers.space());
        Matrix before = Matrix.allocate(sample.length, rows.dimension(), workers.space())) {
      workers.forEach(
          sample.length,
          16,
          (_, from, to) -> {
            for (int i = (int) from; i < to; i++) {
              math.copy(now, i, rows, sample[i]);
              math.copy(before, i, earlier, origins.of(sample[i]));
            }
          });
      return nearestOrthogonal(
          Dense.products(now, before, IntStream.range(0, sample.length).toArray(), workers));
    }
  }

  private static Alignment measure(
      Matrix rows, Matrix earlier, Origins origins, int[] sample, Workers workers) {
    RowMath math = new RowMath(rows.dimension());
    // The cosines, the squared moves, and the squared earlier lengths.
    double[] sums = new double[3];
    workers
        .withThreads(1)
        .forEach(
            sample.length,
            16,
            (_, from, to) -> {
              for (int i = (int) from; i < to; i++) {
                double dot = math.dot(rows, sample[i], earlier, origins.of(sample[i]));
                double now = math.squaredLength(rows, sample[i]);
                double before = math.squaredLength(earlier, origins.of(sample[i]));
                sums[0] += dot == 0 ? 0 : dot / Math.sqrt(now * before);
                sums[1] += Math.max(now + before - 2 * dot, 0);
                sums[2] += before;
              }
            });
    return new Alignment(
        sums[0] / Math.max(sample.length, 1),
        Math.sqrt(sums[1] / Math.max(sums[2], Double.MIN_NORMAL)));
  }

  private static Matrix nearestOrthogonal(double[][] products) {
    int size = products.length;
    var svd = DecompositionFactory_DDRM.svd(size, size, true, true, false);
    if (!svd.decompose(new DMatrixRMaj(products))) {
      throw new GoshException(GoshException.Kind.DIVERGED, "the vectors could not be aligned");
    }
    DMatrixRMaj turn = CommonOps_DDRM.mult(svd.getU(null, false), svd.getV(null, true), null);
    return Dense.toMatrix(turn);
  }
}
