package gosh.server.query;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.protobuf.ByteString;
import com.google.protobuf.MessageLite;
import gosh.server.catalog.Catalog;
import gosh.server.catalog.Lease;
import gosh.server.catalog.NamedVersions;
import gosh.server.catalog.Version;
import gosh.server.wire.Names;
import gosh.v1.Embedding;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.cache.CaffeineCacheMetrics;
import java.util.Set;
import java.util.function.Function;

/**
 * The answers to repeated queries. A key holds the version that answered, so an answer of one that
 * has been replaced or deleted can never be found again.
 */
public final class AnswerCache {
  private static final int LARGEST_BYTES = 256 << 10;
  // A parsed message takes several times its serialized size, most of all with short text ids.
  private static final int HEAP_PER_BYTE = 6;
  private static final int HEAP_PER_ENTRY = 500;

  private record Key(
      String id, String uid, long version, Set<String> files, Class<?> call, ByteString request) {}

  private final NamedVersions<Embedding> embeddings;
  private final Catalog catalog;
  private final Cache<Key, MessageLite> answers;

  public AnswerCache(Catalog catalog, long capacityBytes, MeterRegistry metrics) {
    this.catalog = catalog;
    this.embeddings = catalog.embeddings();
    this.answers =
        Caffeine.newBuilder()
            .maximumWeight(capacityBytes)
            .weigher(
                (Key key, MessageLite answer) ->
                    HEAP_PER_ENTRY
                        + key.request.size()
                        + HEAP_PER_BYTE * answer.getSerializedSize())
            .executor(Runnable::run)
            .recordStats()
            .build();
    CaffeineCacheMetrics.monitor(metrics, answers, "answers");
    embeddings.onChange(id -> answers.asMap().keySet().removeIf(key -> key.id.equals(id)));
  }

  /** Returns the answer that the current version gave to this request, or has it computed. */
  <T extends MessageLite> T get(
      String name, MessageLite request, Class<T> type, Function<Lease<Embedding>, T> compute) {
    String id = Names.EMBEDDING.reference(name).id();
    catalog.noteQuery(name);
    ByteString bytes = request.getSerializedSize() <= LARGEST_BYTES ? request.toByteString() : null;
    if (bytes != null) {
      MessageLite known = answers.getIfPresent(key(id, embeddings.get(name), type, bytes));
      if (known != null) {
        return type.cast(known);
      }
    }
    try (Lease<Embedding> embedding = embeddings.lease(name)) {
      T answer = compute.apply(embedding);
      if (bytes != null && answer.getSerializedSize() <= LARGEST_BYTES) {
        answers.put(key(id, embedding.version(), type, bytes), answer);
      }
      return answer;
    }
  }

  private static Key key(String id, Version<Embedding> version, Class<?> call, ByteString request) {
    return new Key(
        id,
        version.description().getUid(),
        version.description().getVersion(),
        version.fileNames(),
        call,
        request);
  }
}
