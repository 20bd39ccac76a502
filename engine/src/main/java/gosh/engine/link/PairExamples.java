package gosh.engine.link;

import gosh.engine.graph.Graph;
import gosh.engine.learn.Examples;
import gosh.engine.pair.PairSampler;
import gosh.engine.pair.Pairs;
import gosh.engine.signal.Evidence;
import gosh.kernels.parallel.Workers;

/** What the scorer learns from: hidden edges and as many non-edges, some random and some near. */
final class PairExamples {
  static final double NEAR_SHARE = 1 / 3.0;

  private static final int GROUP_PAIRS = 16;

  private PairExamples() {}

  /**
   * Describes up to so many hidden edges, and draws non-edges to set against them.
   *
   * @param whole has every link, hidden or not
   * @param kept has never seen the hidden edges
   */
  static void collect(
      Graph whole,
      Evidence kept,
      Graph hiddenEdges,
      int most,
      long seed,
      Examples examples,
      Workers workers) {
    Pairs hidden =
        new PairSampler(hiddenEdges, hiddenEdges, seed)
            .edges(most)
            .where((source, target) -> !kept.neighbourhoods().links(source, target));
    Pairs near =
        new PairSampler(kept.neighbourhoods().undirected(), whole, seed)
            .nearNonEdges((int) (NEAR_SHARE * hidden.count()));
    // A vertex that has lost its only edge is drawn too, as it is among the hidden edges.
    Pairs far = new PairSampler(whole, whole, ~seed).randomNonEdges(hidden.count() - near.count());
    Pairs pairs = hidden.followedBy(near).followedBy(far);
    int groups = Math.ceilDiv(pairs.count(), GROUP_PAIRS);
    int first = examples.groupCount();
    PairFeatures[] features = new PairFeatures[workers.threads()];
    workers.forEach(
        groups,
        1,
        (worker, group, _) -> {
          features[worker] = features[worker] == null ? new PairFeatures(kept) : features[worker];
          float[][] columns = new float[PairFeatures.count(kept)][GROUP_PAIRS];
          float[] weights = new float[GROUP_PAIRS];
          for (int i = 0, pair = (int) group; pair < pairs.count(); i++, pair += groups) {
            float[] values = features[worker].of(pairs.source(pair), pairs.target(pair));
            for (int feature = 0; feature < values.length; feature++) {
              columns[feature][i] = values[feature];
            }
            weights[i] = pair < hidden.count() ? 1 : -1;
          }
          examples.add(first + group, first + (int) group, columns, weights);
        });
  }
}
