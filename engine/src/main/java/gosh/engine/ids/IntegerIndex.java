package gosh.engine.ids;

import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;

/**
 * Numbered integers, of which those from {@code first} on are under a hash table with linear
 * probing. This layout and its hash function are stored on disk.
 *
 * @param seed chosen at random for each table, so that no file can be made to collide
 * @param slots a power of two of them: 0 if free, else an integer's number plus 1
 */
record IntegerIndex(long seed, Longs integers, int first, Ints slots) {
  /** Returns the number of an integer in the table, or -1. */
  int find(long id) {
    long mask = slots.length() - 1;
    for (long slot = hash(id) & mask; ; slot = (slot + 1) & mask) {
      int number = slots.get(slot) - 1;
      if (number < 0 || integers.get(number) == id) {
        return number;
      }
    }
  }

  /** Enters the integers, which must all differ, into the empty slots. */
  void fill() {
    long mask = slots.length() - 1;
    for (int number = first, size = (int) integers.length(); number < size; number++) {
      long slot = hash(integers.get(number)) & mask;
      while (slots.get(slot) != 0) {
        slot = (slot + 1) & mask;
      }
      slots.set(slot, number + 1);
    }
  }

  private long hash(long id) {
    long mixed = (id + seed) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0xBF58476D1CE4E5B9L;
    return mixed ^ (mixed >>> 32);
  }
}
