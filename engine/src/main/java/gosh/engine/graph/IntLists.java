package gosh.engine.graph;

import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A list of ints for each key, off the heap. If the keys are vertices, a patch can replace some.
 * Immutable.
 */
public final class IntLists {
  public static final int SECTIONS = 2;

  /** Takes the next value of a key's list. */
  @FunctionalInterface
  public interface Sink {
    void add(int key, int value);
  }

  private final Longs offsets;
  private final Ints values;
  private final int keys;
  private final long length;

  // The lists of the patch's vertices, by slot. Their places follow all others.
  private final @Nullable Patch patch;
  private final @Nullable IntLists changed;

  /** Wraps what {@link #sections} once returned. */
  public IntLists(List<MemorySegment> sections) {
    this(sections, null, null);
  }

  private IntLists(
      List<MemorySegment> sections, @Nullable Patch patch, @Nullable IntLists changed) {
    this.offsets = new Longs(sections.get(0));
    this.values = new Ints(sections.get(1));
    this.keys = (int) offsets.length() - 1;
    this.length = values.length();
    this.patch = patch;
    this.changed = changed;
  }

  /** Collects what {@code entries} gives, which it is asked for twice. */
  public static IntLists group(int keys, Consumer<Sink> entries, Arena owner) {
    Longs next = Longs.allocate(owner, keys + 2L);
    entries.accept((key, _) -> next.set(key + 2L, next.get(key + 2L) + 1));
    next.accumulate();
    Ints values = Ints.allocate(owner, next.get(keys + 1L));
    entries.accept(
        (key, value) -> {
          long at = next.get(key + 1L);
          values.set(at, value);
          next.set(key + 1L, at + 1);
        });
    return new IntLists(
        List.of(next.segment().asSlice(0, (keys + 1L) * Long.BYTES), values.segment()));
  }

  /** Collects whole lists, each of which is asked for twice. */
  public static IntLists of(int keys, IntFunction<int[]> lists, Arena owner) {
    return group(
        keys,
        sink -> {
          for (int key = 0; key < keys; key++) {
            for (int value : lists.apply(key)) {
              sink.add(key, value);
            }
          }
        },
        owner);
  }

  /** Returns these lists with others for the vertices of a patch. */
  public IntLists patched(Patch changes, IntFunction<int[]> lists, Arena owner) {
    return new IntLists(
        sections(), changes, of(changes.size(), slot -> lists.apply(changes.vertex(slot)), owner));
  }

  public List<MemorySegment> sections() {
    return List.of(offsets.segment(), values.segment());
  }

  /** Returns the place of a list's first value. A key past the last has an empty list. */
  public long start(int key) {
    return offset(key, 0);
  }

  public long end(int key) {
    return offset(key, 1);
  }

  public int size(int key) {
    return (int) (end(key) - start(key));
  }

  public int get(long at) {
    return changed == null || at < length ? values.get(at) : changed.values.get(at - length);
  }

  public int[] list(int key) {
    return first(key, Integer.MAX_VALUE);
  }

  /** Returns up to so many values from the start of a list. */
  public int[] first(int key, int most) {
    int[] list = new int[Math.min(size(key), most)];
    long start = start(key);
    Arrays.setAll(list, i -> get(start + i));
    return list;
  }

  private long offset(int key, int after) {
    int slot = patch == null ? -1 : patch.slotOf(key);
    return slot >= 0 && changed != null
        ? length + changed.offsets.get(slot + after)
        : offsets.get(Math.min(key + after, keys));
  }
}
