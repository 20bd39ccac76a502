package gosh.engine.nearby;

import gosh.engine.graph.Graph;
import gosh.engine.pair.PairSampler;
import gosh.engine.pair.Pairs;
import gosh.kernels.memory.Matrix;
import gosh.kernels.scan.ScanKernel;

/**
 * Describes pairs of vertices by their vectors and by the neighbours that they share. In an
 * undirected graph the order of a pair makes no difference. For one thread.
 */
public final class SharedNeighbours {
  // Stored models refer to features by these numbers.
  private static final int COSINE = 0;
  private static final int DOT = 1;
  private static final int FIRST_DEGREE = 2;
  private static final int SECOND_DEGREE = 3;
  private static final int DEGREE_PRODUCT = 4;
  private static final int COMMON_NEIGHBOURS = 5;
  static final int RESOURCE_ALLOCATION = 6;
  private static final int ADAMIC_ADAR = 7;
  private static final int OVERLAP = 8;
  private static final int JACCARD = 9;
  private static final int REVERSE_ARC = 10;
  private static final int MEAN_ALLOCATION = 11;
  public static final int COUNT = 12;

  /** Between two hubs, common neighbours are estimated from a sample of this many. */
  private static final int MOST_NEIGHBOURS = 512;

  private static final int SCALE_SAMPLE = 4096;

  private final Graph graph;
  private final Graph neighbours;
  private final Matrix matrix;
  private final float dotScale;
  private final float[] vector;
  private final int[] rows = new int[2];
  private final float[] dots = new float[2];
  private final float[] squares = new float[2];
  private final float[] values = new float[COUNT];

  /**
   * Creates the scratch space.
   *
   * @param neighbours the graph's {@link Neighbourhoods}
   * @param dotScale the matrix's {@link #dotScale}, or 0 to leave the vectors out
   */
  public SharedNeighbours(Graph graph, Graph neighbours, Matrix matrix, float dotScale) {
    this.graph = graph;
    this.neighbours = neighbours;
    this.matrix = matrix;
    this.dotScale = dotScale;
    this.vector = new float[Matrix.stride(matrix.dimension())];
  }

  /** Returns the factor that makes the dot products of two runs comparable: 1 for a mean edge. */
  public static float dotScale(Graph graph, Matrix matrix) {
    Pairs edges = new PairSampler(graph, graph, 1).edges(SCALE_SAMPLE);
    SharedNeighbours raw = new SharedNeighbours(graph, graph, matrix, 1);
    double sum = 0;
    for (int i = 0; i < edges.count(); i++) {
      raw.compareVectors(edges.source(i), edges.target(i));
      sum += Math.abs(raw.values[DOT]);
    }
    return sum == 0 ? 1 : (float) (edges.count() / sum);
  }

  /** Returns the features of a pair, in an array that the next call overwrites. */
  public float[] of(int source, int target) {
    if (dotScale != 0) {
      compareVectors(source, target);
    }
    int low = Math.min(source, target);
    int high = Math.max(source, target);
    int small = neighbours.degree(low) <= neighbours.degree(high) ? low : high;
    int large = small == low ? high : low;
    float fewer = neighbours.degree(small);
    float more = neighbours.degree(large);
    intersect(small, large);
    float common = values[COMMON_NEIGHBOURS];
    values[OVERLAP] = common == 0 ? 0 : common / fewer;
    values[JACCARD] = common == 0 ? 0 : common / (fewer + more - common);
    values[MEAN_ALLOCATION] = common == 0 ? 0 : values[RESOURCE_ALLOCATION] / common;
    values[DEGREE_PRODUCT] = fewer * more;
    boolean directed = graph.isDirected();
    values[FIRST_DEGREE] = directed ? graph.degree(source) : fewer;
    values[SECOND_DEGREE] = directed ? neighbours.degree(target) : more;
    values[REVERSE_ARC] =
        directed && graph.hasArc(/* source= */ target, /* target= */ source) ? 1 : 0;
    return values;
  }

  private void compareVectors(int source, int target) {
    rows[0] = source;
    rows[1] = target;
    matrix.read(source, vector);
    ScanKernel.best().dots(matrix, rows, 2, vector, dots, squares);
    values[DOT] = dots[1] * dotScale;
    values[COSINE] =
        dots[1] == 0 ? 0 : (float) (dots[1] / Math.sqrt((double) squares[0] * squares[1]));
  }

  /** Looks up the neighbours of {@code small} among those of {@code large}. */
  private void intersect(int small, int large) {
    int degree = neighbours.degree(small);
    int looks = Math.min(degree, MOST_NEIGHBOURS);
    float stride = degree == 0 ? 0 : (float) degree / looks;
    long start = neighbours.start(small);
    long at = neighbours.start(large);
    long end = neighbours.end(large);
    int common = 0;
    float allocation = 0;
    float adamicAdar = 0;
    for (int i = 0; i < looks && at < end; i++) {
      int vertex = neighbours.target(start + (int) (i * stride));
      at = gallop(at, end, vertex);
      if (at < end && neighbours.target(at) == vertex) {
        int shared = neighbours.degree(vertex);
        common++;
        allocation += 1f / shared;
        adamicAdar += adamicAdar(shared);
      }
    }
    values[COMMON_NEIGHBOURS] = common * stride;
    values[RESOURCE_ALLOCATION] = allocation * stride;
    values[ADAMIC_ADAR] = adamicAdar * stride;
  }

  /** Returns what a common neighbour of some degree adds to a pair's Adamic-Adar index. */
  private static float adamicAdar(int degree) {
    return 1 / (float) Math.log(Math.max(degree, 2));
  }

  /** Returns the first arc in a range whose target is at least {@code vertex}, or the end. */
  private long gallop(long from, long end, int vertex) {
    long low = from;
    long high = from;
    for (long step = 1; high < end && neighbours.target(high) < vertex; step *= 2) {
      low = high + 1;
      high = Math.min(high + step, end);
    }
    while (low < high) {
      long middle = (low + high) >>> 1;
      if (neighbours.target(middle) < vertex) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
