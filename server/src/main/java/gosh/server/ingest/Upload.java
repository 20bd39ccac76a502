package gosh.server.ingest;

import gosh.engine.GoshException;
import gosh.engine.extend.Embedded;
import gosh.engine.graph.GraphBuilder;
import gosh.engine.io.ReadLimits;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.features.FeatureReader;
import gosh.engine.io.graph.GraphReader;
import gosh.engine.io.graph.LoadedGraph;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import gosh.server.job.LowPriority;
import gosh.server.limit.MemoryBudget;
import gosh.server.store.Scratch;
import gosh.server.wire.ChunkInput;
import gosh.server.workspace.Workspace;
import gosh.v1.GraphChunk;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One incoming stream: its cancellation, temporary files, and memory, which grows as it is read.
 */
public final class Upload implements AutoCloseable {
  // A rule of thumb: as text, an edge seldom has less than a quarter of its peak bytes.
  private static final long MEMORY_PER_FILE_BYTE = 4;
  // A value takes 20 bytes until the features are built, and seldom under 4 in a file.
  private static final long MEMORY_PER_FEATURE_BYTE = 5;

  private final Workspace server;
  private final Workers workers;
  private final Scratch scratch;
  private final MemoryBudget.Reservation memory;

  // The most that reading a graph takes. It leaves as much to jobs and other uploads.
  private final long share;

  public Upload(Workspace server, BooleanSupplier cancelled) {
    this.server = server;
    this.share = server.memory().limit() / 2;
    this.workers =
        LowPriority.workers(server.threads(), cancelled)
            .within(new Space(share, server.folder().temporaryFolder()));
    this.scratch = server.folder().scratch();
    this.memory = server.memory().open("this upload");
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
            ? readFile(first, edges, limited(options, MEMORY_PER_FILE_BYTE, share))
            : readEdges(first, edges, options, old != null && features.haveBegun());
    return features.haveBegun() ? withFeatures(graph, features, options, old) : graph;
  }

  private LoadedGraph withFeatures(
      LoadedGraph graph, FeatureChunks chunks, ReadOptions options, @Nullable Embedded old) {
    long held = Math.min(graph.graph().bytes() + graph.ids().bytes(), share);
    ReadLimits limits =
        new ReadLimits(
            server.limits().uploadBytes(),
            bytes -> admit(bytes, held + bytes * MEMORY_PER_FEATURE_BYTE),
            scratch.path());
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
  ReadOptions limited(ReadOptions options, long memoryPerByte) {
    return limited(options, memoryPerByte, Long.MAX_VALUE);
  }

  private ReadOptions limited(ReadOptions options, long memoryPerByte, long mostMemory) {
    return options.within(
        new ReadLimits(
            server.limits().uploadBytes(),
            bytes -> admit(bytes, Math.min(bytes * memoryPerByte, mostMemory)),
            scratch.path()));
  }

  /** Accounts for an upload that has come to {@code bytes}, and needs {@code memoryBytes}. */
  void admit(long bytes, long memoryBytes) {
    server.limits().checkUpload(bytes);
    memory.growTo(memoryBytes);
  }

  public Workers workers() {
    return workers;
  }

  @Override
  public void close() {
    memory.close();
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
        admit(bytes, Math.min(bytes + GraphBuilder.peakBytes(edges.size(), true), share));
        edges.add(chunk);
      }
      admit(bytes, Math.min(bytes + GraphBuilder.peakBytes(edges.size(), true), share));
      return edges.build(mayBeEmpty);
    }
  }
}
