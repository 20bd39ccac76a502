package gosh.cli.remote;

import gosh.cli.console.TextLines;
import gosh.client.Link;
import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.io.SafeText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a file that has two ids on each line. */
final class PairLines {
  private static final List<Pattern> PAIRS =
      Stream.of("\t", ",", ";", " ").map(PairLines::pairPattern).toList();

  private PairLines() {}

  static List<Link> read(Path file) {
    List<Link> links = new ArrayList<>();
    List<String> lines = TextLines.read(file);
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).matches("[\\s,;]*")) {
        links.add(parse(file, lines.get(i).strip(), i + 1));
      }
    }
    return links;
  }

  private static Link parse(Path file, String line, int number) {
    for (Pattern form : PAIRS) {
      Matcher pair = form.matcher(line);
      if (pair.matches()) {
        return new Link(
            SafeText.original(unquote(pair.group(1))), SafeText.original(unquote(pair.group(2))));
      }
    }
    throw new GoshException(
        Kind.BAD_INPUT,
        "%s, line %s: expected two ids and nothing else, but found '%.80s'"
            .formatted(file, number, line));
  }

  /** Matches two ids, each bare or quoted as in CSV, and any empty cells after them. */
  private static Pattern pairPattern(String separator) {
    String id = "(\"(?:[^\"]++|\"\")*+\"|[^\"%1$s][^%1$s]*+)".formatted(separator);
    return Pattern.compile("%1$s *%2$s *%1$s[ %2$s]*".formatted(id, separator));
  }

  private static String unquote(String id) {
    return id.startsWith("\"")
        ? id.substring(1, id.length() - 1).replace("\"\"", "\"")
        : id.strip();
  }
}
