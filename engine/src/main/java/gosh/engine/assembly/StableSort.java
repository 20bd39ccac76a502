package gosh.engine.assembly;

import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.Arrays;

/** A radix sort of signed keys off the heap, each with a value. */
final class StableSort {
  private static final int DIGIT_BITS = 11;

  private StableSort() {}

  /**
   * Sorts the first {@code count} keys and their values. Keys that are in order already cost one
   * look.
   */
  static void byKey(Longs keys, Ints values, int count, Arena scratch, Workers workers) {
    long varying = 0;
    boolean sorted = true;
    for (int i = 1; i < count; i++) {
      varying |= keys.get(i) ^ keys.get(i - 1L);
      sorted &= keys.get(i) >= keys.get(i - 1L);
    }
    if (sorted) {
      return;
    }
    Longs[] bothKeys = {keys, Longs.allocate(scratch, count)};
    Ints[] bothValues = {values, Ints.allocate(scratch, count)};
    int at = 0;
    for (int shift = Long.numberOfTrailingZeros(varying);
        shift < Long.SIZE && varying >>> shift != 0;
        shift += DIGIT_BITS, at ^= 1) {
      workers.checkCancelled();
      pass(bothKeys[at], bothValues[at], bothKeys[at ^ 1], bothValues[at ^ 1], count, shift);
    }
    if (at == 1) {
      keys.segment().copyFrom(bothKeys[1].segment());
      values.segment().copyFrom(bothValues[1].segment());
    }
  }

  private static void pass(
      Longs keys, Ints values, Longs sortedKeys, Ints sortedValues, int count, int shift) {
    int[] next = new int[(1 << DIGIT_BITS) + 1];
    for (int i = 0; i < count; i++) {
      next[digit(keys.get(i), shift) + 1]++;
    }
    Arrays.parallelPrefix(next, Integer::sum);
    for (int i = 0; i < count; i++) {
      long key = keys.get(i);
      int place = next[digit(key, shift)]++;
      sortedKeys.set(place, key);
      sortedValues.set(place, values.get(i));
    }
  }

  private static int digit(long key, int shift) {
    return (int) ((key ^ Long.MIN_VALUE) >>> shift) & ((1 << DIGIT_BITS) - 1);
  }
}
