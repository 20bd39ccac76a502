package gosh.engine.train;

import gosh.engine.graph.Graph;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Longs;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.util.Arrays;

/**
 * Makes the graph that a level's walks and its {@link Blending} use: in memory, numbered by {@link
 * ClusterOrder}, and if need be thinned to a sample of its arcs. Its rows are not sorted, and may
 * hold an arc twice.
 *
 * <p>Thinning keeps the same share of every vertex's arcs, but spares vertices with few, each of
 * which tells much. They are taken at even steps through the row from a random start, by weight if
 * there are any, so a step from a vertex leads to each neighbour as often as in the whole graph, on
 * average. The whole graph is only read in order, so it may be a file.
 */
final class WalkGraph {
  /** No vertex is thinned below this many arcs, if there is room for that. */
  static final int USUALLY_KEPT = 16;

  /** Nor ever below this many. */
  static final int LEAST_KEPT = 8;

  private static final int CHUNK = 2048;
  private static final int BATCH = 1024;

  private final Graph graph;
  private final ClusterOrder order;
  private final long seed;
  private int least;
  private double share;

  private WalkGraph(Graph graph, ClusterOrder order, long seed) {
    this.graph = graph;
    this.order = order;
    this.seed = seed;
  }

  /**
   * Returns a graph that the caller closes.
   *
   * @param mostArcs is exceeded only for the sake of {@link #LEAST_KEPT}
   */
  static Graph of(Graph graph, ClusterOrder order, long mostArcs, long seed, Workers workers) {
    if (order.isIdentity() && graph.arcCount() <= mostArcs) {
      return new Graph(
          graph.offsets(),
          graph.targets(),
          graph.weights(),
          graph.isDirected(),
          workers.space().arena());
    }
    WalkGraph work = new WalkGraph(graph, order, seed);
    long arcs = work.thinTo(mostArcs, USUALLY_KEPT);
    Graph walks =
        Graph.allocate(
            graph.vertexCount(),
            arcs <= mostArcs ? arcs : work.thinTo(mostArcs, LEAST_KEPT),
            graph.isWeighted(),
            graph.isDirected(),
            workers.space().arena());
    try {
      work.fill(walks, workers);
      return walks;
    } catch (RuntimeException | Error e) {
      walks.close();
      throw e;
    }
  }

  /** Lowers the share until the arcs are few enough, and returns how many they are. */
  private long thinTo(long mostArcs, int leastKept) {
    least = leastKept;
    share = 1;
    long arcs = graph.arcCount();
    for (long scaling = arcs; arcs > mostArcs && scaling > 0; ) {
      // Newton's method, aimed a little low: only the rows above the least shrink with the share.
      share = Math.max(0, share - 1.01 * (double) (arcs - mostArcs + 1) / (double) scaling);
      arcs = 0;
      scaling = 0;
      for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
        int degree = graph.degree(vertex);
        arcs += kept(degree);
        scaling += kept(degree) > least ? degree : 0;
      }
    }
    return arcs;
  }

  private int kept(int degree) {
    return Math.max(Math.min(degree, least), (int) (share * degree));
  }

  private void fill(Graph walks, Workers workers) {
    Longs offsets = walks.offsets();
    workers.forEach(
        graph.vertexCount(),
        CHUNK,
        (_, from, to) -> {
          for (int vertex = (int) from; vertex < to; vertex++) {
            offsets.set(order.positionOf(vertex) + 1L, kept(graph.degree(vertex)));
          }
        });
    offsets.accumulate();
    Batch[] batches = new Batch[workers.threads()];
    Arrays.setAll(batches, _ -> new Batch(walks));
    workers.forEach(
        graph.vertexCount(),
        CHUNK,
        (worker, from, to) -> batches[worker].copyRows((int) from, (int) to));
  }

  /** One thread's arcs on their way. In a short loop for each step, their cache misses overlap. */
  private final class Batch {
    private final Graph walks;
    private final int[] positions = new int[CHUNK];
    private final long[] starts = new long[CHUNK];
    private final long[] ends = new long[CHUNK];
    private final long[] from = new long[BATCH];
    private final long[] to = new long[BATCH];
    private final int[] targets = new int[BATCH];
    private int size;

    Batch(Graph walks) {
      this.walks = walks;
    }

    void copyRows(int first, int end) {
      for (int vertex = first; vertex < end; vertex++) {
        positions[vertex - first] = order.positionOf(vertex);
      }
      walks.offsets().gatherPairs(positions, end - first, starts, ends);
      Floats weights = walks.weights();
      for (int vertex = first; vertex < end; vertex++) {
        long start = starts[vertex - first];
        int count = (int) (ends[vertex - first] - start);
        if (weights == null) {
          pickEvenly(vertex, start, count);
        } else if (count == graph.degree(vertex)) {
          pickEvenly(vertex, start, count);
          for (int i = 0; i < count; i++) {
            weights.set(start + i, graph.weight(graph.start(vertex) + i));
          }
        } else {
          pickByWeight(vertex, start, count, weights);
        }
      }
      flush();
    }

    /** Steps through a row in numbers with 32 bits after the point. */
    private void pickEvenly(int vertex, long start, int count) {
      long first = graph.start(vertex);
      long step = ((long) graph.degree(vertex) << Integer.SIZE) / Math.max(count, 1);
      long at = (SplitMix.at(seed, vertex) >>> 1) % Math.max(step, 1);
      for (int i = 0; i < count; i++, at += step) {
        add(first + (at >>> Integer.SIZE), start + i);
      }
    }

    /** A heavy arc is picked several times, so all picks weigh the same. */
    private void pickByWeight(int vertex, long start, int count, Floats weights) {
      long last = graph.end(vertex) - 1;
      double total = 0;
      for (long arc = graph.start(vertex); arc <= last; arc++) {
        total += graph.weight(arc);
      }
      double offset = SplitMix.fraction(SplitMix.at(seed, vertex));
      long arc = graph.start(vertex);
      double passed = graph.weight(arc);
      for (int i = 0; i < count; i++) {
        while (arc < last && passed <= (i + offset) * total / count) {
          passed += graph.weight(++arc);
        }
        add(arc, start + i);
        weights.set(start + i, 1);
      }
    }

    private void add(long arc, long place) {
      from[size] = arc;
      to[size++] = place;
      if (size == BATCH) {
        flush();
      }
    }

    private void flush() {
      graph.targets().gather(from, size, targets);
      order.toPositions(targets, size);
      walks.targets().scatter(to, size, targets);
      size = 0;
    }
  }
}
