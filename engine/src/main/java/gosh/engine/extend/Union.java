package gosh.engine.extend;

import gosh.engine.graph.Graph;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * Merges the sorted arcs of two graphs. If either has weights then the union has: an edge without
 * one weighs 1, and the weights of an edge that is in both add up.
 */
final class Union {
  private static final int CHUNK_VERTICES = 1 << 14;

  private final Graph old;
  private final Graph added;

  private Union(Graph old, Graph added) {
    this.old = old;
    this.added = added;
  }

  /** Returns the union, which has the vertices of {@code added}: the old ones and maybe more. */
  static Graph of(Graph old, Graph added, Workers workers) {
    Union union = new Union(old, added);
    Arena owner = Arena.ofShared();
    try {
      int vertices = added.vertexCount();
      Longs offsets = Longs.allocate(owner, vertices + 1L);
      workers.forEach(
          vertices,
          CHUNK_VERTICES,
          (_, from, to) -> {
            for (int vertex = (int) from; vertex < to; vertex++) {
              offsets.set(vertex + 1L, union.degree(vertex));
            }
          });
      offsets.accumulate();
      long arcs = offsets.get(vertices);
      Floats weights = old.isWeighted() || added.isWeighted() ? Floats.allocate(owner, arcs) : null;
      Graph graph =
          new Graph(offsets, Ints.allocate(owner, arcs), weights, old.isDirected(), owner);
      workers.forEach(
          vertices, CHUNK_VERTICES, (_, from, to) -> union.fill((int) from, (int) to, graph));
      return graph;
    } catch (RuntimeException | Error e) {
      owner.close();
      throw e;
    }
  }

  private int degree(int vertex) {
    int degree = added.degree(vertex);
    if (vertex >= old.vertexCount()) {
      return degree;
    }
    for (long arc = added.start(vertex), end = added.end(vertex);
        arc < end && added.target(arc) < old.vertexCount();
        arc++) {
      degree -= old.hasArc(vertex, added.target(arc)) ? 1 : 0;
    }
    return degree + old.degree(vertex);
  }

  /** Puts the added arcs of some vertices in their places, and copies the old ones between them. */
  private void fill(int from, int to, Graph union) {
    Floats weights = union.weights();
    long source = oldStart(from);
    long next = union.start(from);
    for (int vertex = from; vertex < to; vertex++) {
      for (long arc = added.start(vertex), end = added.end(vertex); arc < end; arc++) {
        int target = added.target(arc);
        long oldEnd = oldStart(vertex + 1);
        long place = target < old.vertexCount() ? Math.max(source, oldStart(vertex)) : oldEnd;
        while (place < oldEnd && old.target(place) < target) {
          place++;
        }
        copyOld(source, place - source, union, next);
        next += place - source;
        boolean inBoth = place < oldEnd && old.target(place) == target;
        source = inBoth ? place + 1 : place;
        if (weights != null) {
          float weight = added.weight(arc) + (inBoth ? old.weight(place) : 0);
          weights.set(next, Math.min(weight, Float.MAX_VALUE));
        }
        union.targets().set(next++, target);
      }
    }
    copyOld(source, oldStart(to) - source, union, next);
  }

  private long oldStart(int vertex) {
    return old.start(Math.min(vertex, old.vertexCount()));
  }

  private void copyOld(long from, long count, Graph union, long to) {
    MemorySegment.copy(
        old.targets().segment(), 4 * from, union.targets().segment(), 4 * to, 4 * count);
    Floats weights = union.weights();
    for (long i = 0; weights != null && i < count; i++) {
      weights.set(to + i, old.weight(from + i));
    }
  }
}
