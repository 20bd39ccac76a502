package gosh.kernels.memory;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import org.jspecify.annotations.Nullable;

/** A view of a segment as an array of {@code float}, in the machine's byte order. */
public final class Floats {
  private final MemorySegment segment;
  private final @Nullable FloatBuffer buffer;

  public Floats(MemorySegment segment) {
    ByteBuffer bytes = Buffers.of(segment);
    this.segment = segment;
    this.buffer = bytes == null ? null : bytes.asFloatBuffer();
  }

  /** Returns {@code length} zeroes that live until {@code owner} closes. */
  public static Floats allocate(Arena owner, long length) {
    return new Floats(NativeMemory.allocate(owner, length * Float.BYTES));
  }

  public MemorySegment segment() {
    return segment;
  }

  public long length() {
    return segment.byteSize() / Float.BYTES;
  }

  public float get(long index) {
    return buffer != null && index == (int) index ? buffer.get((int) index) : getFar(index);
  }

  public void set(long index, float value) {
    if (buffer != null && index == (int) index) {
      buffer.put((int) index, value);
    } else {
      setFar(index, value);
    }
  }

  /** Copies {@code count} values from {@code index} on to {@code values}, from {@code at} on. */
  public void read(long index, float[] values, int at, int count) {
    if (buffer != null) {
      buffer.get(Math.toIntExact(index), values, at, count);
    } else {
      MemorySegment.copy(segment, JAVA_FLOAT_UNALIGNED, index * Float.BYTES, values, at, count);
    }
  }

  /** Overwrites {@code count} values from {@code index} on with those at {@code from}. */
  public void write(long index, float[] values, int from, int count) {
    if (buffer != null) {
      buffer.put(Math.toIntExact(index), values, from, count);
    } else {
      MemorySegment.copy(values, from, segment, JAVA_FLOAT_UNALIGNED, index * Float.BYTES, count);
    }
  }

  private float getFar(long index) {
    return segment.get(JAVA_FLOAT_UNALIGNED, index * Float.BYTES);
  }

  private void setFar(long index, float value) {
    segment.set(JAVA_FLOAT_UNALIGNED, index * Float.BYTES, value);
  }
}
