package gosh.engine.assembly;

import gosh.engine.graph.Graph;
import gosh.engine.ids.VertexIds;
import java.util.List;

/**
 * What a {@link GraphBuilder} made. Closing it closes the graph and the ids.
 *
 * @param duplicates the edges that were merged into an earlier one
 * @param loops the edges from a vertex to itself, which were dropped
 */
public record BuiltGraph(
    Graph graph, VertexIds ids, long duplicates, long loops, List<Edge> firstEdges)
    implements AutoCloseable {
  /** An edge in the direction in which it was added. */
  public record Edge(int source, int target) {}

  @Override
  public void close() {
    graph.close();
    ids.close();
  }
}
