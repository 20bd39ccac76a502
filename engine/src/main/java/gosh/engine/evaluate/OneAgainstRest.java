package gosh.engine.evaluate;

import gosh.engine.learn.LogisticRegression;
import gosh.engine.search.Metric;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.scan.ScanKernel;
import java.lang.foreign.Arena;
import java.util.stream.IntStream;

/**
 * A logistic regression for each class, on the directions of some rows. It is the one classifier.
 */
public final class OneAgainstRest {
  private static final double TOLERANCE = 1e-4;

  private final Matrix weights;
  private final float[] biases;
  private final float length;
  private final int[] classes;

  /**
   * Fits to some of the labelled vertices. The result lives until {@code owner} closes.
   *
   * @param length what rows are scaled to. The longer they are, the less the weights are held back.
   * @param chosen places in {@code labels}
   */
  public OneAgainstRest(
      Matrix rows, float length, Labels labels, int[] chosen, Arena owner, Workers workers) {
    this.weights = Matrix.allocate(labels.classCount, rows.dimension(), owner);
    this.biases = new float[labels.classCount];
    this.length = length;
    this.classes = IntStream.range(0, labels.classCount).toArray();
    try (Matrix features = Matrix.allocate(chosen.length, rows.dimension(), workers.space())) {
      for (int i = 0; i < chosen.length; i++) {
        features.write(i, direction(rows, labels.vertices[chosen[i]]));
      }
      workers.forEach(
          labels.classCount,
          1,
          (_, label, _) -> {
            double[] solution =
                LogisticRegression.fit(
                    features,
                    i -> labels.has(chosen[i], (int) label),
                    TOLERANCE,
                    workers.withThreads(1));
            float[] row = new float[rows.dimension()];
            for (int i = 0; i < row.length; i++) {
              row[i] = (float) solution[i];
            }
            weights.write((int) label, row);
            biases[(int) label] = (float) solution[row.length];
          });
    }
  }

  /** Returns the log-odds of each class for a vertex. */
  public float[] logOdds(Matrix rows, int vertex) {
    float[] dots = new float[classes.length];
    ScanKernel.best()
        .dots(
            weights,
            classes,
            classes.length,
            direction(rows, vertex),
            dots,
            new float[classes.length]);
    for (int label : classes) {
      dots[label] += biases[label];
    }
    return dots;
  }

  private float[] direction(Matrix rows, int vertex) {
    float[] vector = new float[Matrix.stride(rows.dimension())];
    rows.read(vertex, vector);
    Metric.normalise(vector);
    for (int i = 0; i < vector.length; i++) {
      vector[i] *= length;
    }
    return vector;
  }
}
