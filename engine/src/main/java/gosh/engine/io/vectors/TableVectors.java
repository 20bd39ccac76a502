package gosh.engine.io.vectors;

import gosh.engine.io.MissingWords;
import gosh.engine.io.Problems;
import gosh.engine.io.table.Cell;
import gosh.engine.io.table.ColumnNames;
import gosh.engine.io.table.ColumnProfile;
import gosh.engine.io.table.Columns;
import gosh.engine.io.table.ListNotation;
import gosh.engine.io.table.Table;
import gosh.engine.io.table.TextColumn;
import gosh.engine.io.table.TextTable;
import gosh.engine.io.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads vectors from a table: ids, and a column of lists or else all the other columns. */
public final class TableVectors {
  private static final List<String> ID_NAMES =
      List.of("id", "nodeid", "node", "vertex", "name", "key", "word");

  private final VectorRows rows;
  private final UnaryOperator<String> ids;
  private final List<Integer> chosen = new ArrayList<>();
  private @Nullable ListNotation lists;
  private float[] values = new float[0];

  /** Passes each id through {@code ids}. */
  public TableVectors(VectorRows rows, UnaryOperator<String> ids) {
    this.ids = ids;
    this.rows = rows;
  }

  /** Adds a table's rows. The first table settles the columns, which later ones have too. */
  public void add(Table table) {
    if (chosen.isEmpty()) {
      choose(table);
    }
    table.read(
        chosen,
        row -> {
          int count = 0;
          for (Cell given : row.subList(1, row.size())) {
            Cell cell = lists == null ? given : lists.split(given);
            values =
                count + cell.size() < values.length
                    ? values
                    : Arrays.copyOf(values, 2 * (count + cell.size() + 1));
            for (int item = 0; item < Math.max(cell.size(), 1); item++) {
              double plain = cell.number(item);
              values[count++] =
                  (float)
                      (Double.isNaN(plain) && !cell.isMissing(item)
                          ? Numbers.parse(cell.text(item).replace(',', '.'))
                          : plain);
            }
          }
          rows.add(ids.apply(row.getFirst().text()), values, 0, count);
        });
  }

  private void choose(Table table) {
    List<String> names = table.names();
    IntPredicate index = column -> column < names.size() && ColumnNames.isIndex(names.get(column));
    IntPredicate listed =
        column ->
            table.kind(column) == Table.Kind.LIST
                || table.sample(column).stream()
                    .anyMatch(
                        cell ->
                            cell.matches("(?s)[\\[{][-+\\d. ].*[]}]|\\(.*, .*\\)")
                                && cell.matches("(?s).*\\d\\.\\d.*"));
    List<Integer> exact =
        IntStream.range(0, table.width())
            .filter(
                column ->
                    table.kind(column) == Table.Kind.PLAIN
                        && !listed.test(column)
                        && !new ColumnProfile(table, column).isReal())
            .boxed()
            .toList();
    // By name; then text; then the one column of integers beside pandas' index; then the first.
    int id =
        exact.stream()
            .min(
                Comparator.comparingInt(
                    column ->
                        column < names.size()
                                && (ID_NAMES.contains(ColumnNames.normal(names.get(column)))
                                    || ColumnNames.isId(names.get(column)))
                            ? 0
                            : !names.isEmpty() && !new ColumnProfile(table, column).isNumeric()
                                ? 1
                                : index.test(column)
                                        == (exact.size() > 2
                                            || Numbers.natural(table.label(exact.getLast())) >= 0)
                                    ? 2
                                    : 3))
            .orElse(-1);
    // In text, a column of values may look like integers, so ids without a name have to come first.
    if (id < 0
        || (table instanceof TextTable
            && id > (index.test(0) ? 1 : 0)
            && new ColumnProfile(table, id).isNumeric()
            && !ColumnNames.isId(table.label(id)))) {
      throw Problems.expected(
          "an id at the start of each row", table.sample(0).stream().findFirst().orElse(""));
    }
    List<Integer> others =
        IntStream.range(0, table.width())
            .filter(
                column ->
                    column != id
                        && !index.test(column)
                        && (names.isEmpty()
                            || table.sample(column).stream()
                                .anyMatch(
                                    cell -> MissingWords.isAny(cell) || TextColumn.hasDigit(cell))
                            || table.sample(column).isEmpty()))
            .boxed()
            .toList();
    List<Integer> nested = others.stream().filter(listed::test).toList();
    if (others.isEmpty() || nested.size() > 1) {
      throw Problems.expected(
          "a column id, and one of lists or several of numbers", Columns.list(table));
    }
    lists =
        nested.isEmpty() || table.kind(nested.getFirst()) == Table.Kind.LIST
            ? null
            : new ListNotation("");
    chosen.add(id);
    chosen.addAll(nested.isEmpty() ? others : nested);
    String leftOut =
        IntStream.range(0, table.width())
            .filter(column -> !chosen.contains(column))
            .mapToObj(table::label)
            .collect(Collectors.joining(", "));
    rows.summary =
        Problems.printable(
            "read ids from %s, vectors from %s"
                    .formatted(table.label(id), table.label(chosen.get(1)))
                + (chosen.size() > 2 ? " to " + table.label(chosen.getLast()) : "")
                + (leftOut.isEmpty() ? "" : "; left out " + leftOut),
            300);
  }
}
