package gosh.engine.analyse;

import gosh.engine.learn.Lbfgs;
import gosh.engine.learn.LogisticRegression;
import java.util.Arrays;

/**
 * Weighs the log-odds that several views give into probabilities. It is fitted to predictions for
 * vertices that the views had not seen, so it both chooses among the views and calibrates them.
 */
final class Blend {
  /** Holds each weight near an even share, which matters where labels are few. */
  private static final double PULL = 20;

  private final boolean exclusive;

  // One for each view, and then a bias.
  private final double[] weights;

  /**
   * Fits the weights.
   *
   * @param logOdds for each labelled vertex that was tested, each view and each class
   * @param truth the sorted classes of each of those vertices
   * @param exclusive whether a vertex has just one class
   */
  Blend(float[][][] logOdds, int[][] truth, boolean exclusive) {
    int views = logOdds[0].length;
    this.exclusive = exclusive;
    this.weights =
        Lbfgs.minimise(
            views + 1,
            1e-5,
            (point, gradient) -> {
              double mean = Arrays.stream(point, 0, views).sum() / views;
              double loss = 0;
              for (int view = 0; view <= views; view++) {
                double apart = view == views ? 0 : point[view] - mean;
                gradient[view] = PULL * apart + 0.1 * point[view];
                loss += (PULL * apart * apart + 0.1 * point[view] * point[view]) / 2;
              }
              for (int i = 0; i < truth.length; i++) {
                double[] chances = chances(logOdds[i], point);
                for (int label = 0; label < chances.length; label++) {
                  boolean is = Arrays.binarySearch(truth[i], label) >= 0;
                  double error = chances[label] - (is ? 1 : 0);
                  loss -= is || !exclusive ? Math.log(Math.max(1 - Math.abs(error), 1e-300)) : 0;
                  for (int view = 0; view <= views; view++) {
                    gradient[view] += error * (view == views ? 1 : logOdds[i][view][label]);
                  }
                }
              }
              Arrays.setAll(gradient, view -> gradient[view] / truth.length);
              return loss / truth.length;
            });
  }

  /** Returns the probability of each class. */
  double[] chances(float[][] logOdds) {
    return chances(logOdds, weights);
  }

  double weight(int view) {
    return weights[view];
  }

  private double[] chances(float[][] logOdds, double[] point) {
    double[] sums = new double[logOdds[0].length];
    Arrays.fill(sums, point[logOdds.length]);
    for (int view = 0; view < logOdds.length; view++) {
      for (int label = 0; label < sums.length; label++) {
        sums[label] += point[view] * logOdds[view][label];
      }
    }
    if (!exclusive) {
      return Arrays.stream(sums).map(LogisticRegression::sigmoid).toArray();
    }
    double highest = Arrays.stream(sums).max().orElse(0);
    Arrays.setAll(sums, label -> Math.exp(sums[label] - highest));
    double total = Arrays.stream(sums).sum();
    Arrays.setAll(sums, label -> sums[label] / total);
    return sums;
  }
}
