package gosh.kernels.scan;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_SHORT_UNALIGNED;

import gosh.kernels.memory.ResidentWatch;
import java.lang.foreign.MemorySegment;

/**
 * A view of a segment as vectors rounded to one byte for each component.
 *
 * <p>A vector is scaled so that its codes have a length of at most 181. The dot product of two then
 * fits 16 bits, and kernels work on twice as many lanes as with floats.
 *
 * <p>Rows come in blocks of 32, transposed so that a SIMD lane works on one row and no sum crosses
 * lanes. A block is a series of 64-byte lines. Two hold the step that each row's codes count in.
 * Each later one holds two components of every row, with rows r and r + 16 side by side.
 */
public record Codes(MemorySegment segment, int dimension) {
  public static final int BLOCK_ROWS = 32;
  static final int HALF_BLOCK = BLOCK_ROWS / 2;
  static final int LINE_BYTES = 2 * BLOCK_ROWS;
  static final int STEP_BYTES = Float.BYTES * BLOCK_ROWS;

  /** Returns the size of {@code rows} rows. */
  public static long bytes(long rows, int dimension) {
    return Math.ceilDiv(rows, BLOCK_ROWS) * (STEP_BYTES + LINE_BYTES * Math.ceilDiv(dimension, 2));
  }

  /** Rounds a row and stores it. */
  public void write(int row, float[] values) {
    RoundedVector rounded = new RoundedVector(values, dimension);
    segment.set(JAVA_FLOAT_UNALIGNED, stepAt(row), rounded.step);
    long at = pairAt(row, 0);
    for (int i = 0; i < dimension; i += 2, at += LINE_BYTES) {
      segment.set(JAVA_SHORT_UNALIGNED, at, rounded.pair(i));
    }
  }

  /** Returns where the block of a row starts. */
  long start(int row) {
    return (row / BLOCK_ROWS) * bytes(1, dimension);
  }

  /** Makes room for the pages of some rows that are about to be read, if they are in a file. */
  public void touch(int row) {
    if (ResidentWatch.covers(segment)) {
      ResidentWatch.touch(segment.address() + start(row));
    }
  }

  long stepAt(int row) {
    return start(row) + 4L * (row % BLOCK_ROWS);
  }

  long pairAt(int row, int pair) {
    int lane = 2 * (row % HALF_BLOCK) + row % BLOCK_ROWS / HALF_BLOCK;
    return start(row) + STEP_BYTES + (long) pair * LINE_BYTES + 2L * lane;
  }
}
