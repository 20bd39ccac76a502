package gosh.engine.analyse;

import gosh.engine.GoshException;
import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Selection;
import gosh.engine.graph.Sides;
import gosh.engine.learn.Boosting;
import gosh.engine.learn.Examples;
import gosh.engine.learn.Forest;
import gosh.engine.learn.LogisticRegression;
import gosh.engine.learn.Loss;
import gosh.engine.link.LinkModel;
import gosh.engine.link.PairFeatures;
import gosh.engine.link.Split;
import gosh.engine.nearby.Factors;
import gosh.engine.nearby.SharedNeighbours;
import gosh.engine.pair.PairSampler;
import gosh.engine.pair.Pairs;
import gosh.engine.signal.Evidence;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Progress;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.DoubleConsumer;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/**
 * Finds the edges that fit the rest of a graph least. It plants false edges, each end drawn by its
 * degree, and trees learn to tell those from the others. Each edge is described by a graph and
 * vectors that lack it, and by how it sits in the whole.
 */
public final class OddEdges {
  private static final int FOLDS = 5;
  private static final double PLANTED_SHARE = 0.08;
  private static final int MOST_PLANTED = 20_000;
  private static final int TRUE_PER_PLANTED = 6;
  private static final int GROUP = 256;
  private static final int MOST_TREES = 200;

  /** An edge, and the probability that it is false if one edge in fifty is. */
  public record Edge(int source, int target, float score) {}

  private static final double ASSUMED_ODDS = 1 / 49.0;

  private final Graph graph;
  private final Graph noisy;
  private final Workers workers;
  private final Matrix whole;
  private final float dotScale;

  private OddEdges(Graph graph, Graph noisy, Matrix whole, Workers workers) {
    this.graph = graph;
    this.noisy = noisy;
    this.whole = whole;
    this.workers = workers;
    this.dotScale = SharedNeighbours.dotScale(noisy, whole);
  }

  /**
   * Returns the {@code k} oddest edges, the oddest first. Directions, weights and times are
   * ignored.
   *
   * @param pipeline is run once for each fold and once more, so it should be a quick one
   */
  public static List<Edge> find(Graph graph, int k, Pipeline pipeline, DoubleConsumer progress) {
    Workers workers = pipeline.workers();
    if (!LinkModel.suits(graph)) {
      throw new GoshException(
          GoshException.Kind.UNSUPPORTED, "the graph has too few edges to learn which are usual");
    }
    try (Arena scratch = workers.space().arena();
        Graph noisy = plant(graph, pipeline.options().seed(), workers);
        Matrix whole = pipeline.embed(noisy, Progress.Listener.NONE)) {
      return new OddEdges(Undirected.of(graph, scratch, workers), noisy, whole, workers)
          .rank(k, pipeline, progress, scratch).stream()
              .map(
                  edge ->
                      graph.hasArc(edge.source, edge.target)
                              && (graph.isDirected() || Split.acts(graph, edge.source))
                          ? edge
                          : new Edge(
                              /* source= */ edge.target, /* target= */ edge.source, edge.score))
              .toList();
    }
  }

  private static Graph plant(Graph graph, long seed, Workers workers) {
    SplittableRandom random = new SplittableRandom(seed);
    Pairs ends = new PairSampler(graph, graph, seed).edges(8 * MOST_PLANTED);
    Sides sides = graph.sides();
    try (GraphBuilder builder =
        GraphBuilder.ofVertices(graph.vertexCount(), false, workers.space())) {
      for (int source = 0; source < graph.vertexCount(); source++) {
        for (long arc = graph.start(source); arc < graph.end(source); arc++) {
          builder.addEdge(source, graph.target(arc));
        }
      }
      IntSupplier end =
          () ->
              random.nextBoolean()
                  ? ends.source(random.nextInt(ends.count()))
                  : ends.target(random.nextInt(ends.count()));
      for (int tries = 0;
          tries
              < Math.min(PLANTED_SHARE * (double) graph.edgeCount(), MOST_PLANTED)
                  * (sides == null ? 1 : 2);
          tries++) {
        int source = end.getAsInt();
        int target = end.getAsInt();
        builder.addEdge(source, sides != null && sides.keepApart(source, target) ? source : target);
      }
      return builder.buildGraph(workers).with(sides).with(graph.features());
    }
  }

