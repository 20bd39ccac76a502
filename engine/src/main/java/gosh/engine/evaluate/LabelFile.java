package gosh.engine.evaluate;

import gosh.engine.GoshException;
import gosh.engine.graph.Side;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.table.Cell;
import gosh.engine.io.table.ColumnNames;
import gosh.engine.io.table.ColumnProfile;
import gosh.engine.io.table.Columns;
import gosh.engine.io.table.ListNotation;
import gosh.engine.io.table.Table;
import gosh.engine.io.table.TableFiles;
import gosh.engine.io.table.VertexColumn;
import gosh.kernels.parallel.Workers;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table of vertices and their classes, saved in any way that a table of edges may be. */
public final class LabelFile {
  private static final List<String> CLASS_NAMES = List.of("class", "label", "category");

  /** The vertex of each label, in the order of {@link #classes}. */
  private final IntStream.Builder vertices = IntStream.builder();

  private final List<String> classes = new ArrayList<>();
  private final VertexIds ids;
  private final ReadOptions chosen;
  private final Notices notices;
  private @Nullable Side side;
  private int vertexColumn = -1;
  private int classColumn = -1;
  private @Nullable ListNotation lists;

  /** Pairs of a vertex and a class. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Pairs(int[] vertices, List<String> classes) {}

  private LabelFile(VertexIds ids, ReadOptions chosen, Notices notices) {
    this.ids = ids;
    this.chosen = chosen;
    this.notices = notices;
  }

  /**
   * Reads the labels of a graph's vertices.
   *
   * @param vertexColumn a name, a number from 1, or nothing to let the values tell; likewise the
   *     next
   */
  public static Labels read(
      Path path,
      String vertexColumn,
      String classColumn,
      VertexIds ids,
      ReadOptions ofGraph,
      Notices notices,
      Workers workers) {
    ReadOptions chosen =
        ofGraph
            .forCompanion()
            .with(ReadOptions.SOURCE_COLUMN, vertexColumn)
            .with(ReadOptions.TARGET_COLUMN, classColumn);
    LabelFile file = new LabelFile(ids, chosen, notices);
    try {
      TableFiles tables = new TableFiles(chosen, new Notices(), workers, file::add);
      tables.unpacker(tables::read).read(path);
      return Labels.of(file.vertices.build().toArray(), file.classes);
    } catch (GoshException e) {
      throw Problems.in(path.toString(), e);
    }
  }

  /** Reads a file that a program handed over. */
  public static Pairs read(
      InputStream in, String fileName, VertexIds ids, ReadOptions ofGraph, Workers workers) {
    LabelFile file = new LabelFile(ids, ofGraph.forCompanion(), new Notices());
    TableFiles tables = new TableFiles(file.chosen, new Notices(), workers, file::add);
    tables.unpacker(tables::read).read(in, fileName);
    return new Pairs(file.vertices.build().toArray(), file.classes);
  }

  /** Reads a table that a program handed over. */
  public static Pairs read(Table table, VertexIds ids, ReadOptions ofGraph) {
    LabelFile file = new LabelFile(ids, ofGraph.forCompanion(), new Notices());
    file.add(table);
    return new Pairs(file.vertices.build().toArray(), file.classes);
  }

  private void add(Table table) {
    if (vertexColumn < 0) {
      chooseColumns(table);
    }
    boolean[] mayBeHeader = {table.names().isEmpty()};
    table.read(
        List.of(vertexColumn, classColumn),
        row -> {
          String id = row.getFirst().text();
          int vertex = VertexColumn.vertexOf(id, side, ids);
          if (vertex >= 0) {
            addClasses(vertex, row.getLast());
          } else if (mayBeHeader[0]) {
            notices.add(
                "header",
                "took the first row of the labels for a header, as %s is no vertex"
                    .formatted(Problems.quote(id)));
          } else if (!id.isEmpty()) {
            throw new GoshException(
                GoshException.Kind.NOT_FOUND, "the graph has no vertex " + Problems.quote(id));
          }
          mayBeHeader[0] = false;
        });
  }

  private void addClasses(int vertex, Cell cell) {
    if (lists != null) {
      lists.split(cell);
    }
    for (int item = 0; item < cell.size(); item++) {
      if (!cell.isMissing(item)) {
        vertices.add(vertex);
        classes.add(cell.text(item));
      }
    }
  }

  private void chooseColumns(Table table) {

    if (table.width() < 2) {
      throw Problems.bad("labels need a column of vertices and one of classes");
    }
    classColumn = Columns.find(chosen.targetColumn, table);
    vertexColumn = Columns.find(chosen.sourceColumn, table);
    vertexColumn =
        vertexColumn >= 0
            ? vertexColumn
            : VertexColumn.find(table, ids, chosen.graphColumns, classColumn);
    side = VertexColumn.sideNamed(table.label(vertexColumn), chosen.graphColumns);
    boolean open = classColumn < 0;
    classColumn = open ? findClasses(table) : classColumn;
    lists = ListNotation.ofCategories(table, classColumn, table.sample(vertexColumn));
    if (open && (table.width() > 2 || vertexColumn > 0)) {
      notices.add(
          "labels",
          "took the labels' column %s for the vertex, and %s for its class"
              .formatted(
                  Problems.quote(table.label(vertexColumn)),
                  Problems.quote(table.label(classColumn))));
    }
  }

  /** Classes repeat. Gephi's Label, which is each vertex's name, does not. */
  private int findClasses(Table table) {
    List<Integer> others =
        IntStream.range(0, table.width())
            .filter(
                column ->
                    column != vertexColumn
                        && table.kind(column) != Table.Kind.OTHER
                        && !(table.width() > 2
                            && column < table.names().size()
                            && ColumnNames.isIndex(table.names().get(column))))
            .boxed()
            .toList();
    List<Integer> repeating =
        others.stream()
            .filter(column -> new ColumnProfile(table, column).couldBeClasses())
            .toList();
    for (int column : repeating) {
      if (CLASS_NAMES.contains(ColumnNames.normal(table.label(column)))) {
        return column;
      }
    }
    // Several columns of zeroes and ones are features, or one class each.
    boolean next =
        !repeating.isEmpty()
            && repeating.getFirst() == vertexColumn + 1
            && !new ColumnProfile(table, vertexColumn + 1).isBinary();
    if (others.size() == 1 || repeating.size() == 1 || next) {
      return (repeating.isEmpty() ? others : repeating).getFirst();
    }
    throw new GoshException(
        GoshException.Kind.BAD_OPTION,
        "%s could hold the classes, among %s; name the class column"
            .formatted(
                repeating.isEmpty() ? "no column" : "several columns",
                "the columns " + Columns.list(table)));
  }
}
