package gosh.engine.link;

import gosh.engine.graph.Graph;
import gosh.engine.learn.Example;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Learns what a graph's missing links look like, by hiding some that it has. The hidden edges are
 * described by a graph and by vectors that have never seen them, since an edge that was trained on
 * looks far likelier than any that is yet to come.
 */
final class LinkFitting {
  /** One edge is hidden for every ten that are kept. */
  static final double HIDDEN_SHARE = 1 / 11.0;

  private static final int MOST_HIDDEN_PAIRS = 15_000;
  private static final int MOST_SOURCES = 12_000;
  // A small graph hides other edges in turn, until it has shown about this many.
  private static final int ENOUGH_HIDDEN = 30_000;
  private static final int MOST_FOLDS = 4;
  // Each fold is a run of training, so only a graph with few vertices has more than one.
  private static final int MOST_VERTICES_EMBEDDED = 30_000;

  final List<Example> pairs = new ArrayList<>();
  final List<Example> candidates = new ArrayList<>();

  /**
   * Collects the examples.
   *
   * @param embedder returns new vectors for a graph, which this class closes
   */
  LinkFitting(Evidence whole, Function<Graph, Matrix> embedder, long seed, Workers workers) {
    Graph graph = whole.graph();
    int folds = folds(graph);
    Graph linked = whole.neighbourhoods().links();
    for (int fold = 0; fold < folds; fold++) {
      EdgeSplit split = EdgeSplit.ofEdges(graph, HIDDEN_SHARE, ~seed).fold(fold);
      long draws = SplitMix.at(seed, fold);
      try (Graph kept = split.kept(workers);
          Matrix vectors = embedder.apply(kept);
          Arena scratch = workers.space().arena()) {
        Evidence evidence =
            Evidence.build(kept, vectors, whole.factors() != null, scratch, workers);
        Pairs hidden = split.hidden(graph, MOST_HIDDEN_PAIRS / folds, workers);
        pairs.addAll(PairExamples.of(linked, evidence, hidden, draws, workers));
        candidates.addAll(
            RankingExamples.of(
                whole.neighbourhoods(), evidence, MOST_SOURCES / folds, draws, workers));
      }
    }
  }

  private static int folds(Graph graph) {
    long wanted = Math.round(ENOUGH_HIDDEN / (HIDDEN_SHARE * (double) graph.edgeCount()));
    int affordable = Math.clamp(MOST_VERTICES_EMBEDDED / graph.vertexCount(), 1, MOST_FOLDS);
    return Math.clamp(wanted, 1, affordable);
  }
}
