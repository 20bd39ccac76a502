package gosh.engine.evaluate;

import java.util.Arrays;

/** The area under the ROC curve. */
final class Auc {
  private Auc() {}

  /** Returns in percent how often a positive outscores a negative. A tie counts half. */
  static double of(float[] positives, float[] negatives) {
    float[] high = positives.clone();
    float[] low = negatives.clone();
    Arrays.sort(high);
    Arrays.sort(low);
    long halves = 0;
    int below = 0;
    int notAbove = 0;
    for (float score : high) {
      while (below < low.length && low[below] < score) {
        below++;
      }
      while (notAbove < low.length && low[notAbove] <= score) {
        notAbove++;
      }
      halves += (long) below + notAbove;
    }
    return 50 * (double) halves / high.length / low.length;
  }

  /**
   * Returns the standard error of an AUC of so many positives and as many negatives, after Hanley
   * and McNeil.
   */
  static double error(double percent, int count) {
    double auc = percent / 100;
    double square = auc * auc;
    return 100
        * Math.sqrt(
            auc * (1 - auc) + (count - 1) * (auc / (2 - auc) + 2 * square / (1 + auc) - 2 * square))
        / count;
  }
}
