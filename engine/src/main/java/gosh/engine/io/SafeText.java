package gosh.engine.io;

import java.util.HexFormat;

/**
 * Keeps users' text from acting as anything else: a formula in a spreadsheet, a further column or
 * row, or a command to a terminal.
 *
 * <p>A cell that could is <em>guarded</em>: it gets an apostrophe in front, which spreadsheets take
 * to mean text, and its backslashes and control characters are escaped as in JSON. Any other cell
 * stays as it is, and {@link #original} tells the two apart.
 */
public final class SafeText {
  private static final char GUARD = '\'';
  private static final String FORMULA_STARTS = "=+-@\uFF1D\uFF0B\uFF0D\uFF20";

  private SafeText() {}

  /** Returns text as part of a message, with an escape for each control character. */
  public static String shown(String text) {
    StringBuilder shown = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '\t' -> shown.append("\\t");
        case '\n' -> shown.append("\\n");
        case '\r' -> shown.append("\\r");
        default -> shown.append(isControl(c) ? escape(c) : c);
      }
    }
    return shown.toString();
  }

  /** Returns text as a column of a printed line, which has tabs between columns and no quotes. */
  public static String column(String text) {
    return needsGuard(text) ? guarded(text) : text;
  }

  /** Returns text as a cell of CSV or TSV, in which quotes can hold tabs, line ends and padding. */
  public static String cell(String text, char separator) {
    String cell = isGuardedInFiles(text) ? guarded(text) : text;
    // A spreadsheet may split at either mark, and what follows it could be a formula.
    boolean plain =
        !isMisread(cell)
            && "#%".indexOf(cell.charAt(0)) < 0
            && !MissingWords.isAny(cell)
            && cell.chars().noneMatch(c -> c < ' ' || c == separator || "\",;".indexOf(c) >= 0);
    return plain ? cell : '"' + cell.replace("\"", "\"\"") + '"';
  }

  /** Returns whether {@link #cell} puts an apostrophe in front. */
  public static boolean isGuardedInFiles(String text) {
    return text.charAt(0) == GUARD
        ? needsGuard(text)
        : isFormula(text)
            || (text.contains("\t") && text.lines().count() > 1)
            || text.chars().anyMatch(c -> isControl(c) && "\t\r\n".indexOf(c) < 0);
  }

  /** Undoes the guard of a column, or of a cell whose quotes are already undone. */
  public static String original(String cell) {
    if (cell.isEmpty() || cell.charAt(0) != GUARD || endsInGuard(cell)) {
      return cell;
    }
    String text = Escapes.undo(cell.substring(1));
    return needsGuard(text) ? text : cell;
  }

  private static boolean needsGuard(String text) {
    if (text.isEmpty()) {
      return false;
    } else if (text.chars().anyMatch(SafeText::isControl)) {
      return true;
    }
    int first = 0;
    while (first < text.length() - 1 && text.charAt(first) == GUARD) {
      first++;
    }
    String rest = text.substring(first);
    boolean risky = isFormula(rest) || isMisread(rest);
    // What looks guarded already gets another guard. Text between two apostrophes does not look so.
    return first == 0 ? risky : !endsInGuard(text) && (risky || rest.contains("\\"));
  }

  private static String guarded(String text) {
    String body = shown(text.replace("\\", "\\\\"));
    char last = body.charAt(body.length() - 1);
    return GUARD
        + (last == GUARD || isPadding(last)
            ? body.substring(0, body.length() - 1) + escape(last)
            : body);
  }

  /** A number with a sign runs nothing, and neither does a sign alone. */
  private static boolean isFormula(String text) {
    String bare = text.stripLeading();
    return bare.length() > 1
        && FORMULA_STARTS.indexOf(bare.charAt(0)) >= 0
        && !bare.matches("[-+](\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
  }

  /** Returns whether a reader would take bare text for quoted or padded. */
  private static boolean isMisread(String text) {
    return text.charAt(0) == '"'
        || isPadding(text.charAt(0))
        || isPadding(text.charAt(text.length() - 1));
  }

  private static boolean endsInGuard(String text) {
    return text.charAt(text.length() - 1) == GUARD;
  }

  private static boolean isPadding(char c) {
    return Character.isSpaceChar(c) || c == '\uFEFF';
  }

  /** Beside the controls proper, some characters end a line or turn the direction of writing. */
  private static boolean isControl(int c) {
    return Character.isISOControl(c)
        || (c >= 0x2028 && c <= 0x202E)
        || (c >= 0x2066 && c <= 0x2069);
  }

  private static String escape(char c) {
    return "\\u" + HexFormat.of().toHexDigits(c);
  }
}
