package gosh.engine.link;

import gosh.engine.fact.Facts;
import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import gosh.engine.learn.Boosting;
import gosh.engine.learn.Examples;
import gosh.engine.learn.Forest;
import gosh.engine.learn.Loss;
import gosh.engine.nearby.Factors;
import gosh.engine.nearby.Neighbourhoods;
import gosh.engine.signal.CandidateTable;
import gosh.engine.signal.Evidence;
import gosh.engine.signal.Links;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Learns what a graph's missing links look like, by hiding some that it has: the latest if it has
 * times, and otherwise random ones. The hidden edges are described by evidence that has never seen
 * them, since an edge that was trained on looks far likelier than any that is yet to come.
 */
final class LinkFitting implements AutoCloseable {
  /** One edge is hidden for every ten that are kept. */
  private static final double HIDDEN_SHARE = 1 / 11.0;

  private static final int MOST_HIDDEN_PAIRS = 15_000;

  /** How much is learnt: from how many questions and examples, and by how many trees. */
  private record Effort(int questions, int examples, int trees) {}

  private static final Effort PLAIN = new Effort(12_000, 170_000, 150);
  private static final Effort OF_TIMES = new Effort(9_000, 200_000, 250);
  private static final Effort OF_HISTORIES = new Effort(22_000, 350_000, 400);
  private static final Effort OF_FACTS = new Effort(16_000, 350_000, 400);

  // A small graph hides other edges in turn, until it has shown about this many.
  private static final int ENOUGH_HIDDEN = 30_000;
  private static final int MOST_FOLDS = 4;

  // A fold may need a run of training, so only a graph with few vertices or facts has several.
  private static final int MOST_TRAINED = 30_000;

  // A small log has more windows, which overlap. Each starts this share of the events earlier.
  private static final int MOST_WINDOWS = 10;
  private static final double WINDOW_STEP = 0.04;

  // Where times only order the events of each source, a fold goes one step back in every history.
  private static final int MOST_STEPS_BACK = 6;

  private final Graph graph;
  private final Matrix matrix;
  private final Workers workers;
  private final Effort effort;
  private final boolean privateOrder;
  private final boolean factorise;
  private final Arena scratch;
  private int[] guides = {};
  private @Nullable Examples pairs;
  private @Nullable Examples fresh;
  private @Nullable Examples repeated;

  LinkFitting(Graph graph, Matrix matrix, Workers workers) {
    this.graph = graph;
    this.matrix = matrix;
    this.workers = workers;
    Events events = graph.events();
    this.privateOrder = events != null && events.isTimed() && Split.hasPrivateOrder(graph);
    this.effort =
        events == null
            ? PLAIN
            : Facts.areIn(graph) ? OF_FACTS : privateOrder ? OF_HISTORIES : OF_TIMES;
    this.factorise = graph.events() == null && Factors.suit(graph);
    this.scratch = workers.space().arena();
  }

  /**
   * Collects the examples, and returns the evidence of the whole graph.
   *
   * @param embedder returns new vectors for a graph, which this class closes
   * @param progress is told the share of the work that is done
   */
  Evidence run(Function<Graph, Matrix> embedder, long seed, Arena owner, DoubleConsumer progress) {

    Graph linked =
        graph.isDirected() && graph.sides() != null
            ? Neighbourhoods.build(graph, scratch, workers).links()
            : graph;
    Evidence whole = null;
    for (int fold = 0, folds = 1; fold < folds; fold++) {
      long draws = SplitMix.at(seed, fold);
      try (Split split = split(fold, seed);
          Matrix vectors = graph.events() == null ? embedder.apply(split.kept()) : null;
          Arena arena = workers.space().arena()) {
        Evidence kept =
            Evidence.build(
                split.kept(), vectors == null ? matrix : vectors, factorise, arena, workers);
        progress.accept((fold + 0.4) / (folds + 0.5));
        if (pairs == null || fresh == null) {
          CandidateTable layout = new CandidateTable(kept);
          int width = layout.width();
          guides = layout.guides();
          pairs = new Examples(PairFeatures.count(kept), scratch);
          fresh = new Examples(width, scratch);
          repeated = hasRepeats() ? new Examples(width, scratch) : null;
        }
        RankingExamples ranking =
            new RankingExamples(
                kept, Links.of(split.hidden(), arena, workers), draws, fresh, repeated);
        double questions = Math.max(ranking.count(), 1);
        folds = fold == 0 ? folds(questions) : folds;
        PairExamples.collect(
            linked, kept, split.hidden(), MOST_HIDDEN_PAIRS / folds, draws, pairs, workers);
        ranking.collect(
            effort.questions / folds,
            effort.examples / Math.min(effort.questions, questions * folds),
            (long) fold << 32,
            workers);
        whole =
            fold > 0
                ? whole
                : Evidence.build(graph, matrix, factorise, kept, vertex -> vertex, owner, workers);
        progress.accept((fold + 1) / (folds + 0.5));
      }
    }
    return Objects.requireNonNull(whole);
  }

  Forest scorer() {
    return Boosting.fit(
        Objects.requireNonNull(pairs), Loss.LOGISTIC, PLAIN.trees, new int[0], workers);
  }

  /**
   * Returns the forest that ranks new links, or all links. It has no trees if there was nothing to
   * learn.
   */
  Forest ranker(boolean repeats) {
    return Boosting.fit(
        Objects.requireNonNullElse(repeats ? repeated : fresh, new Examples(0, scratch)),
        Loss.RANKING,
        effort.trees,
        guides,
        workers);
  }

  @Override
  public void close() {
    scratch.close();
  }

  private Split split(int fold, long seed) {
    Events events = graph.events();
    if (events == null || !events.isTimed()) {
      return Split.atRandom(graph, HIDDEN_SHARE, fold, ~seed, workers);
    } else if (privateOrder) {
      return Split.lastOfEach(graph, fold, workers);
    }
    double end = events.count() * (1 - fold * WINDOW_STEP);
    return Split.byTime(graph, (int) (0.9 * end), (int) end, workers);
  }

  private int folds(double questions) {
    if (isTimed()) {
      int most =
          Facts.areIn(graph)
              ? Math.clamp(MOST_TRAINED / graph.edgeCount(), 1, MOST_FOLDS)
              : privateOrder ? MOST_STEPS_BACK : MOST_WINDOWS;
      // Each window is a copy of the graph, so a large one has few.
      return Math.clamp(
          Math.round(effort.questions / questions),
          1,
          Math.clamp(2_000_000 / graph.edgeCount(), 1, most));
    }
    long wanted = Math.round(ENOUGH_HIDDEN / (HIDDEN_SHARE * (double) graph.edgeCount()));
    return Math.clamp(
        wanted,
        1,
        Math.clamp(
            MOST_TRAINED / (Facts.areIn(graph) ? graph.edgeCount() : graph.vertexCount()),
            1,
            MOST_FOLDS));
  }

  private boolean isTimed() {
    Events events = graph.events();
    return events != null && events.isTimed();
  }

  private boolean hasRepeats() {
    Events events = graph.events();
    return events != null && events.isTimed() && events.count() > 1.01 * graph.edgeCount();
  }
}
