package gosh.engine.learn;

import gosh.kernels.parallel.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The features of some examples, each cut at its quantiles into a byte. A value's bin is the number
 * of its feature's thresholds below it.
 */
final class BinnedFeatures {
  static final int BINS = 64;

  // Above 1, cuts crowd towards the top, where the few best recommendations are told apart.
  private static final double CROWDING = 1.7;

  private final float[][] thresholds;
  private final byte[][] columns;

  BinnedFeatures(List<Examples.Group> groups, int features, int examples, Workers workers) {
    this.thresholds = new float[features][];
    this.columns = new byte[features][examples];
    char[][] codes = new char[workers.threads()][examples];
    workers.forEach(
        features,
        1,
        (worker, feature, _) -> {
          int at = 0;
          for (Examples.Group group : groups) {
            group.read((int) feature, codes[worker], at);
            at += group.size();
          }
          cut((int) feature, codes[worker]);
        });
  }

  /** Returns the features that are not the same in all examples. */
  int[] varying() {
    return IntStream.range(0, columns.length).filter(feature -> cutCount(feature) > 0).toArray();
  }

  int cutCount(int feature) {
    return thresholds[feature].length;
  }

  /** Returns the highest value that falls in a bin. */
  float threshold(int feature, int bin) {
    return thresholds[feature][bin];
  }

  /** Returns the bin of each example. */
  byte[] column(int feature) {
    return columns[feature];
  }

  private void cut(int feature, char[] codes) {
    int[] counts = new int[1 << Character.SIZE];
    for (char code : codes) {
      counts[code]++;
    }
    float[] cuts = new float[BINS];
    byte[] bins = new byte[counts.length];
    int count = 0;
    for (int code = 0, above = codes.length, quantile = 0; above > 0; code++) {
      bins[code] = (byte) count;
      above -= counts[code];
      int before = quantile;
      while (counts[code] > 0
          && quantile < BINS - 1
          && above <= codes.length * Math.pow(1 - quantile / (BINS - 1.0), CROWDING)) {
        quantile++;
      }
      if (quantile > before && above > 0) {
        cuts[count++] = Examples.highest(code);
      }
    }
    thresholds[feature] = Arrays.copyOf(cuts, count);
    for (int i = 0; i < codes.length; i++) {
      columns[feature][i] = bins[codes[i]];
    }
  }
}
