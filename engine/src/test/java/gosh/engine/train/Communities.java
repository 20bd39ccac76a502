package gosh.engine.train;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.util.Random;

/** Graphs with planted communities: vertex v belongs to community v modulo {@link #COUNT}. */
final class Communities {
  static final int COUNT = 8;

  private Communities() {}

  /** Each vertex has six edges into its community and one to anywhere. */
  static Graph byEdges(int vertices, boolean directed) {
    return build(vertices, directed, 6, 1, 0);
  }

  /** Most edges lead anywhere and are light, so only the weights show the communities. */
  static Graph byWeights(int vertices) {
    return build(vertices, false, 2, 20, 100);
  }

  private static Graph build(int vertices, boolean directed, int inside, int anywhere, int weight) {
    Random random = new Random(1);
    try (GraphBuilder builder = GraphBuilder.ofVertices(vertices, directed, Space.unlimited())) {
      for (int v = 0; v < vertices; v++) {
        for (int i = 0; i < inside + anywhere; i++) {
          int u =
              i < inside
                  ? COUNT * random.nextInt(vertices / COUNT) + v % COUNT
                  : random.nextInt(vertices);
          if (weight == 0) {
            builder.addEdge(v, u);
          } else {
            builder.addEdge(v, u, i < inside ? weight : 1);
          }
        }
      }
      return builder.buildGraph(new Workers(2));
    }
  }

  /** Returns the share of the second half that lies nearest its centroid in the first half. */
  static double recovered(Matrix rows) {
    double[][] centroids = new double[COUNT][rows.dimension()];
    int half = rows.rows() / 2;
    for (int v = 0; v < half; v++) {
      for (int i = 0; i < rows.dimension(); i++) {
        centroids[v % COUNT][i] += rows.get(v, i) * (double) COUNT / half;
      }
    }
    int right = 0;
    for (int v = half; v < rows.rows(); v++) {
      int nearest = 0;
      for (int c = 1; c < COUNT; c++) {
        if (distance(rows, v, centroids[c]) < distance(rows, v, centroids[nearest])) {
          nearest = c;
        }
      }
      right += nearest == v % COUNT ? 1 : 0;
    }
    return (double) right / (rows.rows() - half);
  }

  private static double distance(Matrix rows, int v, double[] point) {
    double sum = 0;
    for (int i = 0; i < point.length; i++) {
      sum += Math.pow(rows.get(v, i) - point[i], 2);
    }
    return sum;
  }
}
