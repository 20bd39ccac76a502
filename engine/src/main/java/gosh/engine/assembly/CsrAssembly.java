package gosh.engine.assembly;

import gosh.engine.assembly.EdgeBucketer.Direction;
import gosh.engine.graph.Graph;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.ResidentWatch;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.Arrays;

/**
 * Turns numbered edges into compressed sparse rows.
 *
 * <p>Writing each arc straight to its row would miss the cache every time. So edges are distributed
 * into {@link Buckets}, each bucket is sorted within the cache, and only then is an undirected edge
 * doubled. Every step keeps the order of the input, so that duplicate weights add up alike on any
 * number of threads.
 *
 * <p>If the buckets do not fit in memory at once, they are taken in batches. Each batch reads all
 * edges in order, and appends its rows to the graph. It cannot look at another's arcs, so an
 * undirected edge is then doubled at the start.
 */
final class CsrAssembly {
  private static final int TASKS_A_THREAD = 4;

  private final EdgeBlocks edges;
  private final Buckets buckets;
  private final boolean directed;
  private final Workers workers;
  private final Direction direction;
  private final int blocksATask;
  private final EdgeBucketer[] bucketers;

  // For each task and bucket the number of its arcs, and later where the next of them goes.
  private final long[][] cursors;

  // Where each bucket's arcs start: as they come, and in the graph.
  private final long[] starts;
  private final long[] firstArcs;

  // For each bucket, what BucketSorter returned.
  private final long[][] tiles;

  @FunctionalInterface
  private interface Step {
    void take(int worker, int item);
  }

  CsrAssembly(EdgeBlocks edges, int vertexCount, boolean directed, Workers workers) {
    this.edges = edges;
    this.buckets = Buckets.of(vertexCount, edges.size());
    this.directed = directed;
    this.workers = workers;
    Direction undirected = fits(edges.size()) ? Direction.FROM_SMALLER_END : Direction.BOTH_WAYS;
    this.direction = directed ? Direction.AS_GIVEN : undirected;
    int blocks = edges.blockCount();
    this.blocksATask = Math.ceilDiv(Math.max(blocks, 1), TASKS_A_THREAD * workers.threads());
    this.cursors = new long[Math.ceilDiv(blocks, blocksATask)][buckets.count()];
    this.bucketers = new EdgeBucketer[Math.min(cursors.length, workers.threads())];
    Arrays.setAll(bucketers, _ -> new EdgeBucketer(edges, buckets, direction));
    this.starts = new long[buckets.count() + 1];
    this.firstArcs = new long[buckets.count() + 1];
    this.tiles = new long[buckets.count()][];
  }

  /** Returns the graph, and frees the edges as soon as all are in their buckets. */
  Graph run() {
    count();
    int count = buckets.count();
    long mostArcs = starts[count] * (direction == Direction.FROM_SMALLER_END ? 2 : 1);
    Arena owner = workers.space().inOrder(mostArcs * (edges.isWeighted() ? 8 : 4));
    try {
      Graph rows = null;
      int first = 0;
      do {
        int end = endOfBatch(first);
        long size = starts[end] - starts[first];
        // Only a single bucket can be too large, as that of a hub may be.
        try (Arena scratch = fits(size) ? workers.space().arena() : workers.space().inFiles()) {
          Arcs arcs = Arcs.allocate(scratch, size, edges.isWeighted());
          distribute(first, end, arcs);
          if (end == count) {
            edges.close();
          }
          sort(first, end, arcs);
          rows = rows != null ? rows : allocate(end == count ? firstArcs[end] : mostArcs, owner);
          fill(first, end, arcs, rows);
        }
        first = end;
      } while (first < count);
      rows.offsets().set(buckets.vertexCount(), firstArcs[count]);
      return trimmed(rows, owner);
    } catch (RuntimeException | Error e) {
      owner.close();
      throw e;
    }
  }

  /** Returns how many of the edges led from a vertex to itself. */
  long loops() {
    return edges.size() - starts[buckets.count()] / (direction == Direction.BOTH_WAYS ? 2 : 1);
  }

