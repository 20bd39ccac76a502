package gosh.engine.assembly;

import gosh.engine.graph.Column;
import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Selection;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Collects edges off the heap and turns them into a graph and its ids, once. For one thread at a
 * time.
 *
 * <p>Duplicate edges are merged and their weights added. Loops and edges of weight 0 are dropped,
 * but their vertices are kept. Vertices are numbered in ascending order of id if all ids are plain
 * integers, and otherwise in order of first appearance.
 */
public final class GraphBuilder implements AutoCloseable {
  private static final int NUMBERED_BY_ID = -1;
  private static final int SHOWN_EDGES = 3;

  private final int vertexCount;
  private final Space space;
  private final EdgeBlocks edges;
  private final EdgeBatch pending = new EdgeBatch();

  private boolean directed;
  private boolean findsSides;
  private @Nullable EventMarks marks;
  private EventMarks.@Nullable Reading reading;
  // Whether the small integers in the blocks are the keys of sided batches.
  private boolean sided;
  private @Nullable VertexIds numbered;
  private long loneVertices;
  private int largestKey;

  // Null while every id is a small integer, which then stands in the blocks as itself.
  private volatile @Nullable IdTable table;

  /** Creates a builder that keeps the edges, the ids and the graph within {@code space}. */
  public GraphBuilder(boolean directed, Space space) {
    this(directed, NUMBERED_BY_ID, space);
  }

  private GraphBuilder(boolean directed, int vertexCount, Space space) {
    this.space = space;
    this.edges = new EdgeBlocks(space);
    this.directed = directed;
    this.vertexCount = vertexCount;
  }

  /** Returns a builder whose ids are the vertices themselves, all of 0 to {@code count - 1}. */
  public static GraphBuilder ofVertices(int count, boolean directed, Space space) {
    if (count < 0) {
      throw new IllegalArgumentException("count must not be negative, but is " + count);
    }
    return new GraphBuilder(directed, count, space);
  }

  /**
   * Says whether the graph is to have {@link Sides} if no id is both a source and a target, or if
   * all ids name their side. Returns this builder.
   */
  public GraphBuilder findingSides(boolean findsSides) {
    this.findsSides = findsSides;
    return this;
  }

