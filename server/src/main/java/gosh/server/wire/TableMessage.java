package gosh.server.wire;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.io.Problems;
import gosh.engine.io.table.Cell;
import gosh.engine.io.table.Table;
import gosh.v1.Column;
import gosh.v1.Rows;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Rows that a client sent, as one of the engine's tables. */
public final class TableMessage implements Table {
  private final gosh.v1.Table message;
  private final long rowsBefore;
  private final List<String> names;

  /** Takes a chunk that follows so many rows, from which errors count on. */
  public TableMessage(gosh.v1.Table message, long rowsBefore) {
    if (message.getColumnsCount() == 0
        || message.getRowCount() < 0
        || message.getRowCount() > message.getSerializedSize()) {
      throw Statuses.invalid("a table needs columns, and values for its row_count");
    }
    this.message = message;
    this.rowsBefore = rowsBefore;
    this.names = message.getColumnsList().stream().map(Column::getName).toList();
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public Kind kind(int column) {
    return switch (message.getColumns(column).getKind()) {
      case COLUMN_KIND_UNSPECIFIED -> Kind.PLAIN;
      case COLUMN_KIND_TIME -> Kind.TIME;
      case COLUMN_KIND_LIST -> Kind.LIST;
      case COLUMN_KIND_OTHER, UNRECOGNIZED -> Kind.OTHER;
    };
  }

  @Override
  public List<String> sample(int column) {
    if (kind(column) == Kind.OTHER) {
      return List.of();
    }
    Values values = new Values(message.getColumns(column), message.getRowCount());
    Cell cell = new Cell();
    return IntStream.range(0, Math.min(SAMPLE_ROWS, message.getRowCount()))
        .mapToObj(row -> values.read(row, cell).text())
        .toList();
  }

  @Override
  public void read(List<Integer> columns, Rows rows) {
    if (Collections.max(columns) >= width()) {
      throw Statuses.invalid("each chunk of a table must have the columns of the first");
    }
    List<Values> values =
        columns.stream()
            .map(column -> new Values(message.getColumns(column), message.getRowCount()))
            .toList();
    List<Cell> cells = Cell.row(columns.size());
    for (int row = 0; row < message.getRowCount(); row++) {
      try {
        for (int i = 0; i < cells.size(); i++) {
          values.get(i).read(row, cells.get(i));
        }
        rows.add(cells);
      } catch (GoshException e) {
        throw Problems.in("row " + (rowsBefore + row + 1), e);
      }
    }
  }

  /** A cursor over one column, whose rows are read in order. */
  private static final class Values {
    private final IdList ids;
    private final DoubleBuffer numbers;
    private final IntBuffer counts;
    private int next;

    Values(Column column, int rows) {
      String name = "the column " + Statuses.quote(column.getName());
      ids = new IdList(name, column.getIds());
      numbers = column.getNumbers().asReadOnlyByteBuffer().order(LITTLE_ENDIAN).asDoubleBuffer();
      counts = column.getCounts().asReadOnlyByteBuffer().order(LITTLE_ENDIAN).asIntBuffer();
      long wanted =
          counts.limit() == 0
              ? rows
              : IntStream.range(0, counts.limit())
                  .mapToLong(row -> Integer.toUnsignedLong(counts.get(row)))
                  .sum();
      int given = ids.size() + Packed.count(name, column.getNumbers(), Double.BYTES);
      if (given != wanted
          || (ids.size() > 0 && numbers.limit() > 0)
          || (counts.limit() > 0 && counts.limit() != rows)) {
        throw Statuses.invalid(
            "%s has %d values, which do not fit %d rows and its counts"
                .formatted(name, given, rows));
      }
    }

    Cell read(int row, Cell cell) {
      cell.clear();
      for (int end = next + (counts.limit() == 0 ? 1 : counts.get(row)); next < end; next++) {
        if (numbers.limit() > 0) {
          cell.add(numbers.get(next));
        } else {
          ids.addTo(cell, next);
        }
      }
      return cell;
    }
  }
}
