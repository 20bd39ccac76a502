package gosh.engine.pair;

import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;

/** Draws edges and non-edges of a graph, to fit and to test scorers on. For one thread. */
public final class PairSampler {
  private static final int MAX_POOL = 1 << 20;
  // A nearly complete graph has few non-edges, or none.
  private static final int TRIES_PER_PAIR = 50;

  private final Graph graph;
  private final Graph known;
  private final SplittableRandom random;
  private final int[] sourcePool;
  private final int[] targetPool;

  /**
   * Creates a sampler for {@code graph}.
   *
   * @param known the graph with any edges that were held out of it, none of which is a non-edge
   */
  public PairSampler(Graph graph, Graph known, long seed) {
    this.graph = graph;
    this.known = known;
    this.random = new SplittableRandom(seed);
    BitSet linked = graph.linkedVertices();
    double share = (double) MAX_POOL / linked.cardinality();
    int[] pool = linked.stream().filter(_ -> random.nextDouble() < share).toArray();
    Sides sides = graph.sides();
    this.sourcePool = sides == null ? pool : onSide(pool, sides, Side.LEFT);
    this.targetPool = sides == null ? pool : onSide(pool, sides, Side.RIGHT);
  }

  /** Returns as many edges as the graph has, but at most {@code limit}, spread evenly over it. */
  public Pairs edges(int limit) {
    int count = (int) Math.min(limit, graph.edgeCount());
    if (count == graph.edgeCount()) {
      return Pairs.ofEdges(graph, 0, graph.vertexCount());
    }
    int[] sources = new int[count];
    int[] targets = new int[count];
    for (int i = 0; i < count; i++) {
      long arc = (long) ((i + random.nextDouble()) / count * graph.arcCount());
      arc = Math.min(arc, graph.arcCount() - 1);
      sources[i] = sourceOf(arc);
      targets[i] = graph.target(arc);
    }
    return new Pairs(sources, targets);
  }

  /**
   * Returns up to {@code count} non-edges, drawn uniformly among vertices that have an edge. In a
   * two-sided graph they join the two sides.
   */
  public Pairs randomNonEdges(int count) {
    return nonEdges(count, false);
  }

  /**
   * Returns up to {@code count} non-edges that are the ends of a random walk from a random arc: of
   * two steps, or in a two-sided graph of three. The graph should then be undirected.
   */
  public Pairs nearNonEdges(int count) {
    return nonEdges(count, true);
  }

  private Pairs nonEdges(int count, boolean near) {
    int[] sources = new int[count];
    int[] targets = new int[count];
    int found = 0;
    long limit =
        sourcePool.length == 0 || targetPool.length == 0 ? 0 : (long) TRIES_PER_PAIR * count;
    for (long tries = 0; found < count && tries < limit; tries++) {
      int source;
      int target;
      if (near) {
        long arc = random.nextLong(graph.arcCount());
        source = sourceOf(arc);
        target = step(graph.target(arc));
        target = graph.sides() == null ? target : step(target);
      } else {
        source = sourcePool[random.nextInt(sourcePool.length)];
        target = targetPool[random.nextInt(targetPool.length)];
      }
      if (source != target && !known.hasArc(source, target)) {
        sources[found] = source;
        targets[found++] = target;
      }
    }
    return new Pairs(sources, targets).first(found);
  }

  private static int[] onSide(int[] vertices, Sides sides, Side side) {
    return Arrays.stream(vertices).filter(vertex -> sides.of(vertex) == side).toArray();
  }

  private int step(int vertex) {
    int degree = graph.degree(vertex);
    return degree == 0 ? vertex : graph.target(graph.start(vertex) + random.nextInt(degree));
  }

  private int sourceOf(long arc) {
    int low = 0;
    int high = graph.vertexCount() - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (graph.offsets().get(middle + 1L) <= arc) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
