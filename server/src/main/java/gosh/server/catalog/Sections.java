package gosh.server.catalog;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.coarsen.Coarsening;
import gosh.engine.coarsen.Hierarchy;
import gosh.engine.graph.Column;
import gosh.engine.graph.Events;
import gosh.engine.graph.Features;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Patch;
import gosh.engine.graph.Sides;
import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.Matrix;
import gosh.server.store.DamagedFileException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The sections of each kind of file. Arrays are stored as the engine holds them.
 *
 * <pre>
 * graph      UTF-8 lines of a name and a count; then for each line so many sections. The name
 *            "arcs" has ints (directed, weighted); offsets; targets; weights or nothing. Every
 *            other name is that of a Column.
 * hierarchy  ints (threshold, most levels); for each level above 0, the parents of the level below
 *            and then the arcs of a graph
 * patch      the sections of a Patch; the sides of its vertices or nothing; any added events;
 *            the added ids
 * vectors    ints (rows, dimension); the padded rows. Added vectors are alike.
 * </pre>
 *
 * <p>Ids, indexes and scorers describe themselves.
 */
public final class Sections {
  private static final int PER_GRAPH = 4;
  private static final String ARCS = "arcs";

  private Sections() {}

  static List<MemorySegment> of(Graph graph) {
    List<MemorySegment> sections = new ArrayList<>(ofArcs(graph));
    StringBuilder names = new StringBuilder(ARCS + " " + PER_GRAPH + "\n");
    for (Column column : graph.columns()) {
      names.append(column.name()).append(' ').append(column.sections().size()).append('\n');
      sections.addAll(column.sections());
    }
    sections.addFirst(MemorySegment.ofArray(names.toString().getBytes(UTF_8)));
    return sections;
  }

  private static List<MemorySegment> ofArcs(Graph graph) {
    Floats weights = graph.weights();
    return List.of(
        ints(graph.isDirected() ? 1 : 0, weights == null ? 0 : 1),
        graph.offsets().segment(),
        graph.targets().segment().asSlice(0, graph.arcCount() * Integer.BYTES),
        weights == null ? ints() : weights.segment().asSlice(0, graph.arcCount() * Float.BYTES));
  }

  public static List<MemorySegment> of(StoredHierarchy stored) {
    Hierarchy hierarchy = stored.levels();
    Coarsening coarsening = stored.coarsening();
    List<MemorySegment> sections = new ArrayList<>();
    sections.add(ints(coarsening.threshold(), coarsening.maxLevels()));
    for (int level = 1; level < hierarchy.depth(); level++) {
      sections.add(hierarchy.parents(level - 1).segment());
      sections.addAll(ofArcs(hierarchy.level(level)));
    }
    return sections;
  }

  static List<MemorySegment> ofPatch(Graph graph, VertexIds ids, Arena scratch) {
    Patch patch = Objects.requireNonNull(graph.patch());
    Sides sides = graph.sides();
    List<MemorySegment> sections = new ArrayList<>(patch.sections());
    sections.add(sides == null ? ints() : sides.within(patch, scratch).segment());
    Events events = graph.events();
    sections.addAll(events == null ? List.of() : events.tail(0, scratch).sections());
    sections.add(ids.tail().orElseThrow().segment());
    return sections;
  }

  static Graph patched(Graph base, List<MemorySegment> sections, Arena owner) {
    Patch patch = new Patch(sections);
    Sides sides = base.sides();
    Events events = base.events();
    return base.withPatch(patch, owner)
        .with(
            events == null
                ? null
                : events.withTail(
                    Events.wrap(sections.subList(Patch.SECTIONS + 1, sections.size() - 1))))
        .with(
            sides == null
                ? null
                : sides.withPatch(patch, new Sides(sections.get(Patch.SECTIONS)), owner));
  }

  static List<MemorySegment> of(Matrix matrix) {
    return List.of(ints(matrix.rows(), matrix.dimension()), matrix.segment());
  }

  /** Returns a graph. Format 1 stored no sides, so there the prefixes of its ids tell them. */
  static Graph graph(List<MemorySegment> sections, VertexIds ids, Arena owner) {
    Map<String, List<MemorySegment>> named = byName(sections);
    Graph graph = arcs(Objects.requireNonNull(named.remove(ARCS)), owner);
    for (var column : named.entrySet()) {
      graph =
          graph.with(
              switch (column.getKey()) {
                case Sides.NAME -> new Sides(column.getValue().getFirst());
                case Events.NAME -> Events.wrap(column.getValue());
                case Features.NAME -> Features.wrap(column.getValue(), owner);
                default -> throw new DamagedFileException("its graph has an unknown column");
              });
    }
    return sections.size() == PER_GRAPH && ids.size() == graph.vertexCount()
        ? graph.with(Sides.ofPrefixes(graph, ids, owner))
        : graph;
  }

  /**
   * Up to format 4 there were no names, but the arcs, then the sides or nothing, and then any
   * features.
   */
  private static Map<String, List<MemorySegment>> byName(List<MemorySegment> sections) {
    Map<String, List<MemorySegment>> named = new HashMap<>();
    String head = new String(sections.getFirst().toArray(JAVA_BYTE), UTF_8);
    boolean hasNames = head.startsWith(ARCS);
    int at = hasNames ? 1 : 0;
    for (String line : (hasNames ? head : "arcs 4\nside 1\nfeatures 4").lines().toList()) {
      String[] fields = line.split(" ", 2);
      int end = at + Integer.parseInt(fields[1]);
      if (end <= sections.size() && sections.get(at).byteSize() > 0) {
        named.put(fields[0], sections.subList(at, end));
      }
      at = end;
    }
    return named;
  }

  private static Graph arcs(List<MemorySegment> sections, Arena owner) {
    Ints flags = new Ints(sections.get(0));
    return new Graph(
        new Longs(sections.get(1)),
        new Ints(sections.get(2)),
        flags.get(1) == 0 ? null : new Floats(sections.get(3)),
        flags.get(0) != 0,
        owner);
  }

  static StoredHierarchy hierarchy(List<MemorySegment> sections, Graph graph, Arena owner) {
    List<Graph> levels = new ArrayList<>(List.of(graph));
    List<Ints> parents = new ArrayList<>();
    for (int at = 1; at < sections.size(); at += 1 + PER_GRAPH) {
      parents.add(new Ints(sections.get(at)));
      levels.add(arcs(sections.subList(at + 1, at + 1 + PER_GRAPH), owner));
    }
    Ints limits = new Ints(sections.getFirst());
    return new StoredHierarchy(
        new Hierarchy(levels, parents, owner), new Coarsening(limits.get(0), limits.get(1)));
  }

  static Matrix matrix(List<MemorySegment> sections, Arena owner) {
    Ints shape = new Ints(sections.get(0));
    return new Matrix(shape.get(0), shape.get(1), sections.get(1), owner);
  }

  private static MemorySegment ints(int... values) {
    return MemorySegment.ofArray(values);
  }
}
