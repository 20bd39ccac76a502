package gosh.engine.io.graph;

import gosh.engine.assembly.BuiltGraph;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.graph.Spelling;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.text.Numbers;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Looks at a finished graph, whatever its format, for signs that it is not the one meant. */
record ShapeCheck(BuiltGraph built, VertexIds ids, Notices notices) {
  private static final int HANDFUL = 5;
  private static final int FEWEST_EDGES = 8;

  /** Tells of a word among integers, and of ids that differ only in case. */
  void checkIds() {
    if (Spelling.own(ids, built.graph().sides()).areIntegers(null)) {
      return;
    }
    List<String> few =
        IntStream.range(0, ids.size())
            .mapToObj(vertex -> Sides.ownId(ids.id(vertex)))
            .filter(id -> Numbers.natural(id.startsWith("-") ? id.substring(1) : id) < 0)
            .limit(HANDFUL + 1)
            .toList();
    if (!few.isEmpty()
        && (Numbers.isNumber(few.getFirst())
            ? !few.getFirst().matches("\\d+")
            : few.size() <= HANDFUL && ids.size() > 3 * few.size())) {
      notices.add(
          "text",
          "the id %s %s"
              .formatted(
                  Problems.quote(few.getFirst()),
                  Numbers.isNumber(few.getFirst())
                      ? "is kept as text, and not as the number that it spells"
                      : "stands among integers"));
    }
    Twins.noteCase("ids", IntStream.range(0, ids.size()).mapToObj(ids::id), notices);
  }

  /**
   * Tells of a shape that misread tables have, or refuses it if the columns were {@code guessed}.
   */
  void checkEdges(boolean guessed) {
    Graph graph = built.graph();
    Sides sides = graph.sides();
    if (graph.edgeCount() < FEWEST_EDGES || sides == null) {
      return;
    }
    int left = sides.size(Side.LEFT);
    int right = sides.size(Side.RIGHT);
    String first =
        built.firstEdges().stream()
            .map(
                edge ->
                    Problems.quote(ids.id(edge.source()))
                        + " to "
                        + Problems.quote(ids.id(edge.target())))
            .collect(Collectors.joining(", "));
    if (left == graph.edgeCount() && right == left && built.duplicates() == 0) {
      if (guessed) {
        throw Problems.bad(
            "no id occurs twice in the columns that were tried, whose first edges are %s; choose the ends with `source_column` and `target_column`"
                .formatted(first));
      }
      notices.add(
          "shape", "no id occurs twice, so no two edges meet; the first were read as " + first);
    } else if (right <= HANDFUL && left >= Math.max(FEWEST_EDGES, 3 * right)) {
      notices.add(
          "shape",
          "every edge ends in one of %s, as if those were types or relations; the first edges were read as %s"
              .formatted(Problems.count(right, "value"), first));
    } else if (left == 1 && built.duplicates() > graph.edgeCount()) {
      notices.add(
          "shape",
          "every edge starts at one value, and most are repeated; the first were read as " + first);
    }
  }
}
