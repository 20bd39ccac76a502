package gosh.engine.io.graph;

import gosh.engine.graph.Side;
import gosh.engine.io.Problems;
import gosh.engine.io.table.Columns;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.Numbers;
import gosh.engine.io.text.ParallelRecords;
import gosh.engine.io.text.RecordParser;
import gosh.engine.io.text.TextInput;
import gosh.engine.io.text.TextInput.Position;
import gosh.engine.io.text.TextInput.Row;
import gosh.engine.io.text.Tokens;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/**
 * Reads a Matrix Market file as an adjacency matrix. One that is not square joins its rows to its
 * columns, and one with negative entries gives only its pattern.
 */
final class MatrixMarketReader {
  private final TextInput text;
  private final IncomingGraph incoming;
  private final String banner;
  private final boolean symmetric;
  private final boolean complex;
  private final boolean valued;
  private long rows;
  private long columns;
  private boolean bipartite;
  private long entries;
  private boolean signed;

  MatrixMarketReader(TextInput text, IncomingGraph incoming) {
    this.text = text;
    this.incoming = incoming;
    String start = text.prefix(1 << 10).stripLeading().lines().findFirst().orElse("");
    banner = start.startsWith("%") ? start.toLowerCase(Locale.ROOT) : "";
    symmetric = banner.contains("symmetric") || banner.contains("hermitian");
    complex = banner.contains("complex");
    boolean declared = banner.contains("matrixmarket") && !banner.contains("pattern");
    valued = incoming.options.requiresWeights() || (declared && !incoming.options.ignoresWeights());
  }

  void read() throws IOException {
    List<Row> sample = TextInput.unmarked(text.sample(text.start(), Fields.WHITESPACE));
    if (sample.isEmpty()) {
      throw Problems.bad("the line with the size of the matrix is missing");
    }
    Row size = sample.getFirst();
    boolean dense = banner.contains(" array");
    rows = Numbers.natural(size.cell(0));
    columns = Numbers.natural(size.cell(1));
    long promised = dense ? denseEntries() : Numbers.natural(size.cell(2));
    if (rows < 0 || columns < 0 || promised < 0 || (symmetric && rows != columns)) {
      throw Problems.atLine(
          size.at().line(),
          Problems.expected("the matrix's rows, columns and entries", text.line(size.at())));
    }
    if (!valued
        && !incoming.options.ignoresWeights()
        && sample.size() > 1
        && sample.get(1).width() > 2) {
      incoming.notices.add("unused", Columns.unusedColumnNotice(List.of(), 2));
    }
    bipartite = rows != columns || incoming.options.sides.prefixes();
    IncomingGraph.checkClaim(bipartite ? rows + columns : rows, promised);
    if (bipartite) {
      incoming.declaredBipartite();
    }
    if (dense) {
      readDense(size.next());
    } else {
      new ParallelRecords(text, size.next(), Fields.WHITESPACE)
          .parse(Entries::new, incoming.workers);
    }
    if (entries != promised) {
      throw Problems.bad(
          "line %d promises %d entries, but the file holds %d"
              .formatted(size.at().line(), promised, entries));
    }
    EdgeSink sink = new EdgeSink(incoming);
    sink.addVertices(Side.LEFT, 1, rows);
    sink.addVertices(Side.RIGHT, 1, bipartite ? columns : 0);
    sink.flush();
    if (signed) {
      incoming.builder.keepWeights(false);
      incoming.notices.add(
          "negative",
          "the matrix has negative entries, so it was read as its pattern, without weights");
    }
  }

  private long denseEntries() {
    long diagonal = banner.contains("skew") ? -rows : rows;
    return Math.max(rows, columns) > Integer.MAX_VALUE
        ? -1
        : symmetric ? (rows * rows + diagonal) / 2 : rows * columns;
  }

  /** An array lists its values column by column, and of a symmetric matrix the lower half. */
  private void readDense(Position data) throws IOException {
    Tokens tokens = new Tokens(text, data, Fields.WHITESPACE, false);
    Entries parser = new Entries();
    int belowDiagonal = banner.contains("skew") ? 1 : 0;
    tokens.run(
        () -> {
          for (long column = 1; column <= columns; column++) {
            for (long row = symmetric ? column + belowDiagonal : 1; row <= rows; row++) {
              if (!tokens.nextAnywhere('%')) {
                return;
              }
              double value = EdgeSink.parseWeight(tokens.string(), (byte) '.');
              value = complex && tokens.next() ? Math.hypot(value, tokens.number()) : value;
              parser.count++;
              if (value != 0) {
                parser.add((int) row, (int) column, value);
                parser.sink.flushIfFull();
              }
            }
          }
          if (tokens.nextAnywhere('%')) {
            throw Problems.expected("the end of the matrix", tokens.string());
          }
        });
    parser.commit(0);
  }

  private final class Entries extends RecordParser {
    final EdgeSink sink = new EdgeSink(incoming);
    long count;
    private boolean negative;

    Entries() {
      super(new Fields(Fields.WHITESPACE, false));
    }

    @Override
    protected void record() {
      if (fields.marked) {
        return;
      }
      int row = index(0, "a row", rows);
      int column = index(1, "a column", columns);
      double value = !valued ? 1 : complex ? Math.hypot(value(2), value(3)) : value(2);
      count++;
      add(row, column, value);
    }

    void add(int row, int column, double value) {
      negative |= valued && value < 0;
      addArc(row, column, value);
      if (symmetric && row != column && (bipartite || incoming.builder.isDirected())) {
        addArc(column, row, value);
      }
    }

    @Override
    protected void commit(long firstLine) {
      sink.flush();
      entries += count;
      count = 0;
      signed |= negative;
    }

    private void addArc(int from, int to, double value) {
      int source = sink.batch.key(Side.LEFT, from);
      int target = sink.batch.key(Side.RIGHT, to);
      if (valued) {
        sink.add(source, target, incoming.options.requiresWeights() ? value : Math.abs(value));
      } else {
        sink.batch.addEdge(source, target);
      }
    }

    private int index(int field, String what, long most) {
      double index = fields.number(field);
      if (!(index >= 1 && index <= most) || index != (int) index) {
        throw Problems.bad("expected " + what + " from 1 to " + most);
      }
      return (int) index;
    }

    private double value(int field) {
      double value = fields.number(field);
      return Double.isNaN(value) ? EdgeSink.parseWeight(fields.string(field), (byte) '.') : value;
    }
  }
}
