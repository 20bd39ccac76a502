package gosh.server.query;

import gosh.engine.GoshException;
import gosh.engine.graph.Selection;
import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.vectors.EmbeddingFormat;
import gosh.engine.io.vectors.EmbeddingWriter;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Contents;
import gosh.server.wire.ChunkOutput;
import gosh.server.wire.IdList;
import gosh.server.wire.Packed;
import gosh.server.wire.Statuses;
import gosh.v1.Embedding;
import gosh.v1.FileChunk;
import gosh.v1.Rows;
import gosh.v1.StreamRowsRequest;
import gosh.v1.StreamRowsResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Consumer;

/** Cuts a whole embedding into chunks, as rows or as a file. */
public final class RowStreams {
  private RowStreams() {}

  public static void sendRows(
      Embedding description,
      Contents contents,
      StreamRowsRequest request,
      Consumer<StreamRowsResponse> sink) {
    VertexIds ids = contents.ids();
    Matrix matrix =
        request.getOmitVectors()
            ? null
            : request.getLayout() ? layout(description, contents) : contents.vectors();
    int rowBytes = matrix == null ? 0 : matrix.dimension() * Float.BYTES;
    if (!request.getEmbeddingUid().isEmpty()
        && !request.getEmbeddingUid().equals(description.getUid())) {
      throw new GoshException(
          GoshException.Kind.ABORTED,
          description.getName() + " has been replaced by another version");
    }
    long end = request.hasEndRow() ? request.getEndRow() : ids.size();
    if (request.getFirstRow() < 0 || request.getFirstRow() > end || end > ids.size()) {
      throw Statuses.invalid(
          "the rows from %d up to %d are not among the %d that there are"
              .formatted(request.getFirstRow(), end, ids.size()));
    }
    int first = (int) request.getFirstRow();
    Packed.inChunks(
        (int) end - first,
        row -> IdList.bytes(ids, first + row) + rowBytes,
        (sent, count) -> {
          int from = first + sent;
          Rows.Builder rows = Rows.newBuilder().setIds(IdList.of(ids, count, i -> from + i));
          if (matrix != null) {
            rows.setVectors(Packed.rows(matrix, count, i -> from + i));
          }
          StreamRowsResponse.Builder response = StreamRowsResponse.newBuilder().setRows(rows);
          sink.accept((sent == 0 ? response.setEmbedding(description) : response).build());
        });
  }

  public static void sendFile(
      String fileName,
      Contents contents,
      Survivors chosen,
      Workers workers,
      Consumer<FileChunk> sink) {
    EmbeddingFormat format = EmbeddingFormat.of(fileName);
    // Closing sends the last chunk, which a failed export must not.
    ChunkOutput file = new ChunkOutput(fileName, sink);
    try (Matrix rows =
            chosen.areAll()
                ? null
                : new Selection(chosen).copy(contents.vectors(), chosen.count(), workers);
        VertexIds ids = chosen.areAll() ? null : contents.ids().keep(chosen, workers.space())) {
      EmbeddingWriter.write(
          format,
          rows == null ? contents.vectors() : rows,
          ids == null ? contents.ids() : ids,
          file,
          workers);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    file.close();
  }

  private static Matrix layout(Embedding description, Contents contents) {
    return contents
        .layout()
        .orElseThrow(
            () ->
                new GoshException(
                    GoshException.Kind.UNSUPPORTED,
                    "this version of " + description.getName() + " has no map: call Layout first"));
  }
}
