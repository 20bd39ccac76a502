package gosh.engine.pair;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import gosh.engine.graph.Graph;
import gosh.engine.learn.LogisticRegression;
import gosh.engine.search.ExactSearch;
import gosh.engine.search.Metric;
import gosh.engine.search.Queries;
import gosh.engine.search.Rankings;
import gosh.engine.search.Search;
import gosh.engine.search.StoredHeader;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The scorer of the paper's section 4.1: logistic regression on the element-wise product of two
 * vectors, fitted to edges against as many random non-edges.
 *
 * <p>Those edges are ones that the vectors were trained on, so the probability of an unseen edge
 * comes out too low, though it ranks well.
 */
public final class HadamardScorer implements LinkScorer {
  private static final StoredHeader HEADER = new StoredHeader("link scorer", 0x44414847, 1);
  private static final int MAX_PAIRS = 100_000;
  private static final int MAX_VALUES = MAX_PAIRS * 128;
  private static final int CHUNK_PAIRS = 2048;
  private static final double TOLERANCE = 1e-3;
  private static final long SEED = 1;
  private static final int STAND_IN_VERTICES = 256;
  private static final int STAND_IN_NEIGHBOURS = 10;

  private final Matrix matrix;
  // One for each column, and then the bias.
  private final double[] weights;

  private HadamardScorer(Matrix matrix, double[] weights) {
    this.matrix = matrix;
    this.weights = weights;
  }

  /**
   * Fits a scorer, which reads {@code matrix} for as long as it is used.
   *
   * <p>Without a graph, or without edges and non-edges in it, all columns get one weight, so pairs
   * rank by their dot product. Nearest neighbours then stand in for edges to set weight and bias.
   */
  public static HadamardScorer fit(Matrix matrix, @Nullable Graph graph, Workers workers) {
    if (graph != null) {
      PairSampler sampler = new PairSampler(graph, graph, SEED);
      Pairs edges = sampler.edges(pairLimit(matrix.dimension()));
      Pairs nonEdges = sampler.randomNonEdges(edges.count());
      if (nonEdges.count() > 0) {
        return fit(matrix, edges, nonEdges, workers);
      }
    }
    return fitToNeighbours(matrix, workers);
  }

  /** Fits a scorer to tell {@code edges} from {@code nonEdges}. */
  public static HadamardScorer fit(Matrix matrix, Pairs edges, Pairs nonEdges, Workers workers) {
    Pairs pairs = edges.followedBy(nonEdges);
    try (Matrix products = Matrix.allocate(pairs.count(), matrix.dimension(), workers.space())) {
      forEachProduct(matrix, pairs, workers, products::write);
      return new HadamardScorer(
          matrix,
          LogisticRegression.fitStandardised(products, i -> i < edges.count(), TOLERANCE, workers));
    }
  }

  /** Returns the most edges, and the most non-edges, that are worth fitting to. */
  public static int pairLimit(int dimension) {
    return Math.min(MAX_PAIRS, MAX_VALUES / Matrix.stride(dimension));
  }

  /** Restores a scorer from a copy of its {@link #segment}, which it does not keep. */
  public static HadamardScorer wrap(MemorySegment segment, Matrix matrix) {
    HEADER.check(segment, matrix);
    MemorySegment body = segment.asSlice(StoredHeader.BYTES);
    HEADER.require(body.byteSize() == 8L * (matrix.dimension() + 1), "has the wrong size");
    return new HadamardScorer(matrix, body.toArray(JAVA_DOUBLE_UNALIGNED));
  }

  /** Returns the same weights for vectors that have gained or lost some rows. */
  public HadamardScorer over(Matrix later) {
    return new HadamardScorer(later, weights);
  }

  /** Returns the bytes to store. */
  public MemorySegment segment() {
    MemorySegment segment =
        MemorySegment.ofArray(new byte[StoredHeader.BYTES + 8 * weights.length]);
    HEADER.write(segment, matrix);
    MemorySegment.copy(
        weights, 0, segment, JAVA_DOUBLE_UNALIGNED, StoredHeader.BYTES, weights.length);
    return segment;
  }

  @Override
  public float[] logOdds(Pairs pairs, Workers workers) {
    float[] result = new float[pairs.count()];
    forEachProduct(
        matrix,
        pairs,
        workers,
        (pair, product) -> {
          double sum = weights[product.length];
          for (int i = 0; i < product.length; i++) {
            sum += weights[i] * product[i];
          }
          result[pair] = (float) sum;
        });
    return result;
  }

  private static HadamardScorer fitToNeighbours(Matrix matrix, Workers workers) {
    int dimension = matrix.dimension();
    double[] weights = new double[dimension + 1];
    if (matrix.rows() < 2) {
      return new HadamardScorer(matrix, weights);
    }
    SplittableRandom random = new SplittableRandom(SEED);
    int k = Math.clamp(matrix.rows() / 10, 1, STAND_IN_NEIGHBOURS);
    int[] vertices = random.ints(STAND_IN_VERTICES, 0, matrix.rows()).toArray();
    Search search = new Search(Queries.ofVertices(vertices), k, Metric.DOT);
    Rankings near = ExactSearch.find(matrix, search, workers);
    int count = near.vertices().length;
    int[] sources = new int[count];
    Arrays.setAll(sources, i -> vertices[i / k]);
    Pairs far = new Pairs(sources, random.ints(count, 0, matrix.rows()).toArray());
    Pairs pairs = new Pairs(sources, near.vertices()).followedBy(far);

    Arrays.fill(weights, 0, dimension, 1);
    float[] dots = new HadamardScorer(matrix, weights).logOdds(pairs, workers);
    try (Matrix column = Matrix.allocate(dots.length, 1, workers.space())) {
      for (int i = 0; i < dots.length; i++) {
        column.write(i, new float[] {dots[i]});
      }
      double[] line =
          LogisticRegression.fitStandardised(column, i -> i < count, TOLERANCE, workers);
      Arrays.fill(weights, line[0]);
      weights[dimension] = line[1];
      return new HadamardScorer(matrix, weights);
    }
  }

  @FunctionalInterface
  private interface ProductConsumer {
    void accept(int pair, float[] product);
  }

  private static void forEachProduct(
      Matrix matrix, Pairs pairs, Workers workers, ProductConsumer consumer) {
    workers.forEach(
        pairs.count(),
        CHUNK_PAIRS,
        (_, from, to) -> {
          float[] product = new float[matrix.dimension()];
          float[] other = new float[product.length];
          for (int pair = (int) from; pair < to; pair++) {
            matrix.read(pairs.source(pair), product);
            matrix.read(pairs.target(pair), other);
            for (int i = 0; i < product.length; i++) {
              product[i] *= other[i];
            }
            consumer.accept(pair, product);
          }
        });
  }
}
