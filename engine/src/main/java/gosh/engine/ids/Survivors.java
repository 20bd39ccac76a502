package gosh.engine.ids;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The vertices that are left when some are removed. They keep their order, and close ranks. */
public final class Survivors {
  private final int before;
  private final int[] removed;

  /** Removes some of {@code before} vertices, which are given in ascending order, each once. */
  public Survivors(int before, int... removed) {
    this.before = before;
    this.removed = removed;
  }

  /** Returns which of some ids begin a later list, which may have lost some and gained others. */
  public static Survivors between(VertexIds earlier, VertexIds later) {
    IntStream.Builder removed = IntStream.builder();
    boolean integers = earlier.allIntegers() && later.allIntegers();
    for (int vertex = 0, next = 0; vertex < earlier.size(); vertex++) {
      if (next < later.size()
          && (integers
              ? earlier.integerId(vertex) == later.integerId(next)
              : earlier.id(vertex).equals(later.id(next)))) {
        next++;
      } else {
        removed.add(vertex);
      }
    }
    return new Survivors(earlier.size(), removed.build().toArray());
  }

  public int count() {
    return before - removed.length;
  }

  public boolean areAll() {
    return removed.length == 0;
  }

  /** Returns a vertex's new number, or -1 if it is removed. */
  public int number(int vertex) {
    int found = removed.length == 0 ? -1 : Arrays.binarySearch(removed, vertex);
    return found >= 0 ? -1 : vertex - ~found;
  }

  /** Returns the vertex that has a new number. */
  public int original(int number) {
    int low = 0;
    int high = removed.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (removed[middle] - middle <= number) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return number + low;
  }
}
