package gosh.server.query;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A number of places, which callers take in the order of their arrival. */
final class FairPermits {
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private final Queue<Thread> line = new ArrayDeque<>();
  private int free;

  FairPermits(int count) {
    this.free = count;
  }

  /** Waits for a place, or leaves the line with a {@link CancellationException}. */
  void take(BooleanSupplier cancelled) {
    // A semaphore would send a caller to the back each time it looked at its cancellation.
    synchronized (this) {
      line.add(Thread.currentThread());
    }
    while (!tryTake(cancelled.getAsBoolean())) {
      LockSupport.parkNanos(POLL_NANOS);
    }
  }

  synchronized void release() {
    free++;
    LockSupport.unpark(line.peek());
  }

  private synchronized boolean tryTake(boolean cancelled) {
    Thread caller = Thread.currentThread();
    if (!cancelled && (free == 0 || !caller.equals(line.peek()))) {
      return false;
    }
    line.remove(caller);
    free -= cancelled ? 0 : 1;
    if (free > 0) {
      LockSupport.unpark(line.peek());
    }
    if (cancelled) {
      throw new CancellationException("cancelled");
    }
    return true;
  }
}
