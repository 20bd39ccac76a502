package gosh.server.limit;

import gosh.engine.ByteSizes;
import gosh.engine.GoshException;

/**
 * How a limit on the resident memory of the whole process is shared out: to the JVM's heap, to the
 * JVM itself, to mapped files, and the rest to uploads, jobs and builds.
 */
public record ProcessMemory(long limit, long heap) {
  private static final long MIB = 1 << 20;

  /** Messages, caches, and the tables of each thread that fits or asks a link model. */
  private static final long LEAST_HEAP = 160 * MIB;

  /** Classes, compiled code, the compiler at work, stacks, and the buffers of the network. */
  private static final long JVM_BYTES = 176 * MIB;

  private static final long LEAST_MAPPED = 64 * MIB;
  private static final long LEAST_WORK = 64 * MIB;

  /** The lowest limit that can be kept. */
  public static final long LEAST = 480 * MIB;

  /** Refuses a limit that cannot be kept with such a heap. */
  public ProcessMemory {
    if (limit < LEAST) {
      throw refusal(
          "is %s, but a server needs at least %dM".formatted(ByteSizes.format(limit), LEAST / MIB));
    }
    if (workBytes(limit, heap) < LEAST_WORK) {
      throw refusal(
          "is %s, which leaves too little beside a heap of %s: raise it, or lower -Xmx"
              .formatted(ByteSizes.format(limit), ByteSizes.format(heap)));
    }
  }

  /** Returns the size of heap that suits a limit. */
  public static long heapFor(long limit) {
    return Math.max(LEAST_HEAP, limit / 6 / MIB * MIB);
  }

  /** Returns what uploads, jobs and builds may reserve. */
  public long workBytes() {
    return workBytes(limit, heap);
  }

  /** Returns the resident memory above which the pages of mapped files are to be let go. */
  public long highWater() {
    return limit - mappedBytes(limit);
  }

  private static long workBytes(long limit, long heap) {
    // The collector's tables take a share of the heap's size.
    return limit - heap - heap / 16 - JVM_BYTES - mappedBytes(limit);
  }

  private static long mappedBytes(long limit) {
    return Math.max(LEAST_MAPPED, limit / 32);
  }

  private static GoshException refusal(String fault) {
    return new GoshException(
        GoshException.Kind.BAD_OPTION, "--memory, the limit for the whole process, " + fault);
  }
}
