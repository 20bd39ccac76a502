package gosh.engine.evaluate;

import gosh.engine.GoshException;
import gosh.engine.evaluate.RankingEvaluation.Quality;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.link.Baselines;
import gosh.engine.link.EdgeSplit;
import gosh.engine.link.LinkModel;
import gosh.engine.link.Recommender;
import gosh.engine.search.Rankings;
import gosh.engine.search.TopK;
import gosh.engine.search.VertexFilter;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Progress;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Holds out a fifth of the edges, does with the rest all that a server would, and counts the
 * held-out edges that are recommended. Only edges whose ends both keep another count. In a
 * two-sided graph, the left side is recommended for.
 */
public final class RankingEvaluator {
  private static final int MOST_QUERIES = 3000;

  private final Graph graph;
  private final Graph kept;
  private final BitSet linked;
  private final int k;

  private RankingEvaluator(Graph graph, Graph kept, int k) {
    this.graph = graph;
    this.kept = kept;
    this.linked = kept.linkedVertices();
    this.k = k;
  }

  /** Refuses a length of lists that makes no sense, before any work is done. */
  public static void check(int k) {
    if (k < 1) {
      throw new GoshException(GoshException.Kind.BAD_OPTION, "k must be at least 1, but is " + k);
    }
  }

  public static RankingEvaluation evaluate(Graph graph, int k, Pipeline pipeline) {
    Workers workers = pipeline.workers();
    check(k);
    // The link model hides edges by the same seed, and must not draw the same ones.
    long seed = SplitMix.at(pipeline.options().seed(), 1);
    try (Graph kept = EdgeSplit.ofEdges(graph, Evaluator.HELD_OUT, seed).kept(workers)) {
      RankingEvaluator evaluator = new RankingEvaluator(graph, kept, k);
      int[] queries = evaluator.drawQueries(seed);
      if (queries.length == 0) {
        throw Evaluator.unsupported("no edge could be held out with both ends still linked");
      }
      try (Matrix matrix = pipeline.embed(kept, Progress.Listener.NONE);
          Arena scratch = workers.space().arena();
          LinkModel model = LinkModel.suits(kept) ? LinkModel.fit(kept, matrix, pipeline) : null) {
        return evaluator.compare(
            model == null
                ? Recommender.ofWalks(kept, matrix, scratch, workers)
                : model.recommender(),
            queries,
            workers);
      }
    }
  }

  private RankingEvaluation compare(Recommender recommender, int[] queries, Workers workers) {
    Baselines baselines = recommender.baselines();
    int length = Math.min(k, graph.vertexCount());
    return new RankingEvaluation(
        k,
        queries.length,
        judge(queries, recommender.recommend(queries, length, VertexFilter.NONE, workers)),
        judge(queries, baselines.popular(queries, length)),
        judge(queries, baselines.threeStepWalk(queries, length, workers)));
  }

  private int[] drawQueries(long seed) {
    Sides sides = graph.sides();
    TopK drawn = new TopK(MOST_QUERIES);
    for (int vertex = linked.nextSetBit(0); vertex >= 0; vertex = linked.nextSetBit(vertex + 1)) {
      float lot = SplitMix.fraction(SplitMix.at(~seed, vertex));
      if (lot >= drawn.floor()
          && (sides == null || sides.of(vertex) == Side.LEFT)
          && heldOut(vertex).length > 0) {
        drawn.offer(vertex, lot);
      }
    }
    return IntStream.range(0, drawn.size()).map(drawn::item).sorted().toArray();
  }

  /** Returns the other ends of a vertex's held-out edges, in ascending order. */
  private int[] heldOut(int vertex) {
    return LongStream.range(graph.start(vertex), graph.end(vertex))
        .mapToInt(graph::target)
        .filter(target -> linked.get(target) && !kept.hasArc(vertex, target))
        .toArray();
  }

  private Quality judge(int[] queries, Rankings lists) {
    double recall = 0;
    double ndcg = 0;
    for (int query = 0, start = 0; query < queries.length; start += lists.counts()[query++]) {
      int[] truth = heldOut(queries[query]);
      double ideal =
          IntStream.range(0, Math.min(k, truth.length)).mapToDouble(RankingEvaluator::gain).sum();
      for (int rank = 0; rank < lists.counts()[query]; rank++) {
        if (Arrays.binarySearch(truth, lists.vertices()[start + rank]) >= 0) {
          recall += 1.0 / truth.length;
          ndcg += gain(rank) / ideal;
        }
      }
    }
    return new Quality(100 * recall / queries.length, 100 * ndcg / queries.length);
  }

  private static double gain(int rank) {
    return 1 / Math.log(rank + 2.0);
  }
}
