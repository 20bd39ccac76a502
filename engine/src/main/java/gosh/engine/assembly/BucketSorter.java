package gosh.engine.assembly;

import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;

/** Sorts buckets of arcs by key and merges their duplicates, in place and on one thread. */
final class BucketSorter {
  /** A larger bucket, as a hub makes, is split off the heap first. */
  static final int MAX_HEAP_ARCS = 1 << 19;

  private static final int SPLIT_BITS = 6;

  private final Arcs home;
  private final Buckets buckets;
  private final Workers workers;
  private final ArcBuffer buffer;
  private long[] tiles = new long[0];
  private long end;

  BucketSorter(Arcs home, Buckets buckets, Workers workers) {
    this.home = home;
    this.buckets = buckets;
    this.workers = workers;
    this.buffer = new ArcBuffer(home.isWeighted());
  }

  /**
   * Sorts the bucket at {@code [from, to)}. Returns where the distinct arcs into each bucket start,
   * and then where the last of them end.
   */
  long[] sort(long from, long to) {
    tiles = new long[buckets.count() + 1];
    tiles[0] = from;
    end = from;
    sort(home, from, to, Integer.SIZE + buckets.vertexBits());
    for (int tile = 1; tile < tiles.length; tile++) {
      tiles[tile] = Math.max(tiles[tile], tiles[tile - 1]);
    }
    return tiles;
  }

  /** Sorts and emits arcs whose keys differ only in their lowest {@code bits}. */
  private void sort(Arcs arcs, long from, long to, int bits) {
    if (to == from) {
      return;
    }
    if (bits == 0) {
      readAsOne(arcs, from, to);
    } else if (to - from <= MAX_HEAP_ARCS) {
      buffer.reset((int) (to - from));
      arcs.read(from, (int) (to - from), buffer);
      buffer.sort(0, buckets.rowBits());
      buffer.sort(Integer.SIZE, bits);
    } else {
      split(arcs, from, to, bits);
      return;
    }
    emit();
  }

  private void readAsOne(Arcs arcs, long from, long to) {
    buffer.reset(1);
    arcs.read(from, 1, buffer);
    if (buffer.weighted) {
      double sum = 0;
      for (long arc = from; arc < to; arc++) {
        sum += arcs.weights().get(arc);
      }
      buffer.weights[0] = (float) Math.min(sum, Float.MAX_VALUE);
    }
  }

  private void split(Arcs arcs, long from, long to, int bits) {
    workers.checkCancelled();
    int shift = Math.max(bits - SPLIT_BITS, 0);
    int parts = 1 << (bits - shift);
    long[] next = new long[parts + 1];
    for (long arc = from; arc < to; arc++) {
      next[((int) (arcs.keys().get(arc) >>> shift) & (parts - 1)) + 1]++;
    }
    for (int part = 0; part < parts; part++) {
      if (next[part + 1] == to - from) {
        sort(arcs, from, to, shift);
        return;
      }
      next[part + 1] += next[part];
    }
    try (Arena scratch = workers.space().briefly(Arcs.bytes(to - from, buffer.weighted))) {
      Arcs moved = Arcs.allocate(scratch, to - from, buffer.weighted);
      for (long arc = from; arc < to; arc++) {
        long key = arcs.keys().get(arc);
        long at = next[(int) (key >>> shift) & (parts - 1)]++;
        moved.keys().set(at, key);
        if (buffer.weighted) {
          moved.weights().set(at, arcs.weights().get(arc));
        }
      }
      for (int part = 0; part < parts; part++) {
        sort(moved, part == 0 ? 0 : next[part - 1], next[part], shift);
      }
    }
  }

  private void emit() {
    if (buffer.weighted) {
      addUpWeights(buffer.keys, buffer.weights, buffer.size);
    }
    int count = dropDuplicates(buffer.keys, buffer.size, Integer.SIZE + buckets.rowBits());
    home.write(end, buffer, 0, count);
    end += count;
  }

  private static void addUpWeights(long[] keys, float[] weights, int size) {
    double sum = 0;
    for (int i = 0, count = 0; i < size; i++) {
      sum += weights[i];
      if (i + 1 == size || keys[i + 1] != keys[i]) {
        weights[count++] = (float) Math.min(sum, Float.MAX_VALUE);
        sum = 0;
      }
    }
  }

  /** Moves the distinct keys to the front, notes where their tiles end, and counts them. */
  private int dropDuplicates(long[] keys, int size, int tileShift) {
    int count = 0;
    long previous = -1;
    for (int i = 0; i < size; i++) {
      long key = keys[i];
      keys[count] = key;
      // Keys ascend, so the sign bit says without a branch whether this one is new.
      count += (int) ((previous - key) >>> 63);
      tiles[(int) (key >>> tileShift) + 1] = end + count;
      previous = key;
    }
    return count;
  }
}
