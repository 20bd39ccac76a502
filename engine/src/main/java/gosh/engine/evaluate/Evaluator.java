package gosh.engine.evaluate;

import gosh.engine.GoshException;
import gosh.engine.graph.Graph;
import gosh.engine.link.EdgeSplit;
import gosh.engine.link.HadamardScorer;
import gosh.engine.link.PairSampler;
import gosh.engine.link.Pairs;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Progress;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The pipeline of the paper's section 4.1: hold out a fifth of the edges, embed the rest, fit the
 * {@link HadamardScorer} to the edges that were kept, and score those that were not.
 */
public final class Evaluator {
  static final double HELD_OUT = 0.2;
  // The standard error of an AUC near 97% is then about 0.04.
  private static final int MOST_TEST_EDGES = 100_000;

  private Evaluator() {}

  /**
   * Evaluates what a pipeline makes of a graph.
   *
   * @param labels if not null, the whole graph is embedded too, and they are predicted from that
   */
  public static Evaluation evaluate(
      Graph graph, Pipeline pipeline, @Nullable Labels labels, Progress.Listener listener) {
    if (labels == null) {
      return links(graph, pipeline, listener);
    }
    Halves halves = new Halves(listener);
    Evaluation links = links(graph, pipeline, halves::first);
    try (Matrix matrix = pipeline.embed(graph, halves::second)) {
      F1 f1 = Classification.score(matrix, labels, pipeline.workers());
      return new Evaluation(
          links.auc(), links.twoHopAuc(), links.trainEdges(), links.testEdges(), f1);
    }
  }

  private static Evaluation links(Graph graph, Pipeline pipeline, Progress.Listener listener) {
    TrainingOptions options = pipeline.options();
    Workers workers = pipeline.workers();
    EdgeSplit split = EdgeSplit.ofPairs(graph, HELD_OUT, options.seed());
    // The paper's protocol draws non-edges without regard to sides.
    try (Graph kept = split.kept(workers).withSides(null)) {
      Pairs test = split.hidden(kept, MOST_TEST_EDGES, workers);
      if (test.count() == 0) {
        throw unsupported(
            "none of its "
                + graph.edgeCount()
                + " edges could be held out with both ends still linked");
      }
      PairSampler sampler = new PairSampler(kept, graph, options.seed());
      Pairs fit = sampler.edges(HadamardScorer.pairLimit(options.dimension()));
      try (Matrix matrix = pipeline.embed(kept, listener)) {
        Double auc = auc(matrix, fit, test, sampler::randomNonEdges, workers);
        if (auc == null) {
          throw unsupported("nearly every pair of its vertices is an edge");
        }
        Double twoHopAuc = auc(matrix, fit, test, sampler::nearNonEdges, workers);
        return new Evaluation(auc, twoHopAuc, kept.edgeCount(), test.count(), null);
      }
    }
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
