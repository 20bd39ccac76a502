package gosh.engine.train;

import gosh.engine.GoshException;
import gosh.kernels.cpu.RowMath;
import gosh.kernels.cpu.RowRuns;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntUnaryOperator;

/**
 * Gives a level its first rows: random ones on the coarsest, and below it those of each vertex's
 * cluster, which is the paper's ExpandEmbedding. No result depends on the number of threads.
 */
final class Projection {
  private static final int CHUNK = 2048;
  private static final int MEAN_SAMPLE = 1 << 13;
  private static final int NOISE_ROWS = 1031;

  /** A prime, so that this many rows all start at different places. */
  private static final int RANDOM_VALUES = 131_071;

  /** Healthy rows are a few units long. One that has grown past this will only grow further. */
  private static final double DIVERGED = 1e3;

  private final int dimension;
  private final RowMath math;
  private final Workers workers;

  Projection(int dimension, Workers workers) {
    this.dimension = dimension;
    this.math = new RowMath(dimension);
    this.workers = workers;
  }

  /** Fills {@code rows} with random ones of about the length {@code norm}. */
  void randomize(Matrix rows, double norm, long seed) {
    // Each row is a stretch of one random series, and a shifted stretch is as good as a new one.
    int starts = (int) Math.min((long) rows.rows() * dimension, RANDOM_VALUES);
    float[] series = new float[starts + dimension];
    fillRandom(series, norm, seed);
    workers.forEach(
        rows.rows(),
        CHUNK,
        (_, from, to) -> {
          for (long vertex = from; vertex < to; vertex++) {
            rows.write((int) vertex, series, (int) (vertex * dimension % starts));
          }
          rows.release((int) from, (int) (to - from));
        });
  }

  /**
   * Sets each fine row to {@code shrink * (its cluster's row - centre)}, plus a little noise.
   * Without the noise the rows could never span more dimensions than the coarsest level has rows.
   *
   * @param slabRows how many coarse rows may be in memory at once
   */
  void expand(
      Matrix coarse,
      IntUnaryOperator parents,
      Matrix fine,
      float[] centre,
      float shrink,
      double noiseNorm,
      long seed,
      int slabRows) {
    // Each row adds one of a few random rows: far cheaper than a draw for each value.
    try (Matrix offsets = Matrix.small(Math.min(NOISE_ROWS, fine.rows()), dimension)) {
      float[] row = new float[dimension];
      for (int i = 0; i < offsets.rows(); i++) {
        fillRandom(row, noiseNorm, SplitMix.at(seed, i));
        for (int column = 0; column < dimension; column++) {
          row[column] -= shrink * centre[column];
        }
        offsets.write(i, row);
      }
      expand(coarse, parents, fine, shrink, offsets, slabRows);
    }
  }

  private void expand(
      Matrix coarse,
      IntUnaryOperator parents,
      Matrix fine,
      float shrink,
      Matrix offsets,
      int slabRows) {
    for (long slab = 0; slab < coarse.rows(); slab += slabRows) {
      int first = (int) slab;
      int count = Math.min(slabRows, coarse.rows() - first);
      coarse.fetch(first, count);
      workers.forEach(
          fine.rows(),
          CHUNK,
          (_, from, to) -> {
            for (int vertex = (int) from; vertex < to; vertex++) {
              int parent = parents.applyAsInt(vertex);
              if (parent >= first && parent - first < count) {
                math.mix(fine, vertex, shrink, coarse, parent, 1, offsets, vertex % offsets.rows());
              }
            }
            fine.release((int) from, (int) (to - from));
          });
      coarse.release(first, count);
    }
  }

  /**
   * Copies each row of {@code source} to the row of {@code target} that {@code placeOf} names. A
   * target in a file is put together a slab at a time, so that both are gone through in order.
   */
  void reorder(Matrix source, IntUnaryOperator placeOf, Matrix target, int slabRows) {
    if (!target.segment().isMapped()) {
      scatter(source, placeOf, 0, target);
      return;
    }
    try (Matrix slab = Matrix.allocate(slabRows, dimension, workers.space())) {
      for (long first = 0; first < target.rows(); first += slabRows) {
        scatter(source, placeOf, (int) first, slab);
        int count = (int) Math.min(slabRows, target.rows() - first);
        RowRuns.copy(slab, 0, target, (int) first, count, workers);
      }
    }
  }

  private void scatter(Matrix source, IntUnaryOperator placeOf, int first, Matrix slab) {
    workers.forEach(
        source.rows(),
        CHUNK,
        (_, from, to) -> {
          for (int row = (int) from; row < to; row++) {
            int place = placeOf.applyAsInt(row) - first;
            if (place >= 0 && place < slab.rows()) {
              math.copy(slab, place, source, row);
            }
          }
          source.release((int) from, (int) (to - from));
        });
  }

  /** Returns the mean row, of an even sample if there are many. */
  float[] mean(Matrix rows) {
    int count = Math.min(rows.rows(), MEAN_SAMPLE);
    try (Matrix sum = Matrix.small(1, dimension)) {
      for (long i = 0; i < count; i++) {
        int vertex = (int) (i * rows.rows() / count);
        math.mix(sum, 0, 1, sum, 0, 1f / (float) count, rows, vertex);
        rows.releaseAround(vertex);
      }
      float[] mean = new float[dimension];
      sum.read(0, mean);
      return mean;
    }
  }

  /** Throws unless the rows of a level {@linkplain #isSound are sound}. */
  void requireSound(Matrix rows, int level, double learningRate) {
    if (!isSound(rows)) {
      throw new GoshException(
          GoshException.Kind.DIVERGED,
          "training diverged on level %d: lower the learning rate, which is %s"
              .formatted(level, (float) learningRate));
    }
  }

  /** Returns whether every value is finite, and of a size that training can go on from. */
  boolean isSound(Matrix rows) {
    AtomicBoolean sound = new AtomicBoolean(true);
    workers.forEach(
        rows.rows(),
        CHUNK,
        (_, from, to) -> {
          for (int vertex = (int) from; vertex < to; vertex++) {
            if (!(math.squaredLength(rows, vertex) < DIVERGED * DIVERGED)) {
              sound.set(false);
            }
          }
          rows.release((int) from, (int) (to - from));
        });
    return sound.get();
  }

  /** With a norm of 0, the values are the authors': within {@code 0.5 / dimension} of zero. */
  private void fillRandom(float[] values, double norm, long seed) {
    float width = (float) (norm == 0 ? 1.0 / dimension : norm * Math.sqrt(12.0 / dimension));
    long draw = SplitMix.at(seed, 0);
    for (int i = 0; i < values.length; i++) {
      draw = SplitMix.next(draw);
      values[i] = width * 0x1p-32f * (float) (int) (draw >> 32);
    }
  }
}
