package gosh.engine.search;

import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import java.util.SplittableRandom;

/** Matrices for tests. */
final class Clouds {
  private Clouds() {}

  /** Returns rows of varying length, scattered around {@code centres} random points. */
  static Matrix around(int centres, int rows, int dimension, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] points = random.doubles((long) centres * dimension, -1, 1).toArray();
    Matrix matrix = Matrix.allocate(rows, dimension, Space.unlimited());
    float[] row = new float[dimension];
    for (int r = 0; r < rows; r++) {
      int centre = random.nextInt(centres);
      double length = random.nextDouble(0.7, 1.3);
      for (int i = 0; i < dimension; i++) {
        row[i] = (float) (length * (points[centre * dimension + i] + 0.3 * random.nextGaussian()));
      }
      matrix.write(r, row);
    }
    return matrix;
  }

  static Matrix of(float[]... rows) {
    Matrix matrix = Matrix.allocate(rows.length, rows[0].length, Space.unlimited());
    for (int r = 0; r < rows.length; r++) {
      matrix.write(r, rows[r]);
    }
    return matrix;
  }
}
