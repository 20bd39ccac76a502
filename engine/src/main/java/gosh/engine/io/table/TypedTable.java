package gosh.engine.io.table;

import gosh.engine.GoshException;
import gosh.engine.io.Problems;
import gosh.engine.io.source.Unpacker;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** A file whose columns declare their types, and which can be read more than once. */
abstract class TypedTable implements Table {
  private final Map<Integer, List<String>> samples = new HashMap<>();
  private final String format;

  TypedTable(String format) {
    this.format = format;
  }

  /**
   * Fills {@code cells} for one row after another, and calls {@code next} after each until it
   * returns false.
   */
  abstract void scan(List<Integer> columns, List<Cell> cells, BooleanSupplier next)
      throws IOException;

  @Override
  public final List<String> sample(int column) {
    if (!samples.containsKey(column)) {
      // One pass over many columns is quicker, but one of pictures is no reason to refuse the
      // others.
      List<Integer> all =
          IntStream.range(column, Math.min(column + 256, width()))
              .filter(each -> kind(each) == Kind.PLAIN || each == column)
              .boxed()
              .toList();
      if (!trySample(all) && !trySample(List.of(column))) {
        samples.put(column, List.of());
      }
    }
    return Objects.requireNonNull(samples.get(column));
  }

  @Override
  public final void read(List<Integer> columns, Rows rows) {
    List<Cell> cells = Cell.row(columns.size());
    long[] row = {1};
    try {
      Unpacker.guarded(
          format,
          () -> {
            scan(
                columns,
                cells,
                () -> {
                  rows.add(cells);
                  return ++row[0] > 0;
                });
            return true;
          });
    } catch (GoshException e) {
      throw Problems.in("row " + row[0], e);
    }
  }

  private boolean trySample(List<Integer> columns) {
    List<Cell> cells = Cell.row(columns.size());
    List<List<String>> rows = new ArrayList<>();
    try {
      Unpacker.guarded(
          format,
          () -> {
            scan(
                columns,
                cells,
                () ->
                    rows.add(cells.stream().map(Cell::text).toList()) && rows.size() < SAMPLE_ROWS);
            return true;
          });
    } catch (GoshException e) {
      if (e.kind() == GoshException.Kind.OUTPUT) {
        throw e;
      }
      return false; // If the column is chosen, reading it tells what is wrong.
    }
    IntStream.range(0, columns.size())
        .forEach(i -> samples.put(columns.get(i), rows.stream().map(row -> row.get(i)).toList()));
    return true;
  }
}
