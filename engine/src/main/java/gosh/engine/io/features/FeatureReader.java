package gosh.engine.io.features;

import gosh.engine.GoshException;
import gosh.engine.assembly.FeatureBuilder;
import gosh.engine.graph.Features;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.io.source.Unpacker;
import gosh.engine.io.table.Cell;
import gosh.engine.io.table.Table;
import gosh.engine.io.table.TableFiles;
import gosh.engine.io.text.Numbers;
import gosh.engine.io.vectors.EmbeddingReader;
import gosh.engine.io.vectors.VectorRows;
import gosh.kernels.parallel.Workers;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads features for a graph that has been read: rows of a vertex, a token and perhaps a value; a
 * table with a row for each vertex; or a file of vectors.
 */
public final class FeatureReader implements AutoCloseable {
  private final LoadedGraph loaded;
  private final ReadOptions options;
  private final Workers workers;
  private final @Nullable Features earlier;
  private final DescribedVertices vertices;
  private final FeatureBuilder features;
  private final Notices notices = new Notices();
  private final SequencedMap<String, String> understood = new LinkedHashMap<>();
  private @Nullable FeatureRows rows;
  private @Nullable Side firstSide;
  private boolean handedOn;
  private String name = "the features";

  /** Takes the graph, and closes it unless {@link #finish} hands it on. */
  public FeatureReader(LoadedGraph loaded, ReadOptions ofGraph, Workers workers) {
    this(
        loaded,
        loaded.graph(),
        loaded.ids(),
        ofGraph.forColumns(loaded.report().sourceColumn(), loaded.report().targetColumn()),
        workers);
  }

  /** Likewise, for additions to the graph {@code old}. They may describe only new vertices. */
  public FeatureReader(
      LoadedGraph loaded, Graph old, VertexIds oldIds, ReadOptions ofGraph, Workers workers) {
    this.loaded = loaded;
    this.options = ofGraph.forCompanion();
    this.workers = workers;
    this.earlier = old.features();
    this.vertices =
        new DescribedVertices(loaded, old, oldIds, options.graphColumns, workers.space());
    this.features = new FeatureBuilder(workers.space());
  }

  /**
   * Starts another table or file, for a side that is called left or right or as its column is, or
   * for "".
   */
  public void begin(String side) {
    rows = null;
    name = "the features";
    try {
      vertices.begin(side);
    } catch (GoshException e) {
      throw Problems.in(name, e);
    }
  }

  /** Reads a file or a folder. */
  public void read(Path path) {
    read(path.toString(), unpacker -> unpacker.read(path));
  }

  /** Reads a stream, and leaves it open. */
  public void read(InputStream in, String fileName) {
    read(Problems.printable(fileName), unpacker -> unpacker.read(in, fileName));
  }

  /** Adds a table's rows. The first table settles the layout, which later ones have too. */
  public void add(Table table) {
    if (rows == null) {
      rows = new FeatureRows(table, vertices, features, earlier, this::keptName, notices);
      rows.understood.forEach(
          (column, how) ->
              understood.put(
                  understood.containsKey(column) ? vertices.side() + ":" + column : column, how));
    }
    rows.add(table);
  }

  /** Returns the graph with its features, and with the vertices that only they name. */
  public LoadedGraph finish() {
    if (features.size() == 0) {
      throw Problems.bad(name + ": no vertex has a feature there");
    } else if (!vertices.matchedAny() && earlier == null) {
      try (VertexIds ids = vertices.allIds()) {
        throw Problems.bad(
            "%s: no id there is a vertex of the graph: the first is %s, and the graph's is %s"
                .formatted(
                    name, Problems.quote(ids.id(loaded.ids().size())), Problems.quote(ids.id(0))));
      }
    }
    if (vertices.addedCount() > 0 && earlier == null) {
      notices.add(
          "added",
          "%d of the ids in the features are not in the graph, and were added as vertices without edges"
              .formatted(vertices.addedCount()));
    }
    VertexIds ids = vertices.allIds();
    try {
      Graph graph = Sides.placeByFeatures(features.attachTo(enlarged(ids)));
      requireKnownColumns(Objects.requireNonNull(graph.features()));
      loaded.ids().close();
      handedOn = true;
      return new LoadedGraph(graph, ids, loaded.report().withFeatures(understood, notices.all()));
    } catch (RuntimeException | Error e) {
      ids.close();
      throw e;
    }
  }

