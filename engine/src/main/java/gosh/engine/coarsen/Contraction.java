package gosh.engine.coarsen;

import gosh.engine.graph.Graph;
import gosh.engine.graph.RowWindows;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Builds the graph of clusters: two are joined if any of their members are, by the sum of those
 * edges' weights if the graph has any.
 *
 * <p>A cluster's degree is not known beforehand, so each thread writes whole chunks of clusters to
 * wherever it finds room in a staging area, and the chunks are then copied into order.
 */
public final class Contraction {
  private static final int CHUNK = 256;
  private static final int BATCH = 2048;

  private final Ints parents;

  // Each cluster's members as a linked list of vertices plus 1, so that 0 ends it.
  private final Ints firstMembers;
  private final Ints nextMembers;

  private final Longs offsets;
  private final Ints stagedTargets;
  private final @Nullable Floats stagedWeights;
  private final long[] stagedChunks;
  private final Stager[] stagers;
  private long staged;

  private Contraction(
      Graph fine,
      Ints parents,
      Longs offsets,
      boolean weighted,
      int threads,
      Arena scratch,
      Arena staging) {
    int clusters = (int) offsets.length() - 1;
    this.parents = parents;
    this.offsets = offsets;
    this.firstMembers = Ints.allocate(scratch, clusters);
    this.nextMembers = Ints.allocate(scratch, fine.vertexCount());
    this.stagedTargets = Ints.allocate(staging, fine.arcCount());
    this.stagedWeights = weighted ? Floats.allocate(staging, fine.arcCount()) : null;
    this.stagedChunks = new long[Math.ceilDiv(clusters, CHUNK)];
    this.stagers = new Stager[threads];
    Arrays.setAll(stagers, _ -> new Stager(new ArcMerger(clusters, weighted)));
  }

  /** Returns the coarse graph, whose arrays {@code owner} holds. */
  static Graph contract(Graph fine, Ints parents, int clusters, Arena owner, Workers workers) {
    return contract(fine, parents, clusters, fine.isWeighted(), owner, workers);
  }

  /**
   * Likewise. With {@code weighted}, a coarse edge of a graph without weights counts the edges
   * behind it.
   */
  public static Graph contract(
      Graph fine, Ints parents, int clusters, boolean weighted, Arena owner, Workers workers) {
    try (Arena scratch = workers.space().atRandom();
        Arena staging = workers.space().briefly(fine.bytes())) {
      Longs offsets = Longs.allocate(owner, clusters + 1L);
      Contraction work =
          new Contraction(fine, parents, offsets, weighted, workers.threads(), scratch, staging);
      work.linkMembers();
      RowWindows.forEach(
          fine,
          work.stagedChunks.length,
          vertex -> parents.get(vertex) / CHUNK,
          workers,
          (rows, first, end) ->
              workers.forEach(
                  end - first,
                  1,
                  (worker, i, _) -> work.stagers[worker].stage(rows, first + (int) i)));
      offsets.accumulate();
      Ints targets = Ints.allocate(owner, offsets.get(clusters));
      Floats weights = weighted ? Floats.allocate(owner, targets.length()) : null;
      workers.forEach(clusters, CHUNK, (_, from, to) -> work.place(from, to, targets, weights));
      return new Graph(offsets, targets, weights, fine.isDirected(), owner);
    }
  }

  private void linkMembers() {
    for (int vertex = (int) parents.length() - 1; vertex >= 0; vertex--) {
      int cluster = parents.get(vertex);
      nextMembers.set(vertex, firstMembers.get(cluster));
      firstMembers.set(cluster, vertex + 1);
    }
  }

  private synchronized long reserve(int arcs) {
    staged += arcs;
    return staged - arcs;
  }

  private void place(long from, long to, Ints targets, @Nullable Floats weights) {
    long source = stagedChunks[(int) (from / CHUNK)] * Integer.BYTES;
    long start = offsets.get(from) * Integer.BYTES;
    long bytes = offsets.get(to) * Integer.BYTES - start;
    MemorySegment.copy(stagedTargets.segment(), source, targets.segment(), start, bytes);
    if (stagedWeights != null && weights != null) {
      MemorySegment.copy(stagedWeights.segment(), source, weights.segment(), start, bytes);
    }
  }

  /** One thread's arcs on their way. In a short loop for each step, their cache misses overlap. */
  private final class Stager {
    private final ArcMerger merger;
    private final long[] arcs = new long[BATCH];
    private final int[] targets = new int[BATCH];
    private int size;

    // For each cluster that ends within the batch, the index after its last arc.
    private final int[] ends = new int[CHUNK];
    private int endCount;

    // The cluster of the batch's first arc.
    private int merging;

    Stager(ArcMerger merger) {
      this.merger = merger;
    }

    /** Stages the arcs of a chunk of clusters, and leaves their degrees in the offsets. */
    void stage(Graph rows, int chunk) {
      merger.clear();
      merging = chunk * CHUNK;
      long end = Math.min((chunk + 1L) * CHUNK, firstMembers.length());
      for (int cluster = merging; cluster < end; cluster++) {
        for (int link = firstMembers.get(cluster); link != 0; link = nextMembers.get(link - 1)) {
          list(rows, link - 1);
        }
        ends[endCount++] = size;
      }
      flush(rows);
      long start = reserve(merger.size());
      stagedChunks[chunk] = start;
      merger.copyTo(stagedTargets, stagedWeights, start);
    }

    private void list(Graph rows, int member) {
      long first = rows.start(member);
      for (int i = 0, degree = rows.degree(member); i < degree; i++) {
        arcs[size++] = first + i;
        if (size == BATCH) {
          flush(rows);
        }
      }
    }

    private void flush(Graph rows) {
      rows.targets().gather(arcs, size, targets);
      parents.lookUp(targets, size);
      int from = 0;
      for (int i = 0; i < endCount; from = ends[i++]) {
        merge(rows, from, ends[i]);
        offsets.set(++merging, merger.endVertex());
      }
      merge(rows, from, size);
      size = 0;
      endCount = 0;
    }

    private void merge(Graph rows, int from, int to) {
      for (int i = from; i < to; i++) {
        if (targets[i] != merging) {
          merger.add(targets[i], rows.weight(arcs[i]));
        }
      }
    }
  }
}
