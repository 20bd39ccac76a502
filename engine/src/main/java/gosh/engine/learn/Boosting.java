package gosh.engine.learn;

import gosh.engine.learn.Forest.Tree;
import gosh.engine.learn.TreeGrower.Split;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Fits a {@link Forest} to log-loss by gradient boosting. Some examples are set aside, and decide
 * when to stop. The result does not depend on the number of threads.
 */
public final class Boosting {
  private static final int MOST_TREES = 150;
  private static final int PATIENCE = 12;
  private static final double LEARNING_RATE = 0.2;
  private static final float RIDGE = 10;
  private static final int SET_ASIDE_EVERY = 8;
  // Each tree's questions are chosen from about this many examples, and from a share of features.
  private static final int SAMPLE_SIZE = 25_000;
  private static final double FEATURE_SHARE = 0.5;
  private static final int CHUNK_EXAMPLES = 8192;
  private static final double LARGEST_STEP = 4;

  // The examples that are learnt from come first, and then those that are set aside.
  private final int learning;
  private final BinnedFeatures bins;
  private final int[] varying;
  private final TreeGrower grower;
  private final Workers workers;
  private final float[] labels;
  private final float[] weights;
  private final float[] predictions;
  private final float[] gradients;
  private final float[] curvatures;
  private final byte[] leaves;

  private Boosting(List<Example> examples, int learning, float bias, Workers workers) {
    int count = examples.size();
    this.learning = learning;
    this.bins = new BinnedFeatures(examples, workers);
    this.varying = bins.varying();
    this.grower =
        new TreeGrower(bins, examples.getFirst().values().length, learning, RIDGE, workers);
    this.workers = workers;
    this.labels = new float[count];
    this.weights = new float[count];
    this.predictions = new float[count];
    this.gradients = new float[count];
    this.curvatures = new float[count];
    this.leaves = new byte[count];
    Arrays.fill(predictions, bias);
    for (int i = 0; i < count; i++) {
      labels[i] = examples.get(i).positive() ? 1 : 0;
      weights[i] = examples.get(i).weight();
    }
  }

  /** Returns a forest that predicts the log-odds of being positive. */
  public static Forest fit(List<Example> examples, Workers workers) {
    List<Example> ordered = new ArrayList<>();
    List<Example> aside = new ArrayList<>();
    // Half an example of each kind keeps the odds finite.
    double positive = 0.5;
    double negative = 0.5;
    for (Example example : examples) {
      boolean setAside = SplitMix.below(SplitMix.at(0, example.group()), SET_ASIDE_EVERY) == 0;
      (setAside ? aside : ordered).add(example);
      positive += example.positive() ? example.weight() : 0;
      negative += example.positive() ? 0 : example.weight();
    }
    float bias = (float) Math.log(positive / negative);
    int learning = ordered.size();
    ordered.addAll(aside);
    return new Forest(
        learning == 0 ? List.of() : new Boosting(ordered, learning, bias, workers).run(), bias);
  }

  private List<Tree> run() {
    List<Tree> trees = new ArrayList<>();
    double lowest = advance(new Tree());
    int best = 0;
    while (varying.length > 0 && trees.size() < Math.min(MOST_TREES, best + PATIENCE)) {
      trees.add(grow(SplitMix.at(1, trees.size())));
      double loss = advance(trees.getLast());
      if (loss <= lowest) {
        lowest = loss;
        best = trees.size();
      }
    }
    return trees.subList(0, best);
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
    double[][] sums = new double[Math.ceilDiv(leaves.length, CHUNK_EXAMPLES)][];
    workers.forEach(
        leaves.length,
        CHUNK_EXAMPLES,
        (_, from, to) -> sums[(int) from / CHUNK_EXAMPLES] = place(splits, (int) from, (int) to));
    for (int leaf = 0; leaf < Forest.LEAVES; leaf++) {
      double gradient = 0;
      double curvature = RIDGE;
      for (double[] chunk : sums) {
        gradient += chunk[2 * leaf];
        curvature += chunk[2 * leaf + 1];
      }
      double step = Math.clamp(gradient / curvature, -LARGEST_STEP, LARGEST_STEP);
      tree.leaves[leaf] = (float) (LEARNING_RATE * step);
    }
    return tree;
  }

  /** Draws examples in proportion to their gradients, and weighs each by its inverse chance. */
  private void drawSample(long seed) {
    double total = 0;
    for (int i = 0; i < learning; i++) {
      total += Math.abs(gradients[i]);
    }
    float scale = learning <= SAMPLE_SIZE ? Float.MAX_VALUE : (float) (SAMPLE_SIZE / total);
    long draw = seed;
    for (int i = 0; i < learning; i++) {
      draw = SplitMix.next(draw);
      float chance = Math.abs(gradients[i]) * scale;
      if (SplitMix.fraction(draw >>> 40) < chance) {
        float inverse = 1 / Math.min(chance, 1);
        grower.add(i, gradients[i] * inverse, curvatures[i] * inverse);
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
      sums[2 * leaves[i]] += gradients[i];
      sums[2 * leaves[i] + 1] += curvatures[i];
    }
    return sums;
  }

  /** Adds the tree whose leaves were found last, and returns the loss of those set aside. */
  private double advance(Tree tree) {
    double[] losses = new double[Math.ceilDiv(leaves.length, CHUNK_EXAMPLES)];
    workers.forEach(
        leaves.length,
        CHUNK_EXAMPLES,
        (_, from, to) -> losses[(int) from / CHUNK_EXAMPLES] = advance(tree, (int) from, (int) to));
    return Arrays.stream(losses).sum();
  }

  private double advance(Tree tree, int from, int to) {
    double loss = 0;
    for (int i = from; i < to; i++) {
      predictions[i] += tree.leaves[leaves[i]];
      double chance = LogisticRegression.sigmoid(predictions[i]);
      gradients[i] = (float) (weights[i] * (labels[i] - chance));
      curvatures[i] = (float) (weights[i] * chance * (1 - chance));
      if (i >= learning) {
        loss -= weights[i] * Math.log(Math.max(1 - Math.abs(labels[i] - chance), 1e-12));
      }
    }
    return loss;
  }
}
