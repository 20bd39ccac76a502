package gosh.engine.io.table;

import gosh.engine.assembly.EdgeBatch;
import gosh.engine.graph.Side;
import gosh.engine.io.text.EightByteScan;
import gosh.engine.io.text.Fields;
import java.util.List;

/** Rows of two ids that start and end with a visible ASCII character. */
final class TextPairs extends PlainRows {
  TextPairs(TextTable table, List<Integer> columns, EdgeBatch batch) {
    super(table, columns, false, batch);
  }

  @Override
  int parseSome(byte[] text, int from, int limit) {
    int at = from;
    int size = 0;
    // The last bytes of a chunk's array have no whole word to be scanned in.
    int safe = Math.min(limit, text.length - Long.BYTES) - 1;
    for (; size < keys.length - 1 && at < safe; size += 2) {
      int middle = EightByteScan.skipField(text, at, delimiter);
      if (middle >= safe || (text[middle] != delimiter && text[middle] != otherDelimiter)) {
        break;
      }
      int end = EightByteScan.skipField(text, middle + 1, delimiter);
      if (end >= safe
          || !Fields.endsLine(text[end])
          || !isPlain(Side.LEFT, text, at, middle)
          || !isPlain(Side.RIGHT, text, middle + 1, end)) {
        break;
      }
      keys[size] = batch.key(Side.LEFT, text, at, middle);
      keys[size + 1] = batch.key(Side.RIGHT, text, middle + 1, end);
      at = Fields.afterLineEnd(text, end, limit);
    }
    count = size;
    return at;
  }
}
