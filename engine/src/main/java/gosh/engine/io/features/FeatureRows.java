package gosh.engine.io.features;

import gosh.engine.assembly.FeatureBuilder;
import gosh.engine.graph.Features;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.table.Cell;
import gosh.engine.io.table.ColumnNames;
import gosh.engine.io.table.ColumnProfile;
import gosh.engine.io.table.ListNotation;
import gosh.engine.io.table.Table;
import gosh.engine.io.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a table into features, once its first rows have settled how it is laid out. */
final class FeatureRows {
  private static final List<String> TOKEN_NAMES =
      List.of("token", "word", "term", "feature", "featureid", "tag", "keyword");
  private static final List<String> VALUE_NAMES =
      List.of("value", "weight", "count", "tfidf", "frequency", "score");

  /** How each column is read, by name. */
  final SequencedMap<String, String> understood = new LinkedHashMap<>();

  private final DescribedVertices vertices;
  private final FeatureBuilder features;

  /** The column of vertices, or -1 in a bare matrix, whose row i describes the vertex i. */
  private final int vertexColumn;

  private final List<Integer> others;
  private final List<FeatureColumn> columns = new ArrayList<>();
  private final boolean listsTokens;
  private long rowNumber;

  /**
   * Studies the first table. {@code naming} gives the name under which a column's features are
   * kept.
   */
  FeatureRows(
      Table table,
      DescribedVertices vertices,
      FeatureBuilder features,
      @Nullable Features earlier,
      UnaryOperator<String> naming,
      Notices notices) {
    this.vertices = vertices;
    this.features = features;
    List<String> names = table.names();
    if (table.width() < 2) {
      throw Problems.bad("features need a column of vertices, and at least one more");
    }
    // In text without a header the vertex comes first. Tokens that are numbers could pass for one.
    int found = names.isEmpty() ? 0 : vertices.findColumn(table);
    ColumnProfile ids = new ColumnProfile(table, found);
    vertexColumn =
        ids.isReal() || (names.isEmpty() && table.width() > 3 && ids.isNumeric() && !ids.isUnique())
            ? -1
            : found;
    List<String> owners =
        vertexColumn < 0
            ? IntStream.range(0, table.sample(0).size()).mapToObj(Integer::toString).toList()
            : table.sample(found);
    vertices.settleSide(owners, vertexColumn < 0 ? "" : table.label(found));
    understood.put(vertexColumn < 0 ? "row number" : table.label(found), "id");
    others =
        IntStream.range(0, table.width())
            .filter(
                column ->
                    column != vertexColumn
                        && !(column < names.size()
                            && ColumnNames.isIndex(names.get(column))
                            && table.width() > 2))
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    listsTokens = vertexColumn >= 0 && listsTokens(table);
    for (int column : List.copyOf(others)) {
      String name = table.label(column);
      if (listsTokens) {
        understood.put(name, column == others.getFirst() ? "token" : "value");
      } else if (table.kind(column) == Table.Kind.OTHER
          || new ColumnProfile(table, column).isTime()) {
        others.remove(Integer.valueOf(column));
        understood.put(name, "left out");
        notices.add(
            name,
            "the features' column %s holds times or records, and is left out"
                .formatted(Problems.quote(name)));
      } else {
        // The columns of a bare matrix count from 0, as those of an array do.
        String kept =
            naming.apply(vertexColumn < 0 && names.isEmpty() ? Integer.toString(column) : name);
        columns.add(new FeatureColumn(table, column, kept, owners, features, earlier, notices));
        understood.put(name, columns.getLast().description());
      }
    }
    if (listsTokens && names.isEmpty() && others.size() == 1) {
      others.add(2); // Any row may have a value.
    }
  }

  void add(Table table) {
    int first = vertexColumn < 0 ? 0 : 1;
    table.read(
        Stream.concat(Stream.of(vertexColumn).limit(first), others.stream()).toList(),
        row -> {
          String id = vertexColumn < 0 ? Long.toString(rowNumber++) : row.getFirst().text();
          if (id.isEmpty()) {
            throw Problems.bad("the vertex's id is missing");
          } else if (listsTokens) {
            addTokens(vertices.number(id), row.get(1), row.size() > 2 ? row.get(2).text() : "");
          } else {
            int vertex = vertices.numberOnce(id);
            IntStream.range(0, columns.size())
                .forEach(i -> columns.get(i).add(vertex, row.get(first + i)));
          }
        });
  }

  private void addTokens(int vertex, Cell tokens, String text) {
    double plain = text.isEmpty() ? 1 : Numbers.parse(text);
    float value =
        Float.isFinite((float) plain)
            ? (float) plain
            : FeatureColumn.number(text, "value", ReadOptions.DETECT);
    for (int item = 0; item < tokens.size(); item++) {
      if (!tokens.isMissing(item) && value != 0 && !Float.isNaN(value)) {
        features.add(vertex, features.token(tokens.text(item)), value);
      }
    }
  }

  /**
   * Tells rows of a vertex, a token and perhaps a value from a table with a row for each vertex.
   */
  private boolean listsTokens(Table table) {
    if (others.isEmpty() || others.size() > 2) {
      return false;
    }
    List<String> second = table.sample(others.getFirst());
    boolean repeats = !new ColumnProfile(table, vertexColumn).isUnique();
    boolean words = !second.stream().allMatch(FeatureColumn::suitsNumbers);
    boolean valued =
        others.size() == 2
            && table.sample(others.getLast()).stream().allMatch(FeatureColumn::suitsNumbers);
    if (!repeats
        && ListNotation.ofCategories(table, others.getFirst(), table.sample(vertexColumn))
            != null) {
      return false;
    } else if (table.names().isEmpty()) {
      return (others.size() == 1 || valued)
          && (repeats || words)
          && second.stream().noneMatch(text -> text.matches("-?\\d*\\.\\d+"));
    }
    boolean named = TOKEN_NAMES.contains(ColumnNames.normal(table.label(others.getFirst())));
    boolean hasValue =
        valued && VALUE_NAMES.contains(ColumnNames.normal(table.label(others.getLast())));
    return others.size() == 1
        ? (named && (words || repeats)) || (words && repeats)
        : hasValue && (named || (repeats && words));
  }
}
