package gosh.engine.coarsen;

import gosh.kernels.memory.Ints;
import java.lang.foreign.Arena;

/** A stable sort by a small key, in linear time. */
final class CountingSort {
  private CountingSort() {}

  /** Returns the indexes of {@code keys}, which are all below {@code bound}, by rising key. */
  static Ints sort(Ints keys, int bound, Arena owner) {
    Ints next = Ints.allocate(owner, bound);
    Ints sorted = Ints.allocate(owner, keys.length());
    count(keys, next);
    countsToStarts(next);
    place(keys, next, sorted);
    return sorted;
  }

  private static void count(Ints keys, Ints counts) {
    for (int i = 0, length = (int) keys.length(); i < length; i++) {
      int key = keys.get(i);
      counts.set(key, counts.get(key) + 1);
    }
  }

  private static void countsToStarts(Ints counts) {
    for (int key = 0, bound = (int) counts.length(), start = 0; key < bound; key++) {
      int count = counts.get(key);
      counts.set(key, start);
      start += count;
    }
  }

  private static void place(Ints keys, Ints next, Ints sorted) {
    for (int i = 0, length = (int) keys.length(); i < length; i++) {
      int key = keys.get(i);
      int at = next.get(key);
      next.set(key, at + 1);
      sorted.set(at, i);
    }
  }
}
