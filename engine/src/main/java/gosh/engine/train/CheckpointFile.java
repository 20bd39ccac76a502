package gosh.engine.train;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import gosh.engine.io.PrivateFiles;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/**
 * The file of a {@link Checkpoint}. All numbers are little-endian.
 *
 * <pre>
 * head  "GOSHCKPT", int format, long run, int level, int scattered, int rounds done, int rounds
 * rows  as a Matrix holds them, in the order in which they are trained
 * end   int CRC-32C of all before it
 * </pre>
 */
final class CheckpointFile {
  private static final byte[] MAGIC = "GOSHCKPT".getBytes(UTF_8);
  private static final int FORMAT = 1;
  private static final int HEAD_BYTES = 36;
  private static final int BLOCK_BYTES = 1 << 20;

  /**
   * How far a run has come.
   *
   * @param run tells the graph and the options from others
   * @param scattered whether the level is in random order, instead of by its clusters
   */
  record Mark(long run, int level, boolean scattered, int roundsDone, int rounds) {}

  private CheckpointFile() {}

  static void write(Path file, Mark mark, Matrix rows, Workers workers) throws IOException {
    ByteBuffer head = ByteBuffer.allocate(HEAD_BYTES);
    head.order(LITTLE_ENDIAN).put(MAGIC).putInt(FORMAT).putLong(mark.run());
    head.putInt(mark.level()).putInt(mark.scattered() ? 1 : 0);
    head.putInt(mark.roundsDone()).putInt(mark.rounds());
    CRC32C crc = new CRC32C();
    try (OutputStream out =
        new CheckedOutputStream(
            Channels.newOutputStream(PrivateFiles.open(file, CREATE, TRUNCATE_EXISTING, WRITE)),
            crc)) {
      out.write(head.array());
      byte[] block = new byte[BLOCK_BYTES];
      int step = (int) (BLOCK_BYTES / rows.rowBytes());
      for (long first = 0; first < rows.rows(); first += step) {
        workers.checkCancelled();
        int count = (int) Math.min(step, rows.rows() - first);
        MemorySegment.ofArray(block).copyFrom(rows.slice((int) first, count));
        rows.release((int) first, count);
        out.write(block, 0, (int) (count * rows.rowBytes()));
      }
      out.write(endOf(crc));
    }
  }

  /** Returns the mark, or nothing if this release cannot have written the file. */
  static Optional<Mark> markOf(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      ByteBuffer head = ByteBuffer.wrap(in.readNBytes(HEAD_BYTES)).order(LITTLE_ENDIAN);
      if (head.limit() < HEAD_BYTES
          || !Arrays.equals(head.array(), 0, MAGIC.length, MAGIC, 0, MAGIC.length)
          || head.position(MAGIC.length).getInt() != FORMAT) {
        return Optional.empty();
      }
      return Optional.of(
          new Mark(
              head.getLong(), head.getInt(), head.getInt() != 0, head.getInt(), head.getInt()));
    }
  }

  /** Reads all of a file, and returns whether its checksum matches. */
  static boolean isWhole(Path file, Workers workers) throws IOException {
    CRC32C crc = new CRC32C();
    try (InputStream in = Files.newInputStream(file)) {
      byte[] block = new byte[BLOCK_BYTES];
      for (long left = Files.size(file) - Integer.BYTES; left > 0; left -= BLOCK_BYTES) {
        workers.checkCancelled();
        crc.update(block, 0, in.readNBytes(block, 0, (int) Math.min(left, BLOCK_BYTES)));
      }
      return Arrays.equals(in.readNBytes(Integer.BYTES), endOf(crc));
    }
  }

  static void readRows(Path file, Matrix rows, Workers workers) throws IOException {
    try (DataInputStream in = new DataInputStream(Files.newInputStream(file))) {
      in.skipNBytes(HEAD_BYTES);
      byte[] block = new byte[BLOCK_BYTES];
      int step = (int) (BLOCK_BYTES / rows.rowBytes());
      for (long first = 0; first < rows.rows(); first += step) {
        workers.checkCancelled();
        int count = (int) Math.min(step, rows.rows() - first);
        int bytes = (int) (count * rows.rowBytes());
        in.readFully(block, 0, bytes);
        rows.slice((int) first, count).copyFrom(MemorySegment.ofArray(block).asSlice(0, bytes));
        rows.release((int) first, count);
      }
    }
  }

  private static byte[] endOf(CRC32C crc) {
    return ByteBuffer.allocate(Integer.BYTES)
        .order(LITTLE_ENDIAN)
        .putInt((int) crc.getValue())
        .array();
  }
}
