package gosh.engine.signal;

import java.util.Arrays;

/**
 * What a visitor has taken, in order. All are on one side.
 *
 * @param weights one above 0 for each vertex. Only their ratios count.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Basket(int[] vertices, float[] weights) {
  /** Scales the weights so that the heaviest is 1. */
  public Basket {
    float most = 0;
    for (float weight : weights) {
      most = Math.max(most, weight);
    }
    weights = weights.clone();
    for (int i = 0; i < weights.length; i++) {
      weights[i] /= most;
    }
  }

  /** Returns a basket whose vertices count alike. */
  public static Basket of(int... vertices) {
    float[] ones = new float[vertices.length];
    Arrays.fill(ones, 1);
    return new Basket(vertices, ones);
  }
}
