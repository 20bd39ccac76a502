package gosh.engine.io.text;

import gosh.engine.io.ReadOptions;
import gosh.engine.io.source.BlockStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.List;

/** Text in which each {@code ::}, MovieLens's delimiter, has become one byte that can delimit. */
public final class DoubleColons extends BlockStream {
  private final PushbackInputStream source;

  private DoubleColons(InputStream source) {
    this.source = new PushbackInputStream(source);
  }

  /** Returns the text with that byte if its delimiter is said or seen to be {@code ::}. */
  public static TextInput replaced(TextInput text, ReadOptions options) throws IOException {
    boolean delimits =
        options.delimiter == ReadOptions.DETECT
            ? delimit(text)
            : options.delimiter == ReadOptions.DOUBLE_COLON;
    return delimits
        ? new TextInput(
            new DoubleColons(text.from(new TextInput.Position(0, 1))), options.skipLines)
        : text;
  }

  /**
   * C++ names and IPv6 addresses hold double colons too, but have another delimiter between them.
   */
  private static boolean delimit(TextInput text) {
    if (!text.prefix(1 << 16).contains("::")) {
      return false;
    }
    List<String> lines =
        TextInput.unmarked(text.sample(text.start(), Fields.WHITESPACE)).stream()
            .map(row -> text.line(row.at()))
            .toList();
    long joined = lines.stream().filter(line -> line.matches("[^\\s,;|]+::[^\\s,;|]+\\s*")).count();
    long numbered =
        lines.stream()
            .filter(line -> line.matches("\\d+::([^\\s,;|]+|[^\\t]*\\p{L}{2} [^\\t]*)::.*"))
            .count();
    return 2 * Math.max(joined, numbered) > lines.size();
  }

  @Override
  public int read(byte[] into, int at, int length) throws IOException {
    int count = source.read(into, at, length);
    int kept = at;
    for (int i = at; i < at + count; i++) {
      boolean pair = into[i] == ':' && (i + 1 < at + count ? into[i + 1] == ':' : takeColon());
      into[kept++] = pair ? ReadOptions.DOUBLE_COLON : into[i];
      i += pair ? 1 : 0;
    }
    return count < 0 ? count : kept - at;
  }

  private boolean takeColon() throws IOException {
    int next = source.read();
    if (next >= 0 && next != ':') {
      source.unread(next);
    }
    return next == ':';
  }
}
