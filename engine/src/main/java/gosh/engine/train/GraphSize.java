package gosh.engine.train;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.graph.Graph;
import gosh.engine.graph.GraphBuilder;

/**
 * The counts from which presets and memory follow.
 *
 * @param edges as a user counts them: an undirected edge once
 */
public record GraphSize(long vertices, long edges, boolean directed, boolean weighted) {
  private static final long MOST_EDGES = 1L << 40;

  public GraphSize {
    if (vertices < 1 || vertices >= Integer.MAX_VALUE || edges < 0 || edges > MOST_EDGES) {
      throw new GoshException(
          Kind.BAD_OPTION,
          "a graph has from 1 to %d vertices and from 0 to %d edges, but this one has %d and %d"
              .formatted(Integer.MAX_VALUE - 1, MOST_EDGES, vertices, edges));
    }
  }

  public static GraphSize of(Graph graph) {
    return new GraphSize(
        graph.vertexCount(), graph.edgeCount(), graph.isDirected(), graph.isWeighted());
  }

  /** Returns the peak memory of turning the edges into a graph, as reading a file does. */
  public long bytesToBuild() {
    return GraphBuilder.peakBytes(edges, weighted) + vertices * Long.BYTES;
  }

  long arcs() {
    return directed ? edges : 2 * edges;
  }

  /** Returns the size of the graph's arrays. */
  long bytes() {
    return (vertices + 1) * Long.BYTES + arcs() * (Integer.BYTES + (weighted ? Float.BYTES : 0));
  }
}
