package gosh.engine.io.table;

import gosh.engine.assembly.EdgeBatch;
import gosh.engine.graph.Side;
import gosh.engine.io.text.EightByteScan;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.Numbers;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Rows with two ids and perhaps a weight, anywhere among other fields. */
final class WideRows extends PlainRows {
  private static final int SOURCE = 0;
  private static final int WEIGHT = 2;
  private static final int REFUSED = -1;

  /** For each column, its place among the chosen ones, or -1. */
  private final int[] roles;

  private final int timeRole;

  private int safe;

  WideRows(TextTable table, List<Integer> columns, boolean timed, EdgeBatch batch) {
    super(table, columns, timed, batch);
    timeRole = timed ? columns.size() - 1 : -1;
    roles = IntStream.range(0, table.width()).map(columns::indexOf).toArray();
  }

  @Override
  int parseSome(byte[] text, int from, int limit) {
    // The last bytes of a chunk's array have no whole word to be scanned in.
    safe = Math.min(limit, text.length - Long.BYTES) - 1;
    int at = from;
    count = 0;
    for (int end; count < keys.length && (end = parseRow(text, at)) != REFUSED; count += 2) {
      at = Fields.afterLineEnd(text, end, limit);
    }
    return at;
  }

  private int parseRow(byte[] text, int from) {
    int end = from - 1;
    for (int column = 0; column < roles.length; column++) {
      if (end >= safe || (column > 0 && text[end] != delimiter && text[end] != otherDelimiter)) {
        return REFUSED;
      }
      int role = roles[column];
      end =
          role < 0
              ? skip(text, end + 1)
              : role == timeRole ? takeTime(text, end + 1) : take(role, text, end + 1);
      if (end == REFUSED) {
        return REFUSED;
      }
    }
    return end < safe && Fields.endsLine(text[end]) ? end : REFUSED;
  }

  /** Takes a whole number of up to 18 digits. The caller sees whether more follows. */
  private int takeTime(byte[] text, int from) {
    long time = 0;
    int end = from;
    for (; end < safe && end - from < 18 && text[end] >= '0' && text[end] <= '9'; end++) {
      time = 10 * time + text[end] - '0';
    }
    Objects.requireNonNull(times)[count / 2] = time;
    return end == from ? REFUSED : end;
  }

  private int skip(byte[] text, int from) {
    byte first = text[from];
    boolean special =
        first == '"'
            || first == ' '
            || first == '#'
            || first == '%'
            || first == '{'
            || (first == '\t' && delimiter != '\t');
    return special ? REFUSED : EightByteScan.skipField(text, from, delimiter);
  }

  private int take(int role, byte[] text, int from) {
    long word = EightByteScan.at(text, from);
    int digits = EightByteScan.countDigits(word);
    byte next = text[from + digits];
    boolean integer = (next == delimiter || next <= '\r') && next >= 0 && isPlain(word, digits);
    int end = integer ? from + digits : EightByteScan.skipField(text, from, delimiter);
    if (role == WEIGHT && weights != null) {
      float weight =
          integer
              ? (float) EightByteScan.number(word, digits)
              : (float) Numbers.parse(text, from, end);
      weights[count / 2] = weight;
      return weight >= Float.MIN_NORMAL && weight <= Float.MAX_VALUE ? end : REFUSED;
    }
    Side side = role == SOURCE ? Side.LEFT : Side.RIGHT;
    if (!integer && !isPlain(side, text, from, end)) {
      return REFUSED;
    }
    keys[count + role] =
        integer
            ? batch.key(side, EightByteScan.number(word, digits))
            : batch.key(side, text, from, end);
    return end;
  }
}
