package gosh.engine.io.text;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Scans text eight bytes at a time, with no branch that depends on the length of a number. */
public final class EightByteScan {
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long SIGNS = 0x8080808080808080L;
  private static final int QUOTE_STRIDE = 32;

  private EightByteScan() {}

  /** Returns eight bytes, the first of them lowest. */
  public static long at(byte[] text, int at) {
    return (long) WORD.get(text, at);
  }

  /** Returns how many digits a word starts with. */
  public static int countDigits(long word) {
    long values = word ^ ('0' * ONES);
    long others = ((values + (0x80 - 10) * ONES) | values) & SIGNS;
    return Long.numberOfTrailingZeros(others) >>> 3;
  }

  /** Returns the number that the first 1 to 8 bytes of a word spell. */
  public static int number(long word, int digits) {
    long singles = (word ^ ('0' * ONES)) << (-Byte.SIZE * digits);
    long pairs = ((singles * (1 + (10 << 8))) >>> 8) & 0x00FF00FF00FF00FFL;
    long fours = ((pairs * (1 + (100 << 16))) >>> 16) & 0x0000FFFF0000FFFFL;
    return (int) ((fours * (1 + (10_000L << 32))) >>> 32);
  }

  public static boolean isAscii(byte[] text, int from, int to) {
    long bits = 0;
    int at = from;
    for (; at <= to - Long.BYTES; at += Long.BYTES) {
      bits |= at(text, at);
    }
    for (; at < to; at++) {
      bits |= text[at];
    }
    return (bits & SIGNS) == 0;
  }

  /** Passes most of a field: whole words and bytes that are neither a delimiter nor below 14. */
  public static int skipField(byte[] text, int from, byte delimiter) {
    int at = from;
    // Most fields end within two words, for which a loop would cost more than the work.
    if (at <= text.length - 2 * Long.BYTES) {
      int first = Long.numberOfTrailingZeros(stops(at(text, at), delimiter));
      int second = Long.numberOfTrailingZeros(stops(at(text, at + Long.BYTES), delimiter));
      int length = (first + (second & -(first >>> 6))) >>> 3;
      at += length;
      if (length < 2 * Long.BYTES) {
        return at;
      }
    }
    for (; at <= text.length - Long.BYTES; at += Long.BYTES) {
      long stops = stops(at(text, at), delimiter);
      if (stops != 0) {
        return at + (Long.numberOfTrailingZeros(stops) >>> 3);
      }
    }
    return at;
  }

  /** Sets the sign of the first byte that is a delimiter or below 14, and of none before it. */
  private static long stops(long word, byte delimiter) {
    long zeroAtDelimiter = word ^ (delimiter * ONES);
    return ((zeroAtDelimiter - ONES) | (word - ('\r' + 1) * ONES)) & ~word & SIGNS;
  }

  /** Returns the index of the first double quote, or {@code limit}. */
  static int nextQuote(byte[] text, int from, int limit) {
    int at = from;
    for (; at <= limit - QUOTE_STRIDE; at += QUOTE_STRIDE) {
      long found = 0;
      for (int i = 0; i < QUOTE_STRIDE; i += Long.BYTES) {
        long zeroAtQuote = at(text, at + i) ^ ('"' * ONES);
        found |= (zeroAtQuote - ONES) & ~zeroAtQuote;
      }
      if ((found & SIGNS) != 0) {
        break;
      }
    }
    while (at < limit && text[at] != '"') {
      at++;
    }
    return at;
  }
}
