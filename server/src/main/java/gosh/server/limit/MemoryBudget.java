package gosh.server.limit;

import gosh.engine.ByteSizes;
import gosh.engine.GoshException;
import gosh.kernels.memory.Account;
import org.jspecify.annotations.Nullable;

/**
 * The one account of a server's memory. Every piece of work has a share of it, which counts what
 * that work allocates.
 */
public final class MemoryBudget {
  private final long limit;
  private final String setting;
  private final Share lasting = new Share("stored data");
  private long held;
  private @Nullable Runnable onceFreed;

  /** Creates a budget whose refusals name {@code setting} as the way to raise it. */
  public MemoryBudget(long limit, String setting) {
    this.limit = limit;
    this.setting = setting;
  }

  public long limit() {
    return limit;
  }

  /** Returns what running work holds. */
  public synchronized long reserved() {
    return held - lasting.held();
  }

  /** Refuses work that would not fit even if it ran alone. */
  public void checkFits(String work, long bytes) {
    if (bytes > limit) {
      throw refusal(work, bytes, "the limit for all work is " + ByteSizes.format(limit));
    }
  }

  /** Returns an empty share. */
  public Share open(String work) {
    return new Share(work);
  }

  /** Returns the share of what is kept open between calls. Nothing waits for that to be freed. */
  public Account lasting() {
    return lasting;
  }

  /** Has {@code listener}, which must not block, run the next time that memory is given back. */
  public synchronized void onceFreed(Runnable listener) {
    onceFreed = listener;
  }

  private GoshException refusal(String work, long bytes, String supply) {
    return new GoshException(
        GoshException.Kind.TOO_LARGE,
        "%s needs %s of memory, but %s (%s)"
            .formatted(work, ByteSizes.format(bytes), supply, setting));
  }

  /**
   * What one piece of work holds: what it has allocated, or if that is more what it has reserved
   * for a plan.
   */
  public final class Share implements Account, AutoCloseable {
    private final String work;
    private volatile long reserved;
    private long used;

    private Share(String work) {
      this.work = work;
    }

    /**
     * Raises the reservation to at least {@code bytes} if other work leaves room, and returns
     * whether it does.
     */
    public boolean tryReserve(long bytes) {
      synchronized (MemoryBudget.this) {
        boolean fits = bytes <= held() || held - lasting.held() - held() + bytes <= limit;
        if (fits) {
          change(Math.max(reserved, bytes), used);
        }
        return fits;
      }
    }

    /** Likewise, but refuses if it does not. */
    public void reserve(long bytes) {
      checkFits(work, bytes);
      if (!tryReserve(bytes)) {
        throw refusal(
            work,
            bytes,
            "other work holds %s of the limit of %s; try again later"
                .formatted(ByteSizes.format(reserved() - reserved), ByteSizes.format(limit)));
      }
    }

    @Override
    public long room() {
      synchronized (MemoryBudget.this) {
        return Math.max(limit - held, 0) + held() - used;
      }
    }

    @Override
    public boolean take(long bytes) {
      synchronized (MemoryBudget.this) {
        boolean fits = bytes <= room();
        change(reserved, used + (fits ? bytes : 0));
        return fits;
      }
    }

    @Override
    public void count(long bytes) {
      synchronized (MemoryBudget.this) {
        change(reserved, used + bytes);
      }
    }

    /** Ends the reservation. What is still allocated goes on counting. */
    @Override
    public void close() {
      if (reserved > 0) {
        synchronized (MemoryBudget.this) {
          change(0, used);
        }
      }
    }

    private long held() {
      return Math.max(reserved, used);
    }

    private void change(long nowReserved, long nowUsed) {
      long before = held();
      reserved = nowReserved;
      used = nowUsed;
      held += held() - before;
      Runnable listener = onceFreed;
      if (held() < before && listener != null) {
        onceFreed = null;
        listener.run();
      }
    }
  }
}
