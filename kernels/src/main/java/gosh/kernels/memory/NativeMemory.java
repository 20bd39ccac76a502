package gosh.kernels.memory;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/** Allocates zeroed off-heap memory, on huge pages where the system grants them. */
public final class NativeMemory {
  private static final long CACHE_LINE = 64;
  private static final long HUGE_PAGE = 2L << 20;
  private static final boolean LINUX_64 =
      System.getProperty("os.name").equals("Linux") && System.getProperty("os.arch").endsWith("64");

  // An arena writes zeroes with a loop that is slow until it is compiled, and has no huge pages.
  private static final long WORTH_MAPPING = 1L << 18;
  // But the first mapping links the C library, which takes as long as a brief run's training.
  private static final long WORTH_LINKING = 8L << 20;

  private static volatile long smallestMapping = WORTH_LINKING;

  private NativeMemory() {}

  /** Loads the JDK's allocator, which a spare thread can do before the first block is wanted. */
  public static void load() {
    tryOut(1);
  }

  /** Links the C library as well, for a process that will work for more than a moment. */
  public static void link() {
    tryOut(WORTH_LINKING);
  }

  private static void tryOut(long bytes) {
    try (Arena scratch = Arena.ofConfined()) {
      allocate(scratch, bytes);
    }
  }

  /**
   * Returns {@code bytes} of zeroes, aligned to a cache line, that live until {@code owner} closes.
   * On Linux a large block takes up memory only where it has been written.
   *
   * @throws OutOfMemoryError if the system refuses
   */
  public static MemorySegment allocate(Arena owner, long bytes) {
    return LINUX_64 && bytes >= smallestMapping
        ? Linux.map(owner, bytes)
        : owner.allocate(bytes, CACHE_LINE);
  }

  /*
   * Training touches rows at random, so with 4 KiB pages nearly every row costs a TLB miss.
   * Arena.allocate writes its zeroes before madvise could ask for huge pages, hence mmap.
   */
  private static final class Linux {
    private static final long READ_WRITE = 0x3;
    private static final long PRIVATE_ANONYMOUS = 0x22;
    private static final long ADVISE_HUGE_PAGES = 14;

    // One signature serves all three calls, since linking each new one delays start-up. Arguments
    // travel in registers on 64-bit Linux, so the spare ones are harmless.
    private static final MethodHandle CALL =
        Linker.nativeLinker()
            .downcallHandle(
                FunctionDescriptor.of(
                    JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG));
    private static final MemorySegment MMAP = function("mmap");
    private static final MemorySegment MUNMAP = function("munmap");
    private static final MemorySegment MADVISE = function("madvise");

    static MemorySegment map(Arena owner, long bytes) {
      long alignment = bytes < HUGE_PAGE ? CACHE_LINE : HUGE_PAGE;
      long length = bytes + alignment;
      long start = call(MMAP, 0, length, READ_WRITE, PRIVATE_ANONYMOUS);
      if (start == -1) {
        throw new OutOfMemoryError("the system refused " + bytes + " bytes of memory");
      }
      long aligned = (start + alignment - 1) & -alignment;
      // Only advice: without transparent huge pages it fails, and small pages serve.
      call(MADVISE, aligned, bytes & -HUGE_PAGE, ADVISE_HUGE_PAGES, 0);
      smallestMapping = WORTH_MAPPING;
      return MemorySegment.ofAddress(aligned)
          .reinterpret(bytes, owner, _ -> call(MUNMAP, start, length, 0, 0));
    }

    private static MemorySegment function(String name) {
      return Linker.nativeLinker().defaultLookup().findOrThrow(name);
    }

    private static long call(MemorySegment function, long a, long b, long c, long d) {
      try {
        return (long) CALL.invokeExact(function, a, b, c, d, -1L, 0L);
      } catch (Throwable e) {
        throw new IllegalStateException("a call into the C library failed", e);
      }
    }
  }
}
