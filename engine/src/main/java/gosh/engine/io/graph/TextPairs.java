package gosh.engine.io.graph;

import gosh.engine.graph.EdgeBatch;
import gosh.engine.graph.VertexIds;
import gosh.engine.io.text.EightByteScan;
import gosh.engine.io.text.Fields;
import java.util.Arrays;

/** Rows of two ids that start and end with a visible ASCII character. */
final class TextPairs extends PlainRows {
  private final byte[] sourceName;

  /** Leaves rows that start with {@code sourceName}, which may be the header again. */
  TextPairs(byte delimiter, byte[] sourceName) {
    super(delimiter);
    this.sourceName = sourceName;
  }

  @Override
  int parseSome(byte[] text, int from, int limit, EdgeBatch batch) {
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
          || end - at > VertexIds.MAX_ID_BYTES
          || !isPlain(text, at, middle)
          || !isPlain(text, middle + 1, end)
          || isSourceName(text, at, middle)) {
        break;
      }
      keys[size] = batch.key(text, at, middle);
      keys[size + 1] = batch.key(text, middle + 1, end);
      at = Fields.afterLineEnd(text, end, limit);
    }
    count = size;
    return at;
  }

  /**
   * Padding, quotes, guards and the marks of comments come before the bracket, or are not ASCII.
   */
  private static boolean isPlain(byte[] text, int from, int to) {
    return to > from && text[from] >= '(' && text[to - 1] > ' ';
  }

  private boolean isSourceName(byte[] text, int from, int to) {
    return to - from == sourceName.length
        && Arrays.equals(text, from, to, sourceName, 0, sourceName.length);
  }
}
