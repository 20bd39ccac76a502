package gosh.engine.search;

import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which vertices an answer may hold. Immutable. */
public final class VertexFilter {
  /** Allows every vertex. */
  public static final VertexFilter NONE = new VertexFilter(null, new int[0]);

  // Both are sorted and without repeats.
  private final int @Nullable [] candidates;
  private final int[] exclusions;
  private final @Nullable Sides sides;
  private final @Nullable Side side;

  /**
   * Creates a filter.
   *
   * @param candidates the only vertices that are allowed, or null for all
   * @param exclusions vertices that are never allowed, even if they are candidates
   */
  public VertexFilter(int @Nullable [] candidates, int[] exclusions) {
    this(candidates == null ? null : sortedSet(candidates), sortedSet(exclusions), null, null);
  }

  private VertexFilter(
      int @Nullable [] candidates, int[] exclusions, @Nullable Sides sides, @Nullable Side side) {
    this.candidates = candidates;
    this.exclusions = exclusions;
    this.sides = sides;
    this.side = side;
  }

  /** Returns a filter that also excludes every vertex that is not on one side. */
  public VertexFilter keptTo(Sides sides, Side side) {
    return new VertexFilter(candidates, exclusions, sides, side);
  }

  /** Returns a filter that also excludes some more vertices. */
  public VertexFilter without(int[] more) {
    return new VertexFilter(
        candidates,
        sortedSet(IntStream.concat(IntStream.of(exclusions), IntStream.of(more)).toArray()),
        sides,
        side);
  }

  /** Returns the candidates in ascending order, or null if there is no list. It is not a copy. */
  public int @Nullable [] candidates() {
    return candidates;
  }

  public boolean allows(int vertex) {
    return !excludes(vertex)
        && (candidates == null || Arrays.binarySearch(candidates, vertex) >= 0);
  }

  boolean excludes(int vertex) {
    return (sides != null && sides.of(vertex) != side)
        || Arrays.binarySearch(exclusions, vertex) >= 0;
  }

  /** Returns how far down a list of all vertices the {@code k} first allowed ones likely reach. */
  long depth(int k) {
    long depth = (long) k + exclusions.length;
    if (sides == null || side == null) {
      return depth;
    }
    double share = (double) sides.size(side) / (sides.size(Side.LEFT) + sides.size(Side.RIGHT));
    return (long) Math.min(Math.ceil(depth / share), Integer.MAX_VALUE);
  }

  /** Returns some vertices in ascending order, each once. */
  public static int[] sortedSet(int[] vertices) {
    int[] sorted = vertices.clone();
    Arrays.sort(sorted);
    int count = 0;
    for (int vertex : sorted) {
      if (count == 0 || sorted[count - 1] != vertex) {
        sorted[count++] = vertex;
      }
    }
    return Arrays.copyOf(sorted, count);
  }
}
