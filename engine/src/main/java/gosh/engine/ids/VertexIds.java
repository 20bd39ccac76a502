package gosh.engine.ids;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.GoshException;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.memory.Space;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * The users' ids of a graph's vertices: text, kept exactly, off the heap. Immutable, and safe for
 * any number of threads.
 */
public final class VertexIds implements AutoCloseable {
  /** The length of the longest id, in UTF-8. */
  public static final int MAX_ID_BYTES = 16_384;

  // One segment holds everything. It starts with four longs: layout, size, hash seed and number of
  // slots. Integers follow as longs. Unless all ascend, there follow a long that tells how many of
  // the first do, and the slots of an IntegerIndex of the rest. Other ids follow as the arrays of a
  // TextIndex.
  private static final long ASCENDING_INTEGERS = 1;
  private static final long INTEGERS = 2;
  private static final long TEXT = 3;
  private static final long HEADER_BYTES = 4 * Long.BYTES;

  private final MemorySegment segment;
  private final Arena owner;
  private final int size;
  private final Longs integers;
  private final @Nullable IntegerIndex unordered;
  private final @Nullable TextIndex index;
  // The ids after the first {@code size}, if these are two blocks.
  private final @Nullable VertexIds tail;

  private VertexIds(MemorySegment segment, Arena owner) {
    this(segment, null, owner);
  }

  private VertexIds(MemorySegment segment, @Nullable VertexIds tail, Arena owner) {
    this.tail = tail;
    Longs header = new Longs(segment);
    long layout = header.get(0);
    if (layout < ASCENDING_INTEGERS || layout > TEXT) {
      throw new IllegalArgumentException("unknown layout " + layout);
    }
    this.segment = segment;
    this.owner = owner;
    this.size = Math.toIntExact(header.get(1));
    this.integers = longs(segment, HEADER_BYTES, layout == TEXT ? 0 : size);
    this.unordered = layout == INTEGERS ? integerIndex(header.get(2), header.get(3)) : null;
    this.index = layout == TEXT ? textIndex(segment, size, header.get(2), header.get(3)) : null;
  }

  /**
   * Wraps what {@link #segment()} once returned, such as a mapped file. Closing the ids closes
   * {@code owner}.
   */
  public static VertexIds wrap(MemorySegment segment, Arena owner) {
    try {
      return new VertexIds(segment, owner);
    } catch (IndexOutOfBoundsException | IllegalArgumentException | ArithmeticException e) {
      throw new GoshException(GoshException.Kind.BAD_INPUT, "the stored vertex ids are damaged", e);
    }
  }

  /** Returns the ids 0 to {@code size - 1}. */
  public static VertexIds range(int size, Space space) {
    VertexIds ids = allocateAscending(size, space.inOrder(0));
    for (int vertex = 0; vertex < size; vertex++) {
      ids.integers.set(vertex, vertex);
    }
    return ids;
  }

  /** Returns ids whose {@link #integers()} the caller has yet to fill, in ascending order. */
  public static VertexIds allocateAscending(int size, Arena owner) {
    long bytes = (long) size * Long.BYTES;
    return new VertexIds(allocate(owner, ASCENDING_INTEGERS, size, 0, 0, bytes), owner);
  }

  /** Returns some ascending longs, and then {@code id(vertex)} up to {@code size}, all distinct. */
  public static VertexIds ofIntegers(
      MemorySegment ascending, int size, IntToLongFunction id, Space space) {
    int first = (int) (ascending.byteSize() / Long.BYTES);
    long slots = slotsFor(size - first);
    long firstAt = HEADER_BYTES / Long.BYTES + size;
    Arena owner = space.arena();
    long seed = ThreadLocalRandom.current().nextLong();
    MemorySegment segment =
        allocate(owner, INTEGERS, size, seed, slots, (size + 1L + slots / 2) * Long.BYTES);
    new Longs(segment).set(firstAt, first);
    VertexIds ids = new VertexIds(segment, owner);
    ids.integers.segment().copyFrom(ascending);
    for (int vertex = first; vertex < size; vertex++) {
      ids.integers.set(vertex, id.applyAsLong(vertex));
    }
    Objects.requireNonNull(ids.unordered).fill();
    return ids;
  }

