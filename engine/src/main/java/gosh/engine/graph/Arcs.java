package gosh.engine.graph;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Longs;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * Arcs off the heap. A key holds the target in its upper half and the source in its lower.
 *
 * @param weights empty in a graph without weights
 */
record Arcs(Longs keys, Floats weights) {
  static Arcs allocate(Arena owner, long count, boolean weighted) {
    return new Arcs(Longs.allocate(owner, count), Floats.allocate(owner, weighted ? count : 0));
  }

  static long key(int source, int target) {
    return (long) target << Integer.SIZE | source;
  }

  boolean isWeighted() {
    return weights.length() > 0;
  }

  /** Appends arcs to a buffer that has room for them. */
  void read(long from, int count, ArcBuffer into) {
    MemorySegment.copy(
        keys.segment(), JAVA_LONG_UNALIGNED, from * Long.BYTES, into.keys, into.size, count);
    if (into.weighted) {
      long at = from * Float.BYTES;
      MemorySegment.copy(
          weights.segment(), JAVA_FLOAT_UNALIGNED, at, into.weights, into.size, count);
    }
    into.size += count;
  }

  void write(long at, ArcBuffer source, int from, int count) {
    MemorySegment.copy(
        source.keys, from, keys.segment(), JAVA_LONG_UNALIGNED, at * Long.BYTES, count);
    if (source.weighted) {
      MemorySegment.copy(
          source.weights, from, weights.segment(), JAVA_FLOAT_UNALIGNED, at * Float.BYTES, count);
    }
  }
}
