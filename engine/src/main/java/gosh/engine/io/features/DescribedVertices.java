package gosh.engine.io.features;

import gosh.engine.assembly.IdTable;
import gosh.engine.graph.Features;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Problems;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.io.table.Table;
import gosh.engine.io.table.VertexColumn;
import gosh.kernels.memory.Space;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Numbers the vertices that features are given for. One that the graph lacks is added to it. */
final class DescribedVertices implements AutoCloseable {
  private final LoadedGraph loaded;
  private final Graph reference;
  private final VertexIds known;
  private final List<String> graphColumns;
  private final IdTable added;
  private final Space space;
  private final BitSet seen = new BitSet();
  private final Map<Side, BitSet> placed =
      Map.of(Side.LEFT, new BitSet(), Side.RIGHT, new BitSet());
  private @Nullable Side side;
  private boolean stated;
  private boolean matched;

  /** Looks ids up in {@code reference}: the graph itself, or the one that it is added to. */
  DescribedVertices(
      LoadedGraph loaded,
      Graph reference,
      VertexIds known,
      List<String> graphColumns,
      Space space) {
    this.space = space;
    this.added = new IdTable(space);
    this.loaded = loaded;
    this.reference = reference;
    this.known = known;
    this.graphColumns = graphColumns;
  }

  /**
   * Starts a table or a file, whose ids are of the side that a name stands for, if it is not empty.
   */
  void begin(String sideName) {
    seen.clear();
    side = VertexColumn.sideNamed(sideName, graphColumns);
    stated = side != null;
    if (!sideName.isEmpty() && (side == null || reference.sides() == null)) {
      throw Problems.bad(
          reference.sides() == null
              ? "they are for a side, but the graph has none; see `bipartite`"
              : "there is no side %s, only %s"
                  .formatted(
                      Problems.quote(sideName),
                      String.join(
                          ", ",
                          Stream.concat(graphColumns.stream(), Stream.of("left", "right"))
                              .toList())));
    }
  }

  @Nullable Side side() {
    return side;
  }

  int findColumn(Table table) {
    List<String> names =
        side == null
            ? Stream.concat(graphColumns.stream(), Stream.of("left", "right")).toList()
            : graphColumns.stream()
                .filter(name -> VertexColumn.sideNamed(name, graphColumns) == side)
                .toList();
    return VertexColumn.find(table, known, reference.sides() == null ? List.of() : names, -1);
  }

  /** Decides which side own ids are on, unless the user has said it. */
  void settleSide(List<String> sample, String columnName) {
    Sides sides = reference.sides();
    if (sides == null || stated) {
      return;
    }
    side = VertexColumn.sideNamed(columnName, graphColumns);
    stated = side != null;
    if (stated
        || !sides.arePrefixed()
        || sample.stream().allMatch(id -> Sides.prefixOf(id) != null)) {
      return;
    }
    long left = sample.stream().filter(id -> known.vertexOf(Side.LEFT.prefix() + id) >= 0).count();
    long right =
        sample.stream().filter(id -> known.vertexOf(Side.RIGHT.prefix() + id) >= 0).count();
    Features earlier = reference.features();
    List<Side> described =
        earlier == null ? List.of() : earlier.described().mapToObj(sides::of).distinct().toList();
    if (described.size() == 1 && (sides.ownIdsOverlap() || left + right == 0)) {
      side = described.getFirst();
    } else if (sides.ownIdsOverlap()
        ? Math.min(left, right) > 0
        : left + right == 0 && earlier != null) {
      throw Problems.bad(
          "the features' ids could be on either side; name their column as the graph's column is named, or give the features for the side left or right, or write each id as left:ID or right:ID");
    } else {
      side = left > right ? Side.LEFT : Side.RIGHT;
    }
  }

  int number(String given) {
    String id = stored(given);
    int vertex = loaded.ids().vertexOf(id);
    matched |= vertex >= 0;
    int number = vertex >= 0 ? vertex : loaded.ids().size() + added.intern(id);
    if (side != null) {
      Objects.requireNonNull(placed.get(side)).set(number);
    }
    return number;
  }

  /** Likewise, for a table that has one row for each vertex. */
  int numberOnce(String given) {
    int vertex = number(given);
    if (seen.get(vertex)) {
      throw Problems.bad(
          "the vertex %s has a second row (rows of a vertex and a token need the header vertex,token, or none)"
              .formatted(Problems.quote(given)));
    }
    seen.set(vertex);
    return vertex;
  }

  /** Returns the side whose features a vertex was among, or null. */
  @Nullable Side sideOf(int vertex) {
    return Stream.of(Side.values())
        .filter(each -> Objects.requireNonNull(placed.get(each)).get(vertex))
        .findFirst()
        .orElse(null);
  }

  boolean matchedAny() {
    return matched;
  }

  int addedCount() {
    return added.size();
  }

  /** Returns the graph's ids and then the added ones, which the caller closes. */
  VertexIds allIds() {
    try (VertexIds others = added.toIds()) {
      return loaded.ids().followedBy(others, IntStream.range(0, others.size()).toArray(), space);
    }
  }

  @Override
  public void close() {
    added.close();
  }

  private String stored(String id) {
    Sides sides = reference.sides();
    if (side == null || sides == null || Sides.prefixOf(id) != null) {
      return id;
    } else if (sides.arePrefixed()) {
      String opposite = side.opposite().prefix() + id;
      return !stated && !sides.ownIdsOverlap() && known.vertexOf(opposite) >= 0
          ? opposite
          : side.prefix() + id;
    }
    int vertex = known.vertexOf(id);
    if (vertex >= 0 && sides.of(vertex) == side.opposite()) {
      throw Problems.bad(
          "the id %s is on the %s side of the graph, but these features are of the %s; `bipartite=true` lets both sides have it"
              .formatted(Problems.quote(id), side.opposite(), side));
    }
    return id;
  }
}
