package gosh.engine.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.io.Problems;
import gosh.engine.io.SafeText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Splits one record of UTF-8 text into fields, in place. Padding around a field is dropped, and so
 * are empty fields at the end. Quotes follow RFC 4180, or else escape with a backslash as Spark's
 * do; quotes that fit neither are part of the text.
 */
public final class Fields {
  /** As a delimiter: any run of spaces and tabs. */
  public static final byte WHITESPACE = ' ';

  /** What {@link #split} returns when the text ends inside quotes. */
  static final int OPEN_QUOTE = -1;

  /** What {@link #split} returns when quotes span lines and then end within a field. */
  static final int STRAY_QUOTE = -2;

  public static final int MAX_COLUMNS = 1 << 14;

  private static final int LITERAL = -3;

  /** The number of fields, or {@link #MAX_COLUMNS} if there are more. */
  public int count;

  /** The lines that the record took. */
  public int lines;

  /** Whether the record starts with # or %. */
  public boolean marked;

  /** Whether the last field is a Python dictionary, as NetworkX writes after an edge. */
  public boolean dictionary;

  /** Whether the record holds a delimiter, if only before empty fields. */
  public boolean delimited;

  private final byte delimiter;
  private final boolean dictionaries;
  private byte[] text = new byte[0];
  private int[] starts = new int[16];
  private int[] ends = new int[16];
  // 0 for a bare field, and for one in quotes its escape character, or a space if it uses none.
  private byte[] escapes = new byte[16];
  private int size;
  private boolean literal;

  public Fields(byte delimiter, boolean dictionaries) {
    this.delimiter = delimiter;
    this.dictionaries = dictionaries;
  }

  /** Returns a splitter at spaces and tabs to which no other character is special. */
  public static Fields literal() {
    Fields fields = new Fields(WHITESPACE, false);
    fields.literal = true;
    return fields;
  }

  /** Quotes the line that starts at {@code from}, for an error. */
  static String quoteLine(byte[] text, int from, int limit) {
    int end = from;
    while (end < Math.min(limit, from + 4 * Problems.MAX_QUOTED_CHARS) && !endsLine(text[end])) {
      end++;
    }
    return Problems.quote(new String(text, from, end - from, UTF_8));
  }

  public static boolean endsLine(byte b) {
    return b == '\n' || b == '\r';
  }

  static boolean isMark(byte b) {
    return b == '#' || b == '%';
  }

  public static int afterLineEnd(byte[] text, int at, int limit) {
    return text[at] == '\r' && at + 1 < limit && text[at + 1] == '\n' ? at + 2 : at + 1;
  }

  /** Returns the end of the last whole line. Unless the text is all there, LF may follow a CR. */
  static int wholeLinesEnd(byte[] text, int length, boolean complete) {
    int end = !complete && length > 0 && text[length - 1] == '\r' ? length - 1 : length;
    while (end > 0 && !endsLine(text[end - 1])) {
      end--;
    }
    return end;
  }

  /** Splits the record at {@code from} and returns where the next starts. A line ends at limit. */
  int split(byte[] text, int from, int limit) {
    this.text = text;
    size = 0;
    count = 0;
    lines = 1;
    dictionary = false;
    delimited = false;
    int at = skipPadding(from);
    marked = isMark(text[at]);
    while (!endsLine(text[at])) {
      int end = text[at] == '"' && !literal ? quoted(at, limit) : LITERAL;
      if (end == LITERAL) {
        end = size >= 2 && (text[at] == '{' || text[at] == '#') ? remainder(at) : LITERAL;
      }
      at = end == LITERAL ? unquoted(at) : end;
      if (at < 0) {
        return at;
      }
      delimited |= text[at] == delimiter;
      at = skipPadding(text[at] == delimiter ? at + 1 : at);
    }
    return afterLineEnd(text, at, limit);
  }

  public boolean isEmpty(int field) {
    return field >= count || starts[field] == ends[field];
  }

  public String string(int field) {
    if (isEmpty(field)) {
      return "";
    }
    String raw = new String(text, starts[field], ends[field] - starts[field], UTF_8);
    String plain =
        switch (escapes[field]) {
          case '"' -> raw.replace("\"\"", "\"");
          case '\\' -> raw.replaceAll("\\\\([\"\\\\])", "$1");
          default -> raw;
        };
    return literal ? plain : SafeText.original(plain);
  }

  public List<String> strings() {
    List<String> all = new ArrayList<>(count);
    for (int field = 0; field < count; field++) {
      all.add(string(field));
    }
    return all;
  }

  /** Returns whether a field is this text, before its escapes are undone. */
  public boolean is(int field, byte[] expected) {
    return field < count
        && Arrays.equals(text, starts[field], ends[field], expected, 0, expected.length);
  }