  /** Returns ids whose {@link #index()} the caller has yet to fill. */
  public static VertexIds allocateText(
      int size, long seed, long slots, long textBytes, Arena owner) {
    long bytes = (size + 1L + slots) * Long.BYTES + textBytes;
    return new VertexIds(allocate(owner, TEXT, size, seed, slots, bytes), owner);
  }

  /**
   * Returns the first block of these ids and then {@code added}, without copying either. Closing
   * the result closes only {@code added}.
   */
  public VertexIds withTail(VertexIds added) {
    return new VertexIds(segment, added, added.owner);
  }

  /** Returns a copy of one block, which lives until {@code other} closes. */
  public VertexIds copy(Arena other) {
    return new VertexIds(NativeMemory.copy(segment(), other), other);
  }

  /** Returns the second block, if there is one. */
  public Optional<VertexIds> tail() {
    return Optional.ofNullable(tail);
  }

  /** Returns the ids of some vertices as one block. */
  public VertexIds keep(Survivors kept, Space space) {
    if (tail != null && kept.areAll()) {
      return followedBy(tail, IntStream.range(0, tail.size).toArray(), space);
    }
    int run = 0;
    while (allIntegers()
        && run < kept.count()
        && (run == 0 || integerId(kept.original(run)) > integerId(kept.original(run - 1)))) {
      run++;
    }
    VertexIds ascending = allocateAscending(run, space.inOrder(0));
    for (int number = 0; number < run; number++) {
      ascending.integers.set(number, integerId(kept.original(number)));
    }
    if (run == kept.count()) {
      return ascending;
    }
    try (ascending) {
      return ascending.followedBy(
          this, IntStream.range(run, kept.count()).map(kept::original).toArray(), space);
    }
  }

  /** Returns a copy of the first block and then the {@code chosen} of {@code others}, all new. */
  public VertexIds followedBy(VertexIds others, int[] chosen, Space space) {
    int total = Math.addExact(size, chosen.length);
    if (index == null
        && Arrays.stream(chosen).allMatch(v -> others.parse(v) != PlainIntegers.NONE)) {
      MemorySegment ascending = integers.segment().asSlice(0, (long) ascending() * Long.BYTES);
      return ofIntegers(
          ascending,
          total,
          v -> v < size ? integers.get(v) : others.parse(chosen[v - size]),
          space);
    }
    byte[] id = new byte[MAX_ID_BYTES];
    IntUnaryOperator copy =
        v -> v < size ? copyId(v, id, 0) : others.copyId(chosen[v - size], id, 0);
    int indexed = index == null ? 0 : size;
    long textBytes = index == null ? 0 : index.textBytes();
    for (int vertex = indexed; vertex < total; vertex++) {
      textBytes += copy.applyAsInt(vertex);
    }
    long seed = index == null ? ThreadLocalRandom.current().nextLong() : index.seed();
    VertexIds all = allocateText(total, seed, slotsFor(total), textBytes, space.arena());
    if (index != null) {
      all.index().copyFrom(index);
    }
    for (int vertex = indexed; vertex < total; vertex++) {
      all.index().append(vertex, id, copy.applyAsInt(vertex));
    }
    return all;
  }

  public int size() {
    return tail == null ? size : size + tail.size;
  }

  public long bytes() {
    return segment.byteSize() + (tail == null ? 0 : tail.bytes());
  }

  /** Returns whether each id is a 64-bit integer written plainly, as 7 is and 007 is not. */
  public boolean allIntegers() {
    return index == null && (tail == null || tail.allIntegers());
  }

  public String id(int vertex) {
    if (tail != null && vertex >= size) {
      return tail.id(vertex - size);
    }
    Objects.checkIndex(vertex, size);
    if (index == null) {
      return Long.toString(integers.get(vertex));
    }
    byte[] id = new byte[index.length(vertex)];
    index.copy(vertex, id, 0);
    return new String(id, UTF_8);
  }

  /** Returns an id as a number, which requires {@link #allIntegers()}. */
  public long integerId(int vertex) {
    return tail != null && vertex >= size ? tail.integerId(vertex - size) : integers.get(vertex);
  }

  /** Writes an id in UTF-8, at most {@link #MAX_ID_BYTES}, and returns the index after it. */
  public int copyId(int vertex, byte[] into, int at) {
    if (tail != null && vertex >= size) {
      return tail.copyId(vertex - size, into, at);
    }
    return index == null
        ? PlainIntegers.format(integers.get(vertex), into, at)
        : index.copy(vertex, into, at);
  }

