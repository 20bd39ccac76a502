package gosh.engine.io.graph;

import gosh.engine.assembly.BuiltGraph;
import gosh.engine.assembly.GraphBuilder;
import gosh.engine.assembly.IdTable;
import gosh.engine.assembly.SideRule;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Sides;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.GraphFormat;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.table.ColumnNames;
import gosh.engine.io.table.Delimiters;
import gosh.engine.io.table.NonEdgeTables;
import gosh.engine.io.table.Table;
import gosh.engine.io.table.TableFiles;
import gosh.engine.io.table.TextTable;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.Numbers;
import gosh.kernels.parallel.Workers;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One graph on its way in: the edges so far, and what the report will say of them. */
final class IncomingGraph implements AutoCloseable {
  /** A header alone may call for this many vertices, and for some more with each edge. */
  private static final long MAX_CLAIMED_VERTICES = 5_000_000;

  private static final long CLAIMED_VERTICES_AN_EDGE = 20;

  final ReadOptions options;
  final Workers workers;
  final GraphBuilder builder;
  final Notices notices = new Notices();
  final TableFiles files;
  final IncomingEvents marks;

  /** What is known of the sides. It is settled before the first edge. */
  SideRule sides;

  @Nullable GraphFormat format;
  String delimiter = "";
  List<String> header = List.of();
  String sourceColumn = "";
  String targetColumn = "";
  String weightColumn = "";
  List<String> leftOut = List.of();
  boolean isMatrix;

  /** Whether the format says that the column after the ends is a weight. */
  boolean weightsDeclared;

  /** Whether the input lists its vertices, whose ids and edges then are surely what was meant. */
  boolean listsVertices;

  /** How often each thing happened that a notice counts. */
  final Map<EdgeSink.Event, Long> events = new EnumMap<>(EdgeSink.Event.class);

  private @Nullable Consumer<Table> tableReader;
  private @Nullable VertexLabels labels;

  IncomingGraph(ReadOptions options, Workers workers) {
    this.options = options;
    this.workers = workers;
    this.sides = options.sides;
    this.marks = new IncomingEvents(options, notices);
    this.files = new TableFiles(options, notices, workers, this::addTable);
    this.builder = new GraphBuilder(Boolean.TRUE.equals(options.directed), workers.space());
  }

  /** Refuses a count of vertices that would let a few bytes fill the memory. */
  static void checkClaim(long vertices, long edges) {
    long backed = MAX_CLAIMED_VERTICES + CLAIMED_VERTICES_AN_EDGE * Math.min(edges, 1L << 32);
    long limit = Math.min(backed, IdTable.MAX_SIZE);
    if (vertices > limit) {
      throw Problems.tooLarge(
          "the header claims %d vertices, over the limit of %d for %s"
              .formatted(vertices, limit, Problems.count(edges, "edge")));
    }
  }

  /** Adds a table's rows. The first table settles the columns, which later ones have too. */
  void addTable(Table table) {
    if (tableReader == null) {
      header = List.copyOf(table.names());
      isMatrix = NonEdgeTables.isPivot(table, options);
      tableReader =
          isMatrix ? new MatrixEdges(table, this)::read : new TableEdges(table, this)::read;
    }
    tableReader.accept(table);
  }

  /** Notes the names of the ends, which say whether they are of one kind unless the user has. */
  void nameEnds(String source, String target) {
    sourceColumn = source;
    targetColumn = target;
    sides = sides == SideRule.UNLESS_BY_CHANCE ? ColumnNames.sides(source, target) : sides;
  }

  /** Returns whether the graph is undirected so far, and would follow a direction in the file. */
  boolean awaitsDirection() {
    return options.directed == null && !builder.isDirected();
  }

  /** Notes that the file calls all its edges directed. */
  void declaredDirected() {
    if (awaitsDirection()) {
      builder.becomeDirected(false);
    }
  }

  /** Notes that the file numbers two sets of vertices apart. */
  void declaredBipartite() {
    sides = SideRule.PREFIX;
    notices.add("sides", "the two sides are numbered apart, so ids are left:N and right:N");
  }

  /** Notes the label, perhaps empty, of a vertex that is also added by its number. */
  void label(String number, String label) {
    if (!Boolean.FALSE.equals(options.labelIds)) {
      labels = labels == null ? new VertexLabels(workers.space()) : labels;
      labels.declare(number, label);
    }
  }

