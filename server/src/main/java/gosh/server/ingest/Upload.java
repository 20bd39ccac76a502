package gosh.server.ingest;

import gosh.engine.GoshException;
import gosh.engine.extend.Embedded;
import gosh.engine.io.ReadLimits;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.features.FeatureReader;
import gosh.engine.io.graph.GraphReader;
import gosh.engine.io.graph.LoadedGraph;
import gosh.kernels.parallel.Workers;
import gosh.server.context.ServerContext;
import gosh.server.job.LowPriority;
import gosh.server.store.Scratch;
import gosh.server.wire.ChunkInput;
import gosh.v1.GraphChunk;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One incoming stream: its cancellation, temporary files, and share of the memory. */
public final class Upload implements AutoCloseable {

  private final ServerContext server;
  private final Workers workers;
  private final Scratch scratch;

  public Upload(ServerContext server, BooleanSupplier cancelled) {
    this.server = server;
    // It leaves as much to jobs and other uploads.
    this.workers =
        LowPriority.workers(server.threads(), cancelled, server.space("this upload", 0.5));
    this.scratch = server.folder().scratch();
  }

  /**
   * Reads chunks until {@code chunks} gives null. The caller closes the result.
   *
   * @param old what the graph will be added to, if anything
   */
  public LoadedGraph readGraph(
      ReadOptions options, Supplier<@Nullable GraphChunk> chunks, @Nullable Embedded old) {
    FeatureChunks features = new FeatureChunks(chunks);
    Supplier<@Nullable GraphChunk> edges = features::nextOfGraph;
    GraphChunk first = edges.get();
    LoadedGraph graph =
        first != null && first.hasFile()
            ? readFile(first, edges, limited(options))
            : readEdges(first, edges, options, old != null && features.haveBegun());
    return features.haveBegun() ? withFeatures(graph, features, options, old) : graph;
  }

  private LoadedGraph withFeatures(
      LoadedGraph graph, FeatureChunks chunks, ReadOptions options, @Nullable Embedded old) {
    ReadLimits limits = limits();
    try (FeatureReader reader =
        old == null
            ? new FeatureReader(graph, options.within(limits), workers)
            : new FeatureReader(graph, old.graph(), old.ids(), options.within(limits), workers)) {
      if (old != null && old.graph().features() == null) {
        throw new GoshException(
            GoshException.Kind.UNSUPPORTED,
            "this embedding was trained without features; upload its graph with them, and train again");
      }
      chunks.readInto(reader, limits, server.limits());
      return reader.finish();
    }
  }

  /** Returns read options that keep to the server's limits. */
  ReadOptions limited(ReadOptions options) {
    return options.within(limits());
  }

  private ReadLimits limits() {
    return new ReadLimits(
        server.limits().uploadBytes(), server.limits()::checkUpload, scratch.path());
  }

  public Workers workers() {
    return workers;
  }

  @Override
  public void close() {

    scratch.close();
  }

  private LoadedGraph readFile(
      GraphChunk first, Supplier<@Nullable GraphChunk> chunks, ReadOptions options) {
    ChunkInput input =
        new ChunkInput(
            first.getFile(),
            () -> {
              GraphChunk chunk = chunks.get();
              if (chunk != null && !chunk.hasFile()) {
                throw EdgeChunks.mixed();
              }
              return chunk == null ? null : chunk.getFile();
            },
            server.limits());
    LoadedGraph graph = GraphReader.read(input, input.label(), options, workers);
    input.drainOr(graph::close);
    return graph;
  }

  private LoadedGraph readEdges(
      @Nullable GraphChunk first,
      Supplier<@Nullable GraphChunk> chunks,
      ReadOptions options,
      boolean mayBeEmpty) {
    try (EdgeChunks edges = new EdgeChunks(options, workers)) {
      long bytes = 0;
      for (GraphChunk chunk = first; chunk != null; chunk = chunks.get()) {
        bytes += chunk.getSerializedSize();
        server.limits().checkUpload(bytes);
        edges.add(chunk);
      }

      return edges.build(mayBeEmpty);
    }
  }
}
