package gosh.server.catalog;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.RemovalCause;
import gosh.kernels.parallel.Workers;
import gosh.server.store.Blob;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.cache.CaffeineCacheMetrics;
import java.lang.ref.WeakReference;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the most useful versions mapped, up to a number of bytes.
 *
 * <p>The cache is just one more user of what it holds, so eviction frees nothing under a query.
 */
final class OpenVersions {
  // Caffeine's weights are ints.
  private static final long WEIGHT_BYTES = 4096;
  // Linux allows a process 65,530 mappings, and a version takes up to eight.
  private static final long MOST_VERSIONS = 4096;

  private final Cache<Version<?>, Contents> cache;
  private final Runnable onDamage;
  private final Workers opening;

  OpenVersions(long capacityBytes, Runnable onDamage, Workers opening, MeterRegistry metrics) {
    long capacity = Math.clamp(capacityBytes / WEIGHT_BYTES, 1, Integer.MAX_VALUE);
    int least = (int) Math.ceilDiv(capacity, MOST_VERSIONS);
    this.onDamage = onDamage;
    this.opening = opening;
    this.cache =
        Caffeine.newBuilder()
            .maximumWeight(capacity)
            // What is larger than the cache can still stay in it alone.
            .weigher(
                (Version<?> version, Contents _) ->
                    Math.clamp(version.bytes() / WEIGHT_BYTES, least, (int) capacity))
            .executor(Runnable::run)
            .removalListener(OpenVersions::removed)
            .recordStats()
            .build();
    CaffeineCacheMetrics.monitor(metrics, cache, "open");
    Gauge.builder("gosh.memory.mapped", this::bytes).baseUnit("bytes").register(metrics);
  }

  /** Opens a version, or returns null if it has been replaced and freed meanwhile. */
  <D> @Nullable Lease<D> lease(Version<D> version) {
    Contents cached = cache.getIfPresent(version);
    if (cached != null && cached.references().tryRetain()) {
      return new Lease<>(version, cached);
    }
    synchronized (version) {
      // Contents that were evicted but are still in use are shared, not mapped again.
      Contents contents = version.contents.get();
      if (contents == null || !contents.references().tryRetain()) {
        if (!version.references().tryRetain()) {
          return null;
        }
        contents = contentsOf(version.files());
        version.contents = new WeakReference<>(contents);
        version.references().release();
      }
      if (!version.retired) {
        contents.references().retain();
        if (cache.asMap().putIfAbsent(version, contents) != null) {
          contents.references().release();
        }
      }
      return new Lease<>(version, contents);
    }
  }

  /**
   * Opens the files of a version to be, if the one that it replaces is open. Release the result.
   */
  @Nullable Contents prepare(Map<FileKind, Blob> files, @Nullable Version<?> old) {
    Contents earlier = old == null ? null : cache.policy().getIfPresentQuietly(old);
    if (earlier == null) {
      return null;
    }
    Contents contents = contentsOf(files);
    try {
      contents.openLike(earlier);
      return contents;
    } catch (RuntimeException | Error e) {
      contents.references().release();
      throw e;
    }
  }

  /** Keeps what was {@linkplain #prepare prepared} open, for a version that nobody can see yet. */
  void adopt(Version<?> version, Contents contents) {
    contents.references().retain();
    version.contents = new WeakReference<>(contents);
    cache.put(version, contents);
  }

  /** Lets go of a version that is no longer the current one of its name. */
  void retire(Version<?> version) {
    synchronized (version) {
      version.retired = true;
    }
    cache.invalidate(version);
    version.references().release();
  }

  Contents contentsOf(Map<FileKind, Blob> files) {
    return new Contents(files, onDamage, opening);
  }

  void clear() {
    cache.invalidateAll();
  }

  private long bytes() {
    return cache.asMap().keySet().stream().mapToLong(Version::bytes).sum();
  }

  private static void removed(
      @Nullable Version<?> version, @Nullable Contents contents, RemovalCause cause) {
    if (contents != null) {
      contents.references().release();
    }
  }
}