  /** Returns an undirected copy of a directed graph, which the caller closes. */
  public static Graph withoutDirection(Graph graph, Workers workers) {
    try (GraphBuilder builder = new GraphBuilder(false, graph.vertexCount(), workers.space())) {
      for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
        workers.checkCancelled();
        for (long arc = graph.start(vertex); arc < graph.end(vertex); arc++) {
          if (graph.isWeighted()) {
            builder.addEdge(vertex, graph.target(arc), graph.weight(arc));
          } else {
            builder.addEdge(vertex, graph.target(arc));
          }
        }
      }
      return builder.buildGraph(workers);
    }
  }

  /** Returns the most memory that so many edges take on their way into a graph, ids aside. */
  public static long peakBytes(long edges, boolean weighted) {
    // The sorted edges, and beside them the two arcs of each.
    return edges * (weighted ? 12 + 2 * 8 : 8 + 2 * 4);
  }

  public void addEdge(long source, long target) {
    pending.addEdge(pending.key(source), pending.key(target));
    flushIfFull();
  }

  public void addEdge(long source, long target, float weight) {
    pending.addEdge(pending.key(source), pending.key(target), weight);
    flushIfFull();
  }

  public void addEdge(String source, String target) {
    pending.addEdge(pending.key(source), pending.key(target));
    flushIfFull();
  }

  public void addEdge(String source, String target, float weight) {
    pending.addEdge(pending.key(source), pending.key(target), weight);
    flushIfFull();
  }

  /** Makes sure that a vertex exists, even if no edge touches it. */
  public void addVertex(long id) {
    pending.addVertex(pending.key(id));
    flushIfFull();
  }

  /** Makes sure that a vertex exists, even if no edge touches it. */
  public void addVertex(String id) {
    pending.addVertex(pending.key(id));
    flushIfFull();
  }

  /**
   * Does the slow part of adding a finished batch, which must be added next. Unlike the other
   * methods it may run on many threads at once, and beside {@link #add}.
   */
  public void prepare(EdgeBatch batch) {
    IdTable ids = table;
    if (ids != null) {
      ids.lookUp(batch);
    }
  }

  /** Adds all of a batch and clears it. */
  public void add(EdgeBatch batch) {
    append(pending);
    append(batch);
  }

  /** Returns how many edges and lone vertices have been added, duplicates included. */
  public long size() {
    return edges.size() + pending.size;
  }

  /** Returns the times and relations so far. */
  public EventMarks marks() {
    marks = marks == null ? new EventMarks(space) : marks;
    return marks;
  }

  /** Has the graph keep its {@link Events}. */
  public void keepEvents(EventMarks.Reading settled) {
    reading = settled;
  }

  /** Returns the graph of some events, with a copy of them. The caller closes it. */
  public static Graph ofEvents(Events events, int vertices, boolean directed, Workers workers) {
    try (GraphBuilder builder = ofVertices(vertices, directed, workers.space())) {
      for (int event = 0; event < events.count(); event++) {
        if (events.isWeighted()) {
          builder.addEdge(events.source(event), events.target(event), events.weight(event));
        } else {
          builder.addEdge(events.source(event), events.target(event));
        }
      }
      Graph graph = builder.buildGraph(workers);
      return graph.with(events.copy(_ -> true, vertex -> vertex, graph.owner()));
    }
  }

  /**
   * Returns a graph with only some of its events, and with the arcs that follow from those. The
   * caller closes it.
   */
  public static Graph keeping(Graph graph, IntPredicate events, Workers workers) {
    try (Arena scratch = workers.space().inOrder(0)) {
      Graph kept =
          ofEvents(
              Objects.requireNonNull(graph.events()).copy(events, vertex -> vertex, scratch),
              graph.vertexCount(),
              graph.isDirected(),
              workers);
      for (Column column : graph.without(Events.NAME).columns()) {
        kept = kept.with(column.select(Selection.all(graph), kept.owner(), workers));
      }
      return kept;
    }
  }

  public boolean isDirected() {
    return directed;
  }

  /**
   * Makes the graph directed. If the edges so far are {@code undirected}, each becomes two arcs.
   */
  public void becomeDirected(boolean undirected) {
    append(pending);
    directed = true;
    if (undirected) {
      edges.mirror();
      loneVertices *= 2;
    }
  }

  /** Says whether the weights that have been added count. Call it after the last edge. */
  public void keepWeights(boolean keep) {
    append(pending);
    edges.keepWeights(keep);
  }

  /**
   * Settles what the edges weigh that came without a weight, and returns it. That is 1, unless 1
   * would outweigh nine in ten of the others: then it is their median.
   */
  public float weighMissing() {
    append(pending);
    double[] given = edges.sampleWeights();
    boolean small = given.length > 0 && given[9 * given.length / 10] < 1;
    edges.missingWeight = small ? (float) given[(given.length - 1) / 2] : 1;
    return edges.missingWeight;
  }

  /** Ends the adding, and returns the ids. They hold until the next change to them. */
  public VertexIds ids(Workers threads) {
    if (areKeys(threads)) {
      replace(SidedKeys.spell(edges, number(threads), threads.within(space)));
    }
    return number(threads);
  }

  /**
   * Ends the adding, and returns whether all ids are integers, with or without the prefix of a
   * side.
   */
  public boolean hasIntegerIds(Workers threads) {
    return number(threads).allIntegers();
  }

  /** Ends the adding of sided batches, and returns what their sides share. */
  public Overlap overlap(Workers threads) {
    return areKeys(threads) ? Overlap.ofKeys(number(threads)) : Overlap.ofPrefixed(number(threads));
  }

  /** Takes the prefixes off the ids of sided batches, so that an id on both sides is one vertex. */
  public void dropPrefixes(Workers threads) {
    if (areKeys(threads)) {
      replace(SidedKeys.join(edges, number(threads), threads.within(space)));
    } else {
      rename(Sides::ownId, threads);
    }
  }

  /** Gives each vertex a new id. Those that get the same become one vertex. */
  public void rename(UnaryOperator<String> newId, Workers threads) {
    VertexIds ids = ids(threads);
    Workers workers = threads.within(space);
    IdTable renamed = new IdTable(space);
    table = renamed;
    try (Arena scratch = space.atRandom()) {
      Ints numbers = Ints.allocate(scratch, ids.size());
      for (int vertex = 0; vertex < ids.size(); vertex++) {
        numbers.set(vertex, renamed.intern(newId.apply(ids.id(vertex))));
      }
      if (renamed.size() < ids.size()) {
        Renumbering.apply(edges, numbers, workers);
      }
    }
    replace(numberVertices(workers));
  }

  /** Builds the graph and its ids, which the caller closes. */
  public BuiltGraph build(Workers threads) {
    Workers workers = threads.within(space);
    boolean keys = areKeys(threads);
    VertexIds ids = ids(threads);
    numbered = null;
    try (Arena scratch = space.arena();
        Arena staged = space.inOrder(0)) {
      Events events = reading == null ? null : marks().toEvents(edges, reading, staged, workers);
      CsrAssembly assembly = new CsrAssembly(edges, ids.size(), directed, workers);
      Sides columns = findsSides && !keys ? sidesOfColumns(ids.size(), scratch) : null;
      List<BuiltGraph.Edge> firstEdges = edges.firstEdges(SHOWN_EDGES);
      Graph graph = assembly.run();
      Sides prefixed =
          !findsSides
              ? null
              : keys ? Sides.ofPrefixes(ids, scratch) : Sides.ofPrefixes(graph, ids, scratch);
      graph = graph.withSides(prefixed == null ? columns : prefixed);
      Arena owner = graph.owner();
      graph =
          events == null
              ? graph
              : graph.with(
                  Events.wrap(
                      events.sections().stream()
                          .map(section -> NativeMemory.copy(section, owner))
                          .toList()));
      long duplicates = edges.size() - assembly.loops() - graph.edgeCount();
      return new BuiltGraph(graph, ids, duplicates, assembly.loops() - loneVertices, firstEdges);
    } catch (RuntimeException | Error e) {
      ids.close();
      throw e;
    }
  }

  /** Builds the graph alone, which the caller closes. */
  public Graph buildGraph(Workers workers) {
    BuiltGraph built = build(workers);
    built.ids().close();
    return built.graph();
  }

  /** Frees the collected edges, but not what was built from them. */
  @Override
  public void close() {
    edges.close();
    if (marks != null) {
      marks.close();
      marks = null;
    }
    closeTable();
    if (numbered != null) {
      numbered.close();
      numbered = null;
    }
  }

  private VertexIds numberVertices(Workers workers) {
    if (vertexCount != NUMBERED_BY_ID) {
      if (table != null || (edges.size() > 0 && largestKey >= vertexCount)) {
        throw new IllegalArgumentException("an edge leaves the " + vertexCount + " vertices");
      }
      return VertexIds.range(vertexCount, space);
    }
    if (table == null && Renumbering.suitsBitmap(largestKey, edges.size())) {
      return Renumbering.byBitmap(edges, largestKey, workers);
    }
    try {
      IdTable ids = table();
      return ids.allIntegers() ? Renumbering.bySorting(edges, ids, workers) : ids.toIds();
    } finally {
      closeTable();
    }
  }

  private VertexIds number(Workers threads) {
    if (numbered == null) {
      append(pending);
      boolean keys = sided && table == null;
      // Keys are numbered as the integers that they are.
      sided = false;
      numbered = numberVertices(threads.within(space));
      sided = keys;
    }
    return numbered;
  }

  /**
   * Returns whether the vertices are numbered by the keys of sided batches, which are yet to be
   * spelt.
   */
  private boolean areKeys(Workers threads) {
    return number(threads).allIntegers() && sided;
  }

  private void replace(VertexIds ids) {
    Objects.requireNonNull(numbered).close();
    numbered = ids;
    sided = false;
  }

  private void flushIfFull() {
    if (pending.isFull()) {
      append(pending);
    }
  }

  private void append(EdgeBatch batch) {
    if (batch.size == 0) {
      batch.clear();
      return;
    }
    sided = edges.size() == 0 ? batch.sided : sided;
    if (table != null || batch.texts.count > 0 || batch.sided != sided) {
      table().intern(batch);
    } else {
      largestKey = Math.max(largestKey, batch.largestKey());
    }
    if (batch.marked > 0) {
      marks().append(edges.size(), batch);
    }
    edges.append(batch);
    loneVertices += batch.loneVertices;

    batch.clear();
  }

  /** Returns the table, after moving the integers so far into it if it is new. */
  private IdTable table() {
    if (table == null) {
      table = new IdTable(space);
      EdgeBatch moved = new EdgeBatch(sided);
      moved.ends = new int[2 * EdgeBlocks.BLOCK_EDGES];
      for (int block = 0; block < edges.blockCount(); block++) {
        moved.size = edges.readEnds(block, moved.ends) / 2;
        table.intern(moved);
        edges.writeEnds(block, moved.ends, 2 * moved.size);
        moved.clear();
      }
    }
    return table;
  }

  private void closeTable() {
    if (table != null) {
      table.close();
      table = null;
    }
  }

  /**
   * Returns the sides of numbered edges, or null if a vertex is in both columns or there is no
   * edge.
   */
  private @Nullable Sides sidesOfColumns(int vertices, Arena owner) {
    Sides sides = Sides.allocate(vertices, owner);
    int[] ends = new int[(int) (2 * Math.min(edges.size(), EdgeBlocks.BLOCK_EDGES))];
    for (int block = 0; block < edges.blockCount(); block++) {
      for (int at = 0, count = edges.readEnds(block, ends); at < count; at += 2) {
        boolean loop = ends[at] == ends[at + 1];
        if (!loop && !(sides.put(ends[at], Side.LEFT) && sides.put(ends[at + 1], Side.RIGHT))) {
          return null;
        }
      }
    }
    return sides.size(Side.LEFT) == 0 ? null : sides;
  }
}
