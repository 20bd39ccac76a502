package gosh.engine.io.graph;

import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.table.Cell;
import gosh.engine.io.table.NonEdgeTables;
import gosh.engine.io.table.Table;
import gosh.kernels.parallel.Workers;
import java.util.List;
import java.util.stream.IntStream;

/** Builds a graph from what a program hands over in memory, by the rules that files have. */
public final class EdgeFeed implements AutoCloseable {
  private final IncomingGraph incoming;
  private EdgeSink sink;
  private boolean hasEdges;
  private long sidelessVertices;

  public EdgeFeed(ReadOptions options, Workers workers) {
    incoming = new IncomingGraph(options, workers);
    sink = new EdgeSink(incoming);
  }

  /**
   * What {@link #addTable} would take from a table.
   *
   * @param needed the columns whose values it reads, of which the first two are the ends
   * @param weight the column of weights, or -1
   */
  public record Choice(List<Integer> needed, int weight, List<String> notices) {}

  public static Choice columnsOf(Table table, ReadOptions options) {
    if (NonEdgeTables.isPivot(table, options)) {
      return new Choice(IntStream.range(0, table.width()).boxed().toList(), -1, List.of());
    }
    try (IncomingGraph incoming = new IncomingGraph(options, new Workers(1))) {
      List<Integer> needed = new TableEdges(table, incoming).chosen();
      return new Choice(
          needed, incoming.weightColumn.isEmpty() ? -1 : needed.get(2), incoming.notices.all());
    }
  }

  /** Adds a table's rows. The first table settles the columns, which later ones have too. */
  public void addTable(Table table) {
    sink.flush();
    incoming.addTable(table);
  }

  /** Adds an edge between the values of two cells. */
  public void addEdge(Cell source, Cell target, double weight) {
    startEdges();
    int from = sink.key(Side.LEFT, source, 0);
    int to = sink.key(Side.RIGHT, target, 0);
    sink.add(from, to, weight);
    sink.flushIfFull();
  }

  public void addEdge(Cell source, Cell target) {
    startEdges();
    sink.batch.addEdge(sink.key(Side.LEFT, source, 0), sink.key(Side.RIGHT, target, 0));
    sink.flushIfFull();
  }

  /** Adds a vertex, whose id names its side if the graph has two. */
  public void addVertex(Cell id) {
    incoming.listsVertices = true;
    boolean sideless = incoming.sides.prefixes() && Sides.prefixOf(id.text()) == null;
    sidelessVertices += sideless ? 1 : 0;
    sink.batch.addVertex(
        sink.batch.isSided() && !sideless ? sink.batch.key(id.text()) : sink.key(Side.LEFT, id, 0));
    sink.flushIfFull();
  }

  /** Edges may come with the names of the columns that they were taken from. */
  private void startEdges() {
    ReadOptions options = incoming.options;
    if (!hasEdges
        && incoming.header.isEmpty()
        && !options.sourceColumn.isEmpty()
        && !options.targetColumn.isEmpty()) {
      sink.flush();
      incoming.header = List.of(options.sourceColumn, options.targetColumn);
      incoming.nameEnds(options.sourceColumn, options.targetColumn);
      sink = new EdgeSink(incoming);
    }
    hasEdges = true;
  }

  /** Returns how many edges and vertices have been added. */
  public long size() {
    sink.flush();
    return incoming.builder.size();
  }

  /** Builds the graph, which the caller closes. */
  public LoadedGraph finish() {
    sink.flush();
    if (sidelessVertices > 0) {
      incoming.notices.add(
          "sideless",
          "%d of the vertices that were listed named no side, and were put on the left"
              .formatted(sidelessVertices));
    }
    return incoming.finish("");
  }

  @Override
  public void close() {
    incoming.close();
  }
}
