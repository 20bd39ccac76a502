package gosh.engine.graph;

import gosh.kernels.memory.Space;
import java.lang.foreign.Arena;

/**
 * Counts that take a pass over the whole graph. ConnectedComponents ignore the direction of edges.
 *
 * @param isolatedVertices the vertices that no edge touches, each of them a component too
 * @param largestComponent the number of vertices in it
 * @param maxDegree the most arcs that leave one vertex
 */
public record GraphStatistics(
    int isolatedVertices, int components, int largestComponent, int maxDegree) {

  public static GraphStatistics of(Graph graph, Space space) {
    try (Arena scratch = space.arena()) {
      ConnectedComponents found = ConnectedComponents.of(graph, scratch);
      int maxDegree = 0;
      int isolated = 0;
      int components = 0;
      int largest = 0;
      for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
        int size = found.size(vertex);
        maxDegree = Math.max(maxDegree, graph.degree(vertex));
        isolated += size == 1 ? 1 : 0;
        components += size >= 1 ? 1 : 0;
        largest = Math.max(largest, size);
      }
      return new GraphStatistics(isolated, components, largest, maxDegree);
    }
  }
}
