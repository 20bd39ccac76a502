package gosh.engine.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.assembly.EdgeBatch;
import gosh.engine.assembly.EventMarks;
import gosh.engine.graph.Side;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.MissingWords;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.Numbers;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The path that large files take: a short cut through rows of edges with no quotes, padding or
 * comments. It leaves any other row to {@link Fields}, which would read these alike.
 */
public abstract sealed class PlainRows permits IntegerPairs, TextPairs, WideRows {
  final EdgeBatch batch;
  final byte delimiter;

  /** A tab, where any blank delimits, and otherwise the delimiter again. */
  final byte otherDelimiter;

  final int[] keys = new int[2048];
  final float @Nullable [] weights;
  final long @Nullable [] times;

  /** How many keys the latest {@link #parseSome} gave. */
  int count;

  /** The lines that the latest {@link #parse} took. */
  int lines;

  private final TextColumn source;
  private final TextColumn target;
  private final byte[] sourceName;

  PlainRows(TextTable table, List<Integer> columns, boolean timed, EdgeBatch batch) {
    this.batch = batch;
    delimiter = table.delimiter;
    otherDelimiter = delimiter == Fields.WHITESPACE ? (byte) '\t' : delimiter;
    times = timed ? new long[keys.length / 2] : null;
    weights = columns.size() > (timed ? 3 : 2) ? new float[keys.length / 2] : null;
    source = table.column(columns.get(0));
    target = table.column(columns.get(1));
    sourceName = (table.names().isEmpty() ? "" : table.label(columns.get(0))).getBytes(UTF_8);
  }

  /**
   * Returns the parser for the columns of a source, a target and perhaps a weight and a time, if
   * one suits.
   */
  public static @Nullable PlainRows of(
      TextTable table, List<Integer> columns, boolean timed, EdgeBatch batch) {
    if (Collections.max(columns) >= table.width()
        || !table.column(columns.get(0)).hasUsualWords()) {
      return null;
    } else if (table.width() > 2 || !columns.equals(List.of(0, 1))) {
      return new WideRows(table, columns, timed, batch);
    }
    boolean integers =
        table.head.rows.stream().allMatch(row -> isShort(row.cell(0)) && isShort(row.cell(1)));
    return integers
        ? new IntegerPairs(table, columns, batch)
        : new TextPairs(table, columns, batch);
  }

  /** Takes lines until one is of another kind or near the limit, and returns where that starts. */
  final int parse(byte[] text, int from, int limit) {
    lines = 0;
    int at = from;
    do {
      // Many short calls get compiled sooner and better than one long loop.
      at = parseSome(text, at, limit);
      batch.addEdges(keys, weights, count);
      for (int row = 0; times != null && row < count / 2; row++) {
        batch.mark(count / 2 - 1 - row, times[row], EventMarks.INTEGER);
      }
      lines += count / 2;
    } while (count == keys.length);
    return at;
  }

  /** Does the same for no more lines than fill the keys. */
  abstract int parseSome(byte[] text, int from, int limit);

  /** Returns whether there are digits, and they are 0 or do not start with it. */
  static boolean isPlain(long word, int digits) {
    int startsWithZero = ((((int) word & 0xFF) ^ '0') - 1) >> 31;
    int hasSeveral = (1 - digits) >> 31;
    // A branch that only the id 0 took would have the loop compiled again when that comes.
    return (digits & ~(startsWithZero & hasSeveral)) > 0;
  }

  /**
   * Returns whether a field is an id as it stands, and not the header again. Padding, quotes,
   * guards and the marks of comments come before the bracket, or are not ASCII.
   */
  final boolean isPlain(Side side, byte[] text, int from, int to) {
    return to > from
        && text[from] >= '('
        && text[to - 1] > ' '
        && to - from < VertexIds.MAX_ID_BYTES - Long.BYTES
        && (side == Side.LEFT ? source : target).isLiteral(text, from, to)
        && (to - from != sourceName.length
            || !Arrays.equals(text, from, to, sourceName, 0, sourceName.length));
  }

  private static boolean isShort(String cell) {
    return MissingWords.isAny(cell) || (cell.length() <= Long.BYTES && Numbers.natural(cell) >= 0);
  }
}
