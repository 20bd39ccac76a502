package gosh.spark.train;

import org.jspecify.annotations.Nullable;

/**
 * How much of a graph one task can take, which follows from its share of an executor's heap.
 *
 * @param rows the most vertices of a part
 * @param arcs the most arcs of a block
 */
record TaskRoom(long rows, long arcs) {
  // A task holds its own rows and twice as many guests', each in a few copies on their way.
  private static final int COPIES_OF_A_ROW = 16;
  private static final int BYTES_OF_AN_ARC = 256;

  /** Keeps every array, and every block of a shuffle, well below 2 GiB. */
  private static final long MOST_HEAP = 4L << 30;

  /** Smaller parts cost more in shuffles than they gain in speed. */
  private static final int WORTH_A_PART = 50_000;

  static TaskRoom of(long heap, int dimension) {
    long share = Math.min(heap, MOST_HEAP);
    return new TaskRoom(
        share / COPIES_OF_A_ROW / (Float.BYTES * (dimension + 16L)), share / BYTES_OF_AN_ARC);
  }

  boolean holds(Level level) {
    return level.vertices() <= rows && level.arcs() <= arcs;
  }

  /** Returns the number of parts, or refuses one that was asked for and is too low. */
  int parts(@Nullable Integer asked, long vertices, long edges, int cores) {
    int needed = (int) Math.max(Math.ceilDiv(vertices, rows), Math.ceilDiv(2 * edges, arcs));
    if (asked == null) {
      // A last wave of tasks that leaves cores idle takes as long as a full one.
      return needed > cores
          ? Math.ceilDiv(needed, cores) * cores
          : (int) Math.max(Math.max(needed, 2), Math.min(cores, vertices / WORTH_A_PART));
    } else if (asked < needed) {
      throw new IllegalArgumentException(
          "`parts` is %d, but with the executors' memory this graph needs at least %d"
              .formatted(asked, needed));
    }
    return asked;
  }
}
