package gosh.engine.extend;

import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Problems;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Carries the sides of a graph over to its extension. Where ids do not name their side, a new
 * vertex goes opposite its neighbours, and a new component goes by the columns that it came in.
 */
final class ExtendedSides {
  private final Sides old;
  private final int firstNew;
  private final Graph links;
  private final Map<Integer, Side> placed = new HashMap<>();

  private ExtendedSides(Sides old, int firstNew, Graph links) {
    this.old = old;
    this.firstNew = firstNew;
    this.links = links;
  }

  /**
   * Returns {@code union} with the sides of {@code old}, or throws if an addition lies within one
   * side.
   *
   * @param added the additions as they were read
   * @param numbers what each vertex of {@code added} is in the union
   * @param links the additions in the numbers of the union, without direction
   */
  static Graph apply(
      Graph union, VertexIds ids, Graph old, Graph added, int[] numbers, Graph links) {
    Sides before = old.sides();
    if (before == null) {
      return union;
    }
    if (before.arePrefixed()) {
      return joined(union, ids, before.followedByPrefixes(ids, union.owner()), numbers, links);
    }
    ExtendedSides sides = new ExtendedSides(before, old.vertexCount(), links);
    sides.place(added.sides(), numbers);
    Sides after =
        before.with(union.vertexCount(), Arrays.stream(numbers), sides::of, union.owner());
    return joined(union, ids, after, numbers, links);
  }

  private static Graph joined(
      Graph union, VertexIds ids, @Nullable Sides sides, int[] numbers, Graph links) {
    if (sides == null) {
      throw Problems.bad(
          "the graph has two sides, so each new id must be in the column of its side, or start with left: or right:");
    }
    for (int vertex : numbers) {
      for (long arc = links.start(vertex); arc < links.end(vertex); arc++) {
        if (sides.of(vertex) == sides.of(links.target(arc))) {
          throw Problems.bad(
              "the edge from %s to %s lies within one side of the graph; to link such vertices, upload the graph with `bipartite=false`, or to let both sides have an id, with `bipartite=true`"
                  .formatted(
                      Problems.quote(ids.id(vertex)), Problems.quote(ids.id(links.target(arc)))));
        }
      }
    }
    return union.with(sides);
  }

  private void place(@Nullable Sides columns, int[] numbers) {
    for (int vertex : numbers) {
      spreadFrom(vertex);
    }
    for (int i = 0; columns != null && i < numbers.length; i++) {
      Side column = columns.of(i);
      if (column != null && of(numbers[i]) == null) {
        placed.put(numbers[i], column);
        spreadFrom(numbers[i]);
      }
    }
  }

  private void spreadFrom(int start) {
    Queue<Integer> queue = new ArrayDeque<>();
    for (Integer vertex = start; vertex != null; vertex = queue.poll()) {
      Side side = of(vertex);
      for (long arc = links.start(vertex); side != null && arc < links.end(vertex); arc++) {
        if (of(links.target(arc)) == null) {
          placed.put(links.target(arc), side.opposite());
          queue.add(links.target(arc));
        }
      }
    }
  }

  private @Nullable Side of(int vertex) {
    Side side = vertex < firstNew ? old.of(vertex) : null;
    return side != null ? side : placed.get(vertex);
  }
}
