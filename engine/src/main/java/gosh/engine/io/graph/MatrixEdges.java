package gosh.engine.io.graph;

import gosh.engine.assembly.SideRule;
import gosh.engine.graph.Side;
import gosh.engine.io.MissingWords;
import gosh.engine.io.Problems;
import gosh.engine.io.table.Cell;
import gosh.engine.io.table.ColumnNames;
import gosh.engine.io.table.Table;
import gosh.engine.io.table.TextTable;
import gosh.engine.io.text.Fields;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns a pivot, a crosstab or an adjacency matrix into an edge for each cell that is neither empty
 * nor 0. Without a header, rows and columns are numbered from 0.
 */
final class MatrixEdges {
  private final IncomingGraph incoming;
  private final List<String> targets;
  private final int first;

  /** The name of the column and the row that hold the sums of the others, or nothing. */
  private final String totals;

  private long rows;
  private boolean allOnes = true;

  MatrixEdges(Table table, IncomingGraph incoming) {
    if (table.width() >= Fields.MAX_COLUMNS && table instanceof TextTable) {
      throw Problems.tooLarge(
          "a matrix in text must have fewer than " + Fields.MAX_COLUMNS + " columns");
    }
    this.incoming = incoming;
    first = table.names().isEmpty() ? 0 : 1;
    String last = table.label(table.width() - 1);
    totals = last.matches("(?i)all|sum|(grand )?total") ? last : "";
    targets =
        IntStream.range(first, table.width() - (totals.isEmpty() ? 0 : 1))
            .mapToObj(column -> first == 0 ? Integer.toString(column) : table.label(column))
            .toList();
    String corner =
        first == 0 || ColumnNames.isIndex(table.names().getFirst()) ? "rows" : table.label(0);
    String named = incoming.options.targetColumn;
    if (incoming.sides == SideRule.UNLESS_BY_CHANCE
        && named.isEmpty()
        && !ColumnNames.isEnd(corner)) {
      incoming.sides =
          ColumnNames.isKind(corner) ? SideRule.PREFIX_IF_SHARED : SideRule.ASK_IF_SHARED;
    }
    incoming.nameEnds(
        corner, !named.isEmpty() ? named : ColumnNames.isEnd(corner) ? "target" : "columns");
  }

  void read(Table table) {
    EdgeSink sink = new EdgeSink(incoming);
    table.read(
        IntStream.range(0, first + targets.size()).boxed().toList(),
        row -> {
          String source = first == 0 ? Long.toString(rows++) : row.getFirst().text();
          if (!totals.isEmpty() && source.equals(totals)) {
            return;
          }
          sink.batch.addVertex(sink.key(Side.LEFT, source));
          for (int column = 0; column < targets.size(); column++) {
            Cell cell = row.get(first + column);
            double plain = cell.number(0);
            double value =
                !Double.isNaN(plain)
                    ? plain
                    : MissingWords.isAny(cell.text())
                        ? 0
                        : EdgeSink.parseWeight(cell.text(), incoming.options.decimal);
            if (value != 0) {
              allOnes &= value == 1 || incoming.options.ignoresWeights();
              sink.add(
                  sink.key(Side.LEFT, source),
                  sink.key(Side.RIGHT, targets.get(column)),
                  incoming.options.ignoresWeights() ? 1 : value);
            }
          }
          sink.flushIfFull();
        });
    targets.forEach(target -> sink.batch.addVertex(sink.key(Side.RIGHT, target)));
    sink.flush();
    incoming.builder.keepWeights(!allOnes || incoming.options.requiresWeights());
  }
}
