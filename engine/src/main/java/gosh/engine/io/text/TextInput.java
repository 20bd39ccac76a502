package gosh.engine.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.io.Problems;
import gosh.engine.io.source.BlockStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** UTF-8 text whose first lines can be studied before it is parsed. */
public final class TextInput {
  public static final int MAX_LINE_BYTES = 4 << 20;

  private static final int FIRST_HEAD_BYTES = 1 << 16;
  private static final int SAMPLE_ROWS = 200;
  private static final int MIN_SAMPLE_ROWS = 24;

  private final InputStream rest;
  private byte[] head = new byte[0];
  private int headBytes;
  private boolean complete;
  private List<Row> words = List.of();
  private Position start = new Position(0, 1);

  /** The start of a line within the first bytes, and its number from 1. */
  public record Position(int offset, long line) {}

  /**
   * A record of the sample that is not blank.
   *
   * @param marked whether it starts with # or %, as a comment does
   * @param dictionary whether its last cell holds NetworkX's attributes
   */
  public record Row(
      Position at,
      Position next,
      List<String> cells,
      BitSet quoted,
      boolean marked,
      boolean dictionary) {
    public int width() {
      return cells.size();
    }

    public String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }
  }

  public TextInput(InputStream utf8, int skipLines) throws IOException {
    rest = utf8;
    do {
      extendHead();
    } while (!complete && headBytes <= MAX_LINE_BYTES && !headIsEnough(skipLines));
    for (int i = 0; i < skipLines; i++) {
      if (!complete && start.offset == headBytes) {
        throw Problems.tooLarge(
            "the lines to skip are over the limit of " + MAX_LINE_BYTES + " bytes");
      } else if (start.offset < headBytes) {
        start = after(start);
      }
    }
  }

  /** Returns the rows that do not start as comments do. */
  public static List<Row> unmarked(List<Row> rows) {
    return rows.stream().filter(row -> !row.marked()).toList();
  }

  public Position start() {
    return start;
  }

  /** Returns whether the first lines are all there is. */
  public boolean isWhole() {
    return complete;
  }

  /** Returns whether nothing but blanks and comments follows the last row of a sample. */
  public boolean reachesEnd(List<Row> rows) {
    return complete && unmarked(sample(rows.getLast().next(), Fields.WHITESPACE)).isEmpty();
  }

  /** Returns the first characters, which may end within a line. */
  public String prefix(int maxBytes) {
    return new String(head, start.offset, Math.min(maxBytes, headBytes - start.offset), UTF_8);
  }

  public String line(Position at) {
    return new String(head, at.offset, lineEnd(at.offset) - at.offset, UTF_8);
  }

  public String quote(Position at) {
    return Fields.quoteLine(head, at.offset, headBytes);
  }

  public Position after(Position at) {
    int end = lineEnd(at.offset);
    return new Position(
        end == headBytes ? end : Fields.afterLineEnd(head, end, headBytes), at.line + 1);
  }

  /** Returns the first records from a position on, as a delimiter splits them. */
  public List<Row> sample(Position from, byte delimiter) {
    if (delimiter != Fields.WHITESPACE || from.offset != start.offset) {
      return split(from, delimiter);
    }
    // Several guesses look at this one, and code that runs once is slow.
    words = words.isEmpty() ? split(from, delimiter) : words;
    return words;
  }

  private List<Row> split(Position from, byte delimiter) {
    int limit = Fields.wholeLinesEnd(head, headBytes, complete);
    Fields fields = new Fields(delimiter, true);
    List<Row> rows = new ArrayList<>();
    int cells = 0;
    int unmarked = 0;
    for (Position at = from; at.offset < limit && unmarked < SAMPLE_ROWS && cells < 1 << 16; ) {
      int end = fields.split(head, at.offset, limit);
      if (end < 0) {
        break;
      }
      Position next = new Position(end, at.line + fields.lines);
      if (fields.count > 0) {
        BitSet quoted = new BitSet();
        for (int field = 0; field < fields.count; field++) {
          quoted.set(field, fields.isQuoted(field));
        }
        rows.add(new Row(at, next, fields.strings(), quoted, fields.marked, fields.dictionary));
        unmarked += fields.marked ? 0 : 1;
        cells += fields.marked ? 1 : fields.count;
      }
      at = next;
    }
    return rows;
  }

  /** Returns all the text from a position on. Call it once. */
  public InputStream from(Position at) {
    return new BlockStream() {
      private int offset = at.offset;

      @Override
      public int read(byte[] into, int to, int length) throws IOException {
        if (offset == headBytes) {
          return rest.read(into, to, length);
        }
        int count = Math.min(length, headBytes - offset);
        System.arraycopy(head, offset, into, to, count);
        offset += count;
        return count;
      }
    };
  }

  private void extendHead() throws IOException {
    int wanted = Math.clamp(4L * headBytes, FIRST_HEAD_BYTES, MAX_LINE_BYTES + FIRST_HEAD_BYTES);
    head = Arrays.copyOf(head, wanted);
    headBytes += rest.readNBytes(head, headBytes, wanted - headBytes);
    complete = headBytes < wanted;
    if (complete && headBytes > 0 && !Fields.endsLine(head[headBytes - 1])) {
      head[headBytes++] = '\n';
    }
  }

  private boolean headIsEnough(int skipLines) {
    int rows = 0;
    for (Position at = start; at.offset < headBytes && rows <= MIN_SAMPLE_ROWS; at = after(at)) {
      byte first = head[at.offset];
      rows += at.line <= skipLines || Fields.endsLine(first) || Fields.isMark(first) ? 0 : 1;
    }
    return rows > MIN_SAMPLE_ROWS;
  }

  private int lineEnd(int offset) {
    int end = offset;
    while (end < headBytes && !Fields.endsLine(head[end])) {
      end++;
    }
    return end;
  }
}
