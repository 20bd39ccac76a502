package gosh.engine.assembly;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import gosh.engine.ids.TextIndex;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.Space;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * Finds the number of an id by 96 bits of keyed hash. Comparing the text instead would triple the
 * cache misses, which are most of the cost of reading a graph with text ids. The keys are random,
 * so the odds that any two of a billion ids are confused are about one in 10^11.
 *
 * <p>One thread at a time may add, while any number call {@link #findAll}. Those can only miss an
 * id that is being added, since a slot matches once both of its halves are written.
 */
final class Fingerprints implements AutoCloseable {
  static final int ABSENT = -1;

  /** The key of {@link TextIndex#hash}, which gives the first 32 bits. */
  static final long SEED = ThreadLocalRandom.current().nextLong();

  static final long CHECK_SEED = ThreadLocalRandom.current().nextLong();
  static final long CHECK_FACTOR = ThreadLocalRandom.current().nextLong() | Long.MIN_VALUE | 1;

  /** How many lookups wait for memory together. */
  static final int GROUP = 128;

  private static final int SLOTS_A_CACHE_LINE = 4;
  private static final int CACHED_LONGS = 1 << 17;

  private final ReadWriteLock moving = new ReentrantReadWriteLock();
  private final Space space;
  private Arena owner;

  // Two longs a slot: what a slot of a TextIndex holds, and the other 64 bits. A search begins at
  // the start of a cache line, so it seldom needs a second one.
  private Longs table;

  Fingerprints(Space space) {
    this.space = space;
    this.owner = space.atRandom();
    this.table = Longs.allocate(owner, 2 * 1024);
  }

  long slotCount() {
    return table.length() / 2;
  }

  int find(int hash, long check) {
    return find(table, table.length() - 1, hash, check);
  }

  /** Sets the number, or {@link #ABSENT}, of each of the keys. */
  void findAll(TextKeys keys, int[] numbers) {
    moving.readLock().lock();
    try {
      for (int from = 0; from < keys.count; from += GROUP) {
        int to = Math.min(from + GROUP, keys.count);
        keys.touched = touch(keys.hashes, from, to);
        findGroup(keys.hashes, keys.checks, from, to, numbers);
      }
    } finally {
      moving.readLock().unlock();
    }
  }

  /**
   * Stands in for the prefetch that Java lacks. The fewer instructions lie between the loads, the
   * more of them wait at once, hence the segment. Their sum is kept only so that they are.
   */
  int touch(int[] hashes, int from, int to) {
    MemorySegment slots = table.segment();
    long mask = table.length() - 1;
    int sum = 0;
    for (int i = from; mask > CACHED_LONGS && i < to; i++) {
      sum += slots.get(JAVA_INT_UNALIGNED, home(hashes[i], mask) * Long.BYTES);
    }
    return sum;
  }

  /** Adds an absent id. Numbers count up from 0. */
  void add(int hash, long check, int number) {
    if (number == slotCount() / 2) {
      grow();
    }
    place(table, (long) hash << 32 | (number + 1), check);
  }

  /** Fills the slots of a {@link TextIndex} whose seed is {@link #SEED}. */
  void copyTo(TextIndex index) {
    for (long at = 0; at < table.length(); at += 2) {
      if (table.get(at) != 0) {
        index.place(table.get(at));
      }
    }
  }

  @Override
  public void close() {
    owner.close();
  }

  /** Looks in each key's first cache line without a branch, since a wrong guess costs more. */
  private void findGroup(int[] hashes, long[] checks, int from, int to, int[] numbers) {
    MemorySegment slots = table.segment();
    long mask = table.length() - 1;
    for (int i = from; i < to; i++) {
      long check = checks[i];
      long line = home(hashes[i], mask) * Long.BYTES;
      long at = line | match(slots, line, 1, check) | match(slots, line, 2, check);
      at |= match(slots, line, 3, check);
      long entry = slots.get(JAVA_LONG_UNALIGNED, at);
      boolean found =
          slots.get(JAVA_LONG_UNALIGNED, at + Long.BYTES) == check
              && (int) (entry >>> 32) == hashes[i];
      numbers[i] = found ? (int) entry - 1 : find(table, mask, hashes[i], check);
    }
  }

  /** Returns a slot's offset within its line if it holds {@code check}, and otherwise 0. */
  private static long match(MemorySegment slots, long line, int slot, long check) {
    long offset = 2L * Long.BYTES * slot;
    long difference = slots.get(JAVA_LONG_UNALIGNED, line + offset + Long.BYTES) ^ check;
    return offset & (((difference - 1) & ~difference) >> 63);
  }

  private static int find(Longs table, long mask, int hash, long check) {
    for (long at = home(hash, mask); ; at = (at + 2) & mask) {
      long entry = table.get(at);
      if (((int) (entry >>> 32) == hash && table.get(at + 1) == check) || entry == 0) {
        return (int) entry - 1;
      }
    }
  }

  private static long home(int hash, long mask) {
    return (2L * (hash & -SLOTS_A_CACHE_LINE)) & mask;
  }

  private void grow() {
    Arena next = space.atRandom();
    Longs grown = Longs.allocate(next, 2 * table.length());
    for (long at = 0; at < table.length(); at += 2) {
      if (table.get(at) != 0) {
        place(grown, table.get(at), table.get(at + 1));
      }
    }
    moving.writeLock().lock();
    try {
      owner.close();
      owner = next;
      table = grown;
    } finally {
      moving.writeLock().unlock();
    }
  }

  private static void place(Longs table, long entry, long check) {
    long mask = table.length() - 1;
    long at = home((int) (entry >>> 32), mask);
    while (table.get(at) != 0) {
      at = (at + 2) & mask;
    }
    table.set(at + 1, check);
    table.set(at, entry);
  }
}
