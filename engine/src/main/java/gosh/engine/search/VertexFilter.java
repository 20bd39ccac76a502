package gosh.engine.search;

import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which vertices an answer may hold. Immutable. */
public final class VertexFilter {
  /** Allows every vertex. */
  public static final VertexFilter NONE = new VertexFilter(null, new int[0]);

  /**
   * The only vertices that are allowed. What is worked out from them is kept for the next query.
   */
  private static final class Chosen {
    final int[] sorted;

    // Null unless they come from a condition, and so may be very many.
    final @Nullable BitSet members;
    volatile int @Nullable [] ranked;

    Chosen(int[] sorted, @Nullable BitSet members) {
      this.sorted = sorted;
      this.members = members;
    }
  }

  private final @Nullable Chosen chosen;

  // Sorted, and without repeats.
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
    this(
        candidates == null ? null : new Chosen(sortedSet(candidates), null),
        sortedSet(exclusions),
        null,
        null);
  }

  private VertexFilter(
      @Nullable Chosen chosen, int[] exclusions, @Nullable Sides sides, @Nullable Side side) {
    this.chosen = chosen;
    this.exclusions = exclusions;
    this.sides = sides;
    this.side = side;
  }

  /**
   * Returns a filter whose candidates are those that meet a condition. Unlike a list, they let the
   * index answer.
   */
  public static VertexFilter matching(BitSet members) {
    return new VertexFilter(
        new Chosen(members.stream().toArray(), members), new int[0], null, null);
  }

  /** Returns a filter that also excludes every vertex that is not on one side. */
  public VertexFilter keptTo(Sides sides, Side side) {
    return new VertexFilter(chosen, exclusions, sides, side);
  }

  /** Returns a filter that also excludes some more vertices. */
  public VertexFilter without(int[] more) {
    return new VertexFilter(
        chosen,
        sortedSet(IntStream.concat(IntStream.of(exclusions), IntStream.of(more)).toArray()),
        sides,
        side);
  }

  /** Returns the candidates in ascending order, or null if there is no list. It is not a copy. */
  public int @Nullable [] candidates() {
    return chosen == null ? null : chosen.sorted;
  }

  /**
   * Returns the candidates with the highest keys first, or null. The keys are asked for once, and
   * are not below 0.
   */
  public int @Nullable [] ranked(IntToDoubleFunction key) {
    if (chosen != null && chosen.ranked == null) {
      // The upper half of a long sorts, and the lower half is the vertex.
      chosen.ranked =
          Arrays.stream(chosen.sorted)
              .mapToLong(
                  vertex ->
                      (long) -Float.floatToIntBits((float) key.applyAsDouble(vertex)) << 32
                          | vertex)
              .sorted()
              .mapToInt(both -> (int) both)
              .toArray();
    }
    return chosen == null ? null : chosen.ranked;
  }

  public boolean allows(int vertex) {
    return !excludes(vertex)
        && (chosen == null
            || chosen.members != null
            || Arrays.binarySearch(chosen.sorted, vertex) >= 0);
  }

  /** Returns whether the candidates are a caller's own list. */
  boolean isList() {
    return chosen != null && chosen.members == null;
  }

  boolean excludes(int vertex) {
    return (chosen != null && chosen.members != null && !chosen.members.get(vertex))
        || (sides != null && sides.of(vertex) != side)
        || Arrays.binarySearch(exclusions, vertex) >= 0;
  }

  /**
   * Returns how far down a list of so many vertices the {@code k} first allowed ones likely reach.
   */
  long depth(int k, int vertices) {
    double share = chosen == null ? 1 : (double) chosen.sorted.length / vertices;
    if (sides != null && side != null) {
      share =
          Math.min(
              share, (double) sides.size(side) / (sides.size(Side.LEFT) + sides.size(Side.RIGHT)));
    }
    return (long) Math.min(Math.ceil(((double) k + exclusions.length) / share), Integer.MAX_VALUE);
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
