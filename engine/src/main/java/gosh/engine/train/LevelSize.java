package gosh.engine.train;

import gosh.engine.assembly.GraphBuilder;
import gosh.kernels.memory.Matrix;

/**
 * What the things that train one level take.
 *
 * @param symmetric whether the level is directed, and trained on an undirected copy
 */
record LevelSize(GraphSize graph, boolean symmetric, int dimension) {
  int rows() {
    return (int) graph.vertices();
  }

  long matrixBytes() {
    return Matrix.bytes(rows(), dimension);
  }

  /** Returns how many rows fit in so many bytes, but at least {@code least}. */
  int rowsIn(long bytes, int least) {
    return Math.clamp(bytes / Matrix.bytes(1, dimension), least, rows());
  }

  /** Returns the size of its {@link ClusterOrder}. */
  long orderBytes() {
    return 3 * graph.vertices() * Integer.BYTES;
  }

  /** Returns at most how many arcs it is trained on. */
  long arcs() {
    return (symmetric ? 2 : 1) * graph.arcs();
  }

  /** Returns the arcs of the thinnest {@link WalkGraph}, at most. */
  long leastArcs() {
    return Math.min(arcs(), WalkGraph.LEAST_KEPT * graph.vertices());
  }

  /** Returns the size of a {@link WalkGraph}, with its alias table. */
  long walkBytes(long arcs) {
    return (graph.vertices() + 1) * Long.BYTES + arcs * arcBytes();
  }

  /** Returns how many arcs a {@link WalkGraph} of so many bytes has, but at least the least. */
  long arcsIn(long bytes) {
    return Math.clamp((bytes - walkBytes(0)) / arcBytes(), leastArcs(), arcs());
  }

  long aliasBytes() {
    return graph.weighted() ? arcs() * Long.BYTES : 0;
  }

  /** Returns what it takes to build an undirected copy, if it is directed. */
  long undirectedBytes() {
    return graph.directed()
        ? GraphBuilder.peakBytes(graph.edges(), graph.weighted()) + graph.vertices() * Long.BYTES
        : 0;
  }

  private int arcBytes() {
    return Integer.BYTES + (graph.weighted() ? Float.BYTES + Long.BYTES : 0);
  }
}
