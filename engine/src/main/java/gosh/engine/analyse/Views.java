package gosh.engine.analyse;

import gosh.engine.evaluate.Labels;
import gosh.engine.feature.FeatureFusion;
import gosh.engine.graph.Graph;
import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.scan.ScanKernel;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * The ways of seeing a vertex that a {@link Classifier} chooses among. Each is a matrix with a row
 * for each vertex.
 */
final class Views {
  private static final int STEPS = 8;

  /** At each step of smoothing, this share of a row is its own again. */
  private static final float RESTART = 0.1f;

  /** With more classes than this, the neighbours' labels would take too much room. */
  static final int MOST_CLASSES = 128;

  private static final int CHUNK = 1024;

  private Views() {}

  /** Returns the directions of some rows, each mixed with those that short walks lead to. */
  static Matrix smoothed(Graph links, Matrix rows, Arena owner, Workers workers) {
    Matrix now = Matrix.allocate(rows.rows(), rows.dimension(), owner);
    RowMath math = new RowMath(rows.dimension());
    try (Matrix next = Matrix.allocate(rows.rows(), rows.dimension(), workers.space())) {
      for (int step = 0; step <= STEPS; step++) {
        if (step > 0) {
          FeatureFusion.average(links, now, next, workers);
        }
        float own = step == 0 ? 1 : RESTART;
        workers.forEach(
            rows.rows(),
            CHUNK,
            (_, from, to) -> {
              for (int vertex = (int) from; vertex < to; vertex++) {
                math.mix(
                    now,
                    vertex,
                    1 - own,
                    next,
                    vertex,
                    own / (float) Math.sqrt(math.squaredLength(rows, vertex) + 1e-12),
                    rows,
                    vertex);
              }
            });
      }
    }
    return now;
  }

  /**
   * Returns how common each class is one step from a vertex, and then two steps. A vertex's own
   * label does not come back to it, so the labelled ones look like all others.
   *
   * @param chosen the places in {@code labels} of those that may be seen
   */
  static Matrix labelsAround(
      Graph links, Labels labels, int[] chosen, Arena owner, Workers workers) {
    int classes = labels.classCount;
    Matrix around = Matrix.allocate(links.vertexCount(), 2 * classes + 1, owner);
    try (Matrix near = Matrix.allocate(links.vertexCount(), classes, workers.space());
        Arena scratch = workers.space().arena()) {
      Ints places = Ints.allocate(scratch, links.vertexCount());
      Arrays.stream(chosen).forEach(place -> places.set(labels.vertices[place], place + 1));
      IntFunction<int[]> classesOf =
          vertex -> places.get(vertex) == 0 ? new int[0] : labels.classes[places.get(vertex) - 1];
      workers.forEach(
          links.vertexCount(),
          CHUNK,
          (_, from, to) -> {
            for (int vertex = (int) from; vertex < to; vertex++) {
              float[] counts = new float[classes];
              for (long arc = links.start(vertex); arc < links.end(vertex); arc++) {
                for (int label : classesOf.apply(links.target(arc))) {
                  counts[label]++;
                }
              }
              near.write(vertex, counts);
            }
          });
      workers.forEach(
          links.vertexCount(),
          CHUNK,
          (_, from, to) -> {
            for (int vertex = (int) from; vertex < to; vertex++) {
              float[] far = new float[Matrix.stride(classes)];
              for (long arc = links.start(vertex); arc < links.end(vertex); arc++) {
                float share = 1f / links.degree(links.target(arc));
                ScanKernel.best().addRow(near, links.target(arc), share, far);
                for (int label : classesOf.apply(vertex)) {
                  far[label] -= share;
                }
              }
              float[] row = new float[2 * classes + 1];
              near.read(vertex, row);
              System.arraycopy(far, 0, row, classes, classes);
              toShares(row, 0, classes, 1);
              toShares(row, classes, 2 * classes, 0.5f);
              // Beside this, a row of little evidence keeps pointing nowhere.
              row[2 * classes] = 1;
              around.write(vertex, row);
            }
          });
    }
    return around;
  }

  private static void toShares(float[] row, int from, int to, float doubt) {
    float total = doubt;
    for (int i = from; i < to; i++) {
      total += row[i];
    }
    for (int i = from; i < to; i++) {
      row[i] /= total;
    }
  }
}
