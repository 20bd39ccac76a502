package gosh.engine.io;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Undoes the escapes with a backslash that Python, JSON and N-Triples share. */
public final class Escapes {
  private static final Pattern ESCAPE =
      Pattern.compile(
          "\\\\(x\\p{XDigit}{2}|u\\p{XDigit}{4}|U00(?:0\\p{XDigit}|10)\\p{XDigit}{4}|[tnr'\"/\\\\])");

  private Escapes() {}

  public static String undo(String text) {
    return text.indexOf('\\') < 0
        ? text
        : ESCAPE
            .matcher(text)
            .replaceAll(escape -> Matcher.quoteReplacement(character(escape.group(1))));
  }

  private static String character(String code) {
    return switch (code.charAt(0)) {
      case 'x', 'u', 'U' -> Character.toString(Integer.parseInt(code.substring(1), 16));
      case 't' -> "\t";
      case 'n' -> "\n";
      case 'r' -> "\r";
      default -> code;
    };
  }
}
