package gosh.engine.assembly;

import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.stream.IntStream;

/** Numbers integer ids in ascending order, and rewrites the edges in those numbers. */
final class Renumbering {
  private static final int BLOCKS_A_TASK = 2;
  private static final int MAX_BITMAP_ID = 1 << 28;

  private Renumbering() {}

  @FunctionalInterface
  private interface BlockRewrite {
    void apply(int[] ends, int count);
  }

  /** Returns whether a bit for each possible id takes little memory beside the edges. */
  static boolean suitsBitmap(int largestId, long edges) {
    return largestId < Math.min(MAX_BITMAP_ID, 64 * edges + 65_536);
  }

  /** Renumbers edges that hold the ids themselves: a vertex is the rank of its id's bit. */
  static VertexIds byBitmap(EdgeBlocks edges, int largestId, Workers workers) {
    long[] present = markIds(edges, largestId, workers);
    int[] ranks = new int[present.length];
    int size = 0;
    for (int word = 0; word < present.length; word++) {
      ranks[word] = size;
      size += Long.bitCount(present[word]);
    }
    if (size != largestId + 1) {
      rewrite(edges, workers, (ends, count) -> rank(ends, count, present, ranks));
    }
    VertexIds ids = VertexIds.allocateAscending(size, workers.space().inOrder(0));
    listIds(present, ids.integers());
    return ids;
  }

  /** Renumbers edges that hold the numbers of a table of integers. */
  static VertexIds bySorting(EdgeBlocks edges, IdTable table, Workers workers) {
    int size = table.size();
    VertexIds ids = VertexIds.allocateAscending(size, workers.space().atRandom());
    try (Arena scratch = workers.space().arena()) {
      for (int number = 0; number < size; number++) {
        ids.integers().set(number, table.integerId(number));
      }
      Ints numbers = Ints.allocate(scratch, size);
      IntStream.range(0, size).forEach(number -> numbers.set(number, number));
      StableSort.byKey(ids.integers(), numbers, size, scratch, workers);
      apply(edges, numbers.inverse(scratch), workers);
      return ids;
    } catch (RuntimeException | Error e) {
      ids.close();
      throw e;
    }
  }

  /** Replaces each vertex of the edges with its entry in {@code numbers}. */
  static void apply(EdgeBlocks edges, Ints numbers, Workers workers) {
    rewrite(
        edges,
        workers,
        (ends, count) -> {
          for (int i = 0; i < count; i++) {
            ends[i] = numbers.get(ends[i]);
          }
        });
  }

  private static long[] markIds(EdgeBlocks edges, int largestId, Workers workers) {
    int words = largestId / Long.SIZE + 1;
    // Each thread marks a bitmap of its own, so that none needs an atomic write.
    int threads = Math.clamp(MAX_BITMAP_ID / (largestId + 1), 1, workers.threads());
    long[][] bitmaps = new long[threads][words];
    int[][] buffers = new int[threads][2 * EdgeBlocks.BLOCK_EDGES];
    workers
        .withThreads(threads)
        .forEach(
            edges.blockCount(),
            1,
            (worker, block, _) ->
                mark(
                    buffers[worker],
                    edges.readEnds((int) block, buffers[worker]),
                    bitmaps[worker]));
    for (int worker = 1; worker < threads; worker++) {
      for (int word = 0; word < words; word++) {
        bitmaps[0][word] |= bitmaps[worker][word];
      }
    }
    return bitmaps[0];
  }

  private static void mark(int[] ends, int count, long[] present) {
    for (int i = 0; i < count; i++) {
      present[ends[i] >>> 6] |= 1L << ends[i];
    }
  }

  private static void rank(int[] ends, int count, long[] present, int[] ranks) {
    for (int i = 0; i < count; i++) {
      int id = ends[i];
      ends[i] = ranks[id >>> 6] + Long.bitCount(present[id >>> 6] & ((1L << id) - 1));
    }
  }

  private static void listIds(long[] present, Longs ids) {
    long[] buffer = new long[8192];
    long written = 0;
    int count = 0;
    for (int word = 0; word < present.length; word++) {
      count = listWord(present[word], (long) word * Long.SIZE, buffer, count);
      if (count > buffer.length - Long.SIZE || word == present.length - 1) {
        ids.write(written, buffer, 0, count);
        written += count;
        count = 0;
      }
    }
  }

  private static int listWord(long word, long firstId, long[] ids, int at) {
    int end = at;
    for (long bits = word; bits != 0; bits &= bits - 1) {
      ids[end++] = firstId + Long.numberOfTrailingZeros(bits);
    }
    return end;
  }

  private static void rewrite(EdgeBlocks edges, Workers workers, BlockRewrite rewrite) {
    int[][] buffers = new int[workers.threads()][2 * EdgeBlocks.BLOCK_EDGES];
    workers.forEach(
        edges.blockCount(),
        BLOCKS_A_TASK,
        (worker, from, to) -> {
          for (int block = (int) from; block < to; block++) {
            int count = edges.readEnds(block, buffers[worker]);
            rewrite.apply(buffers[worker], count);
            edges.writeEnds(block, buffers[worker], count);
          }
        });
  }
}
