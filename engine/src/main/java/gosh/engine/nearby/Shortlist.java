package gosh.engine.nearby;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Picks the slots with the highest keys. A heap would spend its time on mispredicted branches, so
 * this counts the keys by their leading bits, and sorts only those that can make the list. For one
 * thread.
 */
public final class Shortlist {
  /** Gives a slot's key. One that is not above 0 is never picked. */
  @FunctionalInterface
  public interface Key {
    float of(int slot);
  }

  // A bucket holds the keys with one exponent and the same first three bits of mantissa.
  private static final int SHIFT = 20;

  private final int[] counts = new int[1 << (31 - SHIFT)];
  // Floats that are above 0 compare as their bits do.
  private int[] bits = new int[0];
  private long[] survivors = new long[0];
  private int end;
  private int highest;

  /** Takes the keys of the slots from 1 up to {@code end}. */
  public void fill(int end, Key key) {
    if (bits.length < end) {
      bits = new int[2 * end];
      survivors = new long[2 * end];
    }
    this.end = end;
    for (int slot = 1; slot < end; slot++) {
      bits[slot] = Math.max(Float.floatToRawIntBits(key.of(slot)), 0);
    }
    Arrays.fill(counts, 0, highest + 1, 0);
    int top = 0;
    for (int slot = 1; slot < end; slot++) {
      counts[bits[slot] >> SHIFT]++;
      top = Math.max(top, bits[slot]);
    }
    highest = top >> SHIFT;
  }

  /** Returns up to {@code count} allowed slots, the best first. Of equals, the lower slot wins. */
  public int[] best(int count, IntPredicate allowed) {
    int[] best = new int[Math.min(count, end)];
    int found = 0;
    for (int above = highest + 1, round = 0; found < best.length && above > 1; round++) {
      // If many were not allowed, ever more are looked at.
      long wanted = (long) (best.length - found) << Math.min(round, 20);
      int from = above;
      for (int taken = 0; from > 1 && taken < wanted; ) {
        taken += counts[--from];
      }
      for (int i = collect(from, above) - 1; i >= 0 && found < best.length; i--) {
        int slot = ~(int) survivors[i];
        if (allowed.test(slot)) {
          best[found++] = slot;
        }
      }
      above = from;
    }
    return Arrays.copyOf(best, found);
  }

  /** Sorts the slots of a range of buckets into {@link #survivors}, and returns their number. */
  private int collect(int from, int to) {
    int count = 0;
    for (int slot = 1; slot < end; slot++) {
      int bucket = bits[slot] >> SHIFT;
      survivors[count] = (long) bits[slot] << 32 | Integer.toUnsignedLong(~slot);
      count += ((from - 1 - bucket) & (bucket - to)) >>> 31;
    }
    Arrays.sort(survivors, 0, count);
    return count;
  }
}
