package gosh.engine.io.vectors;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.commons.io.output.CountingOutputStream;

/** Writes NumPy's arrays, which load without pickle. */
final class NumpyWriter {
  private static final int PREAMBLE_BYTES = 10;
  private static final int ALIGNMENT = 64;

  private NumpyWriter() {}

  static void writeMatrix(Matrix matrix, OutputStream out, Workers workers) throws IOException {
    out.write(header("<f4", "(" + matrix.rows() + ", " + matrix.dimension() + ")"));
    RowWriter.raw(matrix).write(out, workers);
  }

  /** Writes an archive of the arrays {@code ids} and {@code vectors}. */
  static void writeArchive(Matrix matrix, VertexIds ids, OutputStream out, Workers workers)
      throws IOException {
    // Vectors do not compress, and a stored entry needs its checksum first: hence two passes.
    CRC32 checksum = new CRC32();
    var measured =
        new CountingOutputStream(
            new CheckedOutputStream(OutputStream.nullOutputStream(), checksum));
    writeMatrix(matrix, measured, workers);

    ZipEntry vectors = entry("vectors.npy");
    vectors.setMethod(ZipEntry.STORED);
    vectors.setSize(measured.getByteCount());
    vectors.setCrc(checksum.getValue());
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(CloseShieldOutputStream.wrap(out)))) {
      zip.setLevel(Deflater.BEST_SPEED);
      zip.putNextEntry(entry("ids.npy"));
      try (var buffered = new BufferedOutputStream(CloseShieldOutputStream.wrap(zip))) {
        writeIds(ids, buffered);
      }
      zip.putNextEntry(vectors);
      writeMatrix(matrix, zip, workers);
    }
  }

  private static void writeIds(VertexIds ids, OutputStream out) throws IOException {
    int width = 1;
    for (int vertex = 0; vertex < ids.size() && !ids.allIntegers(); vertex++) {
      String id = ids.id(vertex);
      width = Math.max(width, id.codePointCount(0, id.length()));
    }
    out.write(header(ids.allIntegers() ? "<i8" : "<U" + width, "(" + ids.size() + ",)"));
    ByteBuffer item =
        ByteBuffer.allocate(ids.allIntegers() ? Long.BYTES : width * Integer.BYTES)
            .order(LITTLE_ENDIAN);
    for (int vertex = 0; vertex < ids.size(); vertex++) {
      if (ids.allIntegers()) {
        item.putLong(0, ids.integerId(vertex));
      } else {
        Arrays.fill(item.clear().array(), (byte) 0);
        ids.id(vertex).codePoints().forEach(item::putInt);
      }
      out.write(item.array());
    }
  }

  /** Returns an entry with a fixed time, so that the same vectors give the same bytes. */
  private static ZipEntry entry(String name) {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
    return entry;
  }

  private static byte[] header(String type, String shape) {
    String text = "{'descr': '" + type + "', 'fortran_order': False, 'shape': " + shape + ", }";
    String padded =
        text + " ".repeat(Math.floorMod(-PREAMBLE_BYTES - text.length() - 1, ALIGNMENT)) + "\n";
    return ("\223NUMPY\1\0" + (char) padded.length() + "\0" + padded).getBytes(ISO_8859_1);
  }
}
