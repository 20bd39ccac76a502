package gosh.engine.finish;

import gosh.engine.graph.Graph;
import gosh.kernels.cpu.RowMath;
import gosh.kernels.cpu.RowRuns;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.util.Arrays;

/**
 * Turns each trained row of level 0 towards its neighbours' rows, and keeps its length. It is one
 * step of the propagation that ProNE and Cleora are built on, and averages out the noise of the
 * last samples.
 *
 * <p>All rows share a direction, that of their mean. A row's part along it tells its degree, which
 * link scores need, and in a dense graph it would drown the rest of a sum of neighbours. So that
 * part stays as it is, and only the rest is turned.
 */
public final class Blending {
  private static final double NEIGHBOURS_SHARE = 0.6;

  /** Below this share of a squared length, what lies across the mean may be rounding error. */
  private static final double NEGLIGIBLE = 1e-4;

  private static final int WAVE_BYTES = 2 << 20;
  private static final int CHUNK = 128;
  private static final int FILE_CHUNK = 4096;

  private final NeighbourSums[] sums;
  private final Matrix rows;
  private final Matrix axis;
  private final Matrix wave;
  private final RowMath math;

  private Blending(Graph graph, Matrix rows, Matrix axis, Matrix wave, int threads) {
    this.sums = new NeighbourSums[threads];
    Arrays.setAll(sums, _ -> new NeighbourSums(graph, rows));
    this.rows = rows;
    this.axis = axis;
    this.wave = wave;
    this.math = new RowMath(rows.dimension());
  }

  /**
   * How many rows are in memory at once.
   *
   * @param waveRows are blended aside and copied back. A second matrix would double the peak
   *     memory, and threads that blended in place would race.
   * @param slabRows are read at random. Each wave goes through all slabs, in order.
   */
  public record Tiles(int waveRows, int slabRows) {
    public static Tiles inMemory(int rows, int dimension) {
      return new Tiles((int) Math.min(WAVE_BYTES / Matrix.bytes(1, dimension), rows), rows);
    }
  }

  public static void blend(Graph graph, Matrix rows, float[] mean, Tiles tiles, Workers workers) {
    try (Matrix axis = Matrix.small(1, rows.dimension());
        Matrix wave = Matrix.allocate(tiles.waveRows(), rows.dimension(), workers.space())) {
      Blending blending = new Blending(graph, rows, axis, wave, workers.threads());
      blending.setAxis(mean);
      for (long first = 0; first < rows.rows(); first += wave.rows()) {
        int count = (int) Math.min(wave.rows(), rows.rows() - first);
        blending.blendWave((int) first, count, tiles.slabRows(), workers);
      }
    }
  }

  private void setAxis(float[] mean) {
    axis.write(0, mean);
    double squared = math.squaredLength(axis, 0);
    math.scale(axis, 0, squared < Float.MIN_NORMAL ? 0 : (float) (1 / Math.sqrt(squared)));
  }

  private void blendWave(int first, int count, int slabRows, Workers workers) {
    for (long slab = 0; slab < rows.rows(); slab += slabRows) {
      int low = (int) slab;
      int high = (int) Math.min(slab + slabRows, rows.rows());
      rows.fetch(low, high - low);
      workers.forEach(
          count,
          CHUNK,
          (worker, from, to) -> {
            int size = (int) (to - from);
            if (low == 0) {
              wave.slice((int) from, size).fill((byte) 0);
            }
            sums[worker].add(wave, (int) from, first + (int) from, size, low, high);
            if (slabRows == rows.rows()) {
              turn(first, (int) from, (int) to);
            }
          });
      rows.release(low, high - low);
    }
    if (slabRows < rows.rows()) {
      workers.forEach(count, FILE_CHUNK, (_, from, to) -> turn(first, (int) from, (int) to));
    }
    RowRuns.copy(wave, 0, rows, first, count, workers);
  }

  private void turn(int first, int from, int to) {
    for (int at = from; at < to; at++) {
      turn(first + at, at);
    }
    rows.release(first + from, to - from);
  }

  /** Replaces the sum in the wave with the vertex's new row. */
  private void turn(int vertex, int at) {
    double rowAlong = math.dot(rows, vertex, axis, 0);
    double sumAlong = math.dot(wave, at, axis, 0);
    double rowAcross = across(math.squaredLength(rows, vertex), rowAlong);
    double sumAcross = across(math.squaredLength(wave, at), sumAlong);
    double ofRow = 1;
    double ofSum = 0;
    if (rowAcross > 0 && sumAcross > 0) {
      double cosine =
          (math.dot(rows, vertex, wave, at) - rowAlong * sumAlong) / rowAcross / sumAcross;
      double share = NEIGHBOURS_SHARE;
      double length = Math.sqrt(1 - 2 * share * (1 - share) * (1 - cosine));
      ofRow = (1 - share) / length;
      ofSum = share / length * rowAcross / sumAcross;
    }
    double ofAxis = (1 - ofRow) * rowAlong - ofSum * sumAlong;
    math.mix(wave, at, (float) ofRow, rows, vertex, (float) ofSum, wave, at);
    math.mix(wave, at, 1, wave, at, (float) ofAxis, axis, 0);
  }

  /** Returns the length of a row's part across the axis, or 0 if it has next to none. */
  private static double across(double squaredLength, double along) {
    double squared = squaredLength - along * along;
    return squared > NEGLIGIBLE * squaredLength + Float.MIN_NORMAL ? Math.sqrt(squared) : 0;
  }
}
