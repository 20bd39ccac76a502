package gosh.engine.search;

import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The reach that a query's {@link Probes} need. That depends on the vectors, so it is measured
 * against the exact scan, for each metric and at two depths.
 *
 * @param table the reach by metric and then by depth, or 0 where it would be too long
 */
record ProbeTuning(Ints table, int clusters) {
  private static final int SHALLOW = 10;
  private static final int DEEP = 100;
  private static final int SAMPLE = 512;
  // Leaves room for the sample's error, so that the recall over all vertices stays above 0.95.
  private static final double RECALL = 0.965;

  // At each depth, a few queries come near the answer cheaply, and all of them settle it.
  private static final List<Trial> TRIALS =
      List.of(
          new Trial(SHALLOW, SAMPLE / 8, 0.93),
          new Trial(SHALLOW, SAMPLE, RECALL),
          new Trial(DEEP, SAMPLE / 8, 0.95),
          new Trial(DEEP, SAMPLE, RECALL));

  private record Trial(int k, int queries, double recall) {}

  static final int BYTES = 2 * Integer.BYTES * Metric.values().length;

  /** Fills the table. */
  void measure(Matrix matrix, InvertedFile file, Workers workers) {
    int[] vertices = new SplittableRandom(2).ints(SAMPLE, 0, matrix.rows()).toArray();
    for (Metric metric : Metric.values()) {
      Search all = new Search(Queries.ofVertices(vertices), DEEP, metric);
      float[] truth = ExactSearch.find(matrix, all, workers).scores();
      int reach = 1;
      for (Trial trial : TRIALS) {
        Queries sample = Queries.ofVertices(Arrays.copyOf(vertices, trial.queries));
        Search search = new Search(sample, trial.k, metric);
        while (reach <= limit(metric)
            && recall(ClusterScan.find(matrix, file, search, reach, workers), truth, search)
                < trial.recall) {
          reach += Math.max(1, reach / (reach < 32 ? 6 : 3));
        }
        table.set(slot(metric) + (trial.k == DEEP ? 1 : 0), reach <= limit(metric) ? reach : 0);
      }
    }
  }

  /** Returns the reach, or 0 if the exact scan should answer. */
  int reach(Metric metric, long depth) {
    int shallow = table.get(slot(metric));
    int deep = table.get(slot(metric) + 1);
    if (depth <= SHALLOW) {
      return shallow;
    }
    if (deep == 0) {
      return 0;
    }
    // Between the two depths, the need rises steeply at first.
    double share = Math.sqrt(Math.log10((double) depth / SHALLOW));
    double reach =
        depth > DEEP
            ? (double) deep * depth / DEEP
            : shallow * Math.pow((double) deep / shallow, share);
    return reach <= limit(metric) ? (int) Math.ceil(reach) : 0;
  }

  /** Returns the reach above which the exact scan is about as fast. */
  private int limit(Metric metric) {
    // By cosine, a query looks into fewer clusters than its reach.
    return clusters / (metric == Metric.COSINE ? 2 : 4);
  }

  private static long slot(Metric metric) {
    return switch (metric) {
      case COSINE -> 0;
      case DOT -> 2;
      case EUCLIDEAN -> 4;
    };
  }

  // Compares scores and not vertices, so that either of two equally near vertices counts.
  private static double recall(Rankings found, float[] truth, Search search) {
    int hits = 0;
    for (int i = 0; i < found.scores().length; i++) {
      float last = truth[i / search.k * DEEP + search.k - 1];
      if (search.metric.orient(found.scores()[i]) >= search.metric.orient(last)) {
        hits++;
      }
    }
    return (double) hits / found.scores().length;
  }
}
