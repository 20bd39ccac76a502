package gosh.engine.feature;

import gosh.engine.graph.Features;
import gosh.engine.graph.Graph;
import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Works a graph's features into its trained vectors.
 *
 * <p>The features are reduced to {@link PrincipalComponents}, weighted by their {@link Agreement}
 * along edges, and averaged twice over each vertex's neighbours. Each vector's direction is joined
 * to that row, and the principal axes of the joined rows bring it back to its dimension. Lengths
 * stay as they were. A vertex with features and no edges gets its vector from {@link
 * FeaturePlacement}.
 */
public final class FeatureFusion {
  private static final int SAMPLED_ROWS = 8192;
  private static final int CHUNK = 256;

  /** A row much shorter than this share of the usual length is little evidence, and stays short. */
  private static final double WEAK_ROW = 0.25;

  private final Graph links;
  private final Matrix vectors;
  private final Workers workers;

  private FeatureFusion(Graph links, Matrix vectors, Workers workers) {
    this.links = links;
    this.vectors = vectors;
    this.workers = workers;
  }

  /** Returns the most memory that fusing takes, beside the features and the vectors. */
  public static long bytes(Features features) {
    int width = Math.clamp(features.columnCount(), 1, PrincipalComponents.MOST);
    return PrincipalComponents.bytes(features)
        + 2 * Matrix.bytes(features.vertexCount(), width)
        + 3L * Integer.BYTES * features.vertexCount();
  }

  /** Changes the vectors in place. {@code links} is the graph without direction. */
  public static void apply(
      Graph links, Features features, Matrix vectors, long seed, Workers workers) {
    try (PrincipalComponents components =
        PrincipalComponents.of(features, _ -> true, seed, workers)) {
      try (Matrix rows =
          components.rows(
              links.vertexCount(), vertex -> features.has(vertex) ? vertex : -1, workers)) {
        Agreement agreement = new Agreement(links, features, rows, seed);
        if (agreement.share() > 0) {
          FeatureFusion fusion = new FeatureFusion(links, vectors, workers);
          fusion.smooth(rows, agreement);
          fusion.join(rows, agreement.share());
        }
      }
      FeaturePlacement.place(
          features, components, vertex -> links.degree(vertex) > 0, 0, vectors, workers);
    }
  }

  /** Returns the features' principal components for each vertex. The caller closes them. */
  public static Matrix components(Graph links, Features features, long seed, Workers workers) {
    try (PrincipalComponents components =
        PrincipalComponents.of(features, _ -> true, seed, workers)) {
      return components.rows(
          links.vertexCount(), vertex -> features.has(vertex) ? vertex : -1, workers);
    }
  }

  private void smooth(Matrix rows, Agreement agreement) {
    float[] weights = new float[rows.dimension()];
    IntStream.range(0, weights.length).forEach(i -> weights[i] = agreement.weight(i));
    float[] row = new float[weights.length];
    for (int vertex = 0; vertex < rows.rows(); vertex++) {
      rows.read(vertex, row);
      for (int i = 0; i < row.length; i++) {
        row[i] *= weights[i];
      }
      rows.write(vertex, row);
    }
    try (Matrix once = Matrix.allocate(rows.rows(), rows.dimension(), workers.space())) {
      average(links, rows, once, workers);
      average(links, once, rows, workers);
    }
  }

  /** One step of a graph convolution: a vertex and its neighbours, with hubs counting less. */
  public static void average(Graph links, Matrix from, Matrix into, Workers workers) {
    RowMath math = new RowMath(from.dimension());
    workers.forEach(
        from.rows(),
        CHUNK,
        (_, first, last) -> {
          for (int vertex = (int) first; vertex < last; vertex++) {
            double total = 0;
            for (long arc = links.start(vertex); arc < links.end(vertex); arc++) {
              total += links.weight(arc);
            }
            double own = discount(links, vertex);
            math.mix(into, vertex, (float) (own * own), from, vertex, 0, from, vertex);
            for (long arc = links.start(vertex); arc < links.end(vertex); arc++) {
              double factor =
                  own
                      * discount(links, links.target(arc))
                      * links.weight(arc)
                      / total
                      * links.degree(vertex);
              math.mix(into, vertex, 1, into, vertex, (float) factor, from, links.target(arc));
            }
          }
        });
  }

  private static double discount(Graph links, int vertex) {
    return 1 / Math.sqrt(links.degree(vertex) + 1.0);
  }

  private void join(Matrix rows, double share) {
    int[] sample =
        Dense.spread(
            IntStream.range(0, rows.rows()).filter(vertex -> links.degree(vertex) > 0),
            SAMPLED_ROWS);
    RowMath ofRows = new RowMath(rows.dimension());
    RowMath ofVectors = new RowMath(vectors.dimension());
    double weak =
        WEAK_ROW
                * WEAK_ROW
                * Arrays.stream(sample)
                    .mapToDouble(vertex -> ofRows.squaredLength(rows, vertex))
                    .average()
                    .orElse(0)
            + Float.MIN_NORMAL;
    float[] lengths = new float[rows.rows()];
    for (int vertex = 0; vertex < lengths.length; vertex++) {
      lengths[vertex] = (float) Math.sqrt(ofVectors.squaredLength(vectors, vertex));
      ofVectors.scale(
          vectors, vertex, (float) (Math.sqrt(1 - share) / Math.max(lengths[vertex], 1e-12)));
      ofRows.scale(
          rows, vertex, (float) Math.sqrt(share / (ofRows.squaredLength(rows, vertex) + weak)));
    }
    int dimension = vectors.dimension();
    Dense.Axes axes = Dense.axes(joinedProducts(rows, sample));
    try (Matrix fromVectors = Dense.columns(axes, 0, dimension, dimension, _ -> 1);
        Matrix fromRows = Dense.columns(axes, dimension, rows.dimension(), dimension, _ -> 1)) {
      Dense.multiply(vectors, fromVectors, workers);
      workers.forEach(
          rows.rows(),
          CHUNK,
          (_, from, to) -> {
            float[] row = new float[rows.dimension()];
            for (int vertex = (int) from; vertex < to; vertex++) {
              rows.read(vertex, row);
              Dense.addProduct(vectors, vertex, row, fromRows, ofVectors);
              double length = Math.sqrt(ofVectors.squaredLength(vectors, vertex));
              ofVectors.scale(vectors, vertex, (float) (lengths[vertex] / Math.max(length, 1e-12)));
            }
          });
    }
  }

  private double[][] joinedProducts(Matrix rows, int[] sample) {
    double[][] own = Dense.products(vectors, vectors, sample, workers);
    double[][] across = Dense.products(vectors, rows, sample, workers);
    double[][] others = Dense.products(rows, rows, sample, workers);
    int first = own.length;
    double[][] all = new double[first + others.length][first + others.length];
    for (int i = 0; i < all.length; i++) {
      for (int j = i; j < all.length; j++) {
        all[i][j] =
            j < first ? own[i][j] : i < first ? across[i][j - first] : others[i - first][j - first];
        all[j][i] = all[i][j];
      }
    }
    return all;
  }
}
