package gosh.kernels.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Rows of floats, one for each vertex.
 *
 * <p>Each row is padded with zeroes to its {@linkplain #stride(int) stride}, so that kernels work
 * on whole vectors and need no tail loop. Writers must leave the padding zero. The stride depends
 * on the dimension alone, so a stored matrix can be mapped on any machine.
 *
 * <p>The rows lie in one block of memory, unless the matrix is one {@linkplain #followedBy followed
 * by} another. Training needs one block, and everything else takes both kinds.
 */
public final class Matrix implements AutoCloseable {
  public static final int MAX_DIMENSION = 1024;

  private static final long PAGED_AT_ONCE = 2 << 20;

  private final int rows;
  private final int dimension;
  private final long stride;
  private final MemorySegment segment;
  private final Floats floats;
  private final Arena owner;
  private final boolean watched;
  // The rows of the segment. Any others are the tail's.
  private final int headRows;
  private final @Nullable Matrix tail;

  /** Wraps {@code segment}. Closing the matrix closes {@code owner}. */
  public Matrix(int rows, int dimension, MemorySegment segment, Arena owner) {
    this(rows, dimension, segment, null, owner);
  }

  private Matrix(
      int headRows, int dimension, MemorySegment segment, @Nullable Matrix tail, Arena owner) {
    this.rows = Math.addExact(headRows, tail == null ? 0 : tail.rows);
    this.dimension = dimension;
    this.stride = stride(dimension);
    this.segment = segment.asSlice(0, bytes(headRows, dimension));
    this.floats = new Floats(this.segment);
    this.owner = owner;
    this.watched = ResidentWatch.covers(this.segment);
    this.headRows = headRows;
    this.tail = tail;
  }

  /** Returns a matrix of zeroes, in memory if the space has room. */
  public static Matrix allocate(int rows, int dimension, Space space) {
    return allocate(rows, dimension, space.arena());
  }

  /** Returns a few rows of zeroes, which are too small to count in a {@link Space}. */
  public static Matrix small(int rows, int dimension) {
    Objects.checkIndex(rows, 2 * MAX_DIMENSION);
    return allocate(rows, dimension, Arena.ofShared());
  }

  /** Returns a matrix of zeroes, which closes {@code owner} when it is closed. */
  public static Matrix allocate(int rows, int dimension, Arena owner) {
    return new Matrix(rows, dimension, NativeMemory.allocate(owner, bytes(rows, dimension)), owner);
  }

  /** Returns the floats from one row to the next: 4, 8 or a multiple of 16. */
  public static int stride(int dimension) {
    if (dimension < 1 || dimension > MAX_DIMENSION) {
      throw new IllegalArgumentException(
          "dimension must be from 1 to " + MAX_DIMENSION + ", but is " + dimension);
    }
    return dimension <= 4 ? 4 : dimension <= 8 ? 8 : (dimension + 15) & -16;
  }

  /** Returns the size of a matrix, padding included. */
  public static long bytes(long rows, int dimension) {
    return rows * stride(dimension) * Float.BYTES;
  }

  public int rows() {
    return rows;
  }

  public int dimension() {
    return dimension;
  }

  /** Returns the bytes from one row to the next. */
  public long rowBytes() {
    return stride * Float.BYTES;
  }

  /**
   * Returns this matrix's first block and then the rows of {@code tail}, without copying either.
   * Closing the result closes only {@code tail}.
   */
  public Matrix followedBy(Matrix tail) {
    if (tail.dimension != dimension || tail.tail != null) {
      throw new IllegalArgumentException("a tail must be one block of dimension " + dimension);
    }
    return new Matrix(headRows, dimension, segment, tail, tail.owner);
  }

  /** Returns a view of the first rows, which must not be closed. */
  public Matrix first(int count) {
    return tail == null || count <= headRows
        ? new Matrix(count, dimension, segment, Arena.global())
        : followedBy(tail.first(count - headRows));
  }

  /** Returns the second block, if there is one. */
  public Optional<Matrix> tail() {
    return Optional.ofNullable(tail);
  }

  /** Returns all rows, which must be one block. */
  public MemorySegment segment() {
    if (tail != null) {
      throw new IllegalStateException("the rows are in two blocks");
    }
    return segment;
  }

  /** Returns the block that holds a row. */
  public MemorySegment segmentOf(int row) {
    return blockOf(row).segment;
  }

  /** Returns where a row starts in its {@linkplain #segmentOf block}. */
  public long offsetOf(int row) {
    if (!blockOf(row).equals(this)) {
      return (row - headRows) * rowBytes();
    }
    if (watched) {
      ResidentWatch.touch(segment.address() + row * rowBytes());
    }
    return row * rowBytes();
  }

  /** Returns some rows, to be read only. They are a copy if they lie in both blocks. */
  public MemorySegment slice(int firstRow, int count) {
    if (tail == null || firstRow >= headRows || firstRow + count <= headRows) {
      return segmentOf(firstRow).asSlice(offsetOf(firstRow), count * rowBytes());
    }
    MemorySegment start = segment.asSlice(offsetOf(firstRow));
    MemorySegment both = Arena.ofAuto().allocate(count * rowBytes(), Long.BYTES);
    both.copyFrom(start);
    MemorySegment.copy(tail.segment, 0, both, start.byteSize(), both.byteSize() - start.byteSize());
    return both;
  }

  public float get(int row, int column) {
    return blockOf(row).floats.get(offsetOf(row) / Float.BYTES + column);
  }

  /** Copies a row to the start of {@code values}. */
  public void read(int row, float[] values) {
    blockOf(row).floats.read(offsetOf(row) / Float.BYTES, values, 0, dimension);
  }

  /** Overwrites a row from the start of {@code values}. */
  public void write(int row, float[] values) {
    write(row, values, 0);
  }

  /** Overwrites a row with the values from index {@code from} on. */
  public void write(int row, float[] values, int from) {
    blockOf(row).floats.write(offsetOf(row) / Float.BYTES, values, from, dimension);
  }

  /**
   * Says that some rows will not be used for a while. If the matrix is a mapped file they stop
   * counting as this process's memory, and keep their values. Otherwise nothing happens.
   */
  public void release(int firstRow, int count) {
    int inHead = Math.clamp((long) headRows - firstRow, 0, count);
    if (segment.isMapped() && inHead > 0) {
      segment.asSlice(firstRow * rowBytes(), inHead * rowBytes()).unload();
    }
    if (tail != null && inHead < count) {
      tail.release(firstRow + inHead - headRows, count - inHead);
    }
  }

  /** Releases a row that was read on its own. A file's pages come in by the megabyte. */
  public void releaseAround(int row) {
    int reach = (int) (PAGED_AT_ONCE / rowBytes());
    int first = Math.max(row - reach, 0);
    release(first, (int) Math.min(2L * reach, rows - first));
  }

  /** Says that some rows are about to be used at random, so that a file is read in one run. */
  public void fetch(int firstRow, int count) {
    if (tail == null && segment.isMapped()) {
      slice(firstRow, count).load();
    }
  }

  private Matrix blockOf(int row) {
    return tail == null || row < headRows ? this : tail;
  }

  @Override
  public void close() {
    owner.close();
  }
}
