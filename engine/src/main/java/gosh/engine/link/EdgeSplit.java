package gosh.engine.link;

import gosh.engine.graph.Graph;
import gosh.engine.graph.Selection;
import gosh.engine.ids.Survivors;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.util.BitSet;
import java.util.SplittableRandom;

/** Divides a graph's edges at random into those that are kept and those that are hidden. */
public final class EdgeSplit {

  private final Graph graph;
  private final double share;
  private final int fold;
  private final boolean byArc;
  private final long seed;

  private EdgeSplit(Graph graph, double share, int fold, boolean byArc, long seed) {
    this.graph = graph;
    this.share = share;
    this.fold = fold;
    this.byArc = byArc;
    this.seed = seed;
  }

  /** Hides each edge with probability {@code share}. Two opposite arcs are two edges. */
  public static EdgeSplit ofEdges(Graph graph, double share, long seed) {
    return new EdgeSplit(graph, share, 0, graph.isDirected(), SplitMix.at(seed, -2));
  }

  /** Hides opposite arcs together, since one would give the other away to a symmetric scorer. */
  public static EdgeSplit ofPairs(Graph graph, double share, long seed) {
    return new EdgeSplit(graph, share, 0, false, SplitMix.at(seed, -2));
  }

  /** Returns one of the splits that hide the same share, and no edge that another of them does. */
  EdgeSplit fold(int number) {
    return new EdgeSplit(graph, share, number, byArc, seed);
  }

  /** Returns the same vertices with the edges that are kept. The caller closes the graph. */
  public Graph kept(Workers workers) {
    return new Selection(
            new Survivors(graph.vertexCount()), (source, target) -> !hides(source, target))
        .copy(graph, workers);
  }

  /**
   * Returns a uniform sample of at most {@code limit} hidden edges whose ends both have an edge in
   * {@code linking}. That is the kept graph in the paper's protocol, or the whole one for all.
   */
  public Pairs hidden(Graph linking, int limit, Workers workers) {
    BitSet linked = linking.linkedVertices();
    SplittableRandom random = new SplittableRandom(seed);
    int[] sources = new int[(int) Math.min(limit, graph.edgeCount())];
    int[] targets = new int[sources.length];
    long seen = 0;
    for (int source = linked.nextSetBit(0); source >= 0; source = linked.nextSetBit(source + 1)) {
      workers.checkCancelled();
      for (long arc = graph.start(source); arc < graph.end(source); arc++) {
        int target = graph.target(arc);
        if ((graph.isDirected() || source < target)
            && hides(source, target)
            && linked.get(target)) {
          long slot = seen < limit ? seen : random.nextLong(seen + 1);
          seen++;
          if (slot < limit) {
            sources[(int) slot] = source;
            targets[(int) slot] = target;
          }
        }
      }
    }
    return new Pairs(sources, targets).first((int) Math.min(seen, limit));
  }

  private boolean hides(int source, int target) {
    long first = byArc ? source : Math.min(source, target);
    long second = byArc ? target : Math.max(source, target);
    float draw = SplitMix.fraction(SplitMix.at(seed, first << 32 | second));
    return draw >= fold * share && draw < (fold + 1) * share;
  }
}
