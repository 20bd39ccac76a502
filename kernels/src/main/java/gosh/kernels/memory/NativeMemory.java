package gosh.kernels.memory;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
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

  private NativeMemory() {}

  /**
   * Returns {@code bytes} of zeroes, aligned to a cache line, that live until {@code owner} closes.
   * On Linux a large block takes up memory only where it has been written. The arena of a {@link
   * Space} may give a file instead.
   *
   * @throws OutOfMemoryError if the system refuses
   */
  public static MemorySegment allocate(Arena owner, long bytes) {
    if (owner instanceof Space.Blocks) {
      return owner.allocate(bytes, CACHE_LINE);
    }
    return LINUX_64 && bytes >= WORTH_MAPPING
        ? Linux.map(owner, bytes)
        : owner.allocate(bytes, CACHE_LINE);
  }

  /*
   * Training touches rows at random, so with 4 KiB pages nearly every row costs a TLB miss.
   * Arena.allocate writes its zeroes before madvise could ask for huge pages, hence mmap.
   */
  private static final class Linux {
    private static final int READ_WRITE = 0x3;
    private static final int PRIVATE_ANONYMOUS = 0x22;
    private static final int NO_FILE = -1;
    private static final int ADVISE_HUGE_PAGES = 14;
    private static final MethodHandle MMAP =
        function("mmap", ADDRESS, ADDRESS, JAVA_LONG, JAVA_INT, JAVA_INT, JAVA_INT, JAVA_LONG);
    private static final MethodHandle MUNMAP = function("munmap", JAVA_INT, ADDRESS, JAVA_LONG);
    private static final MethodHandle MADVISE =
        function("madvise", JAVA_INT, ADDRESS, JAVA_LONG, JAVA_INT);

    static MemorySegment map(Arena owner, long bytes) {
      if (bytes >= HUGE_PAGE) {
        ResidentWatch.expect(bytes);
      }
      long alignment = bytes < HUGE_PAGE ? CACHE_LINE : HUGE_PAGE;
      long length = bytes + alignment;
      MemorySegment start = mmap(length);
      if (start.address() == -1) {
        throw new OutOfMemoryError("the system refused " + bytes + " bytes of memory");
      }
      MemorySegment aligned =
          MemorySegment.ofAddress((start.address() + alignment - 1) & -alignment);
      // Only advice: without transparent huge pages it fails, and small pages serve.
      adviseHugePages(aligned, bytes & -HUGE_PAGE);
      return aligned.reinterpret(bytes, owner, _ -> munmap(start, length));
    }

    private static MethodHandle function(
        String name, MemoryLayout result, MemoryLayout... parameters) {
      Linker linker = Linker.nativeLinker();
      return linker.downcallHandle(
          linker.defaultLookup().findOrThrow(name), FunctionDescriptor.of(result, parameters));
    }

    private static MemorySegment mmap(long length) {
      try {
        return (MemorySegment)
            MMAP.invokeExact(
                MemorySegment.NULL, length, READ_WRITE, PRIVATE_ANONYMOUS, NO_FILE, 0L);
      } catch (Throwable e) {
        throw new IllegalStateException("cannot call mmap", e);
      }
    }

    private static void adviseHugePages(MemorySegment start, long length) {
      try {
        var _ = (int) MADVISE.invokeExact(start, length, ADVISE_HUGE_PAGES);
      } catch (Throwable e) {
        throw new IllegalStateException("cannot call madvise", e);
      }
    }

    private static void munmap(MemorySegment start, long length) {
      try {
        var _ = (int) MUNMAP.invokeExact(start, length);
      } catch (Throwable e) {
        throw new IllegalStateException("cannot call munmap", e);
      }
    }
  }

  /** Returns a copy that lives until {@code owner} closes. */
  public static MemorySegment copy(MemorySegment source, Arena owner) {
    return allocate(owner, source.byteSize()).copyFrom(source);
  }
}
