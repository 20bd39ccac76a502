package gosh.engine.io.vectors;

import gosh.engine.GoshException;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.text.CompletionOrder;
import gosh.engine.io.text.FloatText;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Writes the rows of a matrix to a stream. Threads format blocks of rows side by side, small enough
 * to stay in the cache, and write them in turn.
 */
final class RowWriter {
  /** As a separator: the values are little-endian floats instead of text. */
  static final byte BINARY = 0;

  // Text takes long to format, so it wants many threads. Binary rows mostly wait for their turn, so
  // they want few and large blocks.
  private static final int TEXT_BLOCK_BYTES = 1 << 17;
  private static final int BINARY_BLOCK_BYTES = 1 << 19;
  private static final int BYTES_OF_ALL_BLOCKS = 1 << 21;

  /** The escape of a byte takes up to six. */
  private static final int MAX_LABEL_BYTES = 6 * VertexIds.MAX_ID_BYTES + 8;

  private final Matrix matrix;
  private final Label label;
  private final byte separator;
  private final boolean lines;
  private final int rowBytes;
  private final int blockBytes;
  private final int blockRows;

  /** Writes what stands before the values of a row, and returns the index after it. */
  @FunctionalInterface
  interface Label {
    int write(int row, byte[] into, int at);
  }

  /** Each value in text follows a {@code separator}. With {@code lines}, LF follows each row. */
  RowWriter(Matrix matrix, Label label, byte separator, boolean lines) {
    this.matrix = matrix;
    this.label = label;
    this.separator = separator;
    this.lines = lines;
    this.rowBytes = (int) matrix.rowBytes();
    this.blockBytes = separator == BINARY ? BINARY_BLOCK_BYTES : TEXT_BLOCK_BYTES;
    this.blockRows = blockBytes / rowBytes;
  }

  /** Returns a writer of nothing but the floats. */
  static RowWriter raw(Matrix matrix) {
    return new RowWriter(matrix, (_, _, at) -> at, BINARY, false);
  }

  static GoshException notFinite() {
    return new GoshException(
        GoshException.Kind.DIVERGED, "the vectors hold NaN or infinity, so they were not written");
  }

  void write(OutputStream out, Workers workers) throws IOException {
    int blocks = Math.ceilDiv(matrix.rows(), blockRows);
    AtomicInteger next = new AtomicInteger();
    CompletionOrder order = new CompletionOrder();
    try {
      workers.forEach(
          Math.min(blocks, Math.min(workers.threads(), BYTES_OF_ALL_BLOCKS / blockBytes)),
          1,
          (_, _, _) -> {
            try {
              Block block = new Block();
              for (int number; (number = next.getAndIncrement()) < blocks; order.finish()) {
                workers.checkCancelled();
                int length = block.format(number * blockRows);
                if (!order.await(number)) {
                  return;
                }
                out.write(block.text, 0, length);
              }
            } catch (IOException e) {
              order.abandon();
              throw new UncheckedIOException(e);
            } catch (RuntimeException | Error e) {
              order.abandon();
              throw e;
            }
          });
    } catch (UncheckedIOException e) {
      throw new IOException(e.getCause() == null ? null : e.getCause().getMessage(), e);
    }
  }

  /** Adding 1 to an exponent carries into the sign only if it is all ones: NaN or infinity. */
  private static boolean allFinite(long[] pairs, int count) {
    long carries = 0;
    for (int i = 0; i < count; i++) {
      carries |= (pairs[i] & 0x7F8000007F800000L) + 0x0080000000800000L;
    }
    return (carries & 0x8000000080000000L) == 0;
  }

  private final class Block {
    private final long[] pairs = new long[blockBytes / Long.BYTES];
    private final byte[] bytes = new byte[separator == BINARY ? blockBytes : 0];
    private final float[] floats = new float[separator == BINARY ? 0 : blockBytes / Float.BYTES];
    private final int dimension = matrix.dimension();
    private final int maxRowBytes = MAX_LABEL_BYTES + dimension * (FloatText.MAX_BYTES + 1) + 1;
    byte[] text = new byte[2 * blockBytes];

    int format(int firstRow) {
      int rows = Math.min(blockRows, matrix.rows() - firstRow);
      int size = rows * rowBytes;
      ByteBuffer source =
          matrix.slice(firstRow, rows).asByteBuffer().order(ByteOrder.nativeOrder());
      source.asLongBuffer().get(pairs, 0, size / Long.BYTES);
      if (!allFinite(pairs, size / Long.BYTES)) {
        throw notFinite();
      }
      if (separator == BINARY) {
        source.get(bytes, 0, size);
      } else {
        source.asFloatBuffer().get(floats, 0, size / Float.BYTES);
      }
      matrix.release(firstRow, rows);
      int at = 0;
      for (int row = 0; row < rows; row++) {
        at = formatRow(firstRow + row, row * rowBytes, at);
      }
      return at;
    }

    private int formatRow(int row, int offset, int from) {
      if (text.length - from < maxRowBytes) {
        text = Arrays.copyOf(text, 2 * text.length);
      }
      int at = label.write(row, text, from);
      if (separator == BINARY) {
        System.arraycopy(bytes, offset, text, at, dimension * Float.BYTES);
        at += dimension * Float.BYTES;
      } else {
        for (int i = offset / Float.BYTES, end = i + dimension; i < end; i++) {
          text[at] = separator;
          at = FloatText.write(floats[i], text, at + 1);
        }
      }
      text[at] = '\n';
      return lines ? at + 1 : at;
    }
  }
}
