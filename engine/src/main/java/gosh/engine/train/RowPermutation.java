package gosh.engine.train;

import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;

/**
 * Reorders the rows of a matrix in place, on many threads.
 *
 * <p>A permutation is a set of cycles, and mostly one long one. Setting every 256th row aside cuts
 * the cycles into chains that share no row, and threads take those. The few cycles that no cut
 * meets are turned afterwards.
 */
final class RowPermutation {
  private static final int CUT_BITS = 8;
  private static final int CHAINS_A_CHUNK = 8;

  private final Matrix rows;
  private final Ints origins;
  private final Matrix aside;
  private final RowMath math;

  private RowPermutation(Matrix rows, Ints origins, Matrix aside) {
    this.rows = rows;
    this.origins = origins;
    this.aside = aside;
    this.math = new RowMath(rows.dimension());
  }

  /** Gives each row {@code i} what row {@code origins[i]} held. It uses up the origins. */
  static void apply(Matrix rows, Ints origins, Workers workers) {
    int cuts = Math.ceilDiv(rows.rows(), 1 << CUT_BITS);
    try (Matrix aside = Matrix.allocate(cuts, rows.dimension(), workers.space())) {
      RowPermutation permutation = new RowPermutation(rows, origins, aside);
      for (int cut = 0; cut < cuts; cut++) {
        permutation.math.copy(aside, cut, rows, cut << CUT_BITS);
      }
      workers.forEach(cuts, CHAINS_A_CHUNK, permutation::pullChains);
      workers.withThreads(1).forEach(rows.rows(), 1 << 12, permutation::turnCycles);
    }
  }

  private void pullChains(int worker, long from, long to) {
    for (int cut = (int) from; cut < to; cut++) {
      int row = cut << CUT_BITS;
      while ((origins.get(row) & ((1 << CUT_BITS) - 1)) != 0) {
        row = pull(row);
      }
      settle(row, origins.get(row) >>> CUT_BITS);
    }
  }

  private void turnCycles(int worker, long from, long to) {
    for (int start = (int) from; start < to; start++) {
      if (origins.get(start) != start) {
        math.copy(aside, 0, rows, start);
        int row = start;
        while (origins.get(row) != start) {
          row = pull(row);
        }
        settle(row, 0);
      }
    }
  }

  /** Fills a row from its origin, and returns that. */
  private int pull(int row) {
    int origin = origins.get(row);
    math.copy(rows, row, rows, origin);
    origins.set(row, row);
    return origin;
  }

  private void settle(int row, int asideRow) {
    math.copy(rows, row, aside, asideRow);
    origins.set(row, row);
  }
}
