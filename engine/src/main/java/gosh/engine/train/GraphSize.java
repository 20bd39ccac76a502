package gosh.engine.train;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.assembly.GraphBuilder;
import gosh.engine.feature.FeatureFusion;
import gosh.engine.graph.Features;
import gosh.engine.graph.Graph;

/**
 * The counts from which presets and memory follow.
 *
 * @param edges as a user counts them: an undirected edge once
 * @param featureBytes what the vertices' features take
 * @param fusionBytes what it takes to work those into the vectors
 */
public record GraphSize(
    long vertices,
    long edges,
    boolean directed,
    boolean weighted,
    boolean twoSided,
    long featureBytes,
    long fusionBytes) {
  private static final long MOST_EDGES = 1L << 40;

  public GraphSize {
    if (vertices < 1 || vertices >= Integer.MAX_VALUE || edges < 0 || edges > MOST_EDGES) {
      throw new GoshException(
          Kind.BAD_OPTION,
          "a graph has from 1 to %d vertices and from 0 to %d edges, but this one has %d and %d"
              .formatted(Integer.MAX_VALUE - 1, MOST_EDGES, vertices, edges));
    }
  }

  /** Takes the counts of a graph without sides or features. */
  public GraphSize(long vertices, long edges, boolean directed, boolean weighted) {
    this(vertices, edges, directed, weighted, false, 0, 0);
  }

  public static GraphSize of(Graph graph) {
    Features features = graph.features();
    return new GraphSize(
        graph.vertexCount(),
        graph.edgeCount(),
        graph.isDirected(),
        graph.isWeighted(),
        graph.sides() != null,
        features == null ? 0 : features.bytes(),
        features == null ? 0 : FeatureFusion.bytes(features));
  }

  /** Returns the peak memory of turning the edges into a graph, as reading a file does. */
  public long bytesToBuild() {
    return GraphBuilder.peakBytes(edges, weighted) + vertices * Long.BYTES + 5 * featureBytes / 2;
  }

  /** Returns at most the size of this graph with some additions. */
  public GraphSize plus(GraphSize added) {
    return new GraphSize(
        vertices + added.vertices,
        edges + added.edges,
        directed,
        weighted || added.weighted,
        twoSided,
        featureBytes + added.featureBytes,
        fusionBytes);
  }

  long arcs() {
    return directed ? edges : 2 * edges;
  }

  /** Returns the size of the graph's arrays. */
  long bytes() {
    return (vertices + 1) * Long.BYTES + arcs() * (Integer.BYTES + (weighted ? Float.BYTES : 0));
  }
}
