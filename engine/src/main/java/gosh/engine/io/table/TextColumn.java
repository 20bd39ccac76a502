package gosh.engine.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.io.MissingWords;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.TextInput.Row;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * How a column of untyped text spells its values, as its first rows show.
 *
 * @param missing the words that stand for no value, unless they are in quotes
 * @param wholeNumbers whether it holds integers. pandas writes those as {@code 4.0} once the column
 *     has a gap, and R a round one as {@code 1e+05}.
 */
public record TextColumn(Set<String> missing, boolean wholeNumbers) {
  // In much of the world, 1.000 is a thousand.
  private static final Pattern SPELT =
      Pattern.compile("-?(0|[1-9]\\d{0,14})\\.(00?|0{4,})|\\d(\\.\\d{1,18})?e\\+?(0?\\d|1[0-4])");

  /** Studies a column. Among numbers, codes or quoted text, a bare {@code NA} is no name. */
  public static TextColumn of(List<Row> rows, int column, ReadOptions options) {
    Set<String> words = options.missing == null ? MissingWords.ALL : options.missing;
    int values = 0;
    int codes = 0;
    int quoted = 0;
    int whole = 0;
    for (Row row : rows) {
      String cell = row.cell(column);
      if (!cell.isEmpty() && !words.contains(cell)) {
        values++;
        codes += hasDigit(cell) ? 1 : 0;
        quoted += row.quoted().get(column) ? 1 : 0;
        byte[] text = cell.getBytes(UTF_8);
        whole += isInteger(text, 0, text.length) || !integer(cell).equals(cell) ? 1 : 0;
      }
    }
    boolean names = values == 0 || (10 * codes < 9 * values && quoted < values);
    return new TextColumn(
        names && options.missing == null ? MissingWords.SURE : words,
        values > 0 && whole == values);
  }

  /**
   * Returns whether the strings of a typed column are all integers, of which some are spelt
   * otherwise.
   */
  public static boolean areSpelt(List<String> cells) {
    return cells.stream().anyMatch(cell -> !integer(cell).equals(cell))
        && cells.stream().allMatch(cell -> integer(cell).matches("-?\\d*"));
  }

  public static boolean hasDigit(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isDigit(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  /** Returns what a cell stands for, which is empty if that is no value. */
  public String value(String cell, boolean quoted) {
    return !quoted && missing.contains(cell) ? "" : wholeNumbers ? integer(cell) : cell;
  }

  /** Returns what puts a field in a cell without decoding it, where that gives the same value. */
  public Fields.Taker taker(Cell cell) {
    return (text, from, to) -> {
      int end =
          wholeNumbers && to - from > 2 && text[to - 2] == '.' && text[to - 1] == '0' ? to - 2 : to;
      cell.view(text, from, end);
      return isLiteral(text, from, end);
    };
  }

  /** Returns whether a field that is not empty surely stands for its own bytes. */
  boolean isLiteral(byte[] text, int from, int to) {
    return hasUsualWords()
        && (wholeNumbers
            ? isInteger(text, from, to)
            : text[from] != '\'' && !MissingWords.couldBe(text, from, to));
  }

  @SuppressWarnings("ReferenceEquality") // This runs for each field.
  boolean hasUsualWords() {
    return missing == MissingWords.SURE || missing == MissingWords.ALL || missing.isEmpty();
  }

  private static boolean isInteger(byte[] text, int from, int to) {
    int at = text[from] == '-' && to - from > 1 ? from + 1 : from;
    while (at < to && text[at] >= '0' && text[at] <= '9') {
      at++;
    }
    return at == to;
  }

  /** Returns the integer that a cell spells, or else the cell. */
  public static String integer(String cell) {
    boolean spelt =
        (cell.indexOf('.') > 0 || cell.indexOf('e') > 0) && SPELT.matcher(cell).matches();
    BigDecimal value = spelt ? new BigDecimal(cell).stripTrailingZeros() : null;
    return value != null && value.scale() <= 0 ? value.toBigInteger().toString() : cell;
  }
}
