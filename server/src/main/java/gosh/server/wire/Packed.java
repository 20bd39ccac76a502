package gosh.server.wire;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import gosh.kernels.memory.Matrix;
import gosh.v1.Vectors;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.function.IntUnaryOperator;

/** Numbers as little-endian {@code bytes} fields. */
public final class Packed {
  /** The size that a chunk of a stream aims for. */
  public static final int CHUNK_BYTES = 1 << 20;

  /** A run of items that make one chunk. */
  @FunctionalInterface
  public interface Run {
    void accept(int from, int count);
  }

  private Packed() {}

  /** Cuts {@code count} items, whose sizes {@code bytes} gives, into chunks. */
  public static void inChunks(int count, IntUnaryOperator bytes, Run chunk) {
    int from = 0;
    long size = 0;
    for (int item = 0; item < count; item++) {
      size += bytes.applyAsInt(item);
      if (size >= CHUNK_BYTES || item == count - 1) {
        chunk.accept(from, item + 1 - from);
        from = item + 1;
        size = 0;
      }
    }
  }

  public static ByteString of(float[] values, int count) {
    ByteBuffer bytes = ByteBuffer.allocate(count * Float.BYTES).order(LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(values, 0, count);
    return UnsafeByteOperations.unsafeWrap(bytes.array());
  }

  /**
   * Copies the rows {@code row(0)} to {@code row(count - 1)}, without their padding. A negative row
   * gives NaN.
   */
  public static Vectors rows(Matrix matrix, int count, IntUnaryOperator row) {
    long length = (long) matrix.dimension() * Float.BYTES;
    byte[] values = new byte[Math.toIntExact(count * length)];
    MemorySegment target = MemorySegment.ofArray(values);
    for (int i = 0; i < count; i++) {
      int at = row.applyAsInt(i);
      if (at < 0) {
        // All bits set make a NaN.
        target.asSlice(i * length, length).fill((byte) -1);
        continue;
      }
      MemorySegment.copy(matrix.segmentOf(at), matrix.offsetOf(at), target, i * length, length);
    }
    return Vectors.newBuilder()
        .setDimension(matrix.dimension())
        .setValues(UnsafeByteOperations.unsafeWrap(values))
        .build();
  }

  public static float[] floats(String field, ByteString bytes) {
    float[] values = new float[count(field, bytes, Float.BYTES)];
    bytes.asReadOnlyByteBuffer().order(LITTLE_ENDIAN).asFloatBuffer().get(values);
    return values;
  }

  /** Returns the number of vectors in a message, which must have {@code dimension}. */
  public static int count(Vectors vectors, int dimension) {
    if (vectors.getDimension() != dimension) {
      throw Statuses.invalid(
          "the vectors have length %d, but the embedding's have length %d"
              .formatted(vectors.getDimension(), dimension));
    }
    return count("vectors.values", vectors.getValues(), dimension * Float.BYTES);
  }

  static int count(String field, ByteString bytes, int itemBytes) {
    if (bytes.size() % itemBytes != 0) {
      throw Statuses.invalid(
          "%s has %d bytes, which is not a multiple of %d"
              .formatted(field, bytes.size(), itemBytes));
    }
    return bytes.size() / itemBytes;
  }
}
