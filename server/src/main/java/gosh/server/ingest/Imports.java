package gosh.server.ingest;

import gosh.engine.io.ReadOptions;
import gosh.engine.io.SafeText;
import gosh.engine.io.vectors.EmbeddingReader;
import gosh.engine.io.vectors.EmbeddingRows;
import gosh.engine.io.vectors.LoadedEmbedding;
import gosh.engine.io.vectors.TableVectors;
import gosh.server.catalog.Destination;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import gosh.server.context.ServerContext;
import gosh.server.derive.Publisher;
import gosh.server.wire.ChunkInput;
import gosh.server.wire.IdList;
import gosh.server.wire.Names;
import gosh.server.wire.Packed;
import gosh.server.wire.Statuses;
import gosh.server.wire.TableMessage;
import gosh.v1.Embedding;
import gosh.v1.ImportEmbeddingHeader;
import gosh.v1.ImportEmbeddingRequest;
import gosh.v1.Rows;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads and stores vectors that were made elsewhere. */
public final class Imports {

  private final ServerContext server;

  public Imports(ServerContext server) {
    this.server = server;
  }

  /** Reads requests until {@code requests} gives null, and stores the vectors in them. */
  public Embedding store(
      ImportEmbeddingHeader header,
      Supplier<@Nullable ImportEmbeddingRequest> requests,
      BooleanSupplier cancelled) {
    Destination to = new Destination(Names.EMBEDDING.id(header.getName()), header.getReplace());
    to.check(server.catalog());
    try (Upload upload = new Upload(server, cancelled);
        LoadedEmbedding loaded = read(upload, requests);
        Draft draft = server.catalog().draft(upload.workers()::checkCancelled)) {
      server.limits().checkDimension(loaded.matrix().dimension());
      draft.write(FileKind.IDS, List.of(loaded.ids().segment()));
      return new Publisher(server, upload.workers())
          .publish(
              to,
              Embedding.newBuilder().setReadSummary(loaded.summary()),
              draft,
              loaded.matrix(),
              loaded.ids(),
              null);
    }
  }

  private LoadedEmbedding read(Upload upload, Supplier<@Nullable ImportEmbeddingRequest> requests) {
    ImportEmbeddingRequest first = requests.get();
    if (first == null || !first.hasFile()) {
      return readRows(upload, first, requests);
    }
    ChunkInput input =
        new ChunkInput(
            first.getFile(),
            () -> {
              ImportEmbeddingRequest next = requests.get();
              checkKind(next == null || next.hasFile());
              return next == null ? null : next.getFile();
            },
            server.limits());
    ReadOptions options = upload.limited(ReadOptions.DEFAULTS);
    LoadedEmbedding loaded = EmbeddingReader.read(input, input.label(), options, upload.workers());
    input.drainOr(loaded::close);
    return loaded;
  }

  private LoadedEmbedding readRows(
      Upload upload,
      @Nullable ImportEmbeddingRequest first,
      Supplier<@Nullable ImportEmbeddingRequest> requests) {
    try (EmbeddingRows all = new EmbeddingRows(upload.workers().space())) {
      long bytes = 0;

      // A frame may have been loaded from Gosh's own CSV, whose ids are guarded.
      TableVectors table = new TableVectors(all, SafeText::original);
      for (ImportEmbeddingRequest next = first; next != null; next = requests.get()) {
        checkKind(
            (next.hasRows() || next.hasTable())
                && next.getContentCase() == Objects.requireNonNull(first).getContentCase());
        if (next.hasTable()) {
          bytes += next.getSerializedSize();
          server.limits().checkUpload(bytes);
          table.add(new TableMessage(next.getTable(), all.size()));
          continue;
        }
        Rows rows = next.getRows();
        IdList ids = new IdList("ids", rows.getIds());
        int dimension = rows.getVectors().getDimension();
        server.limits().checkDimension(dimension);
        ids.checkLength("vectors", Packed.count(rows.getVectors(), dimension));
        bytes += rows.getSerializedSize();
        server.limits().checkUpload(bytes);
        float[] values = Packed.floats("vectors", rows.getVectors().getValues());
        for (int i = 0; i < ids.size(); i++) {
          all.add(ids.text(i), values, i * dimension, dimension);
        }
      }
      if (all.size() == 0) {
        throw Statuses.invalid("the upload holds no vectors");
      }
      return all.finish();
    }
  }

  private static void checkKind(boolean sameKind) {
    if (!sameKind) {
      throw Statuses.invalid(
          "after its header, an import holds either chunks of one file, or rows, or chunks of one table");
    }
  }
}