  /**
   * Returns an id without what nobody can see: no-break spaces, spaces of no width, and accents
   * apart from their letters.
   */
  public static String visible(String id) {
    boolean ascii = true;
    for (int i = 0; i < id.length(); i++) {
      ascii &= id.charAt(i) < 0x80;
    }
    return ascii
        ? id
        : StringUtils.replaceChars(
            Normalizer.normalize(id, Normalizer.Form.NFC), "\u00a0\u2007\u202f\u200b\ufeff", "   ");
  }

  /** Returns the vertex with this id, or else with one that looks the same, or -1. */
  public int vertexOf(String id) {
    int found = exactly(id);
    if (found >= 0 || allIntegers()) {
      return found;
    }
    String plain = visible(id);
    for (String twin :
        List.of(
            plain,
            plain.replace(' ', '\u00a0'),
            Normalizer.normalize(plain, Normalizer.Form.NFD))) {
      found = found >= 0 || twin.equals(id) ? found : exactly(twin);
    }
    return found;
  }

  private int exactly(String id) {
    byte[] text = id.getBytes(UTF_8);
    int found = index == null ? find(PlainIntegers.parse(text, 0, text.length)) : index.find(text);
    return found >= 0 || tail == null ? found : afterFirstBlock(tail.exactly(id));
  }

  /** Returns the vertex whose id is this number written plainly, or -1. */
  public int vertexOf(long id) {
    if (index != null) {
      return vertexOf(Long.toString(id));
    }
    int found = find(id);
    return found >= 0 || tail == null ? found : afterFirstBlock(tail.vertexOf(id));
  }

  private int afterFirstBlock(int inTail) {
    return inTail < 0 ? -1 : size + inTail;
  }

  private int find(long id) {
    int hashed = unordered == null ? -1 : unordered.find(id);
    if (hashed >= 0) {
      return hashed;
    }
    int low = 0;
    int high = ascending();
    while (low < high) {
      int middle = (low + high) >>> 1;
      long found = integers.get(middle);
      if (found == id) {
        return middle;
      } else if (found < id) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return -1;
  }

  /** Returns all that there is to store of one block. It lives until these ids are closed. */
  public MemorySegment segment() {
    if (tail != null) {
      throw new IllegalStateException("the ids are in two blocks");
    }
    return segment.asReadOnly();
  }

  @Override
  public void close() {
    owner.close();
  }

  public TextIndex index() {
    return Objects.requireNonNull(index);
  }

  public Longs integers() {
    return integers;
  }

  /** Returns an id as a number, or {@link PlainIntegers#NONE}. */
  private long parse(int vertex) {
    if (allIntegers()) {
      return integerId(vertex);
    }
    byte[] text = id(vertex).getBytes(UTF_8);
    return PlainIntegers.parse(text, 0, text.length);
  }

  private static MemorySegment allocate(
      Arena owner, long layout, int size, long seed, long slots, long bytes) {
    MemorySegment segment = NativeMemory.allocate(owner, HEADER_BYTES + bytes);
    Longs header = new Longs(segment);
    header.set(0, layout);
    header.set(1, size);
    header.set(2, seed);
    header.set(3, slots);
    return segment;
  }

  public static long slotsFor(int size) {
    return 4 * Long.highestOneBit(size + 1L);
  }

  private IntegerIndex integerIndex(long seed, long slots) {
    long start = HEADER_BYTES + (long) size * Long.BYTES;
    int first = Math.toIntExact(longs(segment, start, 1).get(0));
    Ints table = new Ints(segment.asSlice(start + Long.BYTES, slots * Integer.BYTES));
    return new IntegerIndex(seed, integers, first, table);
  }

  /** Returns how many of the first integers are known to ascend. */
  private int ascending() {
    return unordered == null ? size : unordered.first();
  }

  private static TextIndex textIndex(MemorySegment segment, int size, long seed, long slots) {
    long slotsStart = HEADER_BYTES + (size + 1L) * Long.BYTES;
    return new TextIndex(
        seed,
        longs(segment, HEADER_BYTES, size + 1L),
        longs(segment, slotsStart, slots),
        segment.asSlice(slotsStart + slots * Long.BYTES));
  }

  private static Longs longs(MemorySegment segment, long start, long length) {
    return new Longs(segment.asSlice(start, length * Long.BYTES));
  }
}
