package gosh.engine.io.features;

import gosh.engine.GoshException;
import gosh.engine.graph.FeatureBuilder;
import gosh.engine.graph.Features;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Sides;
import gosh.engine.graph.VertexIds;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadLimits;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.io.source.Unpacker;
import gosh.engine.io.table.Table;
import gosh.engine.io.table.TableFiles;
import gosh.engine.io.table.TableFolders;
import gosh.engine.io.vectors.EmbeddingReader;
import gosh.engine.io.vectors.EmbeddingRows;
import gosh.engine.io.vectors.LoadedEmbedding;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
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
  private final FeatureBuilder features = new FeatureBuilder();
  private final Notices notices = new Notices();
  private @Nullable FeatureRows rows;
  private boolean handedOn;
  private String name = "the features";

  /** Takes the graph, and closes it unless {@link #finish} hands it on. */
  public FeatureReader(LoadedGraph loaded, ReadLimits limits, Workers workers) {
    this(loaded, loaded.graph(), loaded.ids(), limits, workers);
  }

  /** Likewise, for additions to the graph {@code old}. They may describe only new vertices. */
  public FeatureReader(
      LoadedGraph loaded, Graph old, VertexIds oldIds, ReadLimits limits, Workers workers) {
    this.loaded = loaded;
    this.options = ReadOptions.DEFAULTS.within(limits);
    this.workers = workers;
    this.earlier = old.features();
    this.vertices = new DescribedVertices(loaded, old, oldIds);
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
    rows = rows == null ? new FeatureRows(table, vertices, features, notices) : rows;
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
      return new LoadedGraph(graph, ids, loaded.report().withNotices(notices.all()));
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
    Graph larger = graph.withVertices(ids.size());
    Sides sides = graph.sides();
    try (Arena scratch = Arena.ofConfined()) {
      return sides == null
          ? larger
          : larger.withSides(
              sides.arePrefixed()
                  ? Sides.ofPrefixes(larger, ids, scratch)
                  : Sides.of(
                      ids.size(),
                      vertex -> vertex < graph.vertexCount() ? sides.of(vertex) : null,
                      scratch));
    }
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
    TableFiles tables = new TableFiles(options, new Notices(), workers);
    try (EmbeddingRows vectors = new EmbeddingRows()) {
      source.accept(
          new Unpacker(
              options,
              workers,
              TableFolders.within(options),
              input -> {
                if (EmbeddingReader.isMatrix(input)) {
                  EmbeddingReader.readFile(input, options, vectors, workers);
                } else if (input.has(0, "%%MatrixMarket")) {
                  throw Problems.bad(
                      "Matrix Market has no ids; load it with scipy.io.mmread, and upload the matrix with its ids");
                } else {
                  tables.read(input, this::add);
                }
              }));
      if (vectors.size() > 0) {
        addVectors(vectors);
      }
    } catch (GoshException e) {
      throw Problems.in(name, e);
    }
  }

  private void addVectors(EmbeddingRows read) {
    try (LoadedEmbedding vectors = read.finish()) {
      Matrix matrix = vectors.matrix();
      int[] columns =
          IntStream.range(0, matrix.dimension())
              .map(column -> features.measure(Integer.toString(column)))
              .toArray();
      vertices.settleSide(
          IntStream.range(0, Math.min(matrix.rows(), Table.SAMPLE_ROWS))
              .mapToObj(vectors.ids()::id)
              .toList(),
          "");
      for (int row = 0; row < matrix.rows(); row++) {
        int vertex = vertices.numberOnce(vectors.ids().id(row));
        for (int column = 0; column < columns.length; column++) {
          features.add(vertex, columns[column], matrix.get(row, column));
        }
      }
    }
  }
}
