package gosh.engine.assembly;

import gosh.engine.graph.Graph;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes the rows of one bucket after another from sorted arcs, on one thread.
 *
 * <p>A tile is the arcs from one bucket into one bucket. An undirected row takes its smaller
 * neighbours from the tiles that lead into its bucket, and then its larger ones from the bucket's
 * own arcs. Both come in ascending order, so nothing is left to sort.
 */
final class RowFiller {
  static final int MAX_STAGED = 1 << 20;

  private static final int WINDOW = 1 << 12;
  private static final int SOURCE = 0;
  private static final int TARGET = Integer.SIZE;

  private final Arcs arcs;
  private final long[][] tiles;
  private final Buckets buckets;
  private final boolean doubles;
  private final Longs offsets;
  private final Ints targets;
  private final @Nullable Floats weights;
  private final ArcBuffer window;
  private final long[] cursors;
  private int[] staged = new int[0];
  private long firstArc;
  private boolean counting;
  private boolean staging;

  /**
   * Prepares to fill the arrays of {@code rows}.
   *
   * @param tiles what {@link BucketSorter} returned for each bucket
   * @param doubles whether each arc stands for its reverse too
   */
  RowFiller(Arcs arcs, long[][] tiles, Buckets buckets, boolean doubles, Graph rows) {
    this.arcs = arcs;
    this.tiles = tiles;
    this.buckets = buckets;
    this.doubles = doubles;
    this.offsets = rows.offsets();
    this.targets = rows.targets();
    this.weights = rows.weights();
    this.window = new ArcBuffer(arcs.isWeighted());
    this.cursors = new long[1 << buckets.rowBits()];
  }

  /** Writes a bucket's offsets, and its arcs from {@code firstArc} on. */
  void fill(int bucket, long firstArc) {
    Arrays.fill(cursors, 0);
    counting = true;
    sweep(bucket);
    long count = degreesToOffsets(firstArc) - firstArc;
    offsets.write(buckets.firstVertex(bucket), cursors, 0, buckets.rows(bucket));
    counting = false;
    // Scattered writes cost far less on the heap, so all but a hub's rows are put together there.
    staging = count <= MAX_STAGED && !window.weighted;
    if (staging && count > staged.length) {
      staged = new int[(int) Math.min(2 * count, MAX_STAGED)];
    }
    this.firstArc = firstArc;
    sweep(bucket);
    if (staging) {
      targets.write(firstArc, staged, 0, (int) count);
    }
  }

  private void sweep(int bucket) {
    window.reset(WINDOW);
    for (int other = 0; doubles && other <= bucket; other++) {
      take(tiles[other][bucket], tiles[other][bucket + 1], TARGET);
    }
    drain(TARGET);
    take(tiles[bucket][0], tiles[bucket][tiles.length], SOURCE);
    drain(SOURCE);
  }

  /** Takes arcs, of which the half of the key at {@code rowShift} names the row. */
  private void take(long from, long to, int rowShift) {
    for (long at = from; at < to; ) {
      int count = (int) Math.min(to - at, WINDOW - window.size);
      arcs.read(at, count, window);
      at += count;
      if (window.size == WINDOW) {
        drain(rowShift);
      }
    }
  }

  private void drain(int rowShift) {
    if (counting) {
      count(window.keys, window.size, rowShift, cursors);
    } else if (staging) {
      stage(window.keys, window.size, rowShift, cursors, staged, firstArc);
    } else {
      place(window.keys, window.size, rowShift, cursors);
    }
    window.reset(WINDOW);
  }

  private static void count(long[] keys, int size, int rowShift, long[] degrees) {
    for (int i = 0; i < size; i++) {
      degrees[(int) (keys[i] >>> rowShift) & (degrees.length - 1)]++;
    }
  }

  private static void stage(
      long[] keys, int size, int rowShift, long[] next, int[] staged, long firstArc) {
    for (int i = 0; i < size; i++) {
      long at = next[(int) (keys[i] >>> rowShift) & (next.length - 1)]++;
      staged[(int) (at - firstArc)] = (int) (keys[i] >>> (Integer.SIZE - rowShift));
    }
  }

  private void place(long[] keys, int size, int rowShift, long[] next) {
    for (int i = 0; i < size; i++) {
      long at = next[(int) (keys[i] >>> rowShift) & (next.length - 1)]++;
      targets.set(at, (int) (keys[i] >>> (Integer.SIZE - rowShift)));
      if (weights != null) {
        weights.set(at, window.weights[i]);
      }
    }
  }

  private long degreesToOffsets(long firstArc) {
    long arc = firstArc;
    for (int row = 0; row < cursors.length; row++) {
      long degree = cursors[row];
      cursors[row] = arc;
      arc += degree;
    }
    return arc;
  }
}
