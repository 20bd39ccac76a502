package gosh.engine.assembly;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.GoshException;
import gosh.engine.ids.PlainIntegers;
import gosh.engine.ids.TextIndex;
import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.memory.Space;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** Numbers ids in the order in which they first appear, off the heap. For one thread at a time. */
public final class IdTable implements AutoCloseable {
  /** The most vertices that a graph can have. */
  public static final int MAX_SIZE = 2_000_000_000;

  private final Space space;
  private final Fingerprints fingerprints;
  private final TextKeys single = new TextKeys();
  private Arena owner;
  private Longs offsets;
  private MemorySegment text;
  private int size;
  private long textBytes;
  private boolean allIntegers = true;

  /** Creates a table whose text may go to files. Its fingerprints stay in memory. */
  public IdTable(Space space) {
    this.space = space;
    this.fingerprints = new Fingerprints(space);
    this.owner = space.inOrder(0);
    this.offsets = Longs.allocate(owner, 1024);
    this.text = NativeMemory.allocate(owner, VertexIds.MAX_ID_BYTES);
  }

  /** Returns the number of {@code id}, which is the next one if the id is new. */
  public int intern(String id) {
    byte[] bytes = id.getBytes(UTF_8);
    single.count = 0;
    return intern(single, single.add(bytes, 0, bytes.length));
  }

  public int size() {
    return size;
  }

  /** Returns a copy in which each id's vertex is its number here. The caller closes it. */
  public VertexIds toIds() {
    if (allIntegers) {
      return VertexIds.ofIntegers(MemorySegment.NULL, size, this::integerId, space);
    }
    VertexIds ids =
        VertexIds.allocateText(
            size, Fingerprints.SEED, fingerprints.slotCount(), textBytes, space.inOrder(0));
    TextIndex index = ids.index();
    MemorySegment.copy(
        offsets.segment(), 0, index.offsets().segment(), 0, (size + 1L) * Long.BYTES);
    MemorySegment.copy(text, 0, index.text(), 0, textBytes);
    fingerprints.copyTo(index);
    return ids;
  }

  @Override
  public void close() {
    fingerprints.close();
    owner.close();
  }

  static void checkLength(int bytes) {
    if (bytes == 0) {
      throw new GoshException(GoshException.Kind.BAD_INPUT, "a vertex id is empty");
    }
    if (bytes > VertexIds.MAX_ID_BYTES) {
      throw new GoshException(
          GoshException.Kind.TOO_LARGE,
          "a vertex id of " + bytes + " bytes is over the limit of " + VertexIds.MAX_ID_BYTES);
    }
  }

  /** Replaces the keys of known ids with their numbers. Any thread may call this at any time. */
  void lookUp(EdgeBatch batch) {
    batch.spellIntegers();
    batch.lookedUp = true;
    int[] numbers = new int[batch.texts.count];
    fingerprints.findAll(batch.texts, numbers);
    if (batch.unknown.length < 2 * batch.size) {
      batch.unknown = new int[batch.ends.length];
    }
    batch.unknownCount = replaceKnown(batch.ends, 2 * batch.size, numbers, batch.unknown);
  }

  /** Replaces all the keys of a batch's edges with numbers. */
  void intern(EdgeBatch batch) {
    if (!batch.lookedUp) {
      lookUp(batch);
    }
    for (int from = 0; from < batch.unknownCount; from += Fingerprints.GROUP) {
      internGroup(batch, from, Math.min(Fingerprints.GROUP, batch.unknownCount - from));
    }
  }

  boolean allIntegers() {
    return allIntegers;
  }

  long integerId(int number) {
    long start = offsets.get(number);
    byte[] digits = text.asSlice(start, offsets.get(number + 1L) - start).toArray(JAVA_BYTE);
    return PlainIntegers.parse(digits, 0, digits.length);
  }

  /** Lists the ends that keep their keys, and returns how many they are. */
  private static int replaceKnown(int[] ends, int count, int[] numbers, int[] unknown) {
    int listed = 0;
    for (int i = 0; i < count; i++) {
      int number = numbers[~ends[i]];
      int absent = number >> 31;
      ends[i] = number ^ (~ends[i] & absent);
      unknown[listed] = i;
      listed -= absent;
    }
    return listed;
  }

  private void internGroup(EdgeBatch batch, int from, int count) {
    int[] hashes = new int[count];
    for (int i = 0; i < count; i++) {
      hashes[i] = batch.texts.hashes[~batch.ends[batch.unknown[from + i]]];
    }
    batch.texts.touched = fingerprints.touch(hashes, 0, count);
    for (int i = 0; i < count; i++) {
      int end = batch.unknown[from + i];
      batch.ends[end] = intern(batch.texts, ~batch.ends[end]);
    }
  }

  private int intern(TextKeys keys, int key) {
    int hash = keys.hashes[key];
    long check = keys.checks[key];
    int found = fingerprints.find(hash, check);
    if (found != Fingerprints.ABSENT) {
      return found;
    }
    if (size == MAX_SIZE) {
      throw new GoshException(
          GoshException.Kind.TOO_LARGE, "the graph is over the limit of " + MAX_SIZE + " vertices");
    }
    byte[] id = keys.text;
    int from = keys.starts[key];
    int to = keys.starts[key + 1];
    if (size + 1 == offsets.length() || textBytes + (to - from) > text.byteSize()) {
      grow();
    }
    fingerprints.add(hash, check, size);
    MemorySegment.copy(id, from, text, JAVA_BYTE, textBytes, to - from);
    textBytes += to - from;
    offsets.set(size + 1L, textBytes);
    allIntegers = allIntegers && PlainIntegers.parse(id, from, to) != PlainIntegers.NONE;
    return size++;
  }

  private void grow() {
    Arena next = space.inOrder(0);
    Longs grownOffsets;
    MemorySegment grownText;
    try {
      grownOffsets = Longs.allocate(next, 3L * size + 2);
      grownText = NativeMemory.allocate(next, 3 * textBytes + VertexIds.MAX_ID_BYTES);
    } catch (RuntimeException | Error e) {
      next.close();
      throw e;
    }
    MemorySegment.copy(offsets.segment(), 0, grownOffsets.segment(), 0, (size + 1L) * Long.BYTES);
    MemorySegment.copy(text, 0, grownText, 0, textBytes);
    owner.close();
    owner = next;
    offsets = grownOffsets;
    text = grownText;
  }
}
