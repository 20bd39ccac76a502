package gosh.engine.assembly;

import java.util.Arrays;

/** One thread's share of some {@link Arcs}, on the heap, where it is sorted. */
final class ArcBuffer {
  static final int MAX_DIGIT_BITS = 13;

  final boolean weighted;
  long[] keys = new long[0];
  float[] weights = new float[0];
  int size;

  private final int[] digitEnds = new int[1 << MAX_DIGIT_BITS];
  private long[] spareKeys = new long[0];
  private float[] spareWeights = new float[0];

  ArcBuffer(boolean weighted) {
    this.weighted = weighted;
  }

  /** Forgets the present arcs, and makes room for {@code count}. */
  void reset(int count) {
    size = 0;
    if (count > keys.length) {
      int length = Math.max(count, keys.length + keys.length / 2);
      keys = new long[length];
      spareKeys = new long[length];
      weights = new float[weighted ? length : 0];
      spareWeights = new float[weights.length];
    }
  }

  /** Sorts by the keys' bits {@code from} up to {@code to}. Ties keep their order. */
  void sort(int from, int to) {
    int passes = Math.ceilDiv(to - from, MAX_DIGIT_BITS);
    for (int shift = from; passes > 0; passes--) {
      int digitBits = (to - shift) / passes;
      sortByDigit(shift, digitBits);
      shift += digitBits;
    }
  }

  /** Sorts stably by some bits of the keys, and returns where each value of those bits ends. */
  int[] sortByDigit(int shift, int bits) {
    int mask = (1 << bits) - 1;
    Arrays.fill(digitEnds, 0);
    count(keys, size, shift, mask, digitEnds);
    for (int digit = 0, start = 0; digit <= mask; digit++) {
      int count = digitEnds[digit];
      digitEnds[digit] = start;
      start += count;
    }
    if (weighted) {
      moveWeights(shift, mask, digitEnds.clone());
    }
    move(keys, spareKeys, size, shift, mask, digitEnds);
    long[] sorted = spareKeys;
    spareKeys = keys;
    keys = sorted;
    return digitEnds;
  }

  private static void count(long[] keys, int size, int shift, int mask, int[] counts) {
    for (int i = 0; i < size; i++) {
      counts[(int) (keys[i] >>> shift) & mask]++;
    }
  }

  private static void move(long[] from, long[] to, int size, int shift, int mask, int[] next) {
    for (int i = 0; i < size; i++) {
      long key = from[i];
      to[next[(int) (key >>> shift) & mask]++] = key;
    }
  }

  private void moveWeights(int shift, int mask, int[] next) {
    float[] sorted = spareWeights;
    for (int i = 0; i < size; i++) {
      sorted[next[(int) (keys[i] >>> shift) & mask]++] = weights[i];
    }
    spareWeights = weights;
    weights = sorted;
  }
}
