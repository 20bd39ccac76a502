package gosh.engine.search;

import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.scan.ScanKernel;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;

/** Groups rows by direction: spherical k-means, trained on a new sample in each round. */
final class Clustering {
  private static final int[] ROWS_PER_CENTRE_BY_ROUND = {6, 8, 10, 16};

  private final Matrix matrix;
  private final Matrix centres;
  private final Workers workers;
  private final SplittableRandom random = new SplittableRandom(1);
  private final float[] row;

  private Clustering(Matrix matrix, Matrix centres, Workers workers) {
    this.matrix = matrix;
    this.centres = centres;
    this.workers = workers;
    this.row = new float[matrix.dimension()];
  }

  /** Fills in a file's centres, and each vertex's list of the nearest. */
  static void run(Matrix matrix, InvertedFile file, Workers workers) {
    findCentres(matrix, file.centres, workers);
    float[] centre = new float[matrix.dimension()];
    for (int cluster = 0; cluster < file.clusters; cluster++) {
      file.centres.read(cluster, centre);
      file.centreCodes.write(cluster, centre);
    }
    assign(matrix, file, matrix.rows(), i -> i, workers);
  }

  /** Fills in the lists of some vertices. */
  static void assign(
      Matrix matrix, InvertedFile file, int count, IntUnaryOperator vertex, Workers workers) {
    try (Arena scratch = workers.space().arena()) {
      new CentreTree(file.centres, scratch, workers)
          .rank(
              matrix,
              count,
              vertex,
              InvertedFile.LISTED_CLUSTERS,
              (list, i) -> file.writeList(list, vertex.applyAsInt(i)),
              workers);
    }
  }

  /** Sets the rows of {@code centres} to unit vectors. */
  static void findCentres(Matrix matrix, Matrix centres, Workers workers) {
    new Clustering(matrix, centres, workers).train();
  }

  private void train() {
    int[] seeds = sample(centres.rows());
    for (int centre = 0; centre < seeds.length; centre++) {
      matrix.read(seeds[centre], row);
      setCentre(centre, row);
    }
    for (int rowsPerCentre : ROWS_PER_CENTRE_BY_ROUND) {
      moveCentres(sample(Math.min(matrix.rows(), rowsPerCentre * centres.rows())));
    }
  }

  // The old centre counts as one more member, so a centre that gets none stays where it is.
  private void moveCentres(int[] sample) {
    int[] nearest = new int[sample.length];
    try (Arena scratch = workers.space().arena()) {
      new CentreTree(centres, scratch, workers)
          .rank(
              matrix,
              sample.length,
              i -> sample[i],
              1,
              (found, i) -> nearest[i] = found[0],
              workers);
    }
    float[][] sums = new float[centres.rows()][Matrix.stride(row.length)];
    for (int i = 0; i < sample.length; i++) {
      matrix.read(sample[i], row);
      float length = Metric.normalise(row);
      if (length >= Float.MIN_NORMAL) {
        ScanKernel.best().addRow(matrix, sample[i], 1 / length, sums[nearest[i]]);
      }
    }
    for (int centre = 0; centre < sums.length; centre++) {
      ScanKernel.best().addRow(centres, centre, 1, sums[centre]);
      setCentre(centre, sums[centre]);
    }
  }

  private void setCentre(int centre, float[] direction) {
    Metric.normalise(direction);
    centres.write(centre, direction);
  }

  /** Draws one row from each of {@code count} equal ranges. */
  private int[] sample(int count) {
    long rows = matrix.rows();
    int[] sample = new int[count];
    Arrays.setAll(sample, i -> (int) random.nextLong(i * rows / count, (i + 1) * rows / count));
    return sample;
  }
}
