package gosh.engine.assembly;

import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Ints;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;

/**
 * Gives their ids to vertices that have been numbered by ascending {@linkplain EdgeBatch#sidedKey
 * keys}.
 */
final class SidedKeys {
  private SidedKeys() {}

  /** Renumbers the edges in order of first appearance, and returns ids with prefixes. */
  static VertexIds spell(EdgeBlocks edges, VertexIds keys, Workers workers) {
    try (Arena scratch = workers.space().atRandom()) {
      Ints order = byFirstAppearance(edges, keys.size(), scratch, workers);
      Ints numbers = Ints.allocate(scratch, keys.size());
      byte[] id = new byte[VertexIds.MAX_ID_BYTES];
      long textBytes = 0;
      for (int vertex = 0; vertex < keys.size(); vertex++) {
        numbers.set(order.get(vertex), vertex);
        textBytes += EdgeBatch.spell(keys.integerId(vertex), id);
      }
      Renumbering.apply(edges, numbers, workers);
      VertexIds ids =
          VertexIds.allocateText(
              keys.size(),
              Fingerprints.SEED,
              VertexIds.slotsFor(keys.size()),
              textBytes,
              workers.space().inOrder(0));
      for (int vertex = 0; vertex < keys.size(); vertex++) {
        order.set(vertex, (int) keys.integerId(order.get(vertex)));
      }
      ids.index().fill(keys.size(), vertex -> EdgeBatch.spell(order.get(vertex), id), id);
      return ids;
    }
  }

  /**
   * Renumbers the edges so that an integer is one vertex whatever its side, and returns the
   * integers.
   */
  static VertexIds join(EdgeBlocks edges, VertexIds keys, Workers workers) {
    int size = keys.size() - Overlap.ofKeys(keys).shared();
    try (Arena scratch = workers.space().atRandom()) {
      Ints numbers = Ints.allocate(scratch, keys.size());
      for (int vertex = 1; vertex < keys.size(); vertex++) {
        boolean same = keys.integerId(vertex) >> 1 == keys.integerId(vertex - 1) >> 1;
        numbers.set(vertex, numbers.get(vertex - 1L) + (same ? 0 : 1));
      }
      if (size < keys.size()) {
        Renumbering.apply(edges, numbers, workers);
      }
      VertexIds ids = VertexIds.allocateAscending(size, workers.space().inOrder(0));
      for (int vertex = 0; vertex < keys.size(); vertex++) {
        ids.integers().set(numbers.get(vertex), keys.integerId(vertex) >> 1);
      }
      return ids;
    }
  }

  private static Ints byFirstAppearance(
      EdgeBlocks edges, int vertices, Arena owner, Workers workers) {
    Ints order = Ints.allocate(owner, vertices);
    long[] seen = new long[vertices / Long.SIZE + 1];
    int[] ends = new int[2 * EdgeBlocks.BLOCK_EDGES];
    for (int block = 0, found = 0; found < vertices; block++) {
      workers.checkCancelled();
      int fresh = keepUnseen(ends, edges.readEnds(block, ends), seen);
      order.write(found, ends, 0, fresh);
      found += fresh;
    }
    return order;
  }

  /**
   * Moves the ends that are seen for the first time to the front, and returns how many they are.
   */
  private static int keepUnseen(int[] ends, int count, long[] seen) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int end = ends[i];
      long word = seen[end >>> 6];
      ends[kept] = end;
      kept += (int) (~word >>> end) & 1;
      seen[end >>> 6] = word | 1L << end;
    }
    return kept;
  }
}
