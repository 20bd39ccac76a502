package gosh.kernels.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The memory that one piece of work may take, and a folder for what does not fit.
 *
 * <p>Work takes its arenas from here, and says how it will use them. What is allocated is what is
 * counted. What does not fit is a mapped file, whose pages a {@link ResidentWatch} lets go, unless
 * the work would be hopelessly slow so. Any thread may use a space.
 */
public final class Space implements Account {
  /** A lower limit is raised to this, which lets a small graph get as far as its exact estimate. */
  private static final long LEAST = 32L << 20;

  /** A block below this size is worth neither a file nor a refusal. */
  private static final long WORTH_A_FILE = 1 << 16;

  private final @Nullable Account account;
  private final long limit;
  private final long mostKept;
  private final Path folder;
  private long taken;
  private long kept;

  private enum Place {
    MEMORY,
    MEMORY_IF_ROOM,
    MEMORY_WHILE_PLENTY,
    FILES
  }

  /** Creates the space of a process that does one thing. */
  public Space(long limit, Path folder) {
    this(null, limit, keptOf(limit), folder);
  }

  /** Creates a space that takes at most {@code limit} of an account. */
  public Space(Account account, long limit, Path folder) {
    this(account, limit, keptOf(limit), folder);
  }

  private Space(@Nullable Account account, long limit, long mostKept, Path folder) {
    this.account = account;
    this.limit = Math.max(limit, LEAST);
    this.mostKept = mostKept;
    this.folder = folder;
  }

  /** Returns a space that keeps everything in memory. */
  public static Space unlimited() {
    return new Space(Long.MAX_VALUE, Path.of(System.getProperty("java.io.tmpdir")));
  }

  /**
   * Returns how much of a limit {@link #inOrder} keeps in memory. The rest is for working on it.
   */
  public static long keptOf(long limit) {
    return Math.max(limit, LEAST) / 4;
  }

  /** Returns a part of this space, in which {@link #inOrder} always gives files. */
  public Space keepingNothing(long most) {
    return new Space(this, most, 0, folder);
  }

  @Override
  public synchronized long room() {
    return Math.min(limit - taken, account == null ? Long.MAX_VALUE : account.room());
  }

  @Override
  public synchronized boolean take(long bytes) {
    boolean granted = bytes <= limit - taken && (account == null || account.take(bytes));
    taken += granted ? bytes : 0;
    return granted;
  }

  @Override
  public synchronized void count(long bytes) {
    taken += bytes;
    if (account != null) {
      account.count(bytes);
    }
  }

  /** Returns an arena that is in memory as far as there is room, and in files beyond that. */
  public Arena arena() {
    return new Blocks(Place.MEMORY_IF_ROOM);
  }

  /** Returns an arena in memory, which throws {@link NoSpaceException} at the limit. */
  public Arena atRandom() {
    return new Blocks(Place.MEMORY);
  }

  /**
   * Returns an arena for what is long kept, and must leave room for the work on it.
   *
   * @param expected about how much it will hold, or 0 if that is not known
   */
  public Arena inOrder(long expected) {
    return new Blocks(expected > mostKept ? Place.FILES : Place.MEMORY_WHILE_PLENTY);
  }

  /** Returns an arena for one step's own use: in memory if the step takes half the room at most. */
  public Arena briefly(long bytes) {
    return bytes > room() / 2 ? inFiles() : arena();
  }

  /** Returns an arena of files, which throws {@link NoSpaceException} if the disk is full. */
  public Arena inFiles() {
    return new Blocks(Place.FILES);
  }

  /** Throws {@link NoSpaceException} unless the disk has room for files of so many bytes. */
  public void requireDisk(long bytes) {
    if (bytes > 0) {
      ScratchFiles.requireRoom(folder, bytes);
    }
  }

  /** Counts a block as taken if it is to be in memory, and returns whether it is. */
  private synchronized boolean admit(Place place, long bytes) {
    boolean keeps = place == Place.MEMORY_WHILE_PLENTY;
    if (bytes < WORTH_A_FILE) {
      count(bytes);
    } else if (place == Place.FILES || (keeps && bytes > mostKept - kept) || !take(bytes)) {
      if (place == Place.MEMORY) {
        throw NoSpaceException.inMemory(
            taken + bytes, taken + Math.max(room(), 0), taken + bytes <= limit);
      }
      return false;
    }
    kept += keeps ? bytes : 0;
    return true;
  }

  private synchronized void release(Place place, long bytes) {
    count(-bytes);
    kept -= place == Place.MEMORY_WHILE_PLENTY ? bytes : 0;
  }

  /** An arena of this space. Its blocks are zeroed, and aligned to a cache line. */
  final class Blocks implements Arena {
    private final Place place;
    private final Arena shared = Arena.ofShared();
    private final AtomicLong inMemory = new AtomicLong();

    private Blocks(Place place) {
      this.place = place;
    }

    @Override
    public MemorySegment allocate(long bytes, long alignment) {
      if (admit(place, bytes)) {
        inMemory.addAndGet(bytes);
        return NativeMemory.allocate(shared, bytes);
      }
      MemorySegment file = ScratchFiles.map(folder, bytes, shared);
      Mappings.add(shared, List.of(file));
      return file;
    }

    @Override
    public MemorySegment.Scope scope() {
      return shared.scope();
    }

    @Override
    public void close() {
      Mappings.close(shared);
      release(place, inMemory.getAndSet(0));
    }
  }
}
