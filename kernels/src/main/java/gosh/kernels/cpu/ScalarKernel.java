package gosh.kernels.cpu;

import java.lang.foreign.MemorySegment;

/**
 * The kernel without the Vector API. It copies rows to arrays, since a loop over those is fast long
 * before it is fully compiled, and one over a segment is not.
 */
final class ScalarKernel implements UpdateKernel {
  private final ThreadLocal<Pair> scratch;

  /** One thread's copies of two rows. */
  private static final class Pair {
    final float[] x;
    final float[] y;
    final MemorySegment xBytes;
    final MemorySegment yBytes;
    final long rowBytes;

    Pair(int stride) {
      x = new float[stride];
      y = new float[stride];
      xBytes = MemorySegment.ofArray(x);
      yBytes = MemorySegment.ofArray(y);
      rowBytes = xBytes.byteSize();
    }
  }

  ScalarKernel(int stride) {
    this.scratch = ThreadLocal.withInitial(() -> new Pair(stride));
  }

  @Override
  public float dot(long source, long target) {
    Pair rows = load(source, target);
    return dot(rows.x, rows.y);
  }

  @Override
  public void move(long source, long target, float step) {
    Pair rows = load(source, target);
    move(rows.x, rows.y, step);
    copy(rows.xBytes, 0, MEMORY, source, rows.rowBytes);
    copy(rows.yBytes, 0, MEMORY, target, rows.rowBytes);
  }

  @Override
  public void mix(long out, float a, long x, float b, long y) {
    Pair rows = load(x, y);
    mix(a, rows.x, b, rows.y);
    copy(rows.xBytes, 0, MEMORY, out, rows.rowBytes);
  }

  private static float dot(float[] x, float[] y) {
    float even = 0;
    float odd = 0;
    for (int i = 0; i < x.length; i += 4) {
      even += x[i] * y[i] + x[i + 2] * y[i + 2];
      odd += x[i + 1] * y[i + 1] + x[i + 3] * y[i + 3];
    }
    return even + odd;
  }

  private static void move(float[] x, float[] y, float step) {
    for (int i = 0; i < x.length; i++) {
      float old = x[i];
      x[i] = old + step * y[i];
      y[i] += step * old;
    }
  }

  private static void mix(float a, float[] x, float b, float[] y) {
    for (int i = 0; i < x.length; i++) {
      x[i] = a * x[i] + b * y[i];
    }
  }

  private Pair load(long first, long second) {
    Pair rows = scratch.get();
    copy(MEMORY, first, rows.xBytes, 0, rows.rowBytes);
    copy(MEMORY, second, rows.yBytes, 0, rows.rowBytes);
    return rows;
  }

  private static void copy(MemorySegment from, long start, MemorySegment to, long at, long bytes) {
    MemorySegment.copy(from, start, to, at, bytes);
  }
}
