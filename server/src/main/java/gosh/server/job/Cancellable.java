package gosh.server.job;

import gosh.kernels.parallel.Workers;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Waits on behalf of a call, whose client may leave. */
public final class Cancellable {
  /** The end of the wait is noticed at once, and a client's leaving within this time. */
  private static final long PATIENCE_MILLIS = 50;

  private Cancellable() {}

  /** Returns when {@code end} has, or throws what that did, or a {@link CancellationException}. */
  public static void await(CompletableFuture<?> end, BooleanSupplier cancelled) {
    while (!end.isDone()) {
      if (cancelled.getAsBoolean()) {
        throw new CancellationException("cancelled");
      }
      end.handle((_, _) -> true)
          .completeOnTimeout(false, PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
          .join();
    }
    Workers.await(end);
  }
}
