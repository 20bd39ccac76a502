package gosh.engine.io.table;

import gosh.engine.assembly.SideRule;
import gosh.engine.graph.Side;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Problems;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the column that names a graph's vertices, in a table of something known about them. */
public final class VertexColumn {
  private static final int MOST_COLUMNS = 32;

  private VertexColumn() {}

  /**
   * Returns a column other than {@code taken}: one that is named as the graph's, or else one that
   * is named as ids are, or else the one whose first rows name the most vertices.
   */
  public static int find(Table table, VertexIds ids, List<String> graphColumns, int taken) {
    List<String> names = table.names();
    List<Integer> asGraph =
        graphColumns.stream()
            .map(name -> Columns.findLike(names, name))
            .filter(column -> column >= 0 && column != taken)
            .toList();
    int best = -1;
    double bestScore = -1;
    for (int column = 0; column < table.width(); column++) {
      boolean named =
          column < names.size()
              && (ColumnNames.isId(names.get(column)) || asGraph.contains(column));
      if ((named || column < MOST_COLUMNS || column == table.width() - 1)
          && column != taken
          && table.kind(column) == Table.Kind.PLAIN) {
        List<String> sample = table.sample(column);
        ColumnProfile values = new ColumnProfile(table, column);
        double found =
            (double) sample.stream().filter(id -> isVertex(id, ids)).count()
                / Math.max(sample.size(), 1);
        double variety = (double) values.distinct.size() / Math.max(sample.size(), 1);
        boolean index = column < names.size() && ColumnNames.isIndex(names.get(column));
        // Small numbers are vertices, counts and classes alike. Then a name, the first place or
        // variety decides.
        boolean generic =
            named && ColumnNames.sides(names.get(column), "id") == SideRule.UNLESS_BY_CHANCE;
        boolean first =
            column == 0
                && !index
                && !(values.hasFewValues() && new ColumnProfile(table, 1).isUnique());
        double name =
            asGraph.contains(column)
                ? 16
                : generic && (found > 0 || values.isUnique())
                    ? 8
                    : named && values.isUnique() && found > 0 ? 4 : named || first ? 1 : 0;
        double score =
            values.isReal() && found == 0
                ? -0.5
                : name + (found >= 0.5 ? 1.5 : found) + variety / 2;
        if (score > bestScore) {
          best = column;
          bestScore = score;
        }
      }
    }
    if (best < 0) {
      throw Problems.bad("no column holds the ids of vertices");
    }
    return best;
  }

  /** Returns the side whose column in the graph has a name, or that is called so, or null. */
  public static @Nullable Side sideNamed(String name, List<String> graphColumns) {
    boolean left =
        name.equalsIgnoreCase("left")
            || (!graphColumns.isEmpty() && ColumnNames.areSame(name, graphColumns.getFirst()));
    boolean right =
        name.equalsIgnoreCase("right")
            || (!graphColumns.isEmpty() && ColumnNames.areSame(name, graphColumns.getLast()));
    return left == right ? null : left ? Side.LEFT : Side.RIGHT;
  }

  /**
   * Returns the vertex of a stored id, or of an own id that is on {@code side} or on one side only,
   * or else -1.
   */
  public static int vertexOf(String id, @Nullable Side side, VertexIds ids) {
    int stored = id.isEmpty() ? -1 : ids.vertexOf(id);
    if (stored >= 0 || id.isEmpty() || ids.allIntegers()) {
      return stored;
    }
    int left = side == Side.RIGHT ? -1 : ids.vertexOf(Side.LEFT.prefix() + id);
    int right = side == Side.LEFT ? -1 : ids.vertexOf(Side.RIGHT.prefix() + id);
    if (left >= 0 && right >= 0) {
      throw Problems.bad(
          "the id %s is on both sides; name its column as the graph's column is named, or write it as left:ID or right:ID"
              .formatted(Problems.quote(id)));
    }
    return Math.max(left, right);
  }

  private static boolean isVertex(String id, VertexIds ids) {
    return vertexOf(id, Side.LEFT, ids) >= 0 || vertexOf(id, Side.RIGHT, ids) >= 0;
  }
}
