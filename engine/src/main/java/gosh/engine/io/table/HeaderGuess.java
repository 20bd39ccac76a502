package gosh.engine.io.table;

import gosh.engine.io.MissingWords;
import gosh.engine.io.text.Numbers;
import gosh.engine.io.text.TextInput.Row;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Whether the first row of a table names its columns. It does if it is unlike the rows below it.
 */
record HeaderGuess(boolean isHeader, boolean isSure) {
  private static final HeaderGuess HEADER = new HeaderGuess(true, true);
  private static final HeaderGuess DATA = new HeaderGuess(false, true);
  private static final HeaderGuess LIKELY_HEADER = new HeaderGuess(true, false);

  static HeaderGuess of(Row first, List<Row> rest, boolean namesEnds) {
    List<String> cells = first.cells();
    boolean pair = namesEnds && !ColumnNames.isNumbered(cells);
    // A vertex may be called id.
    List<String> ids =
        cells.subList(cells.getFirst().equalsIgnoreCase("id") ? 1 : 0, Math.min(2, cells.size()));
    boolean recurs =
        rest.stream().anyMatch(row -> ids.contains(row.cell(0)) || ids.contains(row.cell(1)));
    if (first.dictionary()) {
      return DATA;
    } else if (cells.size() > 2 && (cells.getFirst().isEmpty() || namesCorner(cells, rest))) {
      return HEADER;
    } else if (cells.stream().anyMatch(Numbers::isNumber)) {
      // Years may stand beside source and target, and pandas numbers the columns that have no name.
      boolean numbered =
          !rest.isEmpty()
              && !Numbers.isNumber(rest.getFirst().cell(0))
              && !isNumeric(rest, 0, false)
              && IntStream.range(0, cells.size())
                  .allMatch(column -> Numbers.natural(cells.get(column)) == column);
      return (numbered || pair) && !recurs ? LIKELY_HEADER : DATA;
    } else if (pair || recurs) {
      return !pair ? DATA : recurs ? LIKELY_HEADER : HEADER;
    }
    // node1 and node2 may be followed by node3.
    boolean series =
        namesEnds
            && (rest.isEmpty()
                || rest.getFirst().cell(0).startsWith(cells.getFirst().replaceFirst(".$", "")));
    if ((namesEnds && !series)
        || cells.getFirst().equalsIgnoreCase("id")
        || IntStream.range(0, cells.size())
            .anyMatch(column -> isOfOtherType(cells.get(column), rest, column))) {
      return HEADER;
    }
    boolean common = cells.stream().allMatch(ColumnNames::isCommon);
    if (common
        && rest.size() >= 5
        && (isOfOtherShape(first.cell(0), rest, 0) || isOfOtherShape(first.cell(1), rest, 1))) {
      return HEADER;
    }
    boolean names =
        common
            || PairedNames.in(cells).stream()
                .anyMatch(pairs -> pairs.namesIds() || cells.get(pairs.source()).length() > 5)
            || (rest.size() >= 5
                && isOfOtherShape(first.cell(0), rest, 0)
                && isOfOtherShape(first.cell(1), rest, 1));
    return names && !series ? LIKELY_HEADER : new HeaderGuess(false, rest.size() <= 1);
  }

  /** Returns whether most of a column is numbers, or with {@code dates} starts as they do. */
  static boolean isNumeric(List<Row> rows, int column, boolean dates) {
    int numbers = 0;
    int others = 0;
    for (Row row : rows) {
      String cell = row.cell(column);
      boolean number = Numbers.isNumber(cell) || (dates && startsWithDigit(cell));
      numbers += number ? 1 : 0;
      others += number || MissingWords.isAny(cell) ? 0 : 1;
    }
    return numbers > 4 * others
        || (numbers >= 2 && others == 1 && !Numbers.isNumber(rows.getFirst().cell(column)));
  }

  /** A matrix has one name, then the numbers of its columns, and perhaps one of totals. */
  private static boolean namesCorner(List<String> cells, List<Row> rest) {
    String corner = cells.getFirst();
    return !Numbers.isNumber(corner)
        && !MissingWords.isAny(corner)
        && cells.subList(1, Math.max(3, cells.size() - 1)).stream()
            .allMatch(name -> Numbers.natural(name) >= 0)
        && (isNumeric(rest, 0, false)
            || (!rest.isEmpty()
                && cells.getLast().equals("All")
                && rest.getLast().cell(0).equals("All"))
            || ColumnNames.isId(corner)
            || (ColumnNames.isCommon(corner) && (cells.size() > 4 || cells.get(1).equals("0"))));
  }

  private static boolean isOfOtherType(String cell, List<Row> rest, int column) {
    if (MissingWords.isAny(cell) || cell.equalsIgnoreCase("inf")) {
      return false;
    }
    boolean lists =
        !rest.isEmpty()
            && rest.stream()
                .allMatch(
                    row -> row.cell(column).startsWith("[") && row.cell(column).endsWith("]"));
    return lists
        ? !cell.startsWith("[")
        : isNumeric(rest, column, column >= 2) && (column < 2 || !startsWithDigit(cell));
  }

  /**
   * Returns whether all of a column has digits, spaces or capitals, and a cell above it has none.
   */
  private static boolean isOfOtherShape(String cell, List<Row> rest, int column) {
    return Stream.<IntPredicate>of(Character::isDigit, Character::isUpperCase, c -> c == ' ')
        .anyMatch(
            mark ->
                cell.chars().noneMatch(mark)
                    && rest.stream()
                        .allMatch(
                            row ->
                                row.cell(column).isEmpty()
                                    || row.cell(column).chars().anyMatch(mark)));
  }

  private static boolean startsWithDigit(String cell) {
    return !cell.isEmpty() && Character.isDigit(cell.charAt(0));
  }
}