  private List<Edge> rank(int k, Pipeline pipeline, DoubleConsumer progress, Arena scratch) {
    List<Split> splits = new ArrayList<>();
    try {
      List<Evidence> folds = new ArrayList<>();
      for (int fold = 0; fold < FOLDS; fold++) {
        splits.add(Split.atRandom(noisy, 1.0 / FOLDS, fold, pipeline.options().seed(), workers));
        try (Matrix vectors = pipeline.embed(splits.getLast().kept(), Progress.Listener.NONE)) {
          Matrix kept =
              new Matrix(
                  vectors.rows(),
                  vectors.dimension(),
                  NativeMemory.copy(vectors.segment(), scratch),
                  Arena.global());
          folds.add(
              Evidence.build(splits.getLast().kept(), kept, Factors.suit(noisy), scratch, workers));
        }
        progress.accept(0.6 * (fold + 1) / FOLDS);
      }
      Examples examples =
          new Examples(PairFeatures.count(folds.getFirst()) + SharedNeighbours.COUNT, scratch);
      double share =
          Math.min(
              1,
              TRUE_PER_PLANTED
                  * (double) (noisy.edgeCount() - graph.edgeCount())
                  / (double) graph.edgeCount());
      for (int fold = 0; fold < FOLDS; fold++) {
        long base = (long) fold << 32;
        describe(
            splits.get(fold).hidden(),
            folds.get(fold),
            (source, target) ->
                !graph.hasArc(source, target)
                    || SplitMix.fraction(SplitMix.at(source, target)) < share,
            (pairs, columns) -> {
              float[] weights = new float[pairs.count()];
              IntStream.range(0, weights.length)
                  .forEach(
                      i -> weights[i] = graph.hasArc(pairs.source(i), pairs.target(i)) ? -1 : 1);
              long key = SplitMix.at(base | pairs.source(0), pairs.target(0));
              examples.add(key, (int) key, columns, weights);
            });
      }
      Forest forest = Boosting.fit(examples, Loss.LOGISTIC, MOST_TREES, new int[0], workers);
      double shift =
          Math.log(
              ASSUMED_ODDS
                  * share
                  * (double) graph.edgeCount()
                  / (double) Math.max(noisy.edgeCount() - graph.edgeCount(), 1));
      Comparator<Edge> order =
          Comparator.comparingDouble(Edge::score)
              .thenComparingInt(Edge::source)
              .thenComparingInt(Edge::target);
      PriorityQueue<Edge> oddest = new PriorityQueue<>(order);
      for (int fold = 0; fold < FOLDS; fold++) {
        describe(
            splits.get(fold).hidden(),
            folds.get(fold),
            graph::hasArc,
            (pairs, columns) -> {
              float[] logOdds = forest.predict(columns, pairs.count());
              synchronized (oddest) {
                for (int i = 0; i < logOdds.length; i++) {
                  oddest.add(
                      new Edge(
                          pairs.source(i),
                          pairs.target(i),
                          (float) LogisticRegression.sigmoid(logOdds[i] + shift)));
                  if (oddest.size() > k) {
                    oddest.poll();
                  }
                }
              }
            });
        progress.accept(0.7 + 0.3 * (fold + 1) / FOLDS);
      }
      return oddest.stream().sorted(order.reversed()).toList();
    } finally {
      splits.forEach(Split::close);
    }
  }

  /** Hands over the chosen hidden edges with their features, a few at a time and on any thread. */
  private void describe(
      Graph hidden,
      Evidence evidence,
      Selection.ArcFilter chosen,
      BiConsumer<Pairs, float[][]> action) {
    int own = PairFeatures.count(evidence);
    PairFeatures[] features = new PairFeatures[workers.threads()];
    workers.forEach(
        hidden.vertexCount(),
        Math.clamp((long) GROUP * hidden.vertexCount() / (hidden.arcCount() + 1) / 4, 1, GROUP),
        (worker, from, to) -> {
          features[worker] =
              features[worker] == null ? new PairFeatures(evidence) : features[worker];
          Pairs pairs = Pairs.ofEdges(hidden, (int) from, (int) to).where(chosen);
          SharedNeighbours inWhole = new SharedNeighbours(noisy, noisy, whole, dotScale);
          float[][] columns = Forest.columns(own + SharedNeighbours.COUNT, pairs.count());
          for (int i = 0; i < pairs.count(); i++) {
            float[] absent = features[worker].of(pairs.source(i), pairs.target(i));
            float[] present = inWhole.of(pairs.source(i), pairs.target(i));
            for (int feature = 0; feature < columns.length; feature++) {
              columns[feature][i] = feature < own ? absent[feature] : present[feature - own];
            }
          }
          if (pairs.count() > 0) {
            action.accept(pairs, columns);
          }
        });
  }
}