  public boolean isQuoted(int field) {
    return field < count && escapes[field] != 0;
  }

  /** Returns the first byte of a field, or 0 if it is empty. */
  public byte first(int field) {
    return isEmpty(field) ? 0 : text[starts[field]];
  }

  /**
   * Shows a field that is not empty to {@code taker}, if it needs no decoding. Returns whether it
   * took it.
   */
  public boolean lend(int field, Taker taker) {
    return escapes[field] <= ' ' && taker.take(text, starts[field], ends[field]);
  }

  /** Takes some bytes, if they suit it. */
  @FunctionalInterface
  public interface Taker {
    boolean take(byte[] text, int from, int to);
  }

  /** Returns a field's value if it is a number as programs write them, and otherwise NaN. */
  public double number(int field) {
    return isEmpty(field) ? Double.NaN : Numbers.parse(text, starts[field], ends[field]);
  }

  private int unquoted(int from) {
    byte[] text = this.text;
    byte other = delimiter == WHITESPACE ? (byte) '\t' : delimiter;
    int end = EightByteScan.skipField(text, from, delimiter);
    for (byte b = text[end]; b != delimiter && b != other && !endsLine(b); b = text[end]) {
      end++;
    }
    add(from, trimEnd(from, end), 0);
    return end;
  }

  /** Takes the rest of the line, if it is a dictionary or a comment. */
  private int remainder(int from) {
    int end = from;
    while (!endsLine(text[end])) {
      end++;
    }
    if (text[from] == '#') {
      return delimiter == WHITESPACE && text[from + 1] == ' ' ? end : LITERAL;
    }
    int last = trimEnd(from, end);
    dictionary = dictionaries && text[last - 1] == '}';
    if (dictionary) {
      add(from, last, 0);
    }
    return dictionary ? end : LITERAL;
  }

  private int quoted(int open, int limit) {
    int end = quoted(open, limit, (byte) '"');
    return end == LITERAL ? quoted(open, limit, (byte) '\\') : end;
  }

  private int quoted(int open, int limit, byte escape) {
    boolean mayBreak = delimiter != WHITESPACE && !marked && escape == '"';
    boolean escaped = false;
    int breaks = 0;
    for (int at = open + 1; at < limit; at++) {
      byte b = text[at];
      if (b == escape && (text[at + 1] == '"' || text[at + 1] == escape)) {
        escaped = true;
        at++;
      } else if (b == '"') {
        int end = skipPadding(at + 1);
        if (endsLine(text[end])
            || (delimiter == WHITESPACE ? end > at + 1 : text[end] == delimiter)) {
          add(open + 1, at, escaped ? escape : ' ');
          lines += breaks;
          return end;
        }
        return breaks == 0 ? LITERAL : STRAY_QUOTE;
      } else if (b == '\t' && delimiter == '\t' && breaks > 0) {
        return LITERAL; // TSV is mostly written without quoting, and this is the next row.
      } else if (endsLine(b)) {
        if (!mayBreak) {
          return LITERAL;
        }
        breaks += b == '\n' && text[at - 1] == '\r' ? 0 : 1;
      }
    }
    return OPEN_QUOTE;
  }

  private void add(int from, int to, int escape) {
    if (size == starts.length) {
      if (size == MAX_COLUMNS) {
        return;
      }
      starts = Arrays.copyOf(starts, 2 * size);
      ends = Arrays.copyOf(ends, 2 * size);
      escapes = Arrays.copyOf(escapes, 2 * size);
    }
    starts[size] = from;
    ends[size] = to;
    escapes[size++] = (byte) escape;
    count = to > from ? size : count;
  }

  /** Passes blanks, no-break spaces, and the byte-order marks that joined files have inside. */
  private int skipPadding(int from) {
    int at = from;
    while (text[at] <= ' ') {
      if (isBlank(text[at])) {
        at++;
      } else if (literal) {
        break;
      } else if (isNoBreakSpace(at)) {
        at += 2;
      } else if (text[at] == (byte) 0xEF && text[at + 1] == (byte) 0xBB && text[at + 2] == -65) {
        at += 3;
      } else {
        break;
      }
    }
    return at;
  }

  private int trimEnd(int from, int to) {
    int end = to;
    while (end > from && text[end - 1] <= ' ') {
      if (isBlank(text[end - 1])) {
        end--;
      } else if (!literal && end - 2 >= from && isNoBreakSpace(end - 2)) {
        end -= 2;
      } else {
        break;
      }
    }
    return end;
  }

  private boolean isBlank(byte b) {
    // 0x1A ends the text files of DOS.
    return b == ' ' || b == '\f' || b == 0x1A || (b == '\t' && delimiter != '\t');
  }

  private boolean isNoBreakSpace(int at) {
    return text[at] == (byte) 0xC2 && text[at + 1] == (byte) 0xA0;
  }
}
