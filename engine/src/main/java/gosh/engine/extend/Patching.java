package gosh.engine.extend;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Patch;
import gosh.engine.graph.Sides;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Adds arcs to a graph's patch, and removes them. Each result is closed by closing its owner. */
final class Patching {
  private Patching() {}

  /**
   * Returns some edges under other numbers, as a graph that holds nothing but a patch.
   *
   * @param numbers what each vertex of {@code edges} becomes. They are distinct.
   */
  static Graph renumber(
      Graph edges, int[] numbers, int vertexCount, boolean directed, Arena owner, Workers workers) {
    int[] sorted = numbers.clone();
    Arrays.sort(sorted);
    int[] slots =
        Arrays.stream(numbers).map(number -> Arrays.binarySearch(sorted, number)).toArray();
    try (GraphBuilder builder = GraphBuilder.ofVertices(sorted.length, directed, workers.space())) {
      for (int source = 0; source < numbers.length; source++) {
        workers.checkCancelled();
        for (long arc = edges.start(source); arc < edges.end(source); arc++) {
          int target = edges.target(arc);
          if (!edges.isDirected() && target < source) {
            continue;
          }
          if (edges.isWeighted()) {
            builder.addEdge(slots[source], slots[target], edges.weight(arc));
          } else {
            builder.addEdge(slots[source], slots[target]);
          }
        }
      }
      try (Graph bySlot = builder.buildGraph(workers)) {
        Graph empty =
            new Graph(Longs.allocate(owner, 1), Ints.allocate(owner, 0), null, directed, owner);
        Patch.Rows rows =
            (vertex, arcs) -> {
              int slot = Arrays.binarySearch(sorted, vertex);
              for (long arc = bySlot.start(slot); arc < bySlot.end(slot); arc++) {
                arcs.add(sorted[bySlot.target(arc)], bySlot.weight(arc));
              }
            };
        return empty.withPatch(
            Patch.build(
                empty, vertexCount, sorted, bySlot.arcCount(), edges.isWeighted(), rows, owner),
            owner);
      }
    }
  }

  /**
   * Returns a graph with the arcs of some {@linkplain #renumber renumbered} edges. Its columns are
   * still the old ones. If either has weights then the result has: an edge without one weighs 1,
   * and the weights of an edge that is in both add up.
   */
  static Graph add(Graph old, Graph added, Arena owner) {
    Patch.Rows rows =
        (vertex, arcs) -> {
          long from = vertex < old.vertexCount() ? old.start(vertex) : 0;
          long end = vertex < old.vertexCount() ? old.end(vertex) : 0;
          for (long arc = added.start(vertex), last = added.end(vertex); arc < last; arc++) {
            int target = added.target(arc);
            for (; from < end && old.target(from) < target; from++) {
              arcs.add(old.target(from), old.weight(from));
            }
            float before = from < end && old.target(from) == target ? old.weight(from++) : 0;
            arcs.add(target, Math.min(before + added.weight(arc), Float.MAX_VALUE));
          }
          for (; from < end; from++) {
            arcs.add(old.target(from), old.weight(from));
          }
        };
    int[] vertices = touched(old, added);
    long mostArcs = arcsOf(old, vertices) + added.arcCount();
    boolean weighted = old.isWeighted() || added.isWeighted();
    return old.withPatch(
        Patch.build(old.base(), added.vertexCount(), vertices, mostArcs, weighted, rows, owner),
        owner);
  }

  /** Returns a graph without the arcs of some {@linkplain #renumber renumbered} edges. */
  static Graph remove(Graph old, Graph removed, Arena owner) {
    int[] vertices = touched(old, removed);
    Patch.Rows rows =
        (vertex, arcs) -> {
          for (long arc = old.start(vertex), end = old.end(vertex); arc < end; arc++) {
            if (!removed.hasArc(vertex, old.target(arc))) {
              arcs.add(old.target(arc), old.weight(arc));
            }
          }
        };
    return old.withPatch(
        Patch.build(
            old.base(),
            old.vertexCount(),
            vertices,
            arcsOf(old, vertices),
            old.isWeighted(),
            rows,
            owner),
        owner);
  }

  /**
   * Returns a patched graph as a patch of another base.
   *
   * @param merged an earlier state of the same patch and base, made into one run
   */
  static Graph rebase(Graph graph, Graph merged, Arena owner) {
    BitSet changed = new BitSet();
    vertices(graph)
        .filter(vertex -> differs(graph, merged, vertex))
        .forEach(
            vertex -> {
              changed.set(vertex);
              if (graph.isDirected()) {
                // The far end of a changed arc has the same arcs of its own, but must be held too.
                markHeldTargets(graph, graph, vertex, changed);
                markHeldTargets(graph, merged, vertex, changed);
              }
            });
    Events events = graph.events();
    Events before = merged.events();
    Events rest =
        events == null || before == null
            ? null
            : events.tail(before.count() - events.headCount(), owner);
    for (int event = 0; rest != null && event < rest.count(); event++) {
      changed.set(rest.source(event));
      changed.set(rest.target(event));
    }
    int[] vertices = changed.stream().toArray();
    Patch.Rows rows =
        (vertex, arcs) -> {
          for (long arc = graph.start(vertex), end = graph.end(vertex); arc < end; arc++) {
            arcs.add(graph.target(arc), graph.weight(arc));
          }
        };
    return merged
        .withPatch(
            Patch.build(
                merged,
                graph.vertexCount(),
                vertices,
                arcsOf(graph, vertices),
                graph.isWeighted(),
                rows,
                owner),
            owner)
        .with(graph.sides())
        .with(before == null || rest == null ? null : before.withTail(rest));
  }

  private static boolean differs(Graph graph, Graph merged, int vertex) {
    Sides sides = graph.sides();
    Sides before = merged.sides();
    if (vertex >= merged.vertexCount()
        || graph.degree(vertex) != merged.degree(vertex)
        || (sides != null && before != null && sides.of(vertex) != before.of(vertex))) {
      return true;
    }
    long other = merged.start(vertex);
    for (long arc = graph.start(vertex), end = graph.end(vertex); arc < end; arc++, other++) {
      if (graph.target(arc) != merged.target(other) || graph.weight(arc) != merged.weight(other)) {
        return true;
      }
    }
    return false;
  }

  private static void markHeldTargets(Graph patched, Graph arcs, int vertex, BitSet marks) {
    if (vertex < arcs.vertexCount()) {
      for (long arc = arcs.start(vertex), end = arcs.end(vertex); arc < end; arc++) {
        if (patched.slotOf(arcs.target(arc)) >= 0) {
          marks.set(arcs.target(arc));
        }
      }
    }
  }

  private static int[] touched(Graph old, Graph edges) {
    BitSet touched = new BitSet();
    IntStream.concat(vertices(old), vertices(edges)).forEach(touched::set);
    return touched.stream().toArray();
  }

  private static IntStream vertices(Graph graph) {
    Patch patch = graph.patch();
    return patch == null ? IntStream.empty() : patch.vertices();
  }

  private static long arcsOf(Graph graph, int[] vertices) {
    return Arrays.stream(vertices)
        .filter(v -> v < graph.vertexCount())
        .mapToLong(graph::degree)
        .sum();
  }
}