  @Override
  public void close() {
    features.close();
    vertices.close();
    if (!handedOn) {
      loaded.close();
    }
  }

  private Graph enlarged(VertexIds ids) {
    Graph graph = loaded.graph();
    Graph larger = graph.withVertices(ids.size()).with(graph.events());
    Sides sides = graph.sides();
    try (Arena scratch = workers.space().arena()) {
      if (sides != null && sides.arePrefixed()) {
        return larger.withSides(Sides.ofPrefixes(larger, ids, scratch));
      }
      IntFunction<@Nullable Side> sideOf =
          vertex ->
              sides != null && vertex < graph.vertexCount() && sides.of(vertex) != null
                  ? sides.of(vertex)
                  : vertices.sideOf(vertex);
      return sides == null ? larger : larger.withSides(Sides.of(ids.size(), sideOf, scratch));
    }
  }

  /** Keeps the numbered columns of one side's matrix apart from those of the other side's. */
  private String keptName(String column) {
    Side side = vertices.side();
    firstSide = firstSide == null ? side : firstSide;
    boolean apart =
        side != null
            && (earlier == null
                ? side != firstSide && Numbers.natural(column) >= 0
                : earlier.hasMeasure(side.prefix() + column)
                    || earlier.hasToken(side.prefix() + column));
    return side != null && apart ? side.prefix() + column : column;
  }

  private void requireKnownColumns(Features given) {
    if (earlier != null
        && IntStream.range(0, given.columnCount())
            .allMatch(column -> earlier.names().vertexOf(given.names().id(column)) < 0)) {
      throw Problems.bad(
          name
              + ": none of its columns or tokens is among the features that the graph was uploaded with");
    }
  }

  private void read(String label, Consumer<Unpacker> source) {
    name = label;
    // A guess at the header is not worth a notice here: a wrong one would show as a new vertex.
    TableFiles tables = new TableFiles(options, new Notices(), workers, this::add);
    try (Vectors vectors = new Vectors()) {
      source.accept(
          tables.unpacker(
              input -> {
                if (EmbeddingReader.isMatrix(input)) {
                  EmbeddingReader.readFile(input, options, tables, vectors, workers);
                } else if (input.has(0, "%%MatrixMarket")) {
                  throw Problems.bad(
                      "Matrix Market has no ids; load it with scipy.io.mmread, and upload the matrix with its ids");
                } else {
                  tables.read(input);
                }
              }));
      vectors.flush();
    } catch (GoshException e) {
      throw Problems.in(name, e);
    }
  }

  /**
   * Takes the rows of a file of vectors, of which the first wait until they have shown their side.
   */
  private final class Vectors extends VectorRows {
    private final SequencedMap<String, float[]> waiting = new LinkedHashMap<>();
    private int[] columns = new int[0];

    Vectors() {
      super(Cell.MAX_ITEMS, workers.space());
    }

    @Override
    protected void keep(String id, float[] values) {
      waiting.put(id, values.clone());
      if (size() >= Table.SAMPLE_ROWS) {
        flush();
      }
    }

    void flush() {
      if (columns.length == 0 && !waiting.isEmpty()) {
        vertices.settleSide(List.copyOf(waiting.keySet()), "");
        columns =
            IntStream.range(0, waiting.firstEntry().getValue().length)
                .map(column -> features.measure(keptName(Integer.toString(column))))
                .toArray();
        understood.put(name, "list of numbers");
      }
      waiting.forEach(
          (id, values) -> {
            int vertex = vertices.numberOnce(id);
            IntStream.range(0, columns.length)
                .forEach(column -> features.add(vertex, columns[column], values[column]));
          });
      waiting.clear();
    }
  }
}
