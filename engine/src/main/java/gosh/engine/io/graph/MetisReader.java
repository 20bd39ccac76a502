package gosh.engine.io.graph;

import gosh.engine.assembly.IdTable;
import gosh.engine.graph.Side;
import gosh.engine.io.Problems;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.Numbers;
import gosh.engine.io.text.TextInput;
import gosh.engine.io.text.TextInput.Row;
import gosh.engine.io.text.Tokens;
import java.io.IOException;
import java.util.List;

/** Reads METIS: a line of counts, then the neighbours of vertex 1, of vertex 2 and so on. */
final class MetisReader {
  private static final long MAX_EDGES = 1L << 50;

  private final Tokens tokens;
  private final IncomingGraph incoming;
  private final EdgeSink sink;
  private long listed;

  /** Each edge is listed from both ends, which add and subtract the same hash. */
  private long imbalance;

  /**
   * The first line.
   *
   * @param leading how many sizes and weights of a vertex stand before its neighbours
   */
  private record Header(long vertices, long edges, long leading, boolean weighted) {
    static Header of(long vertices, long edges, long flags, long constraints) {
      long leading = flags / 100 + flags / 10 % 10 * Math.max(constraints, 1);
      return new Header(vertices, edges, leading, flags % 10 == 1);
    }

    static boolean areFlags(long flags) {
      return flags >= 0 && flags <= 111 && flags % 10 <= 1 && flags / 10 % 10 <= 1;
    }
  }

  MetisReader(TextInput text, IncomingGraph incoming) {
    this.tokens = new Tokens(text, text.start(), Fields.WHITESPACE, false);
    this.incoming = incoming;
    this.sink = new EdgeSink(incoming);
  }

  /**
   * Returns whether the first rows are those of a METIS file.
   *
   * @param whole whether they are all the rows
   * @param named whether the file's extension says so
   */
  static boolean matches(List<Row> rows, boolean whole, boolean named) {
    Row first = rows.getFirst();
    long flags = first.width() > 2 ? Numbers.natural(first.cell(2)) : 0;
    Header header =
        Header.of(
            Numbers.natural(first.cell(0)),
            Numbers.natural(first.cell(1)),
            flags,
            Numbers.natural(first.cell(3)));
    if (first.width() > 4 || header.edges < 0 || !Header.areFlags(flags)) {
      return false;
    }
    int step = header.weighted ? 2 : 1;
    long neighbours = 0;
    for (Row row : rows.subList(1, rows.size())) {
      for (long column = header.leading; column < row.width(); column += step, neighbours++) {
        long neighbour = Numbers.natural(row.cell((int) column));
        if (neighbour < 1 || neighbour > header.vertices) {
          return false;
        }
      }
    }
    boolean fits = rows.size() - 1 <= header.vertices && neighbours <= 2 * header.edges;
    return fits && (named || !whole || neighbours == 2 * header.edges);
  }

  void read() throws IOException {
    tokens.run(this::readAll);
    sink.flush();
  }

  private void readAll() throws IOException {
    tokens.nextRecord('%');
    long vertices = tokens.integer("a count of vertices", 0, IdTable.MAX_SIZE);
    long edges = tokens.nextInteger("a count of edges", 0, MAX_EDGES);
    long flags = tokens.next() ? tokens.integer("METIS's flags", 0, 111) : 0;
    if (!Header.areFlags(flags)) {
      throw Problems.expected("up to three flags of 0 or 1", tokens.string());
    }
    long constraints = tokens.next() ? tokens.integer("a count of vertex weights", 0, 1 << 20) : 1;
    Header header = Header.of(vertices, edges, flags, constraints);
    IncomingGraph.checkClaim(vertices, edges);
    long vertex = 1;
    while (vertex <= vertices && tokens.nextLine()) {
      if (!tokens.startsWith('%')) {
        readNeighbours((int) vertex++, header);
      }
    }
    if (tokens.nextRecord('%')) {
      throw Problems.expected("no more than the header's " + vertices + " rows", tokens.string());
    } else if (listed != 2 * edges) {
      throw Problems.bad(
          "the header promises %d edges, which is %d neighbours, but the file lists %d"
              .formatted(edges, 2 * edges, listed));
    } else if (imbalance != 0) {
      throw Problems.bad("METIS lists each edge from both of its ends, but this file does not");
    }
    // Editors drop the blank lines of isolated vertices at the end.
    sink.addVertices(Side.LEFT, vertex, vertices);
  }

  private void readNeighbours(int vertex, Header header) throws IOException {
    sink.batch.addVertex(vertex);
    for (long i = 0; i < header.leading; i++) {
      tokens.nextInteger("a vertex weight", 0, MAX_EDGES);
    }
    while (tokens.next()) {
      int neighbour = (int) tokens.integer("a neighbour", 1, header.vertices);
      if (header.weighted && !tokens.next()) {
        throw Problems.expected("the weight of neighbour " + neighbour, "");
      }
      listed++;
      long pair = ((long) Math.min(vertex, neighbour) << 32 | Math.max(vertex, neighbour));
      long hash = pair * 0x9E3779B97F4A7C15L;
      imbalance += Integer.signum(neighbour - vertex) * (hash ^ hash >>> 29);
      if (neighbour >= vertex || incoming.builder.isDirected()) {
        sink.add(vertex, neighbour, header.weighted ? tokens.string() : null, false);
      }
      sink.flushIfFull();
    }
    sink.flushIfFull();
  }
}
