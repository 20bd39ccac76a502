package gosh.engine.train;

import gosh.engine.coarsen.Hierarchy;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/**
 * The numbering in which a level is trained. With the vertices of each cluster side by side, most
 * samples touch rows and arcs that are already in the cache, or in the same part.
 */
final class ClusterOrder implements AutoCloseable {
  private final Arena owner;

  /** The vertex at each position, or null if the level keeps its own numbering. */
  private final @Nullable Ints vertices;

  private final Ints positions;

  /** Orders a level by its clusters, or if it is to be {@code scattered}, at random. */
  ClusterOrder(Hierarchy hierarchy, int level, boolean scattered, Space space) {
    this.owner = space.arena();
    if (scattered) {
      this.vertices = scattered(hierarchy.level(level).vertexCount(), owner);
    } else {
      this.vertices =
          level == hierarchy.depth() - 1 ? null : hierarchy.clusterOrder(level, owner, space);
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

  boolean isIdentity() {
    return vertices == null;
  }

  int vertexAt(int position) {
    return vertices == null ? position : vertices.get(position);
  }

  int positionOf(int vertex) {
    return vertices == null ? vertex : positions.get(vertex);
  }

  /** Replaces the first {@code count} of some vertices with their positions. */
  void toPositions(int[] some, int count) {
    if (vertices != null) {
      positions.lookUp(some, count);
    }
  }

  /** Moves each row from its position to its vertex, in place. Call it once, and last. */
  void restore(Matrix rows, Workers workers) {
    if (vertices != null) {
      RowPermutation.apply(rows, positions, workers);
    }
  }

  @Override
  public void close() {
    owner.close();
  }
}
