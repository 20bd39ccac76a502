package gosh.server.query;

import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * Shares the cores among queries. Only as many compute at once as there are cores, or two on a
 * single core, which bounds their scratch memory and leaves jobs a share. Large batches never take
 * the last of those places, so they cannot hold up a single query.
 */
public final class QueryAdmission {
  private static final int SMALL_BATCH = 16;

  private final int threads;
  private final Space space;
  private final FairPermits places;
  private final FairPermits placesOfLargeBatches;
  private final AtomicInteger active = new AtomicInteger();

  public QueryAdmission(int threads, Space space) {
    this.space = space;
    int count = Math.max(threads, 2);
    this.threads = threads;
    this.places = new FairPermits(count);
    this.placesOfLargeBatches = new FairPermits(count - 1);
  }

  /** Runs a query when its turn has come. On an idle server it gets all cores. */
  <T> T run(int batchSize, BooleanSupplier cancelled, Function<Workers, T> query) {
    if (batchSize <= SMALL_BATCH) {
      return run(cancelled, query);
    }
    placesOfLargeBatches.take(cancelled);
    try {
      return run(cancelled, query);
    } finally {
      placesOfLargeBatches.release();
    }
  }

  private <T> T run(BooleanSupplier cancelled, Function<Workers, T> query) {
    places.take(cancelled);
    try {
      Workers workers =
          new Workers(Math.max(1, threads / active.incrementAndGet()), cancelled).within(space);
      return query.apply(workers);
    } finally {
      active.decrementAndGet();
      places.release();
    }
  }
}