  LoadedGraph finish(String compression) {
    long rows = builder.size();
    long halves =
        events.getOrDefault(EdgeSink.Event.NO_SOURCE, 0L)
            + events.getOrDefault(EdgeSink.Event.NO_TARGET, 0L);
    if (files.hasMergedCells && 3 * halves > rows) {
      throw Problems.bad(
          "%d rows have one end empty, as merged cells do; unmerge and fill them, or save with merge_cells=False"
              .formatted(halves));
    }
    // Pajek defines what an edge without a weight weighs.
    float missing =
        events.containsKey(EdgeSink.Event.NO_WEIGHT) && format != GraphFormat.PAJEK
            ? builder.weighMissing()
            : 1;
    if (sides.keepsApart() && !sides.prefixes()) {
      SideChoice.settlePrefixes(this);
    }
    if (labels == null && !builder.hasIntegerIds(workers)) {
      ReadOptions.SidedIds old = options.addedTo;
      if (old != null && !old.sides().arePrefixed()) {
        builder.rename(id -> old.sides().stored(id, old.ids()), workers);
      }
      Twins.join(builder, notices, workers);
    }
    leftOut = Stream.concat(leftOut.stream(), marks.settle(builder).stream()).toList();
    BuiltGraph built =
        builder
            .findingSides(sides != SideRule.NEVER && options.sides != SideRule.NEVER)
            .build(workers);
    Graph graph = built.graph();
    VertexIds ids = built.ids();
    try {
      if (!graph.isWeighted()
          && options.requiresWeights()
          && (format != null || tableReader != null)) {
        throw Problems.bad("weights were asked for, but there are none");
      }
      events.forEach((event, count) -> event.notice(count, graph.isWeighted() ? missing : 0, this));
      noteCountsAsEdge(graph.vertexCount(), rows);
      ids = named(ids);
      ShapeCheck check = new ShapeCheck(built, ids, notices);
      check.checkIds();
      if (!options.areAdditions && !(listsVertices && format == null)) {
        check.checkEdges(notices.has("ends") && !options.choosesColumns());
      }
      Sides found = graph.sides();
      boolean chance =
          found != null
              && sides == SideRule.UNLESS_BY_CHANCE
              && SideChoice.couldBeChance(graph, found, ids);
      return new LoadedGraph(
          chance ? graph.withSides(null) : graph,
          ids,
          report(built, found != null && !chance, compression));
    } catch (RuntimeException e) {
      graph.close();
      ids.close();
      throw e;
    }
  }

  @Override
  public void close() {
    builder.close();
    if (labels != null) {
      labels.close();
    }
  }

  private ReadReport report(BuiltGraph built, boolean twoSided, String compression) {
    TextTable text = files.firstText;
    if (text != null && format != GraphFormat.XLSX) {
      boolean bare =
          text.delimiter == Fields.WHITESPACE || (text.delimiter == '\t' && text.names().isEmpty());
      format = bare ? GraphFormat.EDGELIST : GraphFormat.CSV;
      delimiter = Delimiters.label(text.delimiter);
    }
    String weight = built.graph().isWeighted() ? weightColumn : "";
    String column = header.isEmpty() && tableReader != null ? "column " : "";
    String summary =
        "read "
            + (sourceColumn.isEmpty()
                ? Objects.toString(format, "edges")
                : column
                    + Problems.printable(sourceColumn)
                    + " -> "
                    + column
                    + Problems.printable(targetColumn))
            + (twoSided ? ", two sides" : "")
            + (built.graph().isDirected() ? ", directed" : "")
            + (!built.graph().isWeighted()
                ? ""
                : weight.isEmpty()
                    ? ", weighted"
                    : ", weighted by "
                        + (weight.matches("\\d+") ? column : "")
                        + Problems.printable(weight))
            + (marks.timeColumn.isEmpty()
                ? ""
                : ", at " + column + Problems.printable(marks.timeColumn))
            + (marks.relationColumn.isEmpty()
                ? ""
                : ", related by " + column + Problems.printable(marks.relationColumn))
            + (leftOut.isEmpty() ? "" : "; left out " + column + ReadReport.brief(leftOut));
    return new ReadReport(
        Objects.toString(format, ""),
        compression,
        files.encoding,
        delimiter,
        header,
        sourceColumn,
        targetColumn,
        weight,
        marks.timeColumn,
        marks.relationColumn,
        leftOut,
        summary,
        built.duplicates(),
        built.loops(),
        new LinkedHashMap<>(),
        notices.all());
  }

  /**
   * Returns the labels in place of the ids, which it then closes, if there are any and they can
   * serve.
   */
  private VertexIds named(VertexIds ids) {
    boolean none = labels == null || labels.isEmpty();
    String fault = labels == null || none ? "the file has none" : labels.fault(ids);
    if (fault == null && labels != null) {
      VertexIds renamed = labels.rename(ids);
      ids.close();
      return renamed;
    } else if (Boolean.TRUE.equals(options.labelIds)) {
      throw Problems.bad("labels were asked for, but " + fault);
    } else if (!none) {
      notices.add("labels", "vertices are named by their numbers, since " + fault);
    }
    return ids;
  }

  /** Some edge lists start with their counts of vertices and edges, which look like an edge. */
  private void noteCountsAsEdge(int vertices, long rows) {
    List<String> first =
        files.firstText == null || !header.isEmpty()
            ? List.of()
            : files.firstText.head.rows.stream()
                .limit(1)
                .flatMap(row -> row.cells().stream())
                .toList();
    if (first.size() == 2
        && rows > 3
        && Numbers.natural(first.get(1)) == rows - 1
        && Numbers.natural(first.getFirst()) >= vertices - 2) {
      notices.add(
          "counts",
          "the first row was read as an edge; if it counts the vertices and edges, pass it with `skip_lines`");
    }
  }
}
