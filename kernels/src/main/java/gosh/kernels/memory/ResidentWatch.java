package gosh.kernels.memory;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Keeps {@link Mappings} from taking the process over a limit. What work allocates is counted
 * beforehand, but the system also counts every page of a file that has been used. So whenever the
 * process is above a high water mark, all such pages are let go. This needs Linux.
 *
 * <p>One read can bring in megabytes, so reading at random outruns any thread that watches. Such
 * readers therefore {@linkplain #touch pay} beforehand, out of the room that there was at the last
 * look, and look again themselves when that is spent.
 */
public final class ResidentWatch implements AutoCloseable {
  private static final Path STATUS = Path.of("/proc/self/status");

  // Faster than threads can page files in: the watch looks again before they could fill the room.
  private static final double BYTES_PER_NANO = 32;
  private static final long LEAST_NANOS = 500_000;
  private static final long MOST_NANOS = 1_000_000_000;

  private static volatile @Nullable ResidentWatch current;

  // One fault maps at most a window of this many bits. The table holds those that are paid for.
  private static final int WINDOW_BITS = 21;
  private static final int[] PAID = new int[1 << 12];

  private final long highWater;
  private final AtomicLong credit = new AtomicLong();
  private final Thread thread =
      Thread.ofPlatform().name("gosh-memory").daemon().unstarted(this::watch);
  private volatile long nextLook = System.nanoTime();
  private volatile boolean closed;

  private ResidentWatch(long highWater) {
    this.highWater = highWater;
  }

  /** Starts a watch, which lasts until it is closed. */
  public static ResidentWatch start(long highWater) {
    ResidentWatch watch = new ResidentWatch(highWater);
    if (Files.isReadable(STATUS)) {
      current = watch;
      watch.thread.start();
    }
    return watch;
  }

  /** Looks if that is due. Busy threads call this, since they may keep the watch's own waiting. */
  public static void poll() {
    ResidentWatch watch = current;
    if (watch != null && watch.isDue()) {
      watch.look(false);
    }
  }

  /**
   * Returns whether a segment is a file that is large enough for its readers to {@link #touch} it.
   */
  public static boolean covers(MemorySegment segment) {
    return segment.isMapped() && segment.byteSize() > 8 << WINDOW_BITS;
  }

  /** Makes room for the pages around an address that is about to be used. */
  public static void touch(long address) {
    int window = (int) (address >>> WINDOW_BITS);
    if (PAID[window & (PAID.length - 1)] != window) {
      ResidentWatch watch = current;
      if (watch != null && !watch.closed && watch.credit.addAndGet(-1 << WINDOW_BITS) < 0) {
        watch.look(true);
      }
      PAID[window & (PAID.length - 1)] = window;
    }
  }

  /** Makes room for a new block, since on huge pages a few writes can make all of it resident. */
  static void expect(long bytes) {
    ResidentWatch watch = current;
    if (watch != null && !watch.closed && resident() > watch.highWater - bytes) {
      Mappings.unload();
      Arrays.fill(PAID, 0);
    }
  }

  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(thread);
  }

  private boolean isDue() {
    return !closed && System.nanoTime() - nextLook >= 0;
  }

  private void watch() {
    while (!closed) {
      look(false);
      LockSupport.parkNanos(nextLook - System.nanoTime());
    }
  }

  private synchronized void look(boolean spent) {
    if (spent ? credit.get() < 0 : isDue()) {
      long room = highWater - resident();
      if (room < (spent ? 4 << WINDOW_BITS : 0)) {
        Mappings.unload();
        Arrays.fill(PAID, 0);
        room = highWater - resident();
      }
      credit.set(Math.max(room, 8 << WINDOW_BITS));
      nextLook =
          System.nanoTime() + Math.clamp((long) (room / BYTES_PER_NANO), LEAST_NANOS, MOST_NANOS);
    }
  }

  /** Returns the resident bytes, or without an answer enough to have the pages let go. */
  private static long resident() {
    // Unlike a channel, a stream also serves a thread that has been interrupted.
    try (InputStream in = new FileInputStream(STATUS.toFile())) {
      String status = new String(in.readAllBytes(), ISO_8859_1);
      int start = status.indexOf("VmRSS:") + "VmRSS:".length();
      return 1024 * Long.parseLong(status.substring(start, status.indexOf("kB", start)).strip());
    } catch (IOException _) {
      return Long.MAX_VALUE;
    }
  }
}
