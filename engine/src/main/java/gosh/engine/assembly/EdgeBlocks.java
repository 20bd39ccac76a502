package gosh.engine.assembly;

import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.memory.Space;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A growing list of edges off the heap, read and written a block at a time. Loops over arrays run
 * at speed long before the compiler has dealt with loops over segments.
 */
final class EdgeBlocks implements AutoCloseable {
  static final int BLOCK_EDGES = 1 << 16;

  private static final long EDGE_BYTES = 2 * Integer.BYTES;
  private static final int SLAB_BLOCKS = 64;

  private final Arena owner;
  private final List<Ints> endBlocks = new ArrayList<>();
  private final List<Floats> weightBlocks = new ArrayList<>();
  private long size;
  private boolean weighted;

  /** What an edge weighs that came without a weight, among others that have one. */
  float missingWeight = 1;

  EdgeBlocks(Space space) {
    this.owner = space.inOrder(0);
  }

  long size() {
    return size;
  }

  int blockCount() {
    return (int) Math.ceilDiv(size, BLOCK_EDGES);
  }

  boolean isWeighted() {
    return weighted;
  }

  void append(EdgeBatch batch) {
    weighted |= batch.weighted;
    for (int done = 0; done < batch.size; ) {
      int block = (int) (size / BLOCK_EDGES);
      long at = size % BLOCK_EDGES;
      int count = (int) Math.min(batch.size - done, BLOCK_EDGES - at);
      reserve(endBlocks, block, EDGE_BYTES, Ints::new)
          .write(2 * at, batch.ends, 2 * done, 2 * count);
      if (batch.weighted) {
        reserve(weightBlocks, block, Float.BYTES, Floats::new)
            .write(at, batch.weights, done, count);
      }
      done += count;
      size += count;
    }
  }

  /** Copies a block's ends, two an edge, and returns how many they are. */
  int readEnds(int block, int[] ends) {
    int count = 2 * (int) Math.min(BLOCK_EDGES, size - (long) block * BLOCK_EDGES);
    endBlocks.get(block).read(0, ends, 0, count);
    return count;
  }

  /** Returns an edge's source for 0, and its target for 1. */
  int end(int edge, int which) {
    return endBlocks.get(edge / BLOCK_EDGES).get(2L * (edge % BLOCK_EDGES) + which);
  }

  float weight(int edge) {
    float given =
        edge / BLOCK_EDGES < weightBlocks.size()
            ? weightBlocks.get(edge / BLOCK_EDGES).get(edge % BLOCK_EDGES)
            : 0;
    return given == 0 ? missingWeight : given;
  }

  void writeEnds(int block, int[] ends, int count) {
    endBlocks.get(block).write(0, ends, 0, count);
  }

  /** Copies a block's weights. */
  void readWeights(int block, float[] weights) {
    if (block >= weightBlocks.size()) {
      Arrays.fill(weights, missingWeight);
      return;
    }
    weightBlocks.get(block).read(0, weights, 0, BLOCK_EDGES);
    for (int i = 0; i < BLOCK_EDGES; i++) {
      weights[i] = weights[i] == 0 ? missingWeight : weights[i];
    }
  }

  /**
   * Returns about a block's worth of the weights that were given, from all over, in order of size.
   */
  double[] sampleWeights() {
    return weightBlocks.stream()
        .flatMapToDouble(
            block ->
                IntStream.iterate(0, at -> at < BLOCK_EDGES, at -> at + weightBlocks.size())
                    .mapToDouble(block::get))
        .filter(weight -> weight > 0)
        .sorted()
        .toArray();
  }

  void keepWeights(boolean keep) {
    weighted = keep && !weightBlocks.isEmpty();
  }

  /** Adds each edge once more, the other way round. */
  void mirror() {
    EdgeBatch batch = new EdgeBatch();
    batch.ends = new int[2 * BLOCK_EDGES];
    batch.weights = new float[BLOCK_EDGES];
    for (long done = 0, all = size; done < all; done += BLOCK_EDGES) {
      int block = (int) (done / BLOCK_EDGES);
      int[] ends = new int[readEnds(block, batch.ends)];
      batch.weighted = block < weightBlocks.size();
      if (batch.weighted) {
        weightBlocks.get(block).read(0, batch.weights, 0, BLOCK_EDGES);
      }
      Arrays.setAll(ends, at -> batch.ends[at ^ 1]);
      System.arraycopy(ends, 0, batch.ends, 0, ends.length);
      batch.size = (int) Math.min(BLOCK_EDGES, all - done);
      append(batch);
    }
  }

  /** Returns up to so many edges from the first block, without loops. */
  List<BuiltGraph.Edge> firstEdges(int count) {
    List<BuiltGraph.Edge> first = new ArrayList<>();
    for (long edge = 0; edge < Math.min(size, BLOCK_EDGES) && first.size() < count; edge++) {
      int source = endBlocks.getFirst().get(2 * edge);
      int target = endBlocks.getFirst().get(2 * edge + 1);
      if (source != target) {
        first.add(new BuiltGraph.Edge(source, target));
      }
    }
    return first;
  }

  @Override
  public void close() {
    if (owner.scope().isAlive()) {
      owner.close();
    }
  }

  private <T> T reserve(
      List<T> blocks, int block, long edgeBytes, Function<MemorySegment, T> view) {
    long blockBytes = BLOCK_EDGES * edgeBytes;
    while (block >= blocks.size()) {
      // A slab may be a file, and a process can map only so many.
      int count = Math.clamp(blocks.size(), 1, Math.max(SLAB_BLOCKS, blocks.size() / 16));
      MemorySegment slab = NativeMemory.allocate(owner, count * blockBytes);
      for (int i = 0; i < count; i++) {
        blocks.add(view.apply(slab.asSlice(i * blockBytes, blockBytes)));
      }
    }
    return blocks.get(block);
  }
}
