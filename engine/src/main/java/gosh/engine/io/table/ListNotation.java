package gosh.engine.io.table;

import gosh.engine.io.Escapes;
import gosh.engine.io.Problems;
import gosh.engine.io.text.Numbers;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a column of text writes a list in each cell.
 *
 * @param separator what stands between the items, or nothing if they are in brackets
 */
public record ListNotation(String separator) {
  /** Python's lists and tuples, JSON's and NumPy's arrays, PostgreSQL's arrays and R's vectors. */
  private static final Pattern BRACKETS =
      Pattern.compile("\\[(.*)]|\\{(.*)}|c?\\((.*)\\)", Pattern.DOTALL);

  private static final Pattern ITEM =
      Pattern.compile(
          "(?:np\\.\\w+\\()?(?:'((?:[^'\\\\]++|\\\\.)*+)'|\"((?:[^\"\\\\]++|\\\\.)*+)\")\\)?|np\\.\\w+\\(([^)]*+)\\)|([^,\\s][^,]*+)");

  /**
   * Returns how a column writes lists, or null if its cells are ids.
   *
   * @param owners the other end of each row. Lists that are not in brackets show by having one
   *     each.
   */
  public static @Nullable ListNotation of(List<String> cells, List<String> owners) {
    List<String> filled = cells.stream().filter(cell -> !cell.isEmpty()).toList();
    if (areInBrackets(filled)) {
      ListNotation brackets = new ListNotation("");
      // Tuples of one length are ids, and so are any brackets of one length in both columns.
      boolean oneLength =
          filled.stream().map(cell -> brackets.items(cell).size()).distinct().count() == 1;
      return oneLength && (filled.getFirst().startsWith("(") || areInBrackets(owners))
          ? null
          : brackets;
    }
    for (String separator : List.of("|", ";", ",", " ")) {
      if (anyHolds(filled, separator)
          && !anyHolds(owners, separator)
          && new ListNotation(separator).explains(filled, owners)) {
        return new ListNotation(separator);
      }
    }
    return null;
  }

  /**
   * Likewise for a column of categories, in which an item that recurs in other company shows a
   * list.
   */
  public static @Nullable ListNotation ofCategories(Table table, int column, List<String> owners) {
    List<String> cells = table.kind(column) == Table.Kind.PLAIN ? table.sample(column) : List.of();
    ListNotation found =
        table.label(column).endsWith("_seq") ? new ListNotation(" ") : of(cells, owners);
    for (String separator : found == null ? List.of("|", ";", ",") : List.<String>of()) {
      ListNotation notation = new ListNotation(separator);
      List<List<String>> lists =
          cells.stream().distinct().map(notation::items).filter(list -> !list.isEmpty()).toList();
      Set<String> firsts = lists.stream().map(List::getFirst).collect(Collectors.toSet());
      Set<String> later =
          lists.stream().flatMap(list -> list.stream().skip(1)).collect(Collectors.toSet());
      if (3 * later.stream().filter(firsts::contains).count() > later.size()
          && !cells.stream().allMatch(cell -> cell.isEmpty() || Numbers.isNumber(cell))) {
        return notation;
      }
    }
    return cells.isEmpty() ? null : found;
  }

  /** Replaces a cell's text with its items, and returns the cell. */
  public Cell split(Cell cell) {
    List<String> items = items(cell.text());
    if (separator.isEmpty() && items.contains("...")) {
      throw Problems.bad(
          "a list was cut short with ... when it was written; save one row for each item");
    }
    items.forEach(cell.clear()::add);
    return cell;
  }

  private List<String> items(String cell) {
    if (!separator.isEmpty()) {
      return Stream.of(cell.split(Pattern.quote(separator), -1))
          .map(String::strip)
          .filter(item -> !item.isEmpty())
          .toList();
    }
    Matcher list = BRACKETS.matcher(cell);
    if (!list.matches()) {
      return List.of(cell); // R writes a vector of one as its item.
    }
    String inside = firstGroup(list).strip();
    if (inside.matches("[-+.\\de\\s]*") && !inside.startsWith("e")) {
      return inside.isEmpty() ? List.of() : List.of(inside.split("\\s+", -1));
    }
    return ITEM.matcher(inside).results().map(item -> unescape(item, firstGroup(item))).toList();
  }

  /** Lists differ in length. Names hold commas and spaces too, so those need more evidence. */
  private boolean explains(List<String> cells, List<String> owners) {
    List<List<String>> lists = cells.stream().map(this::items).toList();
    List<String> items = lists.stream().flatMap(List::stream).toList();
    boolean ragged = lists.stream().map(List::size).distinct().count() > 1;
    boolean plain =
        cells.stream()
            .noneMatch(
                cell ->
                    cell.contains(separator + " ")
                        || cell.contains(" " + separator)
                        || cell.contains("&")
                        || cell.contains("://"));
    if ("|;".contains(separator) && plain) {
      // The parts of an id such as sp|P04637|P53_HUMAN keep their number, and one hardly varies.
      List<List<String>> several = lists.stream().filter(list -> list.size() > 1).toList();
      boolean parts =
          several.size() > 2
              && several.stream().map(List::size).distinct().count() <= 2
              && several.stream().map(List::getFirst).distinct().count() <= 2
              && several.stream().distinct().count() > 2
              && several.stream().noneMatch(list -> cells.contains(list.getFirst()));
      return ragged && !parts && 10 * items.size() > 11 * cells.size();
    }
    Set<String> known = Set.copyOf(owners);
    boolean areIds =
        (plain && !separator.equals(" "))
            || items.stream().allMatch(item -> item.matches("\\S*\\d\\S*"))
            || 2 * items.stream().filter(known::contains).count() > items.size();
    boolean areNumbers =
        cells.stream().allMatch(cell -> cell.matches("\\d{1,3}(,\\d{3})*|-?\\d+,\\d+"));
    boolean manyNumbers =
        items.size() >= 3 * cells.size()
            && items.stream().allMatch(item -> Numbers.natural(item) >= 0);
    return known.size() == owners.size()
        && areIds
        && !areNumbers
        && (ragged || manyNumbers)
        && 2 * items.size() >= 3 * cells.size();
  }

  /** A GUID is in braces too, but alone and without quotes. */
  private static boolean areInBrackets(List<String> cells) {
    boolean vectors = anyHolds(cells, "c(");
    return cells.stream()
            .allMatch(cell -> vectors || cell.isEmpty() || BRACKETS.matcher(cell).matches())
        && cells.stream()
            .anyMatch(
                cell ->
                    BRACKETS.matcher(cell).matches()
                        && (cell.contains(",") || cell.matches("(?s)\\[(['\"].*|[-+.e\\d\\s]*)]")));
  }

  private static boolean anyHolds(List<String> cells, String text) {
    return cells.stream().anyMatch(cell -> cell.contains(text));
  }

  private static String firstGroup(MatchResult match) {
    int group = 1;
    while (match.group(group) == null) {
      group++;
    }
    return match.group(group);
  }

  private static String unescape(MatchResult item, String text) {
    boolean quoted = item.group(1) != null || item.group(2) != null;
    return quoted ? Escapes.undo(text) : text.strip();
  }
}
