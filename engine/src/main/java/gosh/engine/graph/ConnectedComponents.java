package gosh.engine.graph;

import gosh.kernels.memory.Ints;
import java.lang.foreign.Arena;

/** The connected components of a graph, direction ignored. For one thread. */
public final class ConnectedComponents {
  // A union-find forest. A root holds its size minus 1, negated, and a child its parent plus 1.
  private final Ints forest;

  private ConnectedComponents(Ints forest) {
    this.forest = forest;
  }

  /** Finds the components, which can be asked about until {@code owner} closes. */
  public static ConnectedComponents of(Graph graph, Arena owner) {
    ConnectedComponents components =
        new ConnectedComponents(Ints.allocate(owner, graph.vertexCount()));
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      components.joinNeighbours(graph, vertex);
    }
    return components;
  }

  /** Returns the vertex that stands for a vertex's component. */
  public int root(int vertex) {
    int root = vertex;
    for (int entry = forest.get(root); entry > 0; entry = forest.get(root)) {
      root = entry - 1;
    }
    if (root != vertex) {
      forest.set(vertex, root + 1);
    }
    return root;
  }

  /** Returns the size of the component that a vertex stands for, or 0 if it is no root. */
  public int size(int root) {
    return Math.max(1 - forest.get(root), 0);
  }

  private void joinNeighbours(Graph graph, int vertex) {
    int root = root(vertex);
    for (long arc = graph.start(vertex), end = graph.end(vertex); arc < end; arc++) {
      int target = graph.target(arc);
      if (target > vertex && !graph.isDirected()) {
        return;
      }
      int other = root(target);
      if (other != root) {
        int larger = forest.get(root) <= forest.get(other) ? root : other;
        int smaller = root ^ other ^ larger;
        forest.set(larger, forest.get(larger) + forest.get(smaller) - 1);
        forest.set(smaller, larger + 1);
        root = larger;
      }
    }
  }
}
