package gosh.engine.nearby;

import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import gosh.kernels.scan.ScanKernel;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A low-rank approximation of the adjacency matrix, by the alternating least squares of Hu, Koren
 * and Volinsky. In a dense graph a few steps lead anywhere, and this tells more than walks do.
 * Immutable once it is built.
 *
 * <p>A vertex has factors as a source and as a target, and a link is predicted by their dot
 * product. In a two-sided graph the left side is the sources, and one matrix holds both.
 */
public final class Factors {
  public static final int RANK = 48;
  static final int[] ALL_FACTORS = IntStream.range(0, RANK).toArray();

  private static final ScanKernel KERNEL = ScanKernel.best();
  private static final float RIDGE = 10;
  private static final int SWEEPS = 6;
  private static final int STEPS = 3;
  private static final int STEPS_FROM_NOTHING = RANK / 4;
  private static final int CHUNK_VERTICES = 128;
  private static final int GRAM_CHUNKS = 16;
  // So few factors cannot tell apart the neighbours of a vertex in a graph that is sparser.
  private static final double LOWEST_DENSITY = 0.002;

  private final @Nullable Sides sides;
  private final MemorySegment segment;
  private final Matrix sourceGram;
  private final Matrix targetGram;
  private final Matrix sources;
  private final Matrix targets;

  /** Wraps what {@link #segment} once returned. */
  public Factors(Graph graph, MemorySegment segment) {
    int vertices = graph.vertexCount();
    this.sides = graph.sides();
    this.segment = segment;
    this.sourceGram = rows(0, RANK);
    this.targetGram = rows(RANK, RANK);
    this.sources = rows(2L * RANK, vertices);
    this.targets = sides == null ? rows(2L * RANK + vertices, vertices) : sources;
  }

  private Factors(Factors base, Graph changed, Arena owner) {
    int added = changed.vertexCount() - base.sources.rows();
    this.sides = changed.sides();
    this.segment = base.segment;
    this.sourceGram = base.sourceGram;
    this.targetGram = base.targetGram;
    this.sources = base.sources.followedBy(zeroes(added, owner));
    this.targets = sides == null ? base.targets.followedBy(zeroes(added, owner)) : sources;
  }

  /** Returns the factors of this graph with a patch, whose new vertices are fitted to the old. */
  public Factors patched(
      Graph changed, Neighbourhoods neighbourhoods, Arena owner, Workers workers) {
    Factors factors = new Factors(this, changed, owner);
    for (Side role : Side.values()) {
      factors.solve(role, sources.rows(), STEPS_FROM_NOTHING, neighbourhoods, workers);
    }
    return factors;
  }

  /** Returns whether a graph is dense enough to be worth factorising. */
  public static boolean suit(Graph graph) {
    Sides sides = graph.sides();
    double vertices = graph.vertexCount();
    double density =
        sides == null
            ? (double) graph.arcCount() / vertices / vertices
            : (double) graph.edgeCount() / sides.size(Side.LEFT) / sides.size(Side.RIGHT);
    return density >= LOWEST_DENSITY;
  }

  static long bytes(Graph graph) {
    return Matrix.bytes(2L * RANK + (graph.sides() == null ? 2L : 1L) * graph.vertexCount(), RANK);
  }

  public static Factors build(
      Graph graph, Neighbourhoods neighbourhoods, Arena owner, Workers workers) {
    Factors factors = new Factors(graph, NativeMemory.allocate(owner, bytes(graph)));
    float[] row = new float[RANK];
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      for (int i = 0; i < RANK; i++) {
        row[i] = 0.1f * (SplitMix.fraction(SplitMix.at(SplitMix.at(0, vertex), i)) - 0.5f);
      }
      factors.targets.write(vertex, row);
    }
    factors.sumGram(Side.RIGHT, workers);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (Side role : Side.values()) {
        factors.solve(role, 0, STEPS, neighbourhoods, workers);
        factors.sumGram(role, workers);
      }
    }
    return factors;
  }

  public MemorySegment segment() {
    return segment;
  }

  /** Returns the factors of all vertices as sources. */
  public Matrix sources() {
    return sources;
  }

  /** Returns the factors of all vertices as targets. */
  public Matrix targets() {
    return targets;
  }

  /** Writes the factors that a vertex outside the graph would have with these neighbours. */
  public void foldIn(NeighbourSample neighbours, Side role, float[] factors) {
    FactorSolver solver = new FactorSolver();
    solver.use(neighbours, Neighbourhoods.OUT);
    solver.improve(factors, matrix(role.opposite()), gram(role.opposite()), STEPS_FROM_NOTHING);
  }

  /**
   * Improves the vertices from {@code first} on as sources, which is the left role, or as targets.
   */
  private void solve(
      Side role, int first, int steps, Neighbourhoods neighbourhoods, Workers workers) {
    Matrix own = matrix(role);
    IntPredicate plays = players(role);
    workers.forEach(
        own.rows() - first,
        CHUNK_VERTICES,
        (_, from, to) -> {
          FactorSolver solver = new FactorSolver();
          NeighbourSample sample = new NeighbourSample(FactorSolver.MOST_NEIGHBOURS);
          float[] row = new float[RANK];
          for (int vertex = first + (int) from; vertex < first + to; vertex++) {
            if (plays.test(vertex)) {
              neighbourhoods.read(vertex, FactorSolver.MOST_NEIGHBOURS, sample);
              solver.use(sample, role == Side.LEFT ? Neighbourhoods.OUT : Neighbourhoods.IN);
              own.read(vertex, row);
              solver.improve(row, matrix(role.opposite()), gram(role.opposite()), steps);
              own.write(vertex, row);
            }
          }
        });
  }

  private void sumGram(Side role, Workers workers) {
    Matrix own = matrix(role);
    IntPredicate plays = players(role);
    int chunk = Math.ceilDiv(own.rows(), GRAM_CHUNKS);
    float[][][] sums = new float[GRAM_CHUNKS][RANK][RANK];
    workers.forEach(
        own.rows(),
        chunk,
        (_, from, to) -> {
          float[] row = new float[RANK];
          for (int vertex : IntStream.range((int) from, (int) to).filter(plays).toArray()) {
            own.read(vertex, row);
            for (int i = 0; i < RANK; i++) {
              KERNEL.addRow(own, vertex, row[i], sums[(int) from / chunk][i]);
            }
          }
        });
    for (int i = 0; i < RANK; i++) {
      float[] row = new float[RANK];
      row[i] = RIDGE;
      for (float[][] part : sums) {
        for (int j = 0; j < RANK; j++) {
          row[j] += part[i][j];
        }
      }
      gram(role).write(i, row);
    }
  }

  private IntPredicate players(Side role) {
    return vertex -> sides == null || sides.of(vertex) == role;
  }

  private Matrix matrix(Side role) {
    return role == Side.LEFT ? sources : targets;
  }

  private Matrix gram(Side role) {
    return role == Side.LEFT ? sourceGram : targetGram;
  }

  private Matrix rows(long first, int count) {
    return new Matrix(count, RANK, segment.asSlice(Matrix.bytes(first, RANK)), Arena.global());
  }

  private static Matrix zeroes(int rows, Arena owner) {
    return new Matrix(rows, RANK, NativeMemory.allocate(owner, Matrix.bytes(rows, RANK)), owner);
  }
}
