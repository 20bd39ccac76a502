package gosh.engine.nearby;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A few sums for each vertex that one query meets. It grows as it must. For one thread. */
public final class Tally {
  private final VertexSlots slots;
  private final int width;
  private final Shortlist shortlist = new Shortlist();
  private int most = 256;
  private float[] values;

  public Tally(int vertices, int width) {
    this.slots = new VertexSlots(vertices);
    this.width = width;
    this.values = new float[slots.reset(most) * width];
  }

  public void clear() {
    Arrays.fill(values, 0, slots.end() * width, 0);
    slots.reset(most);
  }

  /** Returns a vertex's slot, which is new if need be. Slots count from 1. */
  public int slot(int vertex) {
    if (slots.end() > most) {
      int[] met = IntStream.range(1, slots.end()).map(slots::vertex).toArray();
      most *= 2;
      values = Arrays.copyOf(values, slots.reset(most) * width);
      Arrays.stream(met).forEach(slots::add);
    }
    return slots.add(vertex);
  }

  public boolean has(int vertex) {
    return slots.find(vertex) != 0;
  }

  public int end() {
    return slots.end();
  }

  public int vertex(int slot) {
    return slots.vertex(slot);
  }

  public float at(int slot, int column) {
    return values[slot * width + column];
  }

  /** Returns a sum, which is 0 for a vertex that was not met. */
  public float of(int vertex, int column) {
    return at(slots.find(vertex), column);
  }

  public void add(int vertex, int column, float amount) {
    addAt(slot(vertex), column, amount);
  }

  public void addAt(int slot, int column, float amount) {
    values[slot * width + column] += amount;
  }

  /** Raises a value to at least {@code least}, and returns the lower of the two. */
  public float raise(int slot, int column, float least) {
    float before = at(slot, column);
    values[slot * width + column] = least > before ? least : before;
    return least > before ? before : least;
  }

  /** Copies all sums of a vertex to the start of {@code row}. */
  public void read(int vertex, float[] row) {
    System.arraycopy(values, slots.find(vertex) * width, row, 0, width);
  }

  /** Returns up to so many allowed vertices whose sum is above 0, the highest first. */
  public int[] best(int column, int count, IntPredicate allowed) {
    return best(slot -> at(slot, column), count, allowed);
  }

  public int[] best(Shortlist.Key key, int count, IntPredicate allowed) {
    shortlist.fill(slots.end(), key);
    int[] best = shortlist.best(count, slot -> allowed.test(slots.vertex(slot)));
    Arrays.setAll(best, rank -> slots.vertex(best[rank]));
    return best;
  }
}
