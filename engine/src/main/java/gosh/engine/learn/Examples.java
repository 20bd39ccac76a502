package gosh.engine.learn;

import gosh.kernels.memory.Floats;
import gosh.kernels.memory.NativeMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Comparator;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What trees learn from, off the heap and in groups. A value keeps its first 16 bits, which is far
 * finer than the bins that it is cut into. Any thread may add a group.
 */
public final class Examples {
  /**
   * Examples that one thing was asked about.
   *
   * @param family groups of one family depend on each other, and so are set aside together
   * @param values feature by feature
   * @param weights how much each example counts. Those of negatives are below 0.
   */
  record Group(long key, int family, MemorySegment values, Floats weights) {
    int size() {
      return (int) weights.length();
    }

    void read(int feature, char[] codes, int at) {
      MemorySegment.copy(values, ValueLayout.JAVA_CHAR, 2L * feature * size(), codes, at, size());
    }
  }

  private final int features;
  private final Arena owner;
  private final Queue<Group> groups = new ConcurrentLinkedQueue<>();

  public Examples(int features, Arena owner) {
    this.features = features;
    this.owner = owner;
  }

  /**
   * Adds a group.
   *
   * @param key its place among the groups, whichever thread adds it when
   * @param columns holds feature {@code f} of thing {@code i} at {@code [f][i]}, all finite
   * @param weights for each thing: above 0 for a positive, below for a negative, 0 to leave it out
   */
  public void add(long key, int family, float[][] columns, float[] weights) {
    int[] chosen = IntStream.range(0, weights.length).filter(i -> weights[i] != 0).toArray();
    char[] values = new char[features * chosen.length];
    Floats kept = Floats.allocate(owner, chosen.length);
    for (int i = 0; i < chosen.length; i++) {
      kept.set(i, weights[chosen[i]]);
      for (int feature = 0; feature < features; feature++) {
        values[feature * chosen.length + i] = shorten(columns[feature][chosen[i]]);
      }
    }
    groups.add(
        new Group(key, family, NativeMemory.copy(MemorySegment.ofArray(values), owner), kept));
  }

  public int groupCount() {
    return groups.size();
  }

  int features() {
    return features;
  }

  Stream<Group> groups() {
    return groups.stream().sorted(Comparator.comparingLong(Group::key));
  }

  /** Returns the highest value that is shortened to a code. */
  static float highest(int code) {
    int ordered = (code ^ 0x8000) << 16 | 0xFFFF;
    return Float.intBitsToFloat(ordered ^ (ordered >> 31 >>> 1));
  }

  /** Returns a code that rises with the value. */
  private static char shorten(float value) {
    int bits = Float.floatToRawIntBits(value + 0f);
    return (char) ((bits ^ (bits >> 31 >>> 1)) >>> 16 ^ 0x8000);
  }
}
