package gosh.engine.attribute;

import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.table.Cell;
import gosh.engine.io.table.ListNotation;
import gosh.engine.io.table.Table;
import gosh.engine.io.table.TableFiles;
import gosh.engine.io.table.VertexColumn;
import gosh.kernels.parallel.Workers;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a table with a header and a row for each id into an {@link AttributeBuilder}. */
public final class AttributeReader {
  private final AttributeBuilder builder;
  private final VertexIds ids;
  private final @Nullable Sides sides;
  private final ReadOptions options;
  private @Nullable Side side;

  // The column of ids comes first.
  private final List<Integer> columns = new ArrayList<>();
  private final List<AttributeBuilder.Cells> cells = new ArrayList<>();
  private final List<Optional<ListNotation>> notations = new ArrayList<>();

  /** Prepares to describe the vertices of a side. If that is null, the table has to tell. */
  public AttributeReader(
      AttributeBuilder builder,
      VertexIds ids,
      @Nullable Sides sides,
      @Nullable Side side,
      ReadOptions ofGraph) {
    this.builder = builder;
    this.ids = ids;
    this.sides = sides;
    this.side = side;
    this.options = ofGraph.forCompanion();
  }

  /** Reads a file in any format of tables, and leaves the stream open. */
  public void read(InputStream in, String fileName, Workers workers) {
    TableFiles tables =
        new TableFiles(options.with(ReadOptions.HEADER, true), new Notices(), workers, this::add);
    tables.unpacker(tables::read).read(in, fileName);
  }

  /** Adds a table's rows. The first table settles the columns, which later ones have too. */
  public void add(Table table) {
    if (columns.isEmpty()) {
      chooseColumns(table);
    }
    table.read(
        columns,
        row -> {
          String id = row.getFirst().text();
          if (id.isEmpty()) {
            throw Problems.bad("the id is missing");
          }
          int number =
              builder.row(side == null || Sides.prefixOf(id) != null ? id : side.prefix() + id);
          for (int i = 0; i < cells.size(); i++) {
            Cell cell = row.get(i + 1);
            if (!cells.get(i).open(number)) {
              throw Problems.bad(
                  "the id %s has a second row; keep one row for each"
                      .formatted(Problems.quote(id)));
            }
            notations.get(i).ifPresent(notation -> notation.split(cell));
            for (int item = 0; item < cell.size(); item++) {
              if (!cell.isMissing(item)) {
                cells.get(i).add(number, cell.text(item));
              }
            }
          }
        });
  }

  private void chooseColumns(Table table) {
    int idColumn =
        VertexColumn.find(
            table,
            ids,
            side == null || options.graphColumns.isEmpty()
                ? options.graphColumns
                : List.of(options.graphColumns.get(side == Side.LEFT ? 0 : 1)),
            -1);
    columns.add(idColumn);
    List<String> sample = table.sample(idColumn);
    side = side != null || sides == null ? side : sideOf(table.label(idColumn), sample, sides);
    for (int column = 0; column < table.width(); column++) {
      if (column != idColumn
          && !table.names().get(column).matches("|Unnamed: 0|__index_level_0__")) {
        if (table.kind(column) == Table.Kind.OTHER
            || table.names().indexOf(table.label(column)) < column) {
          throw Problems.bad(
              "the column %s comes twice, or holds neither text, numbers, flags nor lists of those"
                  .formatted(Problems.quote(table.label(column))));
        }
        // Titles hold commas and spaces, so only brackets, bars and semicolons make a list.
        Optional<ListNotation> notation =
            Optional.ofNullable(ListNotation.ofCategories(table, column, sample))
                .filter(found -> "|;".contains(found.separator()));
        columns.add(column);
        notations.add(notation);
        cells.add(
            builder.column(
                table.label(column),
                notation.isPresent() || table.kind(column) == Table.Kind.LIST));
      }
    }
    if (cells.isEmpty()) {
      throw Problems.bad("attributes need a column of ids, and at least one other with a name");
    }
  }

  private @Nullable Side sideOf(String name, List<String> sample, Sides known) {
    Side named = VertexColumn.sideNamed(name, options.graphColumns);
    if (named != null || sample.stream().allMatch(id -> Sides.prefixOf(id) != null)) {
      return named;
    }
    List<Side> found =
        Stream.of(Side.values())
            .filter(
                one ->
                    sample.stream()
                        .mapToInt(id -> VertexColumn.vertexOf(id, one, ids))
                        .anyMatch(vertex -> vertex >= 0 && known.of(vertex) == one))
            .toList();
    if (found.size() != 1 && known.arePrefixed()) {
      throw Problems.bad(
          "the ids under %s could be of either side; give `side`".formatted(Problems.quote(name)));
    }
    return found.size() == 1 ? found.getFirst() : null;
  }
}
