package gosh.engine.link;

import gosh.engine.graph.Graph;
import gosh.engine.graph.Sides;
import gosh.engine.learn.Forest;
import gosh.engine.pair.LinkScorer;
import gosh.engine.pair.Pairs;
import gosh.kernels.parallel.Workers;
import java.util.function.Supplier;

/**
 * Scores pairs by a forest, unless the graph settles them: an edge is certain, and a loop or a pair
 * within one side is impossible.
 *
 * @param features how many values describe a pair
 * @param describers makes one describer for each thread
 */
record ForestScorer(Forest forest, int features, Graph graph, Supplier<Describer> describers)
    implements LinkScorer {
  private static final int CHUNK_PAIRS = 256;

  /** Returns the features of a pair, in an array that the next call may overwrite. */
  @FunctionalInterface
  interface Describer {
    float[] of(int source, int target);
  }

  @Override
  public float[] logOdds(Pairs pairs, Workers workers) {
    float[] result = new float[pairs.count()];
    Describer[] own = new Describer[workers.threads()];
    workers.forEach(
        result.length,
        CHUNK_PAIRS,
        (worker, from, to) -> {
          if (own[worker] == null) {
            own[worker] = describers.get();
          }
          score(pairs, (int) from, (int) to, own[worker], result);
        });
    return result;
  }

  private void score(Pairs pairs, int from, int to, Describer describer, float[] result) {
    Sides sides = graph.sides();
    float[][] columns = Forest.columns(features, to - from);
    for (int i = from; i < to; i++) {
      int source = pairs.source(i);
      int target = pairs.target(i);
      if (source == target || (sides != null && sides.keepApart(source, target))) {
        result[i] = Float.NEGATIVE_INFINITY;
      } else if (graph.hasArc(source, target)) {
        result[i] = Float.POSITIVE_INFINITY;
      } else {
        float[] values = describer.of(source, target);
        for (int feature = 0; feature < features; feature++) {
          columns[feature][i - from] = values[feature];
        }
      }
    }
    float[] predicted = forest.predict(columns, to - from);
    for (int i = from; i < to; i++) {
      result[i] += predicted[i - from];
    }
  }
}
