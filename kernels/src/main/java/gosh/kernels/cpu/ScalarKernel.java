package gosh.kernels.cpu;

import gosh.kernels.device.Objective;

/**
 * The kernel without the Vector API. It copies rows to arrays, since a loop over those is fast long
 * before it is fully compiled, and one over a segment is not.
 */
final class ScalarKernel implements UpdateKernel {
  private final ThreadLocal<Pair> scratch;

  private record Pair(RowCopy x, RowCopy y) {}

  ScalarKernel(int stride) {
    this.scratch =
        ThreadLocal.withInitial(() -> new Pair(new RowCopy(stride), new RowCopy(stride)));
  }

  @Override
  public float dot(long source, long target) {
    Pair rows = load(source, target);
    return dot(rows.x.values, rows.y.values);
  }

  @Override
  public void move(long source, long target, float step) {
    move(load(source, target), source, target, step);
  }

  @Override
  public void mix(long out, float a, long x, float b, long y) {
    Pair rows = load(x, y);
    mix(a, rows.x.values, b, rows.y.values);
    rows.x.store(out);
  }

  /**
   * Algorithm 1 for some pairs of rows, each copied once.
   *
   * @param sign 1 for positives and -1 for negatives
   */
  void update(
      long[] sources, long[] targets, int from, int to, float sign, float bias, float rate) {
    for (int i = from; i < to; i++) {
      Pair rows = load(sources[i], targets[i]);
      float shortfall = sign * (bias - dot(rows.x.values, rows.y.values));
      if (shortfall > -Objective.CUTOFF) {
        move(rows, sources[i], targets[i], sign * rate * Sigmoid.of(shortfall));
      }
    }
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

  private static void move(Pair rows, long source, long target, float step) {
    move(rows.x.values, rows.y.values, step);
    rows.x.store(source);
    rows.y.store(target);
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
    rows.x.load(first);
    rows.y.load(second);
    return rows;
  }
}
