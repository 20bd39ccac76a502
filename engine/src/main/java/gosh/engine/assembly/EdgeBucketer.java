package gosh.engine.assembly;

/**
 * Distributes blocks of edges into the buckets of their sources, on one thread. Loops are dropped.
 */
final class EdgeBucketer {
  /** The arcs that an edge becomes. */
  enum Direction {
    AS_GIVEN,
    FROM_SMALLER_END,
    BOTH_WAYS
  }

  private final EdgeBlocks edges;
  private final Buckets buckets;
  private final boolean fromSmallerEnd;
  private final int arcsAnEdge;
  private final int[] ends;
  private final float[] weights;
  private final ArcBuffer buffer;

  EdgeBucketer(EdgeBlocks edges, Buckets buckets, Direction direction) {
    this.edges = edges;
    this.buckets = buckets;
    this.fromSmallerEnd = direction == Direction.FROM_SMALLER_END;
    this.arcsAnEdge = direction == Direction.BOTH_WAYS ? 2 : 1;
    this.ends = new int[2 * arcsAnEdge * EdgeBlocks.BLOCK_EDGES];
    this.weights = new float[edges.isWeighted() ? EdgeBlocks.BLOCK_EDGES : 0];
    this.buffer = new ArcBuffer(edges.isWeighted());
  }

  /** Adds a block's arcs to the counts of their buckets. */
  void count(int block, long[] counts) {
    count(ends, read(block), buckets.rowBits(), counts);
  }

  /**
   * Writes those of a block's arcs that belong in the buckets {@code first} up to {@code end} at
   * the cursors of their buckets, and moves those on.
   */
  void distribute(int block, int first, int end, long[] cursors, Arcs arcs) {
    int count = read(block);
    buffer.reset(count / 2);
    buffer.size = fillKeys(ends, count, first, end, buffer.keys);
    if (buffer.weighted) {
      edges.readWeights(block, weights);
      fillWeights(count, first, end, buffer.weights);
    }
    int rowBits = buckets.rowBits();
    int[] runEnds = buffer.sortByDigit(rowBits, buckets.vertexBits() - rowBits);
    for (int bucket = first, start = 0; bucket < end; start = runEnds[bucket++]) {
      int length = runEnds[bucket] - start;
      if (length > 0) {
        arcs.write(cursors[bucket], buffer, start, length);
        cursors[bucket] += length;
      }
    }
  }

  /** Puts the two ends of each of a block's arcs in {@code ends}, and returns how many they are. */
  private int read(int block) {
    int count = edges.readEnds(block, ends);
    if (arcsAnEdge == 2) {
      addReverses(ends, count);
    }
    return arcsAnEdge * count;
  }

  private static void addReverses(int[] ends, int count) {
    for (int i = count - 2; i >= 0; i -= 2) {
      int first = ends[i];
      int second = ends[i + 1];
      ends[2 * i] = first;
      ends[2 * i + 1] = second;
      ends[2 * i + 2] = second;
      ends[2 * i + 3] = first;
    }
  }

  private void count(int[] ends, int count, int rowBits, long[] counts) {
    for (int i = 0; i < count; i += 2) {
      counts[source(ends[i], ends[i + 1]) >>> rowBits] += isNoLoop(ends[i], ends[i + 1]);
    }
  }

  private int fillKeys(int[] ends, int count, int first, int end, long[] keys) {
    int size = 0;
    for (int i = 0; i < count; i += 2) {
      int source = source(ends[i], ends[i + 1]);
      keys[size] = Arcs.key(source, ends[i] ^ ends[i + 1] ^ source);
      size += isNoLoop(ends[i], ends[i + 1]) & isWithin(source, first, end);
    }
    return size;
  }

  private void fillWeights(int count, int first, int end, float[] arcWeights) {
    for (int i = 0, size = 0; i < count; i += 2) {
      arcWeights[size] = weights[i / (2 * arcsAnEdge)];
      size += isNoLoop(ends[i], ends[i + 1]) & isWithin(source(ends[i], ends[i + 1]), first, end);
    }
  }

  /** Which end is the smaller is anyone's guess, so this takes no branch on it. */
  private int source(int first, int second) {
    return fromSmallerEnd ? first + ((second - first) & ((second - first) >> 31)) : first;
  }

  private int isWithin(int source, int firstBucket, int endBucket) {
    int bucket = source >>> buckets.rowBits();
    return (~(bucket - firstBucket) & (bucket - endBucket)) >>> 31;
  }

  private static int isNoLoop(int first, int second) {
    return -(first ^ second) >>> 31;
  }
}
