package gosh.engine.io.table;

import gosh.engine.io.GraphFormat;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.Numbers;
import gosh.engine.io.text.TextInput.Row;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Stops at tables whose first two columns would give a graph, but hardly the one meant. */
public final class NonEdgeTables {
  /** The most columns that are looked at. */
  private static final int WIDE = Table.SAMPLE_ROWS + 2;

  private final List<String> names;
  private final int width;
  private final List<List<String>> columns;
  private final int rows;

  private NonEdgeTables(Table table) {
    names = table.names();
    width = table.width();
    columns =
        IntStream.range(0, Math.min(width, WIDE))
            .mapToObj(
                column ->
                    table.kind(column) == Table.Kind.OTHER
                        ? List.<String>of()
                        : table.sample(column))
            .toList();
    rows = columns.getFirst().size();
  }

  /** Throws if a table, whose format and columns the user left open, is not one of edges. */
  public static void refuse(Table table, ReadOptions options) {
    if (options.format != null || options.choosesColumns()) {
      return;
    }
    if (table instanceof TextTable text) {
      refuseBrackets(text.head.rows);
    }
    if (table.width() < 4 || ColumnNames.ends(table.names()) != null) {
      return;
    }
    NonEdgeTables sample = new NonEdgeTables(table);
    if (sample.isMatrix() && options.matrix == null) {
      throw Problems.bad(
          "this looks like an adjacency matrix; read it so with `matrix=true`, or if each row is an edge, say so with `format=edgelist`");
    } else if (sample.isTransposed()) {
      throw Problems.bad(
          "there are %d long rows of numbers, as in an edge_index; transpose them, so that each row is an edge"
              .formatted(sample.rows));
    } else if (table instanceof TextTable text
        && text.delimiter == Fields.WHITESPACE
        && sample.hasSpacesInIds()) {
      throw Problems.bad(
          "the ids seem to hold spaces, as in %s; put them in quotes, or save the file with tabs or commas between them"
              .formatted(Problems.quote(sample.joined(0, 0, sample.width / 2))));
    } else if (sample.listsNeighbours(table)) {
      throw Problems.bad(
          "every column holds the same ids, so each row may be a vertex and its neighbours; say which with `format=adjlist` or `format=edgelist`");
    }
  }

  /**
   * Returns whether a table is a pivot or a crosstab: an id for each row, and then a column of
   * numbers for each id of the other end. Throws if it looks like one but has too few gaps to be
   * sure.
   */
  public static boolean isPivot(Table table, ReadOptions options) {
    List<String> names = table.names();
    if (options.matrix != null
        || options.format == GraphFormat.EDGELIST
        || options.choosesColumns()
        || names.size() < 4
        || ColumnNames.ends(names) != null) {
      return Boolean.TRUE.equals(options.matrix);
    }
    NonEdgeTables sample = new NonEdgeTables(table);
    List<String> cells = sample.columns.stream().skip(1).flatMap(List::stream).toList();
    if (sample.rows < 3
        || !new ColumnProfile(table, 0).isUnique()
        || names.stream()
            .skip(1)
            .anyMatch(name -> ColumnNames.isAttribute(name) || ColumnNames.isId(name))
        || !cells.stream().allMatch(cell -> cell.isEmpty() || Numbers.isNumber(cell))) {
      return false;
    }
    Predicate<String> gap = cell -> cell.isEmpty() || Numbers.parse(cell) == 0;
    boolean square =
        names.size() > sample.rows
            && sample.columns.getFirst().equals(names.subList(1, sample.rows + 1))
            && (sample.rows > 3 || !names.get(1).equals("0"));
    // Behind pandas' index, a list of edges may start with many from vertex 0, but not to it.
    boolean sparse =
        5 * cells.stream().filter(gap).count() >= cells.size()
            && (names.size() > 6 || sample.columns.get(2).stream().filter(gap).count() > 1);
    if (!sparse
        && !square
        && ColumnNames.isNoun(names.getFirst())
        && names.stream().skip(1).allMatch(name -> Numbers.natural(name) >= 0)) {
      throw Problems.bad(
          "this looks like a pivot, with a column for each id; read it so with `matrix=true`, or if each row is an edge, say so with `matrix=false`");
    }
    return sparse || square;
  }

  /** Python prints edges, and the vertices of a grid, as tuples, which a delimiter cuts apart. */
  public static void refuseBrackets(List<Row> rows) {
    for (int column = 0; column < 2 && !rows.isEmpty(); column++) {
      int at = column;
      long cut =
          rows.stream()
              .map(row -> row.cell(at))
              .filter(
                  id ->
                      (id.startsWith("(") && !id.contains(")"))
                          || (id.startsWith("[") && !id.contains("]")))
              .count();
      if (2 * cut > rows.size()) {
        throw Problems.bad(
            "the rows have a bracket that its field does not close, as in %s; save ids without brackets or in quotes, or name the `delimiter` and `format`"
                .formatted(Problems.quote(rows.getFirst().cell(at))));
      }
    }
  }

  private String cell(int row, int column) {
    return column < columns.size() && row < columns.get(column).size()
        ? columns.get(column).get(row)
        : "";
  }

  private String joined(int row, int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(column -> cell(row, column))
        .collect(Collectors.joining(" "));
  }

  /** A matrix is square, and has nothing but 0 and 1, or else zeroes along its diagonal. */
  private boolean isMatrix() {
    if (rows <= 3 || width < rows || (width > rows + 1 && width <= 100)) {
      return false;
    }
    boolean binary =
        columns.stream()
            .skip(1)
            .flatMap(List::stream)
            .mapToDouble(Numbers::parse)
            .allMatch(value -> value == 0 || value == 1);
    return binary || IntStream.range(0, rows).allMatch(row -> Numbers.parse(cell(row, row)) == 0);
  }

  private boolean isTransposed() {
    boolean numbered =
        names.stream()
            .allMatch(
                name ->
                    name.isEmpty() || Numbers.natural(name.replaceFirst("^(V|column_)", "")) >= 0);
    return (rows == 2 || rows == 3)
        && width >= 6
        && numbered
        && columns.stream().skip(1).flatMap(List::stream).allMatch(Numbers::isNumber);
  }

  /** The words of a row's first half then recur together as the second half of others. */
  private boolean hasSpacesInIds() {
    int half = width / 2;
    Set<String> sources = new HashSet<>();
    Set<String> targets = new HashSet<>();
    for (int row = 0; row < rows; row++) {
      sources.add(joined(row, 0, half));
      targets.add(joined(row, half, 2 * half));
    }
    boolean wordsMeet = !Collections.disjoint(columns.get(0), columns.get(1));
    return names.isEmpty()
        && !Numbers.isNumber(cell(0, 0))
        && !wordsMeet
        && !Collections.disjoint(sources, targets);
  }

  /** Lists of nearest neighbours all have one length. */
  private boolean listsNeighbours(Table table) {
    List<ColumnProfile> all =
        IntStream.range(0, Math.min(width, 6))
            .mapToObj(column -> new ColumnProfile(table, column))
            .toList();
    return names.isEmpty()
        && rows >= 8
        && all.getFirst().isUnique()
        && all.stream()
            .skip(2)
            .allMatch(column -> !column.hasFewValues() && column.sharesIdsWith(all.get(1)));
  }
}
