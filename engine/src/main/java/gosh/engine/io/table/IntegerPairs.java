package gosh.engine.io.table;

import gosh.engine.assembly.EdgeBatch;
import gosh.engine.graph.Side;
import gosh.engine.io.text.EightByteScan;
import java.util.List;

/** Rows of two plain integers of up to eight digits. */
final class IntegerPairs extends PlainRows {
  /** Two numbers, their delimiter, CR and LF. */
  private static final int MAX_LINE_BYTES = 2 * Long.BYTES + 3;

  IntegerPairs(TextTable table, List<Integer> columns, EdgeBatch batch) {
    super(table, columns, false, batch);
  }

  @Override
  int parseSome(byte[] text, int from, int limit) {
    int[] keys = this.keys;
    int at = from;
    int size = 0;
    for (; size < keys.length - 1 && at <= limit - MAX_LINE_BYTES; size += 2) {
      long first = EightByteScan.at(text, at);
      int firstDigits = EightByteScan.countDigits(first);
      int middle = at + firstDigits + 1;
      long second = EightByteScan.at(text, middle);
      int secondDigits = EightByteScan.countDigits(second);
      int end = middle + secondDigits;
      byte between = text[middle - 1];
      byte last = text[end];
      if ((between != delimiter && between != otherDelimiter)
          || (last != '\n' && last != '\r')
          || !isPlain(first, firstDigits)
          || !isPlain(second, secondDigits)) {
        break;
      }
      keys[size] = EightByteScan.number(first, firstDigits);
      keys[size + 1] = EightByteScan.number(second, secondDigits);
      at = end + 1;
      // A branch, so that the next line's loads need not wait for these.
      if (last == '\r' && text[at] == '\n') {
        at++;
      }
    }
    for (int i = 0; batch.isSided() && i < size; i += 2) {
      keys[i] = EdgeBatch.sidedKey(Side.LEFT, keys[i]);
      keys[i + 1] = EdgeBatch.sidedKey(Side.RIGHT, keys[i + 1]);
    }
    count = size;
    return at;
  }
}
