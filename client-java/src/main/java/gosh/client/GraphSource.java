package gosh.client;

import com.google.common.collect.Iterables;
import gosh.v1.Edges;
import gosh.v1.FeatureChunk;
import gosh.v1.FileChunk;
import gosh.v1.GraphChunk;
import gosh.v1.ReadOptions;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A graph to send, which is read only while it is sent. Each method returns a changed copy. */
public final class GraphSource {
  private static final int IDS_PER_CHUNK = 1 << 14;
  private static final List<String> EVENT_COLUMNS =
      List.of("source", "target", "time", "relation", "weight");

  private final Calls.Producer<GraphChunk> chunks;
  private final ReadOptions options;

  private GraphSource(Calls.Producer<GraphChunk> chunks, ReadOptions options) {
    this.chunks = chunks;
    this.options = options;
  }

  /** Takes a file in any format that Gosh reads, or a folder of part files. */
  public static GraphSource file(Path path) {
    return of(send -> FileChunks.read(path, file -> send.accept(chunk(file))));
  }

  /** Takes a file's bytes, and leaves the stream open. The name appears in errors. */
  public static GraphSource stream(InputStream input, String fileName) {
    return of(send -> FileChunks.read(input, fileName, file -> send.accept(chunk(file))));
  }

  /** Takes edges without weights. */
  public static GraphSource links(Iterable<Link> links) {
    return ofEdges(
        Iterables.transform(links, link -> new Edge(link.source(), link.target())), false);
  }

  /**
   * Takes rows of a log, or facts. They have times, relations or weights if any of the first 16,384
   * has.
   */
  public static GraphSource events(Iterable<Event> events) {
    return of(
        send -> {
          List<Integer> used = null;
          for (List<Event> part : Iterables.partition(events, IDS_PER_CHUNK)) {
            List<List<?>> rows =
                part.stream()
                    .<List<?>>map(
                        event ->
                            Arrays.asList(
                                event.source(),
                                event.target(),
                                event.time(),
                                event.relation(),
                                event.weight()))
                    .toList();
            List<Integer> filled =
                IntStream.range(0, EVENT_COLUMNS.size())
                    .filter(
                        at ->
                            rows.stream()
                                .anyMatch(row -> row.get(at) != null && !row.get(at).equals(1f)))
                    .boxed()
                    .toList();
            List<Integer> columns = used == null ? filled : used;
            used = columns;
            if (!columns.containsAll(filled)) {
              throw new IllegalArgumentException(
                  "only late events have a time, a relation or a weight: put one of those first");
            }
            send.accept(
                GraphChunk.newBuilder()
                    .setTable(
                        Wire.table(
                            columns.stream().map(EVENT_COLUMNS::get).toList(),
                            rows.stream()
                                .map(row -> columns.stream().map(row::get).toList())
                                .toList()))
                    .build());
          }
        });
  }

  /** Takes edges with weights. */
  public static GraphSource edges(Iterable<Edge> edges) {
    return ofEdges(edges, true);
  }

  /**
   * Adds vertices, which need have no edge, to links or edges. With {@code bipartite}, start each
   * id with {@code left:} or {@code right:}.
   */
  public GraphSource withVertices(Iterable<String> ids) {
    return new GraphSource(
        send -> {
          for (List<String> part : Iterables.partition(ids, IDS_PER_CHUNK)) {
            send.accept(GraphChunk.newBuilder().setVertices(Wire.ids(part)).build());
          }
          chunks.produce(send);
        },
        options);
  }

  /**
   * Adds features of the vertices, from a file or a folder: rows of a vertex, a token and perhaps a
   * value; a table with a row for each vertex; or a file of vectors. Call it again to add more.
   */
  public GraphSource withFeatures(Path path) {
    return withFeatures("", path);
  }

  /** Likewise, for one side of a two-sided graph: "left", "right" or the name of its column. */
  public GraphSource withFeatures(String side, Path path) {
    return new GraphSource(
        send -> {
          chunks.produce(send);
          FeatureChunk.Builder chunk = FeatureChunk.newBuilder().setSide(side);
          FileChunks.read(
              path,
              file -> {
                send.accept(GraphChunk.newBuilder().setFeatures(chunk.setFile(file)).build());
                chunk.clearSide();
              });
        },
        options);
  }

  /**
   * Says how to read the graph. For links and edges, only {@code directed} and {@code bipartite}
   * apply, and {@code source_column} and {@code target_column} say what the two ends are called.
   */
  public GraphSource withOptions(ReadOptions options) {
    return new GraphSource(chunks, options);
  }

  Calls.Producer<GraphChunk> chunks() {
    return chunks;
  }

  ReadOptions options() {
    return options;
  }

  private static GraphSource of(Calls.Producer<GraphChunk> chunks) {
    return new GraphSource(chunks, ReadOptions.getDefaultInstance());
  }

  private static GraphSource ofEdges(Iterable<Edge> edges, boolean weighted) {
    return of(
        send -> {
          for (List<Edge> part : Iterables.partition(edges, IDS_PER_CHUNK)) {
            send.accept(chunk(part, weighted));
          }
        });
  }

  private static GraphChunk chunk(FileChunk file) {
    return GraphChunk.newBuilder().setFile(file).build();
  }

  private static GraphChunk chunk(List<Edge> edges, boolean weighted) {
    Edges.Builder columns = Edges.newBuilder();
    float[] weights = new float[edges.size()];
    for (int i = 0; i < weights.length; i++) {
      columns.getSourcesBuilder().addTexts(edges.get(i).source());
      columns.getTargetsBuilder().addTexts(edges.get(i).target());
      weights[i] = edges.get(i).weight();
    }
    if (weighted) {
      columns.setWeights(Wire.floats(List.of(weights)));
    }
    return GraphChunk.newBuilder().setEdges(columns).build();
  }
}
