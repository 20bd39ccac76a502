package gosh.engine.io.graph;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.assembly.Overlap;
import gosh.engine.assembly.SideRule;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Problems;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Decides whether the two columns of a graph are two sides, from their names' {@link SideRule} and
 * their ids.
 */
final class SideChoice {
  /** Each time that an id recurs, chance would put it in the other column as often. */
  private static final int CONVINCING_REPEATS = 8;

  private SideChoice() {}

  /** Takes the prefixes off ids that were read apart, unless the sides share some. */
  static void settlePrefixes(IncomingGraph incoming) {
    GraphBuilder builder = incoming.builder;
    Overlap ids = builder.overlap(incoming.workers);
    String columns =
        Problems.quote(incoming.sourceColumn) + " and " + Problems.quote(incoming.targetColumn);
    // A square matrix has the same ids both ways, though as many users as items may have too.
    boolean square =
        incoming.isMatrix
            && ids.shared() == Math.max(ids.left(), ids.right())
            && (!ids.integers() || incoming.sides == SideRule.ASK_IF_SHARED);
    // Numbers meet by chance, and a few names do.
    boolean oneSet =
        incoming.sides == SideRule.ASK_IF_SHARED
            && !ids.integers()
            && 10L * ids.shared() >= Math.min(ids.left(), ids.right());
    if (ids.shared() == 0 || square || oneSet) {
      builder.dropPrefixes(incoming.workers);
      return;
    } else if (incoming.sides == SideRule.ASK_IF_SHARED) {
      throw Problems.bad(
          "the columns %s share %s, such as %s; if they hold two kinds of thing, such as users and items, say so with `bipartite=true`, and otherwise with `bipartite=false`"
              .formatted(
                  columns, Problems.count(ids.shared(), "id"), Problems.quote(ids.example())));
    }
    incoming.notices.add(
        "sides",
        "%s are two sides that share ids such as %s, so ids are left:ID and right:ID; `bipartite=false` makes those one vertex"
            .formatted(columns, Problems.quote(ids.example())));
    if (ids.sideless() > 0) {
      // A vertex that was only listed is on the side that has its id.
      VertexIds all = builder.ids(incoming.workers);
      builder.rename(
          id ->
              Sides.prefixOf(id) != null
                  ? id
                  : (all.vertexOf(Side.RIGHT.prefix() + id) >= 0 ? Side.RIGHT : Side.LEFT).prefix()
                      + id,
          incoming.workers);
    }
  }

  /**
   * Returns whether columns that share no id could do so by chance, as those of a star or a short
   * list do.
   */
  static boolean couldBeChance(Graph graph, Sides sides, VertexIds ids) {
    long repeats = 2 * graph.edgeCount() - sides.size(Side.LEFT) - sides.size(Side.RIGHT);
    if (sides.arePrefixed()
        || (repeats >= CONVINCING_REPEATS
            && Math.min(sides.size(Side.LEFT), sides.size(Side.RIGHT)) > 1)) {
      return false;
    }
    Function<Side, List<String>> shapes =
        side ->
            IntStream.range(0, ids.size())
                .filter(vertex -> sides.of(vertex) == side)
                .limit(100)
                .mapToObj(vertex -> ids.id(vertex).replaceAll("\\d+", "0"))
                .distinct()
                .toList();
    List<String> left = shapes.apply(Side.LEFT);
    List<String> right = shapes.apply(Side.RIGHT);
    return left.size() > 1
        || right.size() > 1
        || left.equals(right)
        || !left.getFirst().contains("0")
        || !right.getFirst().contains("0");
  }
}
