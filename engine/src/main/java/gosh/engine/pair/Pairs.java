package gosh.engine.pair;

import gosh.engine.GoshException;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Selection;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Pairs of vertices. It keeps the arrays that it is given. */
public final class Pairs {
  private final int[] sources;
  private final int[] targets;

  public Pairs(int[] sources, int[] targets) {
    if (sources.length != targets.length) {
      throw new GoshException(
          GoshException.Kind.BAD_OPTION,
          "there are %d sources but %d targets".formatted(sources.length, targets.length));
    }
    this.sources = sources;
    this.targets = targets;
  }

  /** Returns the edges that start at a range of vertices, an undirected one at its lower end. */
  public static Pairs ofEdges(Graph graph, int from, int to) {
    IntStream.Builder sources = IntStream.builder();
    IntStream.Builder targets = IntStream.builder();
    for (int source = from; source < to; source++) {
      for (long arc = graph.start(source); arc < graph.end(source); arc++) {
        if (graph.isDirected() || source < graph.target(arc)) {
          sources.add(source);
          targets.add(graph.target(arc));
        }
      }
    }
    return new Pairs(sources.build().toArray(), targets.build().toArray());
  }

  public int count() {
    return sources.length;
  }

  public int source(int pair) {
    return sources[pair];
  }

  public int target(int pair) {
    return targets[pair];
  }

  /** Returns the first {@code count} pairs. */
  Pairs first(int count) {
    return new Pairs(Arrays.copyOf(sources, count), Arrays.copyOf(targets, count));
  }

  /** Returns these pairs and then the others. */
  public Pairs followedBy(Pairs others) {
    Pairs all = first(count() + others.count());
    System.arraycopy(others.sources, 0, all.sources, count(), others.count());
    System.arraycopy(others.targets, 0, all.targets, count(), others.count());
    return all;
  }

  /** Returns the pairs that pass a test. */
  public Pairs where(Selection.ArcFilter test) {
    int[] kept =
        IntStream.range(0, count())
            .filter(pair -> test.keeps(sources[pair], targets[pair]))
            .toArray();
    return new Pairs(
        Arrays.stream(kept).map(this::source).toArray(),
        Arrays.stream(kept).map(this::target).toArray());
  }
}
