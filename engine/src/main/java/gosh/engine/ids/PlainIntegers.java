package gosh.engine.ids;

/**
 * Ids that a {@code long} holds without loss: an optional minus and digits, with no leading zero.
 */
public final class PlainIntegers {
  /** What {@link #parse} returns for any other text. */
  public static final long NONE = Long.MIN_VALUE;

  static final int MAX_BYTES = 20;

  private PlainIntegers() {}

  public static long parse(byte[] text, int from, int to) {
    boolean negative = from < to && text[from] == '-';
    int first = negative ? from + 1 : from;
    int digits = to - first;
    if (digits < 1 || digits > 19 || (text[first] == '0' && to - from > 1)) {
      return NONE;
    }
    long value = 0;
    for (int i = first; i < to; i++) {
      int digit = text[i] - '0';
      if (digit < 0 || digit > 9) {
        return NONE;
      }
      value = value * 10 + digit;
    }
    // Nineteen digits fit in 64 bits unsigned, so an overflow shows as a negative value.
    return value < 0 ? NONE : negative ? -value : value;
  }

  /** Writes {@code value}, which is not {@link #NONE}, and returns the index after it. */
  public static int format(long value, byte[] text, int at) {
    int first = at;
    if (value < 0) {
      text[first++] = '-';
    }
    long rest = Math.abs(value);
    int end = first + 1;
    for (long bound = 10; end - first < 19 && rest >= bound; bound *= 10) {
      end++;
    }
    for (int i = end - 1; i >= first; i--) {
      long tens = rest / 10;
      text[i] = (byte) ('0' + (rest - tens * 10));
      rest = tens;
    }
    return end;
  }
}
