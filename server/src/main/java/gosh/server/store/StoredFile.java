package gosh.server.store;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import gosh.engine.GoshException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * The container of everything stored: a list of sections, each of which can be used in place once
 * the file is mapped.
 *
 * <pre>
 * preamble  "GOSHDATA", int format, int CRC-32C of those 12 bytes   the same in every format
 * table     int count, count x (long offset, long length, int CRC-32C), int CRC-32C of the table
 * sections  each at a multiple of 64 bytes
 * </pre>
 *
 * <p>All numbers are little-endian.
 */
final class StoredFile {
  /** What is written. Every earlier format is read too. */
  static final int FORMAT = 5;

  private static final long MAGIC = 0x4154414448534f47L;
  private static final int PREAMBLE_BYTES = 16;
  private static final int ENTRY_BYTES = 20;
  private static final int MAX_SECTIONS = 1024;
  private static final int ALIGNMENT = 64;
  private static final int BLOCK_BYTES = 1 << 20;

  private record Section(long offset, long length, int checksum) {}

  private StoredFile() {}

  /** Writes and syncs a new file, running {@code checkpoint}, which may throw, between blocks. */
  static void write(Path file, List<MemorySegment> sections, Runnable checkpoint)
      throws IOException {
    List<Section> table = new ArrayList<>();
    try (BlockWriter writer = new BlockWriter(file)) {
      writer.padTo(headBytes(sections.size()));
      for (MemorySegment section : sections) {
        long length = section.byteSize();
        long offset = offsetAfter(writer.position(), length);
        writer.padTo(offset);
        table.add(new Section(offset, length, copy(section, writer, checkpoint)));
      }
      writer.finish(head(table));
    }
  }

  /** Returns what {@link #write} would write for some small sections. */
  static byte[] toBytes(byte[]... sections) {
    List<Section> table = new ArrayList<>();
    long end = headBytes(sections.length);
    for (byte[] section : sections) {
      long offset = offsetAfter(end, section.length);
      table.add(new Section(offset, section.length, checksum(MemorySegment.ofArray(section))));
      end = Math.max(end, offset + section.length);
    }
    ByteBuffer file = ByteBuffer.allocate((int) end).put(head(table));
    for (int i = 0; i < sections.length; i++) {
      file.put((int) table.get(i).offset, sections[i]);
    }
    return file.array();
  }

  /**
   * Maps the sections read-only until {@code arena} closes.
   *
   * @param verify whether to read every section and compare its checksum; the head and the file's
   *     length are always checked
   * @throws DamagedFileException with what is wrong, but not the file's name
   * @throws GoshException if a newer release wrote the file
   */
  static List<MemorySegment> map(Path file, Arena arena, boolean verify) throws IOException {
    MemorySegment whole = mapWhole(file, arena);
    List<MemorySegment> sections = new ArrayList<>();
    for (Section section : table(file, whole)) {
      require(section.offset + section.length <= whole.byteSize(), "it is cut short");
      MemorySegment bytes = whole.asSlice(section.offset, section.length);
      require(!verify || checksum(bytes) == section.checksum, "its checksum does not match");
      sections.add(bytes);
    }
    return sections;
  }

  /** Reads every byte of a file, the padding too, and throws as {@link #map} does. */
  static void check(Path file) throws IOException {
    try (Arena arena = Arena.ofConfined()) {
      map(file, arena, true);
      MemorySegment whole = mapWhole(file, arena);
      List<Section> table = table(file, whole);
      long end = headBytes(table.size());
      for (Section section : table) {
        for (; end < section.offset; end++) {
          require(whole.get(JAVA_BYTE, end) == 0, "its padding has been overwritten");
        }
        end += section.length;
      }
      require(end == whole.byteSize(), "something has been appended to it");
    }
  }

  /** Returns the refusal of something that a newer release wrote. */
  static GoshException newer(Path path, int format) {
    return new GoshException(
        GoshException.Kind.UNSUPPORTED,
        "%s has format %d, but this release reads only up to format %d: use a newer Gosh"
            .formatted(path, format, FORMAT));
  }

  private static long offsetAfter(long position, long length) {
    return length == 0 ? 0 : (position + ALIGNMENT - 1) & -ALIGNMENT;
  }

  private static ByteBuffer head(List<Section> table) {
    ByteBuffer head = ByteBuffer.allocate(headBytes(table.size())).order(LITTLE_ENDIAN);
    head.putLong(MAGIC).putInt(FORMAT).putInt(checksum(head, 0, head.position()));
    head.putInt(table.size());
    table.forEach(entry -> head.putLong(entry.offset).putLong(entry.length).putInt(entry.checksum));
    return head.putInt(checksum(head, PREAMBLE_BYTES, head.position())).flip();
  }

  private static MemorySegment mapWhole(Path file, Arena arena) throws IOException {
    require(!Files.isDirectory(file), "it is a folder");
    try (FileChannel channel = FileChannel.open(file)) {
      return channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena);
    } catch (NoSuchFileException e) {
      throw new DamagedFileException("it is missing");
    }
  }

  /** A pass over a file that does not fit in memory must not leave all of it paged in. */
  private static void unload(MemorySegment block) {
    if (block.isMapped()) {
      block.unload();
    }
  }

  private static List<Section> table(Path file, MemorySegment whole) {
    require(whole.byteSize() >= headBytes(0), "it is cut short");
    MemorySegment start = whole.asSlice(0, Math.min(whole.byteSize(), headBytes(MAX_SECTIONS)));
    ByteBuffer head = ByteBuffer.wrap(start.toArray(JAVA_BYTE)).order(LITTLE_ENDIAN);
    require(head.getLong() == MAGIC, "it does not start as Gosh's files do");
    int format = head.getInt();
    require(checksum(head, 0, head.position()) == head.getInt(), "its head is corrupt");
    if (format > FORMAT) {
      throw newer(file, format);
    }
    int count = head.getInt();
    require(count >= 0 && count <= MAX_SECTIONS, "its head is corrupt");
    require(headBytes(count) <= head.capacity(), "it is cut short");
    List<Section> table = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      table.add(new Section(head.getLong(), head.getLong(), head.getInt()));
    }
    require(
        checksum(head, PREAMBLE_BYTES, head.position()) == head.getInt(), "its head is corrupt");
    return table;
  }

  private static int copy(MemorySegment section, BlockWriter writer, Runnable checkpoint)
      throws IOException {
    CRC32C crc = new CRC32C();
    for (long done = 0; done < section.byteSize(); done += BLOCK_BYTES) {
      checkpoint.run();
      MemorySegment block = section.asSlice(done, Math.min(BLOCK_BYTES, section.byteSize() - done));
      writer.append(block, crc);
      unload(block);
    }
    return (int) crc.getValue();
  }

  private static int checksum(MemorySegment bytes) {
    CRC32C crc = new CRC32C();
    for (long done = 0; done < bytes.byteSize(); done += BLOCK_BYTES) {
      long length = Math.min(BLOCK_BYTES, bytes.byteSize() - done);
      crc.update(bytes.asSlice(done, length).asByteBuffer());
      unload(bytes.asSlice(done, length));
    }
    return (int) crc.getValue();
  }

  private static int checksum(ByteBuffer head, int from, int to) {
    CRC32C crc = new CRC32C();
    crc.update(head.slice(from, to - from));
    return (int) crc.getValue();
  }

  private static int headBytes(int sections) {
    return PREAMBLE_BYTES + Integer.BYTES + sections * ENTRY_BYTES + Integer.BYTES;
  }

  private static void require(boolean condition, String damage) {
    if (!condition) {
      throw new DamagedFileException(damage);
    }
  }
}
