package gosh.engine.learn;

import gosh.engine.learn.Forest.Tree;
import gosh.engine.learn.TreeGrower.Split;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Fits a {@link Forest} by gradient boosting. Some examples are set aside, and decide when to stop.
 * The result does not depend on the number of threads.
 */
public final class Boosting {
  private static final int PATIENCE = 20;

  private static final float RIDGE = 10;
  private static final int SET_ASIDE_EVERY = 8;

  // Each tree's questions are chosen from about this many examples, and from a share of features.
  private static final int SAMPLE_SIZE = 25_000;
  private static final double FEATURE_SHARE = 0.5;
  private static final int CHUNKS = 32;
  private static final double LARGEST_STEP = 4;

  private final Loss loss;
  private final Loss.State state;

  // Where each group starts. Those that are learnt from come first, and then those set aside.
  private final int[] starts;
  private final int learning;
  private final BinnedFeatures bins;
  private final int[] varying;
  private final TreeGrower grower;
  private final Workers workers;
  private final byte[] leaves;
  private final double rate;

  private Boosting(List<Examples.Group> groups, int features, Loss loss, Workers workers) {
    this.loss = loss;
    // Few groups are learnt from in smaller steps, which evens out their noise.
    this.rate = loss == Loss.LOGISTIC ? 0.2 : Math.clamp(groups.size() / 35_000.0, 0.1, 0.25);
    this.starts = new int[groups.size() + 1];
    Arrays.setAll(
        starts, group -> group == 0 ? 0 : starts[group - 1] + groups.get(group - 1).size());
    int count = starts[groups.size()];
    this.state = new Loss.State(count);
    for (int group = 0; group < groups.size(); group++) {
      groups.get(group).weights().read(0, state.weights, starts[group], groups.get(group).size());
    }
    this.learning = starts[(int) groups.stream().filter(group -> !isSetAside(group)).count()];
    this.bins = new BinnedFeatures(groups, features, count, workers);
    this.varying = bins.varying();
    this.grower = new TreeGrower(bins, features, learning, RIDGE, workers);
    this.workers = workers;
    this.leaves = new byte[count];
  }

  /**
   * Returns a forest of up to so many trees.
   *
   * @param guides features that are log-odds already. Bins would lose their detail, so a multiple
   *     of each is fitted first.
   */
  public static Forest fit(
      Examples examples, Loss loss, int mostTrees, int[] guides, Workers workers) {
    List<Examples.Group> groups =
        examples.groups().sorted(Comparator.comparing(Boosting::isSetAside)).toList();
    Boosting boosting = new Boosting(groups, examples.features(), loss, workers);
    return boosting.run(mostTrees, boosting.fitSlopes(groups, guides));
  }

  /** Leaves the predictions at the sum of the slopes that it returns. */
  private Map<Integer, Float> fitSlopes(List<Examples.Group> groups, int[] guides) {
    if (guides.length == 0 || groups.isEmpty()) {
      return Map.of();
    }
    float[][] values = new float[guides.length][leaves.length];
    char[] codes = new char[leaves.length];
    for (int guide = 0; guide < guides.length; guide++) {
      for (int group = 0; group < groups.size(); group++) {
        groups.get(group).read(guides[guide], codes, starts[group]);
      }
      for (int i = 0; i < codes.length; i++) {
        values[guide][i] = Examples.highest(codes[i]);
      }
    }
    Lbfgs.Objective objective =
        (point, gradient) -> {
          Arrays.fill(state.predictions, 0);
          Arrays.fill(gradient, 0);
          for (int guide = 0; guide < guides.length; guide++) {
            for (int i = 0; i < codes.length; i++) {
              state.predictions[i] += (float) point[guide] * values[guide][i];
            }
          }
          double total =
              IntStream.range(0, groups.size())
                  .mapToDouble(group -> loss.differentiate(state, starts[group], starts[group + 1]))
                  .sum();
          for (int guide = 0; guide < guides.length; guide++) {
            for (int i = 0; i < codes.length; i++) {
              gradient[guide] -= (double) state.gradients[i] * values[guide][i] / groups.size();
            }
          }
          return total / groups.size();
        };
    double[] slopes = Lbfgs.minimise(guides.length, 1e-2, objective);
    objective.evaluate(slopes, new double[guides.length]);
    return IntStream.range(0, guides.length)
        .boxed()
        .collect(Collectors.toMap(guide -> guides[guide], guide -> (float) slopes[guide]));
  }

  private static boolean isSetAside(Examples.Group group) {
    return SplitMix.below(SplitMix.at(0, group.family()), SET_ASIDE_EVERY) == 0;
  }

