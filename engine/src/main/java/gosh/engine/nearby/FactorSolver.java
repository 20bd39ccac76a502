package gosh.engine.nearby;

import gosh.kernels.memory.Matrix;
import gosh.kernels.scan.ScanKernel;
import java.util.Arrays;

/**
 * Finds the factors of one vertex from those of its neighbours, by conjugate gradients. They
 * minimise the squared error of predicting 1 for each neighbour and 0 for every other vertex, where
 * neighbours count {@link #CONFIDENCE} times. For one thread.
 */
public final class FactorSolver {
  static final int MOST_NEIGHBOURS = 1024;

  private static final ScanKernel KERNEL = ScanKernel.best();
  private static final float CONFIDENCE = 3;
  private static final float CONVERGED = 1e-10f;

  private final int[] rows = new int[MOST_NEIGHBOURS];
  private final float[] dots = new float[MOST_NEIGHBOURS];
  private final float[] squares = new float[MOST_NEIGHBOURS];
  private final float[] residual = new float[Factors.RANK];
  private final float[] heading = new float[Factors.RANK];
  private final float[] product = new float[Factors.RANK];
  private int count;
  private float scale;

  /** Takes the neighbours that have a {@code direction} for the next {@link #improve}. */
  void use(NeighbourSample sample, int direction) {
    count = 0;
    scale = sample.scale;
    for (int i = 0; i < Math.min(sample.count, MOST_NEIGHBOURS); i++) {
      rows[count] = sample.vertices[i];
      count += (sample.directions[i] & direction) / direction;
    }
  }

  /**
   * Moves {@code factors} some steps towards the solution.
   *
   * @param gram the sum of the outer products of all rows that could be neighbours, and the ridge
   */
  void improve(float[] factors, Matrix others, Matrix gram, int steps) {
    if (count == 0) {
      Arrays.fill(factors, 0);
      return;
    }
    multiply(factors, others, gram, CONFIDENCE);
    for (int i = 0; i < residual.length; i++) {
      residual[i] = -product[i];
      heading[i] = residual[i];
    }
    float error = dot(residual, residual);
    for (int step = 0; step < steps && error > CONVERGED; step++) {
      multiply(heading, others, gram, 0);
      float length = error / dot(heading, product);
      for (int i = 0; i < factors.length; i++) {
        factors[i] += length * heading[i];
        residual[i] -= length * product[i];
      }
      float before = error;
      error = dot(residual, residual);
      float kept = error / before;
      for (int i = 0; i < heading.length; i++) {
        heading[i] = residual[i] + kept * heading[i];
      }
    }
  }

  /** Multiplies by the matrix of the equations, less {@code goal} times the neighbours' sum. */
  private void multiply(float[] vector, Matrix others, Matrix gram, float goal) {
    Arrays.fill(product, 0);
    KERNEL.addRows(gram, Factors.ALL_FACTORS, vector, vector.length, product);
    KERNEL.dots(others, rows, count, vector, dots, squares);
    for (int i = 0; i < count; i++) {
      dots[i] = scale * ((CONFIDENCE - 1) * dots[i] - goal);
    }
    KERNEL.addRows(others, rows, dots, count, product);
  }

  private static float dot(float[] first, float[] second) {
    float sum = 0;
    for (int i = 0; i < first.length; i++) {
      sum += first[i] * second[i];
    }
    return sum;
  }
}
