package gosh.engine.io.source;

import gosh.engine.GoshException;
import gosh.engine.io.Problems;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/** The bytes of one file, of which the first can be looked at. It does not own its stream. */
public final class SourceFile {
  public static final String NUMPY_MAGIC = "\223NUMPY";

  private static final int MAGIC_BYTES = 512;

  /** What the folder around the file says of it. */
  public final Folder.Member member;

  final String name;
  public final InputStream stream;

  /** The file that holds exactly these bytes, if there is one. */
  private final @Nullable Path file;

  private final byte[] magic;

  @FunctionalInterface
  public interface FileAction {
    void run(Path file) throws IOException;
  }

  SourceFile(Folder.Member member, InputStream in, @Nullable Path file) throws IOException {
    this.member = member;
    this.name = member.name();
    this.file = file;
    this.stream = new BufferedInputStream(in, 1 << 16);
    stream.mark(MAGIC_BYTES);
    this.magic = stream.readNBytes(MAGIC_BYTES);
    stream.reset();
  }

  public boolean isEmpty() {
    return magic.length == 0;
  }

  /** Returns whether the bytes at {@code offset} are the characters of {@code latin1}. */
  public boolean has(int offset, String latin1) {
    for (int i = 0; i < latin1.length(); i++) {
      if (offset + i >= magic.length || magic[offset + i] != (byte) latin1.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the first bytes, a character for each. */
  public String start() {
    return new String(magic, StandardCharsets.ISO_8859_1);
  }

  /** What follows Parquet's four letters is never text, as it is after an id that starts so. */
  public boolean isParquet() {
    return has(0, "PAR1") && (magic.length == 4 || (magic[4] >= 0x15 && magic[4] < ' '));
  }

  /**
   * An Arrow file starts with its name, and an Arrow stream with a mark and its schema's length.
   */
  public boolean isArrow() {
    return has(0, "ARROW1\0\0") || (has(0, "\377\377\377\377") && has(7, "\0"));
  }

  /** The unpacker hands on no other zip archives than workbooks and NumPy's. */
  public boolean isWorkbook() {
    return has(0, "PK\3\4") && !isNumpyArchive();
  }

  public boolean isNumpyArray() {
    return has(0, NUMPY_MAGIC);
  }

  /** Returns whether this is a zip whose first member is a NumPy array. */
  public boolean isNumpyArchive() {
    return has(0, "PK\3\4") && magic.length > 30 && has(26 + (magic[26] & 0xFF), ".npy");
  }

  /** Returns whether the name has this extension, perhaps before that of a compressor. */
  public boolean isNamed(String extension) {
    String lower = name.toLowerCase(Locale.ROOT);
    int dot = lower.lastIndexOf('.');
    return switch (lower.substring(dot + 1)) {
      case "gz", "bz2", "xz", "zst" -> lower.startsWith(extension, dot - extension.length());
      default -> lower.endsWith(extension);
    };
  }

  /** Returns whether this is CSV in the folder of a Hive partition. */
  public boolean isPartition() {
    return !member.columns().isEmpty() && isNamed(".csv");
  }

  /** Runs a reader that has to seek, on a temporary copy if need be. */
  public void asFile(@Nullable Path tempDir, FileAction action) throws IOException {
    if (file != null) {
      action.run(file);
    } else {
      withScratch(tempDir, stream::transferTo, action);
    }
  }

  /** Runs a reader on a temporary file that {@code writer} has filled. */
  public static void withScratch(
      @Nullable Path tempDir, IOConsumer<OutputStream> writer, FileAction action)
      throws IOException {
    Path folder = tempDir == null ? Path.of(System.getProperty("java.io.tmpdir")) : tempDir;
    Path copy;
    try {
      copy = Files.createTempFile(folder, "gosh-", null);
    } catch (IOException e) {
      throw cannotCopy(folder, e);
    }
    try {
      try (var out = Files.newOutputStream(copy)) {
        writer.accept(out);
      } catch (IOException e) {
        throw cannotCopy(folder, e);
      }
      action.run(copy);
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  private static GoshException cannotCopy(Path folder, IOException e) {
    return Problems.cannot("write a temporary file in " + folder, e);
  }
}
