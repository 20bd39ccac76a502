package gosh.engine.extend;

import gosh.engine.graph.Features;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Origins;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How much of what each vertex was trained with has changed since: 0 for nothing, and 1 or more for
 * all of it. That is the share of its edges' weight that came or went, plus the share of its
 * features that did.
 */
public record Drift(Floats shares) {
  /** A vector moves this many times as far as the graph around it has changed. */
  private static final float EAGERNESS = 2;

  /** The drift of a graph that has just been trained. */
  public static final Drift NONE = new Drift(new Floats(MemorySegment.ofArray(new float[0])));

  /**
   * Returns the drift of a later state of the graph that this is of. It lives until {@code owner}
   * closes.
   */
  public Drift after(Graph earlier, Graph later, Origins origins, Arena owner, Workers workers) {
    int count = later.vertexCount();
    Floats changed = Floats.allocate(owner, count);
    try (Arena scratch = workers.space().arena()) {
      Floats whole = Floats.allocate(scratch, count);
      Ints successors = origins.inverse(count, earlier.vertexCount(), scratch);
      Workers alone = workers.withThreads(1);
      alone.forEach(
          count,
          1 << 13,
          (_, from, to) -> {
            for (int vertex = (int) from; vertex < to; vertex++) {
              compareArcs(earlier, later, vertex, origins, changed, whole);
            }
          });
      alone.forEach(
          earlier.vertexCount(),
          1 << 13,
          (_, from, to) -> {
            for (int vertex = (int) from; vertex < to; vertex++) {
              countLostArcs(earlier, later, vertex, successors, changed, whole);
            }
          });
      int[] columns = matchColumns(earlier.features(), later.features());
      for (int vertex = 0; vertex < count; vertex++) {
        int origin = origins.of(vertex);
        changed.set(
            vertex,
            origin < 0
                ? 1
                : of(origin)
                    + changed.get(vertex) / Math.max(whole.get(vertex), Float.MIN_NORMAL)
                    + changedFeatures(
                        earlier.features(), origin, later.features(), vertex, columns));
      }
    }
    return new Drift(changed);
  }

  public float of(int vertex) {
    return vertex < shares.length() ? shares.get(vertex) : 0;
  }

  /**
   * Returns how far each vector is to move, from 0 to 1. Its neighbours' mean drift counts as much
   * as its own.
   */
  public Floats moves(Graph graph, Arena owner, Workers workers) {
    Floats moves = Floats.allocate(owner, graph.vertexCount());
    try (Arena scratch = workers.space().arena()) {
      Floats degrees = Floats.allocate(scratch, graph.vertexCount());
      for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
        for (long arc = graph.start(vertex), end = graph.end(vertex); arc < end; arc++) {
          int target = graph.target(arc);
          add(moves, vertex, Math.min(of(target), 1));
          add(moves, graph.isDirected() ? target : -1, Math.min(of(vertex), 1));
          add(degrees, graph.isDirected() ? target : -1, 1);
        }
      }
      for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
        float around = moves.get(vertex) / Math.max(degrees.get(vertex) + graph.degree(vertex), 1);
        moves.set(vertex, Math.min(EAGERNESS * (of(vertex) + around), 1));
      }
    }
    return moves;
  }

  private static void compareArcs(
      Graph earlier, Graph later, int vertex, Origins origins, Floats changed, Floats whole) {
    int origin = origins.of(vertex);
    for (long arc = later.start(vertex), end = later.end(vertex); arc < end; arc++) {
      int target = later.target(arc);
      long old = origin < 0 ? -1 : earlier.arcOf(origin, origins.of(target));
      float before = old < 0 ? 0 : earlier.weight(old);
      note(
          vertex,
          later.isDirected() ? target : -1,
          Math.abs(later.weight(arc) - before),
          Math.max(later.weight(arc), before),
          changed,
          whole);
    }
  }

  private static void countLostArcs(
      Graph earlier, Graph later, int origin, Ints successors, Floats changed, Floats whole) {
    int vertex = successors.get(origin) - 1;
    for (long arc = earlier.start(origin), end = earlier.end(origin); arc < end; arc++) {
      int target = successors.get(earlier.target(arc)) - 1;
      if (vertex < 0 || !later.hasArc(vertex, target)) {
        note(
            vertex,
            earlier.isDirected() ? target : -1,
            earlier.weight(arc),
            earlier.weight(arc),
            changed,
            whole);
      }
    }
  }

  private static void note(
      int vertex, int other, float change, float weight, Floats changed, Floats whole) {
    add(changed, vertex, change);
    add(changed, other, change);
    add(whole, vertex, weight);
    add(whole, other, weight);
  }

  private static void add(Floats sums, int vertex, float value) {
    if (vertex >= 0) {
      sums.set(vertex, Math.min(sums.get(vertex) + value, Float.MAX_VALUE));
    }
  }

  /** Returns for each later column of features the earlier one of its name, or -1. */
  private static int[] matchColumns(@Nullable Features earlier, @Nullable Features later) {
    return later == null
        ? new int[0]
        : IntStream.range(0, later.columnCount())
            .map(
                column -> earlier == null ? -1 : earlier.names().vertexOf(later.names().id(column)))
            .toArray();
  }

  private static float changedFeatures(
      @Nullable Features earlier, int origin, @Nullable Features later, int vertex, int[] columns) {
    if (Objects.equals(earlier, later) && origin == vertex) {
      return 0;
    }
    Map<Integer, Float> before = new HashMap<>();
    for (long at = earlier == null ? 0 : earlier.start(origin);
        earlier != null && at < earlier.end(origin);
        at++) {
      before.put(earlier.columns().get(at), earlier.values().get(at));
    }
    float changed = 0;
    int count = 0;
    for (long at = later == null ? 0 : later.start(vertex);
        later != null && at < later.end(vertex);
        at++, count++) {
      Float old = before.remove(columns[later.columns().get(at)]);
      float now = later.values().get(at);
      changed +=
          old == null
              ? 1
              : Math.abs(now - old) / Math.max(Math.abs(now) + Math.abs(old), Float.MIN_NORMAL);
    }
    return (changed + before.size()) / Math.max(count + before.size(), 1);
  }
}