  /** Returns whether so many arcs fit in memory, with room to split a large bucket. */
  private boolean fits(long arcs) {
    return Arcs.bytes(arcs, edges.isWeighted()) <= workers.space().room() / 8 * 7;
  }

  private int endOfBatch(int first) {
    if (direction == Direction.FROM_SMALLER_END) {
      return buckets.count();
    }
    int end = Math.min(first + 1, buckets.count());
    while (end < buckets.count() && fits(starts[end + 1] - starts[first])) {
      end++;
    }
    return end;
  }

  private void count() {
    inRuns(
        edges.blockCount(),
        blocksATask,
        (worker, block) -> bucketers[worker].count(block, cursors[block / blocksATask]));
    for (int bucket = 0; bucket < buckets.count(); bucket++) {
      starts[bucket + 1] = starts[bucket];
      for (long[] task : cursors) {
        starts[bucket + 1] += task[bucket];
      }
    }
  }

  private void distribute(int first, int end, Arcs arcs) {
    long total = 0;
    for (int bucket = first; bucket < end; bucket++) {
      for (long[] task : cursors) {
        long count = task[bucket];
        task[bucket] = total;
        total += count;
      }
    }
    inRuns(
        edges.blockCount(),
        blocksATask,
        (worker, block) ->
            bucketers[worker].distribute(block, first, end, cursors[block / blocksATask], arcs));
  }

  /** Sorts a batch, and finds where its buckets' rows start in the graph. */
  private void sort(int first, int end, Arcs arcs) {
    BucketSorter[] sorters = new BucketSorter[Math.min(end - first, workers.threads())];
    Arrays.setAll(sorters, _ -> new BucketSorter(arcs, buckets, workers));
    inRuns(
        end - first,
        1,
        (worker, i) ->
            tiles[first + i] =
                sorters[worker].sort(
                    starts[first + i] - starts[first], starts[first + i + 1] - starts[first]));
    for (int bucket = first; bucket < end; bucket++) {
      addRowArcs(bucket, tiles[bucket]);
      firstArcs[bucket + 1] += firstArcs[bucket];
    }
  }

  /** Adds what a bucket's tiles give each bucket's rows, to the entry after that bucket's. */
  private void addRowArcs(int bucket, long[] own) {
    firstArcs[bucket + 1] += own[own.length - 1] - own[0];
    if (direction == Direction.FROM_SMALLER_END) {
      for (int other = bucket; other < own.length - 1; other++) {
        firstArcs[other + 1] += own[other + 1] - own[other];
      }
    }
  }

  private Graph allocate(long arcs, Arena owner) {
    return Graph.allocate(buckets.vertexCount(), arcs, edges.isWeighted(), directed, owner);
  }

  private void fill(int first, int end, Arcs arcs, Graph rows) {
    boolean doubles = direction == Direction.FROM_SMALLER_END;
    RowFiller[] fillers = new RowFiller[Math.min(end - first, workers.threads())];
    Arrays.setAll(fillers, _ -> new RowFiller(arcs, tiles, buckets, doubles, rows));
    inRuns(
        end - first,
        Math.ceilDiv(end - first + 1, 16 * workers.threads()),
        (worker, i) -> fillers[worker].fill(first + i, firstArcs[first + i]));
  }

  /** Returns the graph without the room that was kept for arcs which turned out to be repeats. */
  private Graph trimmed(Graph rows, Arena owner) {
    long bytes = rows.arcCount() * Integer.BYTES;
    Floats weights = rows.weights();
    return new Graph(
        rows.offsets(),
        new Ints(rows.targets().segment().asSlice(0, bytes)),
        weights == null ? null : new Floats(weights.segment().asSlice(0, bytes)),
        directed,
        owner);
  }

  /** Gives each worker runs of consecutive items, and polls before each item. */
  private void inRuns(int items, int run, Step step) {
    workers.forEach(
        items,
        run,
        (worker, from, to) -> {
          for (int item = (int) from; item < to; item++) {
            workers.checkCancelled();
            ResidentWatch.poll();
            step.take(worker, item);
          }
        });
  }
}
