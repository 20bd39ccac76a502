package gosh.engine.evaluate;

import gosh.engine.GoshException;
import gosh.engine.fact.Facts;
import gosh.engine.graph.Graph;
import gosh.engine.link.LinkModel;
import gosh.engine.link.Recommender;
import gosh.engine.link.Split;
import gosh.engine.nearby.Neighbourhoods;
import gosh.engine.pair.HadamardScorer;
import gosh.engine.pair.PairSampler;
import gosh.engine.pair.Pairs;
import gosh.engine.signal.Links;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Progress;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Hides some edges, does with the rest all that a server would, and measures how well the hidden
 * ones are predicted. For the vectors that is the paper's section 4.1: the {@link HadamardScorer}
 * is fitted to the edges that were kept. Only edges whose ends both keep another count.
 */
public final class Evaluator {
  // The standard error of an AUC near 97% is then about 0.04.
  private static final int MOST_TEST_EDGES = 100_000;

  private Evaluator() {}

  /**
   * Evaluates what a pipeline makes of a graph.
   *
   * @param stages is told when training is over and recommending starts
   */
  public static Evaluation evaluate(
      Graph graph,
      Exam exam,
      Pipeline pipeline,
      Progress.Listener listener,
      Consumer<String> stages) {
    Workers workers = pipeline.workers();
    Labels labels = exam.labels();
    Halves halves = new Halves(listener);
    // The link model hides edges by the run's own seed, and must not draw the same ones.
    long seed = SplitMix.at(pipeline.options().seed(), 1);
    try (Split split = exam.holdout().splitter().apply(seed, workers);
        Matrix matrix = pipeline.embed(split.kept(), labels == null ? listener : halves::first);
        Arena scratch = workers.space().arena()) {
      Graph kept = split.kept();
      BitSet known = kept.linkedVertices();
      boolean recommends = exam.k() != null || Facts.areIn(graph);
      Evaluation.OfPairs pairs = judgePairs(graph, split, known, matrix, seed, workers);
      if (pairs == null && !exam.question().repeats() && !Facts.areIn(graph)) {
        throw unsupported(
            "in %s, no edge is new between two vertices that have others, or no pair lacks an edge"
                .formatted(exam.holdout().name()));
      }
      F1 f1 = null;
      if (labels != null) {
        try (Matrix whole = pipeline.embed(graph, halves::second)) {
          f1 = Classification.score(whole, labels, workers);
        }
      }
      Evaluation.OfLists lists = null;
      List<Evaluation.OfFacts> facts = List.of();
      if (recommends) {
        stages.accept("recommending");
        try (LinkModel model =
            LinkModel.suits(kept) ? LinkModel.fit(kept, matrix, pipeline, _ -> {}) : null) {
          Recommender recommender =
              model == null
                  ? Recommender.ofWalks(kept, matrix, scratch, workers)
                  : model.recommender();
          RankingEvaluator judge =
              new RankingEvaluator(
                  recommender,
                  Links.of(split.hidden(), scratch, workers),
                  known,
                  exam.side(),
                  seed,
                  workers);
          Integer k = exam.k();
          lists = k == null ? null : judge.ofLists(exam.question(), k);
          facts = judge.ofFacts();
        }
      }
      return new Evaluation(
          exam.holdout().name(),
          kept.edgeCount(),
          unknownShare(split, known),
          pairs,
          f1,
          lists,
          facts);
    }
  }

  private static double unknownShare(Split split, BitSet known) {
    return 100
        * (split.strangers()
            + (1 - split.strangers())
                * Split.actors(split.hidden())
                    .map(actor -> known.get(actor) ? 0 : 1)
                    .average()
                    .orElse(0));
  }

  private static Evaluation.@Nullable OfPairs judgePairs(
      Graph graph, Split split, BitSet known, Matrix matrix, long seed, Workers workers) {
    // The paper's protocol draws non-edges without regard to sides.
    Graph kept = split.kept().withSides(null);
    // The scorer is symmetric, so an arc would give its opposite away.
    Pairs test =
        new PairSampler(split.hidden(), graph, seed)
            .edges(MOST_TEST_EDGES)
            .where(
                (source, target) ->
                    known.get(source)
                        && known.get(target)
                        && !kept.hasArc(source, target)
                        && !kept.hasArc(/* source= */ target, /* target= */ source));
    if (test.count() == 0) {
      return null;
    }
    PairSampler sampler = new PairSampler(kept, graph, seed);
    Pairs fit = sampler.edges(HadamardScorer.pairLimit(matrix.dimension()));
    Double auc = auc(matrix, fit, test, sampler::randomNonEdges, workers);
    if (auc == null) {
      return null;
    }
    try (Arena scratch = workers.space().arena()) {
      Graph around = Neighbourhoods.build(kept, scratch, workers).undirected();
      double byDegrees =
          Auc.of(
              degreeProducts(around, test),
              degreeProducts(around, sampler.randomNonEdges(test.count())));
      return new Evaluation.OfPairs(
          auc,
          Auc.error(auc, test.count()),
          byDegrees,
          auc(matrix, fit, test, sampler::nearNonEdges, workers),
          test.count());
    }
  }

  private static float[] degreeProducts(Graph graph, Pairs pairs) {
    float[] products = new float[pairs.count()];
    for (int pair = 0; pair < products.length; pair++) {
      products[pair] = (float) graph.degree(pairs.source(pair)) * graph.degree(pairs.target(pair));
    }
    return products;
  }

  private static @Nullable Double auc(
      Matrix matrix, Pairs fit, Pairs test, IntFunction<Pairs> nonEdges, Workers workers) {
    Pairs fitAgainst = nonEdges.apply(fit.count());
    Pairs testAgainst = nonEdges.apply(test.count());
    if (fitAgainst.count() == 0 || testAgainst.count() == 0) {
      return null;
    }
    HadamardScorer scorer = HadamardScorer.fit(matrix, fit, fitAgainst, workers);
    return Auc.of(scorer.logOdds(test, workers), scorer.logOdds(testAgainst, workers));
  }

  static GoshException unsupported(String reason) {
    return new GoshException(
        GoshException.Kind.UNSUPPORTED, "the graph cannot be evaluated: " + reason);
  }

  /** Reports two runs of about the same length as one. */
  private static final class Halves {
    private final Progress.Listener listener;
    private volatile long half;

    Halves(Progress.Listener listener) {
      this.listener = listener;
    }

    void first(Progress run) {
      half = run.samplesTotal();
      report(run, run.samplesDone());
    }

    void second(Progress run) {
      double share = (double) run.samplesDone() / (double) Math.max(run.samplesTotal(), 1);
      report(run, half + Math.round(share * (double) half));
    }

    private void report(Progress run, long done) {
      listener.onProgress(new Progress(run.level(), run.depth(), done, 2 * half));
    }
  }
}
