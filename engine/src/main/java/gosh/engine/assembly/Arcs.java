package gosh.engine.assembly;

import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Longs;
import java.lang.foreign.Arena;

/**
 * Arcs off the heap. A key holds the target in its upper half and the source in its lower.
 *
 * @param weights empty in a graph without weights
 */
record Arcs(Longs keys, Floats weights) {
  static Arcs allocate(Arena owner, long count, boolean weighted) {
    return new Arcs(Longs.allocate(owner, count), Floats.allocate(owner, weighted ? count : 0));
  }

  static long bytes(long count, boolean weighted) {
    return count * (Long.BYTES + (weighted ? Float.BYTES : 0));
  }

  static long key(int source, int target) {
    return (long) target << Integer.SIZE | source;
  }

  boolean isWeighted() {
    return weights.length() > 0;
  }

  /** Appends arcs to a buffer that has room for them. */
  void read(long from, int count, ArcBuffer into) {
    keys.read(from, into.keys, into.size, count);
    if (into.weighted) {
      weights.read(from, into.weights, into.size, count);
    }
    into.size += count;
  }

  void write(long at, ArcBuffer source, int from, int count) {
    keys.write(at, source.keys, from, count);
    if (source.weighted) {
      weights.write(at, source.weights, from, count);
    }
  }
}
