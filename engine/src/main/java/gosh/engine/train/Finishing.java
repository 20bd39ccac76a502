package gosh.engine.train;

import gosh.engine.graph.Graph;
import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.MemorySegment;
import java.util.function.IntUnaryOperator;

/** Two cheap sweeps over the trained rows of level 0, which the paper does not have. */
final class Finishing {
  /** The neighbours' share of a row at a low degree, and the degree at which it is half that. */
  private static final float BLEND = 0.7f;

  private static final float HALVING_DEGREE = 32;
  private static final double DEGREE_EXPONENT = 0.1;
  private static final int WAVE_BYTES = 2 << 20;
  private static final int CHUNK = 128;

  private Finishing() {}

  /**
   * Turns each row towards the mean of its neighbours' rows, and keeps its length. That averages
   * out the noise of the last samples, which counts for most where the degree is low.
   */
  static void blend(Graph graph, Matrix rows, Workers workers) {
    // A second matrix would double the peak memory, and threads that blended in place would race.
    // So a wave of rows at a time is blended aside and copied back.
    RowMath math = new RowMath(rows.dimension());
    int waveRows = (int) (WAVE_BYTES / rows.rowBytes());
    try (Matrix wave = Matrix.allocate(Math.min(waveRows, rows.rows()), rows.dimension())) {
      for (long start = 0; start < rows.rows(); start += waveRows) {
        int first = (int) start;
        int count = Math.min(waveRows, rows.rows() - first);
        workers.forEach(
            count,
            CHUNK,
            (_, from, to) -> {
              for (int i = (int) from; i < to; i++) {
                blendRow(graph, rows, first + i, wave, i, math);
              }
            });
        workers.forEach(
            count,
            CHUNK,
            (_, from, to) ->
                MemorySegment.copy(
                    wave.segment(),
                    from * rows.rowBytes(),
                    rows.segment(),
                    (first + from) * rows.rowBytes(),
                    (to - from) * rows.rowBytes()));
      }
    }
  }

  /**
   * Makes rows a little longer with their degree. Hubs gain links more often than their places
   * alone would tell. No cosine changes.
   *
   * @param sign 1, or -1 to undo it before the rows are trained further
   */
  static void weighByDegree(IntUnaryOperator degrees, int sign, Matrix rows, Workers workers) {
    RowMath math = new RowMath(rows.dimension());
    float[] common = new float[128];
    for (int degree = 0; degree < common.length; degree++) {
      common[degree] = lengthening(degree, sign);
    }
    workers.forEach(
        rows.rows(),
        16 * CHUNK,
        (_, from, to) -> {
          for (int vertex = (int) from; vertex < to; vertex++) {
            int degree = degrees.applyAsInt(vertex);
            math.scale(
                rows, vertex, degree < common.length ? common[degree] : lengthening(degree, sign));
          }
          rows.release((int) from, (int) (to - from));
        });
  }

  private static void blendRow(
      Graph graph, Matrix rows, int vertex, Matrix out, int at, RowMath math) {
    long start = graph.start(vertex);
    int degree = graph.degree(vertex);
    double total = degree;
    if (graph.isWeighted()) {
      total = 0;
      for (int i = 0; i < degree; i++) {
        total += graph.weight(start + i);
      }
    }
    float share = BLEND / (1 + degree / HALVING_DEGREE);
    math.mix(out, at, 1 - share, rows, vertex, 0, rows, vertex);
    for (int i = 0; i < degree; i++) {
      float part = (float) (share * graph.weight(start + i) / total);
      math.mix(out, at, 1, out, at, part, rows, graph.target(start + i));
    }
    float after = Math.max(math.squaredLength(out, at), Float.MIN_NORMAL);
    math.scale(out, at, (float) Math.sqrt(math.squaredLength(rows, vertex) / (double) after));
  }

  private static float lengthening(int degree, int sign) {
    return (float) StrictMath.pow(Math.max(degree, 1), sign * DEGREE_EXPONENT);
  }
}
