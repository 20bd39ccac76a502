package gosh.engine.graph;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import gosh.engine.ids.PlainIntegers;
import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which side each vertex of a two-sided graph is on. Every edge joins the two sides. Immutable.
 *
 * <p>The sides are <em>prefixed</em> if each id is a {@link Side#prefix} and then the user's
 * <em>own id</em>. Otherwise they are the two columns that the edges came in, and a vertex without
 * edges is on neither, unless its features place it.
 */
public final class Sides implements Column {
  public static final String NAME = "side";

  // The segment holds three ints (flags, and the size of each side), and then a byte for each
  // vertex: 0 for neither side, 1 for the left and 2 for the right.
  private static final int HEADER_BYTES = 3 * Integer.BYTES;
  private static final int PREFIXED = 1;
  private static final int OVERLAPPING = 2;
  // Shifted left by a side's code.
  private static final int NOT_ALL_INTEGERS = 2;

  private static final byte[] LEFT = Side.LEFT.prefix().getBytes(StandardCharsets.UTF_8);
  private static final byte[] RIGHT = Side.RIGHT.prefix().getBytes(StandardCharsets.UTF_8);

  private final MemorySegment segment;

  /** Wraps what {@link #segment()} once returned. */
  public Sides(MemorySegment segment) {
    this.segment = segment;
  }

  /** Returns the sides that a function gives, for ids without prefixes. */
  public static Sides of(int vertices, IntFunction<@Nullable Side> sideOf, Arena owner) {
    Sides sides = allocate(vertices, owner);
    for (int vertex = 0; vertex < vertices; vertex++) {
      Side side = sideOf.apply(vertex);
      if (side != null) {
        sides.put(vertex, side);
      }
    }
    return sides;
  }

  /** Returns the sides that the ids name, or null unless all do and every edge joins the two. */
  public static @Nullable Sides ofPrefixes(Graph graph, VertexIds ids, Arena owner) {
    Sides sides = ofPrefixes(ids, owner);
    return sides != null && sides.areJoinedByAllOf(graph) ? sides : null;
  }

  /** Likewise, for a graph whose edges are known to join the two. */
  public static @Nullable Sides ofPrefixes(VertexIds ids, Arena owner) {
    if (ids.size() == 0 || prefixOf(ids.id(0)) == null) {
      return null;
    }
    Sides sides = allocate(ids.size(), owner);
    return sides.putPrefixed(ids, 0) ? sides : null;
  }

  /** Returns these prefixed sides and those of some later ids, or null unless all name one. */
  public @Nullable Sides followedByPrefixes(VertexIds ids, Arena owner) {
    Sides sides = copy(ids.size(), owner);
    return sides.putPrefixed(ids, (int) (segment.byteSize() - HEADER_BYTES)) ? sides : null;
  }

  /** Returns a copy for so many vertices, in which some are on the side that a function gives. */
  public Sides with(
      int vertices, IntStream changed, IntFunction<@Nullable Side> sideOf, Arena owner) {
    Sides sides = copy(vertices, owner);
    changed.forEach(
        vertex -> {
          Side side = sideOf.apply(vertex);
          if (side != null) {
            sides.put(vertex, side);
          }
        });
    return sides;
  }

  /** Returns the sides of a patch's vertices by slot, which is what to store with it. */
  public Sides within(Patch patch, Arena owner) {
    return of(patch.size(), slot -> of(patch.vertex(slot)), owner).flaggedAs(this);
  }

  /** Returns these sides with those that were stored for a patch. */
  public Sides withPatch(Patch patch, Sides within, Arena owner) {
    return with(patch.vertexCount(), patch.vertices(), v -> within.of(patch.slotOf(v)), owner)
        .flaggedAs(within);
  }

  @Override
  public Sides select(Selection selection, Arena owner, Workers workers) {
    Survivors kept = selection.vertices();
    return of(kept.count(), number -> of(kept.original(number)), owner).flaggedAs(this);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public List<MemorySegment> sections() {
    return List.of(segment);
  }

  private boolean putPrefixed(VertexIds ids, int first) {
    int flags = PREFIXED | segment.get(JAVA_INT_UNALIGNED, 0);
    byte[] id = new byte[VertexIds.MAX_ID_BYTES];
    for (int vertex = first; vertex < ids.size(); vertex++) {
      int length = ids.copyId(vertex, id, 0);
      Side side = id[0] == 'l' ? Side.LEFT : Side.RIGHT;
      byte[] prefix = side == Side.LEFT ? LEFT : RIGHT;
      if (length <= prefix.length
          || !Arrays.equals(id, 0, prefix.length, prefix, 0, prefix.length)) {
        return false;
      }
      put(vertex, side);
      if (PlainIntegers.parse(id, prefix.length, length) == PlainIntegers.NONE) {
        flags |= NOT_ALL_INTEGERS << code(side);
      }
      if ((flags & OVERLAPPING) == 0
          && ids.vertexOf(side.opposite().prefix() + ownId(ids.id(vertex))) >= 0) {
        flags |= OVERLAPPING;
      }
    }
    segment.set(JAVA_INT_UNALIGNED, 0, flags);
    return true;
  }

  /**
   * Returns a graph whose vertices with features and no side have been given one: that of the other
   * vertices with features, if those share a side.
   */
  public static Graph placeByFeatures(Graph graph) {
    Sides sides = graph.sides();
    Features features = graph.features();
    if (sides == null || features == null || sides.arePrefixed()) {
      return graph;
    }
    List<Side> described =
        features.described().mapToObj(sides::of).filter(Objects::nonNull).distinct().toList();
    return described.size() != 1
        ? graph
        : graph.with(
            of(
                graph.vertexCount(),
                vertex -> features.has(vertex) ? described.getFirst() : sides.of(vertex),
                graph.owner()));
  }

  /** Returns the side whose prefix an id starts with, if more follows. */
  public static @Nullable Side prefixOf(String id) {
    Side side = id.startsWith(Side.LEFT.prefix()) ? Side.LEFT : Side.RIGHT;
    return id.startsWith(side.prefix()) && id.length() > side.prefix().length() ? side : null;
  }

  /** Returns an id without the prefix of its side, if it has one. */
  public static String ownId(String id) {
    Side side = prefixOf(id);
    return side == null ? id : id.substring(side.prefix().length());
  }

  /**
   * Returns how an id is stored. Sides without prefixes do without one that is given, unless the
   * other side has that id.
   */
  public String stored(String id, VertexIds ids) {
    Side side = prefixOf(id);
    if (side == null || arePrefixed() || ids.vertexOf(id) >= 0) {
      return id;
    }
    int vertex = ids.vertexOf(ownId(id));
    return vertex >= 0 && of(vertex) == side.opposite() ? id : ownId(id);
  }

  public @Nullable Side of(int vertex) {
    byte code = segment.get(JAVA_BYTE, HEADER_BYTES + (long) vertex);
    return code == 0 ? null : code == 1 ? Side.LEFT : Side.RIGHT;
  }

  /** Returns whether two vertices are on one side, and so can never be linked. */
  public boolean keepApart(int first, int second) {
    Side side = of(first);
    return side != null && side == of(second);
  }

  public int size(Side side) {
    return segment.getAtIndex(JAVA_INT_UNALIGNED, code(side));
  }

  public boolean arePrefixed() {
    return has(PREFIXED);
  }

  /** Returns whether the sides are prefixed, and all own ids of one are plain integers. */
  boolean ownIdsAreIntegers(Side side) {
    return arePrefixed() && !has(NOT_ALL_INTEGERS << code(side));
  }

  /** Returns whether some own id is on both sides, as when each is numbered from 1. */
  public boolean ownIdsOverlap() {
    return has(OVERLAPPING);
  }

  /** Returns whether no edge of a graph lies within one side. */
  public boolean areJoinedByAllOf(Graph graph) {
    return IntStream.range(0, graph.vertexCount()).allMatch(vertex -> areJoinedBy(graph, vertex));
  }

  /** Returns whether no arc of one vertex stays on its side. */
  public boolean areJoinedBy(Graph graph, int vertex) {
    for (long arc = graph.start(vertex), end = graph.end(vertex); arc < end; arc++) {
      if (of(vertex) == of(graph.target(arc))) {
        return false;
      }
    }
    return true;
  }

  public MemorySegment segment() {
    return segment;
  }

  /** Puts a vertex on a side, and returns false if it is on the other. */
  public boolean put(int vertex, Side side) {
    Side before = of(vertex);
    if (before == null) {
      segment.set(JAVA_BYTE, HEADER_BYTES + (long) vertex, code(side));
      segment.setAtIndex(JAVA_INT_UNALIGNED, code(side), size(side) + 1);
    }
    return before == null || before == side;
  }

  private Sides copy(int vertices, Arena owner) {
    return new Sides(allocate(vertices, owner).segment.copyFrom(segment));
  }

  private Sides flaggedAs(Sides other) {
    MemorySegment.copy(other.segment, 0, segment, 0, Integer.BYTES);
    return this;
  }

  private boolean has(int flag) {
    return (segment.get(JAVA_INT_UNALIGNED, 0) & flag) != 0;
  }

  private static byte code(Side side) {
    return side == Side.LEFT ? (byte) 1 : (byte) 2;
  }

  /** Returns sides that the caller has yet to {@link #put} the vertices on. */
  public static Sides allocate(int vertices, Arena owner) {
    return new Sides(NativeMemory.allocate(owner, HEADER_BYTES + (long) vertices));
  }
}
