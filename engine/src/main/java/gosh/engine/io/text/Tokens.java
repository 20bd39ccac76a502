package gosh.engine.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.GoshException;
import gosh.engine.io.Problems;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Reads text a token at a time, for formats in which a line may be as long as a hub has neighbours.
 * A token in double quotes may hold separators.
 */
public final class Tokens {
  private static final int END = -1;

  private final InputStream in;
  private final byte delimiter;
  private final boolean nested;
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int limit;
  private byte[] token = new byte[256];
  private int length;
  private boolean quoted;
  private long line;
  private boolean inLine;

  @FunctionalInterface
  public interface Parser {
    void parse() throws IOException;
  }

  /**
   * Starts before the line at {@code from}.
   *
   * @param nested whether brackets are tokens and quotes may span lines, as in GML
   */
  public Tokens(TextInput text, TextInput.Position from, byte delimiter, boolean nested) {
    this.in = text.from(from);
    this.line = from.line() - 1;
    this.delimiter = delimiter;
    this.nested = nested;
  }

  /** Runs a parser, and adds the present line to its error. */
  public void run(Parser parser) throws IOException {
    try {
      parser.parse();
    } catch (GoshException e) {
      throw Problems.atLine(Math.max(line, 1), e);
    }
  }

  /** Leaves the rest of this line, and returns whether there is another. */
  public boolean nextLine() throws IOException {
    if (inLine) {
      while (!endsLine(peek())) {
        position++;
      }
      int end = peek();
      position += end == END ? 0 : 1;
      if (end == '\r' && peek() == '\n') {
        position++;
      }
    }
    inLine = peek() != END;
    line += inLine ? 1 : 0;
    return inLine;
  }

  /** Moves to the first token of the next line that is neither blank nor a comment. */
  public boolean nextRecord(char comment) throws IOException {
    while (nextLine()) {
      if (!startsWith(comment) && next()) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether the next token of this line starts with a character. */
  public boolean startsWith(char first) throws IOException {
    return skipSeparators() == first;
  }

  /** Moves to the next token of this line, if there is one. */
  public boolean next() throws IOException {
    length = 0;
    int first = skipSeparators();
    quoted = first == '"';
    if (endsLine(first)) {
      return false;
    } else if (quoted) {
      readQuoted();
    } else if (isBracket(first)) {
      take();
    } else {
      for (int c = first; !endsLine(c) && !separates(c) && !isBracket(c); c = peek()) {
        take();
      }
      while (token[length - 1] == ' ') {
        length--;
      }
    }
    return true;
  }

  /** Moves to the next token, on whatever line. */
  public boolean nextAnywhere(char comment) throws IOException {
    return (inLine && !startsWith(comment) && next()) || nextRecord(comment);
  }

  public boolean is(char only) {
    return length == 1 && !quoted && token[0] == only;
  }

  public boolean isQuoted() {
    return quoted;
  }

  public String string() {
    return new String(token, 0, length, UTF_8);
  }

  /** Shows the token to {@code taker}, and returns whether it took it. */
  public boolean lend(Fields.Taker taker) {
    return length > 0 && taker.take(token, 0, length);
  }

  /** Returns the token's value, or NaN. */
  public double number() {
    return Numbers.parse(token, 0, length);
  }

  /** Returns the token as a whole number within bounds, or fails and says what it should be. */
  public long integer(String what, long least, long most) {
    double value = number();
    if (!(value >= least && value <= most) || value != Math.rint(value)) {
      throw Problems.expected(what + " from " + least + " to " + most, string());
    }
    return (long) value;
  }

  public long nextInteger(String what, long least, long most) throws IOException {
    next();
    return integer(what, least, most);
  }

  private void readQuoted() throws IOException {
    position++;
    for (int c = peek(); c != '"'; c = peek()) {
      if (c == END || (endsLine(c) && !nested)) {
        throw Problems.bad("a quote is not closed, before " + Problems.quote(string()));
      }
      line += c == '\r' || (c == '\n' && (length == 0 || token[length - 1] != '\r')) ? 1 : 0;
      take();
    }
    position++;
  }

  private void take() {
    if (length == token.length) {
      if (length == TextInput.MAX_LINE_BYTES) {
        throw Problems.tooLarge("a field is over the limit of " + length + " bytes");
      }
      token = Arrays.copyOf(token, 2 * length);
    }
    token[length++] = buffer[position++];
  }

  private int skipSeparators() throws IOException {
    int c = peek();
    for (; c == ' ' || separates(c); c = peek()) {
      position++;
    }
    return c;
  }

  private boolean separates(int c) {
    return c == delimiter || c == '\t' || c == 0x1A;
  }

  private boolean isBracket(int c) {
    return nested && (c == '[' || c == ']');
  }

  private static boolean endsLine(int c) {
    return c == '\n' || c == '\r' || c == END;
  }

  private int peek() throws IOException {
    if (position == limit) {
      position = 0;
      limit = in.readNBytes(buffer, 0, buffer.length);
    }
    return position < limit ? buffer[position] & 0xFF : END;
  }
}
