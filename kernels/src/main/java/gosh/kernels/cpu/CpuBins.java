package gosh.kernels.cpu;

import gosh.kernels.device.PartBins;
import gosh.kernels.device.PartLayout;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import gosh.kernels.sample.Walker;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Parts on the CPU. If the matrix is in memory, a bin is a range of it and nothing is copied. The
 * parts of a file are copied in and out whole, because the system would write pages that are
 * changed at random to the disk again and again.
 */
final class CpuBins implements PartBins {
  private final Matrix rows;
  private final @Nullable Matrix copies;
  private final int partRows;
  private final int[] firstRows;
  private final int[] rowCounts;
  private final BatchTrainer[] trainers;
  private final int[][] sources;
  private final int[][] positives;
  private final Workers workers;

  CpuBins(
      Matrix rows,
      PartLayout layout,
      Function<Matrix, BatchTrainer[]> trainersOf,
      Workers workers) {
    this.rows = rows;
    this.partRows = layout.partRows();
    this.copies =
        rows.segment().isMapped()
            ? Matrix.allocate(
                Math.multiplyExact(layout.bins(), partRows), rows.dimension(), Space.unlimited())
            : null;
    this.firstRows = new int[layout.bins()];
    this.rowCounts = new int[layout.bins()];
    this.trainers = trainersOf.apply(copies == null ? rows : copies);
    this.sources = new int[trainers.length][Walker.BATCH];
    this.positives = new int[trainers.length][Walker.BATCH];
    this.workers = workers;
  }

  @Override
  public void load(int bin, int firstRow, int rowCount) {
    if (copies != null) {
      RowRuns.copy(copies, startOf(bin), rows, firstRows[bin], rowCounts[bin], workers);
      RowRuns.copy(rows, firstRow, copies, startOf(bin), rowCount, workers);
    }
    firstRows[bin] = firstRow;
    rowCounts[bin] = rowCount;
  }

  @Override
  public void train(int sourceBin, int targetBin, Ints pool, float rate, long seed) {
    int firstSource = startOf(sourceBin);
    int firstTarget = startOf(targetBin);
    workers.forEach(
        pool.length() / 2,
        Walker.BATCH,
        (worker, from, to) -> {
          int count = (int) (to - from);
          for (int i = 0; i < count; i++) {
            sources[worker][i] = firstSource + pool.get(2 * (from + i));
            positives[worker][i] = firstTarget + pool.get(2 * (from + i) + 1);
          }
          trainers[worker].train(
              sources[worker],
              positives[worker],
              count,
              firstTarget,
              rowCounts[targetBin],
              rate,
              SplitMix.at(seed, from));
        });
  }

  @Override
  public void flush() {
    for (int bin = 0; bin < firstRows.length; bin++) {
      load(bin, 0, 0);
    }
  }

  @Override
  public void close() {
    if (copies != null) {
      copies.close();
    }
  }

  /** Returns a bin's first row in the matrix that is trained. */
  private int startOf(int bin) {
    return copies == null ? firstRows[bin] : bin * partRows;
  }
}
