package gosh.engine.graph;

import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.memory.ResidentWatch;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.AliasTable;
import java.lang.foreign.Arena;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable graph off the heap: its arcs and their weights in compressed sparse rows, and named
 * {@link Column}s for all else.
 *
 * <p>Vertices are numbered from 0. The arcs of {@code v} are those from {@code start(v)} up to
 * {@code end(v)}, in ascending order of target, with no loops and no duplicates. An undirected edge
 * is two arcs of equal weight. Weights are positive and finite.
 *
 * <p>The arcs lie in one run, unless the graph is a base {@linkplain #withPatch with a patch}.
 * Training needs one run, and queries take both kinds.
 */
public final class Graph implements AutoCloseable {
  private final int vertexCount;
  private final Longs offsets;
  private final Ints targets;
  private final @Nullable Floats weights;
  private final boolean directed;
  private final List<Column> columns;
  // The column that queries ask for most.
  private final @Nullable Sides sides;
  private final Arena owner;
  // Both are null, or neither. The arcs of the patch are numbered after those of the base.
  private final @Nullable Graph base;
  private final @Nullable Patch patch;
  private final long baseArcs;
  private final boolean watched;

  /**
   * Wraps the arrays. Closing the graph closes {@code owner}.
   *
   * @param offsets one entry for each vertex, and then the number of arcs
   * @param targets one entry for each arc
   * @param weights one entry for each arc, or null if all count alike
   */
  public Graph(
      Longs offsets, Ints targets, @Nullable Floats weights, boolean directed, Arena owner) {
    this(offsets, targets, weights, directed, List.of(), null, null, owner);
  }

  private Graph(
      Longs offsets,
      Ints targets,
      @Nullable Floats weights,
      boolean directed,
      List<Column> columns,
      @Nullable Graph base,
      @Nullable Patch patch,
      Arena owner) {
    this.base = base;
    this.patch = patch;
    this.baseArcs = base == null ? 0 : base.arcCount();
    this.columns = columns;
    this.vertexCount = patch == null ? Math.toIntExact(offsets.length() - 1) : patch.vertexCount();
    this.offsets = offsets;
    this.targets = targets;
    this.weights = weights;
    this.directed = directed;
    this.sides = column(Sides.class);
    this.owner = owner;
    this.watched = ResidentWatch.covers(targets.segment());
  }

  /** Returns a graph whose arrays the caller has yet to fill. Closing it closes {@code owner}. */
  public static Graph allocate(
      int vertices, long arcs, boolean weighted, boolean directed, Arena owner) {
    return new Graph(
        Longs.allocate(owner, vertices + 1L),
        Ints.allocate(owner, arcs),
        weighted ? Floats.allocate(owner, arcs) : null,
        directed,
        owner);
  }

  /**
   * Returns this graph with a column, which must live as long, in place of any of that name. Close
   * only one of the two.
   */
  public Graph with(@Nullable Column column) {
    return column == null
        ? this
        : withColumns(
            Stream.concat(without(column.name()).columns.stream(), Stream.of(column)).toList());
  }

  /** Returns this graph without a column. Close only one of the two. */
  public Graph without(String name) {
    return withColumns(columns.stream().filter(column -> !column.name().equals(name)).toList());
  }

  /** Returns this graph with a copy of some sides, or with none. Close only one of the two. */
  public Graph withSides(@Nullable Sides others) {
    return others == null
        ? without(Sides.NAME)
        : with(new Sides(NativeMemory.copy(others.segment(), owner)));
  }

  public List<Column> columns() {
    return columns;
  }

  public <T extends Column> @Nullable T column(Class<T> type) {
    for (Column column : columns) {
      if (type.isInstance(column)) {
        return type.cast(column);
      }
    }
    return null;
  }

  /**
   * Returns this graph with vertices without edges added, up to a count, and without columns. Close
   * only one of the two.
   */
  public Graph withVertices(int count) {
    Longs longer = Longs.allocate(owner, count + 1L);
    for (int vertex = 0; vertex <= count; vertex++) {
      longer.set(vertex, offsets().get(Math.min(vertex, vertexCount)));
    }
    return new Graph(longer, targets, weights, directed, owner);
  }

  /**
   * Returns this graph's base with a patch and with this graph's columns, and copies nothing.
   * Closing the result closes only {@code patchOwner}.
   */
  public Graph withPatch(Patch changes, Arena patchOwner) {
    return new Graph(offsets, targets, weights, directed, columns, base(), changes, patchOwner);
  }

  /** Returns the graph that the patch applies to, or this one if there is no patch. */
  public Graph base() {
    return base == null ? this : base;
  }

  public @Nullable Patch patch() {
    return patch;
  }

  /** Returns a vertex's slot in the patch, or -1 if its arcs are those of the base. */
  public int slotOf(int vertex) {
    return patch == null ? -1 : patch.slotOf(vertex);
  }

  /** Returns what is known about the vertices beside their edges, or null. */
  public @Nullable Features features() {
    return column(Features.class);
  }

  /** Returns the rows behind the edges, or null unless those had times or relations. */
  public @Nullable Events events() {
    return column(Events.class);
  }

  /** Returns the vertices that an arc leaves or enters. */
  public BitSet linkedVertices() {
    BitSet linked = new BitSet(vertexCount);
    for (int vertex = 0; vertex < vertexCount; vertex++) {
      if (degree(vertex) > 0) {
        linked.set(vertex);
      }
      for (long arc = start(vertex); directed && arc < end(vertex); arc++) {
        linked.set(target(arc));
      }
    }
    return linked;
  }

  /** Returns the arena for a column that is to live as long as this graph. */
  public Arena owner() {
    return owner;
  }

  /** Returns the sides, or null unless the graph is two-sided. */
  public @Nullable Sides sides() {
    return sides;
  }

  public int vertexCount() {
    return vertexCount;
  }

  public long arcCount() {
    return patch == null ? offsets.get(vertexCount) : patch.arcCount();
  }

  /** Returns the number of edges as a user counts them: an undirected one once. */
  public long edgeCount() {
    return directed ? arcCount() : arcCount() / 2;
  }

  /** Counts the vertices that some arc leaves. */
  public int sourceCount() {
    int sources = 0;
    for (int vertex = 0; vertex < vertexCount; vertex++) {
      sources += -degree(vertex) >>> 31;
    }
    return sources;
  }

  public boolean isDirected() {
    return directed;
  }

  public boolean isWeighted() {
    return patch == null ? weights != null : patch.rows().isWeighted();
  }

  public long start(int vertex) {
    return patch == null ? offsets.get(vertex) : patchedOffset(patch, vertex, 0);
  }

  public long end(int vertex) {
    return patch == null ? offsets.get(vertex + 1L) : patchedOffset(patch, vertex, 1);
  }

  /** Returns the number of arcs that leave {@code vertex}. */
  public int degree(int vertex) {
    return (int) (end(vertex) - start(vertex));
  }

  public int target(long arc) {
    return patch == null || arc < baseArcs ? targets.get(arc) : patch.rows().target(arc - baseArcs);
  }

  /** Copies the targets of {@code count} arcs of one vertex, from {@code arc} on. */
  public void readTargets(long arc, int count, int[] into) {
    if (patch == null || arc < baseArcs) {
      touch(arc);
      targets.read(arc, into, 0, count);
    } else {
      patch.rows().readTargets(arc - baseArcs, count, into);
    }
  }

  /** Returns the weight of an arc, which is 1 in a graph without weights. */
  public float weight(long arc) {
    if (patch != null && arc >= baseArcs) {
      return patch.rows().weight(arc - baseArcs);
    }
    return weights == null ? 1 : weights.get(arc);
  }

  /** Returns whether an arc leads from {@code source} to {@code target}, by binary search. */
  public boolean hasArc(int source, int target) {
    return arcOf(source, target) >= 0;
  }

  /** Returns the number of that arc, or -1. */
  public long arcOf(int source, int target) {
    long low = start(source);
    long high = end(source);
    touch(low);
    while (low < high) {
      long middle = (low + high) >>> 1;
      int found = target(middle);
      if (found == target) {
        return middle;
      } else if (found < target) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return -1;
  }

  public Longs offsets() {
    requireOneRun();
    return offsets;
  }

  public Ints targets() {
    requireOneRun();
    return targets;
  }

  public @Nullable Floats weights() {
    requireOneRun();
    return weights;
  }

  /**
   * Returns the table that draws arcs by weight, held by {@code arena}, or null without weights.
   */
  public @Nullable Longs buildAliases(Arena arena, Workers workers) {
    requireOneRun();
    return weights == null ? null : AliasTable.build(offsets, targets, weights, arena, workers);
  }

  /** Returns the off-heap size. */
  public long bytes() {
    return offsets.segment().byteSize()
        + targets.segment().byteSize()
        + (weights == null ? 0 : weights.segment().byteSize())
        + (patch == null ? 0 : patch.bytes());
  }

  @Override
  public void close() {
    owner.close();
  }

  private void touch(long arc) {
    if (watched) {
      ResidentWatch.touch(targets.segment().address() + arc * Integer.BYTES);
    }
  }

  private Graph withColumns(List<Column> others) {
    return new Graph(offsets, targets, weights, directed, others, base, patch, owner);
  }

  private long patchedOffset(Patch changes, int vertex, int after) {
    int slot = changes.slotOf(vertex);
    return slot < 0
        ? offsets.get(Math.min((long) vertex + after, offsets.length() - 1))
        : baseArcs + changes.rows().start(slot + after);
  }

  private void requireOneRun() {
    if (patch != null) {
      throw new IllegalStateException("some arcs are in a patch");
    }
  }
}
