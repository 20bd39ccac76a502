package gosh.engine.nearby;

import gosh.engine.graph.Graph;
import gosh.engine.graph.Patch;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.kernels.memory.Ints;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * The vertices in descending order of in-degree, for each side if there are two. Those that a patch
 * has added come last. Immutable.
 */
public final class Popularity {
  // All vertices, or else the left side and then the right.
  private final Ints order;
  private final @Nullable Sides sides;
  // What a patch has added to the whole graph, to its left side and to its right.
  private final int[][] added;

  /** Wraps what {@link #segment} once returned. */
  public Popularity(Graph graph, MemorySegment segment) {
    this(new Ints(segment), graph.sides(), new int[3][0]);
  }

  private Popularity(Ints order, @Nullable Sides sides, int[][] added) {
    this.order = order;
    this.sides = sides;
    this.added = added;
  }

  /** Returns the order of this graph with a patch. */
  public Popularity patched(Graph changed, Patch patch) {
    int[][] more = {patch.vertices().filter(v -> v >= order.length()).toArray(), {}, {}};
    Sides now = changed.sides();
    if (sides != null && now != null) {
      for (Side side : Side.values()) {
        more[list(side)] =
            patch
                .vertices()
                .filter(v -> now.of(v) == side && (v >= order.length() || sides.of(v) == null))
                .toArray();
      }
    }
    return new Popularity(order, sides, more);
  }

  /** Sorts by counting, so that of two equals the lower vertex comes first. */
  public static Popularity build(Graph graph, Profiles profiles, Arena owner) {
    int vertices = graph.vertexCount();
    Popularity built = new Popularity(graph, Ints.allocate(owner, vertices).segment());
    int highest = 0;
    for (int vertex = 0; vertex < vertices; vertex++) {
      highest = Math.max(highest, inDegree(profiles, vertex));
    }
    int[] starts = new int[3 * (highest + 1) + 1];
    for (int vertex = 0; vertex < vertices; vertex++) {
      starts[built.key(profiles, vertex, highest) + 1]++;
    }
    for (int key = 1; key < starts.length; key++) {
      starts[key] += starts[key - 1];
    }
    for (int vertex = 0; vertex < vertices; vertex++) {
      built.order.set(starts[built.key(profiles, vertex, highest)]++, vertex);
    }
    return built;
  }

  public MemorySegment segment() {
    return order.segment();
  }

  /** Returns how many vertices a side has. Null stands for all of a graph without sides. */
  public int count(@Nullable Side side) {
    return sortedCount(side) + added[list(side)].length;
  }

  /** Returns the vertex of a side that {@code rank} others come before. */
  public int vertex(@Nullable Side side, int rank) {
    return rank >= sortedCount(side)
        ? added[list(side)][rank - sortedCount(side)]
        : order.get(side == Side.RIGHT ? sortedCount(Side.LEFT) + rank : rank);
  }

  private int sortedCount(@Nullable Side side) {
    return sides == null || side == null ? (int) order.length() : sides.size(side);
  }

  private int list(@Nullable Side side) {
    return sides == null || side == null ? 0 : side == Side.LEFT ? 1 : 2;
  }

  private int key(Profiles profiles, int vertex, int highest) {
    Side side = sides == null ? Side.LEFT : sides.of(vertex);
    int group = side == Side.LEFT ? 0 : side == Side.RIGHT ? 1 : 2;
    return group * (highest + 1) + highest - inDegree(profiles, vertex);
  }

  private static int inDegree(Profiles profiles, int vertex) {
    return Math.round(profiles.get(vertex, Profiles.IN_DEGREE));
  }
}
