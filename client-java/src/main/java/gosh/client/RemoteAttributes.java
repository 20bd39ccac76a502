package gosh.client;

import com.google.common.collect.Iterables;
import gosh.v1.EmbeddingServiceGrpc;
import gosh.v1.FeatureChunk;
import gosh.v1.GetAttributesRequest;
import gosh.v1.SetAttributesHeader;
import gosh.v1.SetAttributesRequest;
import gosh.v1.Side;
import gosh.v1.Structs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The attributes of an embedding's vertices, such as titles and prices. They are set without
 * retraining, and stay with the embedding's name. An id need not be a vertex yet.
 */
public final class RemoteAttributes {
  private static final int ROWS_PER_CHUNK = 4096;

  private final Calls calls;
  private final String name;
  private final boolean skipsUnknown;

  RemoteAttributes(Calls calls, String name, boolean skipsUnknown) {
    this.calls = calls;
    this.name = name;
    this.skipsUnknown = skipsUnknown;
  }

  /**
   * Sends a file with a header and a row for each id, and returns the names of all attributes. Its
   * cells replace those that the ids had in its columns.
   *
   * @param side whose ids they are in a two-sided graph, or unspecified to let the table tell
   */
  public List<String> set(Path file, Side side) throws IOException {
    return upload(
        side,
        send ->
            FileChunks.read(
                file, chunk -> send.accept(FeatureChunk.newBuilder().setFile(chunk).build())));
  }

  /**
   * Likewise, for text, numbers, flags and collections by id. A name that only other rows have is
   * cleared.
   */
  public List<String> set(Map<String, ? extends Map<String, ?>> byId, Side side)
      throws IOException {
    List<String> names =
        Stream.concat(
                Stream.of("vertex id"),
                byId.values().stream().flatMap(row -> row.keySet().stream()))
            .distinct()
            .toList();
    return upload(
        side,
        send -> {
          for (List<String> ids : Iterables.partition(byId.keySet(), ROWS_PER_CHUNK)) {
            send.accept(
                FeatureChunk.newBuilder()
                    .setTable(
                        Wire.table(
                            names,
                            ids.stream()
                                .map(
                                    id ->
                                        Stream.concat(
                                                Stream.of(id),
                                                names.stream()
                                                    .skip(1)
                                                    .map(Objects.requireNonNull(byId.get(id))::get))
                                            .toList())
                                .toList()))
                    .build());
          }
        });
  }

  /** Returns the attributes of each id, without those that it lacks. A number is a Double. */
  public List<Map<String, Object>> get(List<String> ids, Side side) {
    GetAttributesRequest request =
        GetAttributesRequest.newBuilder()
            .setEmbedding(name)
            .setIds(Wire.ids(ids))
            .setSide(side)
            .setSkipUnknown(skipsUnknown)
            .build();
    return calls
        .read(EmbeddingServiceGrpc.getGetAttributesMethod(), request)
        .getAttributesList()
        .stream()
        .map(Structs::read)
        .toList();
  }

  private List<String> upload(Side side, Calls.Producer<FeatureChunk> chunks) throws IOException {
    return calls
        .upload(
            EmbeddingServiceGrpc.getSetAttributesMethod(),
            SetAttributesRequest.newBuilder()
                .setHeader(SetAttributesHeader.newBuilder().setEmbedding(name).setSide(side))
                .build(),
            chunks,
            chunk -> SetAttributesRequest.newBuilder().setChunk(chunk).build())
        .getAttributesList();
  }
}