  private Forest run(int mostTrees, Map<Integer, Float> slopes) {
    float bias = loss == Loss.LOGISTIC ? (float) Math.log(weightOf(1) / weightOf(-1)) : 0;
    for (int i = 0; i < leaves.length; i++) {
      state.predictions[i] += bias;
    }
    List<Tree> trees = new ArrayList<>();
    double lowest = advance(new Tree());
    int best = 0;
    while (learning > 0
        && varying.length > 0
        && trees.size() < Math.min(mostTrees, best + PATIENCE)) {
      trees.add(grow(SplitMix.at(1, trees.size())));
      double now = advance(trees.getLast());
      if (now <= lowest) {
        lowest = now;
        best = trees.size();
      }
    }
    return new Forest(trees.subList(0, best), bias, slopes);
  }

  /** Half an example of each kind keeps the odds finite. */
  private double weightOf(int sign) {
    return 0.5
        + IntStream.range(0, leaves.length)
            .mapToDouble(i -> Math.max(sign * state.weights[i], 0))
            .sum();
  }

  private Tree grow(long seed) {
    drawSample(seed);
    int[] features =
        Arrays.stream(varying)
            .filter(feature -> SplitMix.fraction(SplitMix.at(~seed, feature)) < FEATURE_SHARE)
            .toArray();
    Split[] splits = grower.grow(features.length < Forest.DEPTH ? varying : features);
    Tree tree = new Tree();
    for (int level = 0; level < Forest.DEPTH; level++) {
      tree.features[level] = splits[level].feature();
      tree.thresholds[level] = bins.threshold(splits[level].feature(), splits[level].bin());
    }
    double[][] sums = new double[CHUNKS][];
    workers.forEach(
        CHUNKS,
        1,
        (_, chunk, _) ->
            sums[(int) chunk] =
                place(splits, starts[firstGroup(chunk)], starts[firstGroup(chunk + 1)]));
    for (int leaf = 0; leaf < Forest.LEAVES; leaf++) {
      double gradient = 0;
      double curvature = RIDGE;
      for (double[] chunk : sums) {
        gradient += chunk[2 * leaf];
        curvature += chunk[2 * leaf + 1];
      }
      double step = Math.clamp(gradient / curvature, -LARGEST_STEP, LARGEST_STEP);
      tree.leaves[leaf] = (float) (rate * step);
    }
    return tree;
  }

  /** Draws examples in proportion to their gradients, and weighs each by its inverse chance. */
  private void drawSample(long seed) {
    double total = 0;
    for (int i = 0; i < learning; i++) {
      total += Math.abs(state.gradients[i]);
    }
    float scale = learning <= SAMPLE_SIZE ? Float.MAX_VALUE : (float) (SAMPLE_SIZE / total);
    long draw = seed;
    for (int i = 0; i < learning; i++) {
      draw = SplitMix.next(draw);
      float chance = Math.abs(state.gradients[i]) * scale;
      if (SplitMix.fraction(draw >>> 40) < chance) {
        float inverse = 1 / Math.min(chance, 1);
        grower.add(i, state.gradients[i] * inverse, state.curvatures[i] * inverse);
      }
    }
  }

  /** Finds the leaves of some examples, and returns each leaf's gradient and curvature. */
  private double[] place(Split[] splits, int from, int to) {
    Arrays.fill(leaves, from, to, (byte) 0);
    for (int level = 0; level < splits.length; level++) {
      byte[] column = bins.column(splits[level].feature());
      int bin = splits[level].bin();
      int bit = 1 << level;
      for (int i = from; i < to; i++) {
        leaves[i] = (byte) (leaves[i] | ((byte) (bin - column[i]) >> 7 & bit));
      }
    }
    double[] sums = new double[2 * Forest.LEAVES];
    for (int i = from; i < Math.min(to, learning); i++) {
      sums[2 * leaves[i]] += state.gradients[i];
      sums[2 * leaves[i] + 1] += state.curvatures[i];
    }
    return sums;
  }

  /** Adds the tree whose leaves were found last, and returns the loss of those set aside. */
  private double advance(Tree tree) {
    double[] losses = new double[CHUNKS];
    workers.forEach(
        CHUNKS,
        1,
        (_, chunk, _) -> {
          for (int group = firstGroup(chunk), end = firstGroup(chunk + 1); group < end; group++) {
            for (int i = starts[group]; i < starts[group + 1]; i++) {
              state.predictions[i] += tree.leaves[leaves[i]];
            }
            double own = loss.differentiate(state, starts[group], starts[group + 1]);
            losses[(int) chunk] += starts[group] < learning ? 0 : own;
          }
        });
    return Arrays.stream(losses).sum();
  }

  private int firstGroup(long chunk) {
    return (int) (chunk * (starts.length - 1) / CHUNKS);
  }
}
