package gosh.engine.ids;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import gosh.kernels.memory.Longs;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.function.IntUnaryOperator;

/**
 * Numbered UTF-8 strings under a hash table with linear probing. This layout and its hash function
 * are stored on disk.
 *
 * @param seed chosen at random, so that no file can be made to collide
 * @param offsets where each string starts in {@code text}, and then where the last one ends
 * @param slots a power of two of them: 0 if free, else a hash above the string's number plus 1
 */
public record TextIndex(long seed, Longs offsets, Longs slots, MemorySegment text) {
  public static final long FACTOR = 0x9E3779B97F4A7C15L;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  static int hash(long seed, byte[] id, int length) {
    long state = seed + length;
    for (int done = 0; done < length; done += Long.BYTES) {
      state = mix(state, word(id, done, Math.min(Long.BYTES, length - done)), FACTOR);
    }
    return finish(state);
  }

  /** Takes in a word, and folds the two halves of a 128-bit product. */
  public static long mix(long state, long word, long factor) {
    return Math.unsignedMultiplyHigh(state ^ word, factor) ^ ((state ^ word) * factor);
  }

  public static int finish(long state) {
    return (int) ((state * FACTOR) >>> 32);
  }

  /** Returns the number of a string, or -1. */
  int find(byte[] id) {
    int hash = hash(seed, id, id.length);
    long mask = slots.length() - 1;
    for (long slot = hash & mask; ; slot = (slot + 1) & mask) {
      long entry = slots.get(slot);
      int number = (int) entry - 1;
      if (entry == 0 || ((int) (entry >>> 32) == hash && matches(number, id))) {
        return number;
      }
    }
  }

  /** Adds a string that is not there yet, under the next number. */
  void append(int number, byte[] id, int length) {
    place(store(number, id, length));
  }

  /**
   * Fills this empty table with so many strings, each of which {@code spell} writes into {@code
   * id}, returning its length.
   */
  public void fill(int count, IntUnaryOperator spell, byte[] id) {
    // Placing many entries in a row lets their misses of the cache overlap.
    long[] entries = new long[1024];
    for (int done = 0; done < count; done += entries.length) {
      int size = Math.min(entries.length, count - done);
      for (int i = 0; i < size; i++) {
        entries[i] = store(done + i, id, spell.applyAsInt(done + i));
      }
      for (int i = 0; i < size; i++) {
        place(entries[i]);
      }
    }
  }

  /** Stores the text of the next string, and returns its entry. */
  private long store(int number, byte[] id, int length) {
    MemorySegment.copy(id, 0, text, JAVA_BYTE, offsets.get(number), length);
    offsets.set(number + 1L, offsets.get(number) + length);
    return (long) hash(seed, id, length) << 32 | (number + 1);
  }

  /** Puts an entry into the first free slot from that of its hash on. */
  public void place(long entry) {
    long mask = slots.length() - 1;
    long slot = (entry >> 32) & mask;
    while (slots.get(slot) != 0) {
      slot = (slot + 1) & mask;
    }
    slots.set(slot, entry);
  }

  /** Fills this empty table with the strings of one that has the same seed. */
  void copyFrom(TextIndex smaller) {
    offsets.segment().copyFrom(smaller.offsets.segment());
    text.copyFrom(smaller.text.asSlice(0, smaller.textBytes()));
    for (long slot = 0, end = smaller.slots.length(); slot < end; slot++) {
      if (smaller.slots.get(slot) != 0) {
        place(smaller.slots.get(slot));
      }
    }
  }

  long textBytes() {
    return offsets.get(offsets.length() - 1);
  }

  /** Copies a string to {@code into} and returns the index after it. */
  int copy(int number, byte[] into, int at) {
    long start = offsets.get(number);
    int length = (int) (offsets.get(number + 1L) - start);
    MemorySegment.copy(text, JAVA_BYTE, start, into, at, length);
    return at + length;
  }

  int length(int number) {
    return (int) (offsets.get(number + 1L) - offsets.get(number));
  }

  private boolean matches(int number, byte[] id) {
    return text.asSlice(offsets.get(number), length(number)).mismatch(MemorySegment.ofArray(id))
        < 0;
  }

  /** Writes back what {@link #word} returned, and zeroes up to eight bytes in all. */
  public static void putWord(long word, int length, byte[] text, int at) {
    WORD.set(text, at, word << (Long.SIZE - Byte.SIZE * length));
  }

  /** Returns 1 to 8 bytes as a big-endian number. */
  public static long word(byte[] id, int from, int length) {
    if (from + Long.BYTES <= id.length) {
      return (long) WORD.get(id, from) >>> (Long.SIZE - Byte.SIZE * length);
    }
    long word = 0;
    for (int i = from; i < from + length; i++) {
      word = word << Byte.SIZE | (id[i] & 0xFF);
    }
    return word;
  }
}
