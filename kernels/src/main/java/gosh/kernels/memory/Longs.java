package gosh.kernels.memory;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import org.jspecify.annotations.Nullable;

/** A view of a segment as an array of {@code long}, in the machine's byte order. */
public final class Longs {
  private final MemorySegment segment;
  private final @Nullable LongBuffer buffer;

  public Longs(MemorySegment segment) {
    ByteBuffer bytes = Buffers.of(segment);
    this.segment = segment;
    this.buffer = bytes == null ? null : bytes.asLongBuffer();
  }

  /** Returns {@code length} zeroes that live until {@code owner} closes. */
  public static Longs allocate(Arena owner, long length) {
    return new Longs(NativeMemory.allocate(owner, length * Long.BYTES));
  }

  public MemorySegment segment() {
    return segment;
  }

  public long length() {
    return segment.byteSize() / Long.BYTES;
  }

  public long get(long index) {
    return buffer != null && index == (int) index ? buffer.get((int) index) : getFar(index);
  }

  public void set(long index, long value) {
    if (buffer != null && index == (int) index) {
      buffer.put((int) index, value);
    } else {
      setFar(index, value);
    }
  }

  /** Copies {@code count} values from {@code index} on to {@code values}, from {@code at} on. */
  public void read(long index, long[] values, int at, int count) {
    if (buffer != null) {
      buffer.get(Math.toIntExact(index), values, at, count);
    } else {
      MemorySegment.copy(segment, JAVA_LONG_UNALIGNED, index * Long.BYTES, values, at, count);
    }
  }

  /** Overwrites {@code count} values from {@code index} on with those at {@code from}. */
  public void write(long index, long[] values, int from, int count) {
    if (buffer != null) {
      buffer.put(Math.toIntExact(index), values, from, count);
    } else {
      MemorySegment.copy(values, from, segment, JAVA_LONG_UNALIGNED, index * Long.BYTES, count);
    }
  }

  /**
   * Reads the value at each index into {@code values}, and the one after it into {@code following}.
   * A loop this short has more cache misses under way at once than one that calls {@link #get}.
   */
  public void gatherPairs(int[] indexes, int count, long[] values, long[] following) {
    LongBuffer near = buffer;
    if (near != null) {
      for (int i = 0; i < count; i++) {
        values[i] = near.get(indexes[i]);
        following[i] = near.get(indexes[i] + 1);
      }
    } else {
      for (int i = 0; i < count; i++) {
        values[i] = getFar(indexes[i]);
        following[i] = getFar(indexes[i] + 1L);
      }
    }
  }

  /** Replaces each value by the sum up to and including it, which turns counts into offsets. */
  public void accumulate() {
    long sum = 0;
    for (long i = 0, length = length(); i < length; i++) {
      sum += get(i);
      set(i, sum);
    }
  }

  private long getFar(long index) {
    return segment.get(JAVA_LONG_UNALIGNED, index * Long.BYTES);
  }

  private void setFar(long index, long value) {
    segment.set(JAVA_LONG_UNALIGNED, index * Long.BYTES, value);
  }
}
