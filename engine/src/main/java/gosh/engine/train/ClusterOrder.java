package gosh.engine.train;

import gosh.engine.coarsen.Hierarchy;
import gosh.engine.graph.Graph;
import gosh.engine.parts.Rotation;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/**
 * The numbering in which a level is trained. With the vertices of each cluster side by side, most
 * samples touch rows and arcs that are already in the cache.
 */
final class ClusterOrder implements AutoCloseable {
  private static final int CHUNK = 4096;

  /**
   * Negatives come from the positive's part. If a part this small were one neighbourhood, they
   * would push apart what belongs together, so its vertices are scattered instead.
   */
  private static final int SMALL_PART = 8192;

  private final Graph graph;
  private final Workers workers;
  private final Arena owner = Arena.ofShared();

  /** The vertex at each position, or null if the level keeps its own numbering. */
  private final @Nullable Ints vertices;

  private final Ints positions;

  ClusterOrder(Hierarchy hierarchy, int level, Plan plan, Workers workers) {
    this.graph = hierarchy.level(level);
    this.workers = workers;
    Rotation rotation = plan.rotation(level);
    if (plan.inFile(level)) {
      this.vertices = null; // Rows in a file are too slow to move.
    } else if (rotation != null && rotation.partition().partRows() < SMALL_PART) {
      this.vertices = scattered(graph.vertexCount(), owner);
    } else {
      this.vertices = level == hierarchy.depth() - 1 ? null : hierarchy.clusterOrder(level, owner);
    }
    this.positions = vertices == null ? Ints.allocate(owner, 0) : vertices.inverse(owner);
  }

  private static Ints scattered(int count, Arena owner) {
    Ints order = Ints.allocate(owner, count);
    for (int vertex = 0; vertex < count; vertex++) {
      int at = SplitMix.below(SplitMix.at(count, vertex), vertex + 1);
      order.set(vertex, order.get(at));
      order.set(at, vertex);
    }
    return order;
  }

  int vertexAt(int position) {
    return vertices == null ? position : vertices.get(position);
  }

  /**
   * Returns the level with positions for vertices, and its arcs no longer sorted. It lives until
   * this closes.
   */
  Graph renumbered() {
    if (vertices == null) {
      return graph;
    }
    Longs offsets = Longs.allocate(owner, graph.vertexCount() + 1L);
    Ints targets = Ints.allocate(owner, graph.arcCount());
    Floats weights = graph.isWeighted() ? Floats.allocate(owner, graph.arcCount()) : null;
    renumber(offsets, targets, weights);
    return new Graph(offsets, targets, weights, graph.isDirected(), owner);
  }

  private void renumber(Longs offsets, Ints targets, @Nullable Floats weights) {
    workers.forEach(
        graph.vertexCount(),
        CHUNK,
        (_, from, to) -> {
          for (int position = (int) from; position < to; position++) {
            offsets.set(position + 1L, graph.degree(vertexAt(position)));
          }
        });
    offsets.accumulate();
    workers.forEach(
        graph.vertexCount(),
        CHUNK,
        (_, from, to) -> {
          for (int vertex = (int) from; vertex < to; vertex++) {
            copyArcs(vertex, offsets.get(positions.get(vertex)), targets, weights);
          }
        });
  }

  private void copyArcs(int vertex, long to, Ints targets, @Nullable Floats weights) {
    for (long arc = graph.start(vertex), end = graph.end(vertex); arc < end; arc++, to++) {
      targets.set(to, positions.get(graph.target(arc)));
      if (weights != null) {
        weights.set(to, graph.weight(arc));
      }
    }
  }

  /** Moves each row from its position to its vertex, in place. Call it once, and last. */
  void restore(Matrix rows) {
    if (vertices != null) {
      RowPermutation.apply(rows, positions, workers);
    }
  }

  @Override
  public void close() {
    owner.close();
  }
}
