package gosh.engine.feature;

import gosh.engine.graph.Features;
import gosh.engine.graph.Graph;
import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Gives a vertex with features and no edges the vector that those features usually go with, by a
 * ridge regression on the vertices that have both.
 */
public final class FeaturePlacement {
  private static final int SAMPLED_ROWS = 20_000;

  /** The penalty, as so many rows of the mean variance. */
  private static final double RIDGE = 10;

  private FeaturePlacement() {}

  /** Places such vertices from {@code first} on. The vectors before them are only read. */
  public static void placeNew(Graph graph, int first, Matrix vectors, long seed, Workers workers) {
    Features features = graph.features();
    if (features == null || IntStream.range(first, graph.vertexCount()).noneMatch(features::has)) {
      return;
    }
    BitSet linked = graph.linkedVertices();
    if (IntStream.range(first, graph.vertexCount())
        .anyMatch(vertex -> features.has(vertex) && !linked.get(vertex))) {
      try (PrincipalComponents components =
          PrincipalComponents.of(features, vertex -> vertex < first, seed, workers)) {
        place(features, components, linked::get, first, vectors, workers);
      }
    }
  }

  static void place(
      Features features,
      PrincipalComponents components,
      IntPredicate linked,
      int first,
      Matrix vectors,
      Workers workers) {
    int[] alone =
        features.described().filter(vertex -> vertex >= first && !linked.test(vertex)).toArray();
    int[] known = Dense.spread(features.described().filter(linked), SAMPLED_ROWS);
    if (alone.length == 0 || known.length == 0) {
      return;
    }
    int dimension = vectors.dimension();
    RowMath math = new RowMath(dimension);
    try (Matrix inputs = components.rows(known.length, i -> known[i], workers);
        Matrix directions = Matrix.allocate(known.length, dimension, workers.space());
        Matrix mean = Matrix.small(1, dimension);
        Matrix rows = components.rows(alone.length, i -> alone[i], workers)) {
      double length = 0;
      for (int i = 0; i < known.length; i++) {
        double own = Math.max(Math.sqrt(math.squaredLength(vectors, known[i])), 1e-12);
        math.mix(directions, i, (float) (1 / own), vectors, known[i], 0, mean, 0);
        math.mix(mean, 0, 1, mean, 0, 1f / known.length, directions, i);
        length += own / known.length;
      }
      IntStream.range(0, known.length)
          .forEach(i -> math.mix(directions, i, 1, directions, i, -1, mean, 0));
      try (Matrix weights = regress(inputs, directions, workers)) {
        float[] row = new float[components.width()];
        for (int i = 0; i < alone.length; i++) {
          rows.read(i, row);
          math.copy(vectors, alone[i], mean, 0);
          Dense.addProduct(vectors, alone[i], row, weights, math);
          math.scale(
              vectors,
              alone[i],
              (float) (length / Math.max(Math.sqrt(math.squaredLength(vectors, alone[i])), 1e-12)));
        }
      }
    }
  }

  private static Matrix regress(Matrix inputs, Matrix outputs, Workers workers) {
    int[] all = IntStream.range(0, inputs.rows()).toArray();
    DMatrixRMaj normal = new DMatrixRMaj(Dense.products(inputs, inputs, all, workers));
    DMatrixRMaj targets = new DMatrixRMaj(Dense.products(inputs, outputs, all, workers));
    double penalty = RIDGE * CommonOps_DDRM.trace(normal) / normal.numRows / all.length + 1e-9;
    IntStream.range(0, normal.numRows).forEach(i -> normal.add(i, i, penalty));
    DMatrixRMaj solution = targets.createLike();
    CommonOps_DDRM.solve(normal, targets, solution);
    return Dense.toMatrix(solution);
  }
}
