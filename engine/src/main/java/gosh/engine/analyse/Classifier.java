package gosh.engine.analyse;

import gosh.engine.evaluate.Labels;
import gosh.engine.evaluate.OneAgainstRest;
import gosh.engine.feature.Dense;
import gosh.engine.feature.FeatureFusion;
import gosh.engine.graph.Features;
import gosh.engine.graph.Graph;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives every vertex its classes from the labels of a few. A {@link OneAgainstRest} is fitted to
 * each of the {@link Views}, and cross-validation settles how much each counts. Thread-safe once it
 * is made.
 */
public final class Classifier {
  private static final int FOLDS = 5;
  private static final int MOST_FITTED = 50_000;

  /** Bounds the predictions that are kept for the blend, times their classes. */
  private static final int MOST_TESTED = 400_000;

  private static final float LENGTH = 2.0f;

  /** A vertex's classes, the likeliest first, and the probability that the first is right. */
  public record Verdict(List<String> classes, float confidence) {}

  private final Labels labels;
  private final @Nullable Graph links;
  private final boolean exclusive;
  private final Map<String, Matrix> views = new LinkedHashMap<>();
  private final Function<Integer, float[][]> model;
  private final Blend blend;
  private final double accuracy;

  /**
   * Fits a classifier, which lives until {@code owner} closes.
   *
   * @param graph null for vectors that have none
   * @param progress is told the share of the work that is done
   */
  public Classifier(
      @Nullable Graph graph,
      Matrix vectors,
      Labels labels,
      DoubleConsumer progress,
      Arena owner,
      Workers workers) {
    this.labels = labels;
    this.links = graph == null ? null : Undirected.of(graph, owner, workers);
    this.exclusive = Stream.of(labels.classes).allMatch(own -> own.length == 1);
    views.put("vectors", vectors);
    Features features = graph == null ? null : graph.features();
    if (links != null) {
      views.put("smoothed vectors", Views.smoothed(links, vectors, owner, workers));
    }
    if (links != null && features != null) {
      try (Matrix components = FeatureFusion.components(links, features, 0, workers)) {
        views.put("smoothed features", Views.smoothed(links, components, owner, workers));
        Matrix own = Matrix.allocate(components.rows(), components.dimension(), owner);
        own.segment().copyFrom(components.segment());
        views.put("features", own);
      }
    }
    // Dealing the labels out class by class gives each fold its share of each.
    int[] order =
        IntStream.range(0, labels.vertices.length)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(place -> labels.classes[place][0])
                    .thenComparingLong(place -> SplitMix.at(0, place)))
            .mapToInt(place -> place)
            .toArray();
    List<float[][]> tested = new ArrayList<>();
    List<int[]> truth = new ArrayList<>();
    for (int fold = 0;
        fold < FOLDS
            && tested.size() < Math.min(MOST_TESTED / labels.classCount, MOST_FITTED / FOLDS);
        fold++) {
      int held = fold;
      try (Arena scratch = workers.space().arena()) {
        Function<Integer, float[][]> fitted =
            fit(
                IntStream.range(0, order.length).filter(i -> i % FOLDS != held).map(i -> order[i]),
                scratch,
                workers);
        for (int place :
            Dense.spread(
                IntStream.range(0, order.length).filter(i -> i % FOLDS == held).map(i -> order[i]),
                MOST_TESTED / labels.classCount)) {
          tested.add(fitted.apply(labels.vertices[place]));
          truth.add(labels.classes[place]);
        }
      }
      progress.accept((fold + 1.0) / (FOLDS + 1));
    }
    this.blend =
        new Blend(tested.toArray(float[][][]::new), truth.toArray(int[][]::new), exclusive);
    this.accuracy =
        100.0
            * IntStream.range(0, truth.size())
                .filter(
                    i ->
                        Arrays.binarySearch(truth.get(i), ranked(blend.chances(tested.get(i)))[0])
                            >= 0)
                .count()
            / truth.size();
    this.model = fit(Arrays.stream(order), owner, workers);
  }

  /**
   * Returns in percent how often the likeliest class was right for labelled vertices that were held
   * out.
   */
  public double accuracy() {
    return accuracy;
  }

  /** Returns whether a vertex has just one class. */
  public boolean isExclusive() {
    return exclusive;
  }

  /** Returns how much each view counts, by its name. */
  public Map<String, Double> weights() {
    Map<String, Double> weights = new LinkedHashMap<>();
    Stream.concat(
            views.keySet().stream(), Stream.of("neighbours' labels").filter(_ -> seesLabels()))
        .forEach(name -> weights.put(name, blend.weight(weights.size())));
    return weights;
  }

  /** Returns a vertex's classes. One that was labelled keeps its labels. */
  public Verdict of(int vertex) {
    int place = Arrays.binarySearch(labels.vertices, vertex);
    if (place >= 0) {
      return new Verdict(
          Arrays.stream(labels.classes[place]).mapToObj(labels.names::get).toList(), 1);
    }
    double[] chances = blend.chances(model.apply(vertex));
    int[] ranked = ranked(chances);
    return new Verdict(
        Arrays.stream(ranked).mapToObj(labels.names::get).toList(), (float) chances[ranked[0]]);
  }

  /** Returns the likeliest class, and then all others that are likelier than not. */
  private static int[] ranked(double[] chances) {
    double least = Math.min(Arrays.stream(chances).max().orElse(0), 0.5);
    return IntStream.range(0, chances.length)
        .filter(label -> chances[label] >= least)
        .boxed()
        .sorted(Comparator.comparingDouble(label -> -chances[label]))
        .limit(least < 0.5 ? 1 : chances.length)
        .mapToInt(label -> label)
        .toArray();
  }

  private boolean seesLabels() {
    return links != null && labels.classCount <= Views.MOST_CLASSES;
  }

  /**
   * Returns what gives a vertex its log-odds by each view, learnt from some places in the labels.
   */
  private Function<Integer, float[][]> fit(IntStream places, Arena owner, Workers workers) {
    int[] seen = places.toArray();
    List<Matrix> all = new ArrayList<>(views.values());
    if (links != null && seesLabels()) {
      all.add(Views.labelsAround(links, labels, seen, owner, workers));
    }
    int[] chosen = Dense.spread(Arrays.stream(seen), MOST_FITTED);
    List<OneAgainstRest> fitted =
        all.stream()
            .map(view -> new OneAgainstRest(view, LENGTH, labels, chosen, owner, workers))
            .toList();
    return vertex ->
        IntStream.range(0, all.size())
            .mapToObj(view -> fitted.get(view).logOdds(all.get(view), vertex))
            .toArray(float[][]::new);
  }
}
