package gosh.kernels.scan;

/** A vector that is rounded to meet {@link Codes}. */
public final class RoundedVector {
  private static final int LONGEST = 181;

  /*
   * A pair of codes is stored as x = 256 * second + first + 128. So, modulo 2^16,
   *
   *   first * a + second * b = x * a + (x >> 8) * (b - 256 * a) - 128 * a
   *
   * which takes one shift instead of three. Here are a and b - 256 * a for each pair, each in both
   * halves of an int, as processors broadcast ints faster than shorts.
   */
  final int[] factors;

  /** The sum of the last terms. */
  final short offset;

  final float step;

  private final float length;

  /** Rounds the first {@code dimension} values. */
  public RoundedVector(float[] values, int dimension) {
    double square = 0;
    int largestBits = 0;
    for (int i = 0; i < dimension; i++) {
      square += (double) values[i] * values[i];
      largestBits = Math.max(largestBits, Float.floatToRawIntBits(values[i]) & Integer.MAX_VALUE);
    }
    length = (float) Math.sqrt(square);
    // The smallest step that keeps each code within a byte, and their length within bounds.
    // Rounding can lengthen the codes by a half in each component.
    float byLength = (float) (Math.sqrt(square) / (LONGEST - Math.sqrt(dimension) / 2));
    float byLargest = Float.intBitsToFloat(largestBits) / Byte.MAX_VALUE;
    step = Math.max(Math.max(byLength, byLargest), Float.MIN_NORMAL);
    factors = new int[2 * Math.ceilDiv(dimension, 2)];
    float scale = 1 / step;
    int sum = 0;
    for (int i = 0; i < dimension; i += 2) {
      int a = nearest(values[i] * scale);
      int b = i + 1 < dimension ? nearest(values[i + 1] * scale) : 0;
      factors[i] = (a & 0xFFFF) * 0x10001;
      factors[i + 1] = ((b - 256 * a) & 0xFFFF) * 0x10001;
      sum -= 128 * a;
    }
    offset = (short) sum;
  }

  /** Returns the length before rounding. */
  public float length() {
    return length;
  }

  /** Returns components {@code i} and {@code i + 1} as they are stored. */
  short pair(int i) {
    return (short) (256 * factors[i + 1] + factors[i] + 128);
  }

  // Floats near 1.5 * 2^23 are whole numbers. This takes a fraction of the time of Math.round.
  private static int nearest(float small) {
    return Float.floatToRawIntBits(small + 0x1.8p23f) - Float.floatToRawIntBits(0x1.8p23f);
  }
}
