package gosh.server.ingest;

import gosh.engine.GoshException;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadLimits;
import gosh.engine.io.features.FeatureReader;
import gosh.server.limit.Limits;
import gosh.server.wire.ChunkInput;
import gosh.server.wire.Statuses;
import gosh.server.wire.TableMessage;
import gosh.v1.FeatureChunk;
import gosh.v1.GraphChunk;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Cuts an upload in two: the graph's chunks, and those of its features after them. */
final class FeatureChunks {
  private final Supplier<@Nullable GraphChunk> chunks;
  // The first chunk of the file or table that is to be read next.
  private @Nullable FeatureChunk first;

  FeatureChunks(Supplier<@Nullable GraphChunk> chunks) {
    this.chunks = chunks;
  }

  /** Returns the next chunk of the graph, or null where the features begin or the upload ends. */
  @Nullable GraphChunk nextOfGraph() {
    GraphChunk chunk = first == null ? chunks.get() : null;
    if (chunk != null && chunk.hasFeatures()) {
      first = chunk.getFeatures();
    }
    return first == null ? chunk : null;
  }

  boolean haveBegun() {
    return first != null;
  }

  /** Reads the rest of the upload. */
  void readInto(FeatureReader reader, ReadLimits reading, Limits limits) {
    long before = 0;
    while (first != null) {
      FeatureChunk start = first;
      first = null;
      reader.begin(start.getSide());
      before += readOne(start, reader, before, reading, limits);
    }
  }

  /** Reads one file or table, and returns the bytes of a table. */
  private long readOne(
      FeatureChunk start, FeatureReader reader, long before, ReadLimits reading, Limits limits) {
    if (start.hasFile()) {
      ChunkInput input =
          new ChunkInput(
              start.getFile(),
              () -> {
                FeatureChunk chunk = next(start);
                return chunk == null ? null : chunk.getFile();
              },
              limits);
      reader.read(input, input.label());
      input.drainOr(() -> {});
      return 0;
    }
    long bytes = 0;
    long rows = 0;
    for (FeatureChunk chunk = start; chunk != null; chunk = next(start)) {
      bytes += chunk.getSerializedSize();
      reading.onProgress().accept(before + bytes);
      try {
        reader.add(new TableMessage(chunk.getTable(), rows));
      } catch (GoshException e) {
        throw Problems.in("the features", e);
      }
      rows += chunk.getTable().getRowCount();
    }
    return bytes;
  }

  private @Nullable FeatureChunk next(FeatureChunk like) {
    GraphChunk chunk = first == null ? chunks.get() : null;
    if (chunk != null && chunk.getFeatures().hasSide()) {
      first = chunk.getFeatures();
      return null;
    } else if (chunk != null && chunk.getFeatures().getContentCase() != like.getContentCase()) {
      throw Statuses.invalid(
          "features come last in an upload, as chunks of one file or of one table");
    }
    return chunk == null ? null : chunk.getFeatures();
  }
}
