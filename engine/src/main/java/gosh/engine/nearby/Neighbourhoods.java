package gosh.engine.nearby;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Patch;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * Who is next to whom, in either direction. An undirected graph tells that itself. A directed one
 * needs a second graph, and a byte for each of its arcs that tells which ways the edge runs.
 */
public final class Neighbourhoods {
  /** The bit of a neighbour that a vertex has an arc to. */
  public static final int OUT = 1;

  /** The bit of a neighbour that has an arc to the vertex. */
  public static final int IN = 2;

  public static final int SECTIONS = 2;

  private static final int CHUNK_VERTICES = 4096;

  private final Graph graph;
  private final Graph undirected;
  private final MemorySegment lists;
  private final MemorySegment directions;
  private final boolean oriented;
  // The directions of the arcs in a patch, which are numbered after all others.
  private final MemorySegment patchDirections;

  /** Wraps what {@link #sections} once returned. */
  public Neighbourhoods(Graph graph, List<MemorySegment> sections) {
    this(graph, view(graph, sections.get(0)), sections, MemorySegment.NULL);
  }

  private Neighbourhoods(
      Graph graph, Graph undirected, List<MemorySegment> sections, MemorySegment patchDirections) {
    this.graph = graph;
    this.lists = sections.get(0);
    this.directions = sections.get(1);
    this.undirected = undirected;
    this.patchDirections = patchDirections;
    this.oriented = isOriented(graph);
  }

  public static Neighbourhoods build(Graph graph, Arena owner, Workers workers) {
    MemorySegment lists = graph.isDirected() ? lists(graph, owner, workers) : MemorySegment.NULL;
    long arcs = isOriented(graph) ? view(graph, lists).arcCount() : 0;
    Neighbourhoods built =
        new Neighbourhoods(graph, List.of(lists, NativeMemory.allocate(owner, arcs)));
    workers.forEach(
        built.oriented ? graph.vertexCount() : 0,
        CHUNK_VERTICES,
        (_, from, to) -> {
          for (int vertex = (int) from; vertex < to; vertex++) {
            built.markDirections(vertex, built.directions, 0);
          }
        });
    return built;
  }

  /**
   * Returns the neighbourhoods of this graph with a patch, which live until {@code owner} closes.
   */
  public Neighbourhoods patched(Graph changed, Patch patch, Arena owner, Workers workers) {
    if (!changed.isDirected()) {
      return new Neighbourhoods(changed, changed, sections(), MemorySegment.NULL);
    }
    Graph both =
        undirected
            .withPatch(undirectedPatch(changed, patch, owner, workers), owner)
            .with(changed.sides());
    long arcs = oriented ? patch.vertices().mapToLong(both::degree).sum() : 0;
    Neighbourhoods built =
        new Neighbourhoods(changed, both, sections(), NativeMemory.allocate(owner, arcs));
    if (oriented) {
      patch
          .vertices()
          .forEach(
              vertex -> built.markDirections(vertex, built.patchDirections, directions.byteSize()));
    }
    return built;
  }

  /** Returns whether direction counts. Between two sides it tells nothing that the sides do not. */
  public static boolean isOriented(Graph graph) {
    return graph.isDirected() && graph.sides() == null;
  }

  /** Returns the offsets and targets in {@code lists} as a graph, which must not be closed. */
  static Graph view(Graph graph, MemorySegment lists) {
    if (!graph.isDirected()) {
      return graph;
    }
    Longs offsets = new Longs(lists.asSlice(0, offsetBytes(graph)));
    Ints targets = new Ints(lists.asSlice(offsetBytes(graph)));
    return new Graph(offsets, targets, null, false, Arena.global()).with(graph.sides());
  }

  public List<MemorySegment> sections() {
    return List.of(lists, directions);
  }

  /** Returns the graph with directions ignored, which must not be closed. */
  public Graph undirected() {
    return undirected;
  }

  public boolean isOriented() {
    return oriented;
  }

  public int degree(int vertex) {
    return undirected.degree(vertex);
  }

  public int outDegree(int vertex) {
    return links().degree(vertex);
  }

  /** Returns the graph whose arcs are the links that exist: directed only if direction counts. */
  public Graph links() {
    return oriented ? graph : undirected;
  }

  /** Returns whether the link from {@code source} to {@code target} exists already. */
  public boolean links(int source, int target) {
    return links().hasArc(source, target);
  }

