package gosh.kernels.cpu;

import java.nio.ByteOrder;
import java.nio.FloatBuffer;

/**
 * One thread's copy of a row, on the heap.
 *
 * <p>It is copied through a buffer, because a copy between segments is slow to compile and slow
 * until then. A buffer spans less than 2 GiB, so it is a window that moves when a row lies outside.
 */
final class RowCopy {
  private static final long WINDOW_BYTES = (1L << 31) - 64;

  final float[] values;

  private FloatBuffer window = FloatBuffer.allocate(0);
  private long start;
  private long lastRow = -1;

  RowCopy(int stride) {
    this.values = new float[stride];
  }

  void load(long address) {
    int index = reach(address);
    window.get(index, values, 0, values.length);
  }

  void store(long address) {
    int index = reach(address);
    window.put(index, values, 0, values.length);
  }

  /** Makes the window cover the row at {@code address}, and returns its index there. */
  private int reach(long address) {
    if (address < start || address > lastRow) {
      start = Math.max(address - WINDOW_BYTES / 2, 0);
      lastRow = start + WINDOW_BYTES - (long) values.length * Float.BYTES;
      window =
          UpdateKernel.MEMORY
              .asSlice(start, WINDOW_BYTES)
              .asByteBuffer()
              .order(ByteOrder.nativeOrder())
              .asFloatBuffer();
    }
    return (int) ((address - start) >>> 2);
  }
}