  /** Reads a vertex's neighbours, or an evenly spread sample if they are more than {@code most}. */
  public void read(int vertex, int most, NeighbourSample into) {
    long start = undirected.start(vertex);
    int degree = (int) (undirected.end(vertex) - start);
    int count = Math.min(degree, Math.min(most, into.vertices.length));
    into.count = count;
    into.scale = count == degree ? 1 : (float) degree / count;
    boolean inPatch = start >= directions.byteSize();
    MemorySegment ways = inPatch ? patchDirections : directions;
    long waysStart = inPatch ? start - directions.byteSize() : start;
    if (count == degree) {
      undirected.readTargets(start, count, into.vertices);
      if (oriented) {
        MemorySegment.copy(ways, JAVA_BYTE, waysStart, into.directions, 0, count);
      }
      return;
    }
    long stride = ((long) degree << 32) / count;
    for (int i = 0; i < count; i++) {
      long arc = start + ((i * stride) >>> 32);
      into.vertices[i] = undirected.target(arc);
      if (oriented) {
        into.directions[i] = ways.get(JAVA_BYTE, waysStart + arc - start);
      }
    }
  }

  private void markDirections(int vertex, MemorySegment ways, long firstArc) {
    long out = graph.start(vertex);
    for (long arc = undirected.start(vertex); arc < undirected.end(vertex); arc++) {
      int other = undirected.target(arc);
      int direction = IN;
      if (out < graph.end(vertex) && graph.target(out) == other) {
        out++;
        direction = graph.hasArc(other, vertex) ? OUT | IN : OUT;
      }
      ways.set(JAVA_BYTE, arc - firstArc, (byte) direction);
    }
  }

  /** Only an edge between two vertices of a patch can have changed, so the others are copied. */
  private Patch undirectedPatch(Graph changed, Patch patch, Arena owner, Workers workers) {
    int[] vertices = patch.vertices().toArray();
    try (GraphBuilder builder = GraphBuilder.ofVertices(vertices.length, false, workers.space())) {
      long mostArcs = 0;
      for (int slot = 0; slot < vertices.length; slot++) {
        int vertex = vertices[slot];
        mostArcs += vertex < graph.vertexCount() ? degree(vertex) : 0;
        for (long arc = changed.start(vertex), end = changed.end(vertex); arc < end; arc++) {
          int other = patch.slotOf(changed.target(arc));
          if (other >= 0) {
            builder.addEdge(slot, other);
          }
        }
      }
      try (Graph within = builder.buildGraph(workers)) {
        Patch.Rows rows =
            (vertex, arcs) -> {
              long next = within.start(patch.slotOf(vertex));
              long end = within.end(patch.slotOf(vertex));
              int degree = vertex < graph.vertexCount() ? degree(vertex) : 0;
              for (int i = 0; i <= degree; i++) {
                int old =
                    i < degree
                        ? undirected.target(undirected.start(vertex) + i)
                        : Integer.MAX_VALUE;
                while (next < end && vertices[within.target(next)] < old) {
                  arcs.add(vertices[within.target(next++)], 1);
                }
                if (i < degree && patch.slotOf(old) < 0) {
                  arcs.add(old, 1);
                }
              }
            };
        return Patch.build(
            undirected,
            changed.vertexCount(),
            vertices,
            mostArcs + within.arcCount(),
            false,
            rows,
            owner);
      }
    }
  }

  private static MemorySegment lists(Graph graph, Arena owner, Workers workers) {
    try (GraphBuilder builder =
        GraphBuilder.ofVertices(graph.vertexCount(), false, workers.space())) {
      for (int source = 0; source < graph.vertexCount(); source++) {
        workers.checkCancelled();
        for (long arc = graph.start(source); arc < graph.end(source); arc++) {
          builder.addEdge(source, graph.target(arc));
        }
      }
      try (Graph both = builder.buildGraph(workers)) {
        long offsetBytes = offsetBytes(graph);
        long targetBytes = Integer.BYTES * both.arcCount();
        MemorySegment segment = NativeMemory.allocate(owner, offsetBytes + targetBytes);
        MemorySegment.copy(both.offsets().segment(), 0, segment, 0, offsetBytes);
        MemorySegment.copy(both.targets().segment(), 0, segment, offsetBytes, targetBytes);
        return segment;
      }
    }
  }

  private static long offsetBytes(Graph graph) {
    return Long.BYTES * (graph.vertexCount() + 1L);
  }
}
