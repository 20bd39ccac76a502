package gosh.server.store;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.io.PrivateFiles;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UTFDataFormatException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;

/** Checks what a {@link BackupWriter} wrote, or makes a data folder of it. */
public final class BackupReader {
  private static final Pattern ENTRY =
      Pattern.compile("(graphs|embeddings|kept|jobs|blobs)/[A-Za-z0-9][\\w.~-]*");
  private static final String UNFINISHED = "restoring";

  private final Path backup;
  private final CRC32C checksum = new CRC32C();
  private final byte[] buffer = new byte[1 << 20];
  private int format;
  private long files;
  private long bytes;

  private BackupReader(Path backup) {
    this.backup = backup;
  }

  /** Reads a whole backup, and throws a {@link GoshException} unless it is sound. */
  public static Verification verify(Path backup) {
    BackupReader reader = new BackupReader(backup);
    try {
      reader.read(null);
    } catch (IOException e) {
      throw new GoshException(
          Kind.BAD_INPUT, "cannot read " + backup + ": " + DataFolder.reason(e), e);
    }
    return new Verification(reader.files, reader.bytes, List.of(), List.of());
  }

  /** Fills a folder that is empty or absent. After a failure, it is as it was. */
  public static Verification restore(Path backup, Path root) {
    boolean existed = Files.exists(root);
    if (existed && !isEmpty(root)) {
      throw new GoshException(
          Kind.UNSUPPORTED,
          root + " is not an empty folder, and restoring overwrites nothing: choose another");
    }
    Path stage = root.resolve(UNFINISHED);
    try {
      DataFolder.create(root);
      // With one of a data folder's areas and no marker, a server refuses what a crash leaves here.
      Files.createDirectory(root.resolve("tmp"));
      Verification found = new BackupReader(backup).unpack(stage);
      for (String entry :
          List.of("graphs", "embeddings", DataFolder.KEPT, "jobs", Blobs.AREA, "FORMAT")) {
        Files.move(stage.resolve(entry), root.resolve(entry), ATOMIC_MOVE);
        DataFolder.sync(root);
      }
      return found;
    } catch (IOException e) {
      throw new GoshException(
          Kind.OUTPUT,
          "cannot restore %s to %s: %s".formatted(backup, root, DataFolder.reason(e)),
          e);
    } finally {
      Scratch.deleteTree(stage);
      if (!Files.exists(root.resolve("FORMAT"))) {
        DataFolder.AREAS.forEach(area -> Scratch.deleteTree(root.resolve(area)));
        if (!existed && isEmpty(root)) {
          Scratch.deleteTree(root);
        }
      }
    }
  }

  private static boolean isEmpty(Path folder) {
    // A new file system has that folder at its root.
    return Files.isDirectory(folder)
        && DataFolder.list(folder).stream().allMatch(f -> f.endsWith("lost+found"));
  }

  private Verification unpack(Path stage) throws IOException {
    for (String area : DataFolder.AREAS) {
      PrivateFiles.folder(stage.resolve(area));
    }
    read(stage);
    DataFolder.writeFormat(stage, format);
    for (String area : DataFolder.AREAS) {
      DataFolder.sync(stage.resolve(area));
    }
    Verification found = Verification.of(stage);
    if (!found.damage().isEmpty()) {
      throw refusal("is damaged: " + found.damage().getFirst());
    }
    return found;
  }

  private void read(@Nullable Path stage) throws IOException {
    if (!Files.exists(backup) || Files.isDirectory(backup)) {
      throw new GoshException(Kind.NOT_FOUND, "there is no file " + backup);
    }
    try (DataInputStream in =
        new DataInputStream(
            new CheckedInputStream(
                new BufferedInputStream(Files.newInputStream(backup)), checksum))) {
      if (in.readLong() != BackupWriter.MAGIC) {
        throw refusal("is not a backup of Gosh");
      }
      format = in.readInt();
      readChecksum(in);
      if (format > StoredFile.FORMAT) {
        throw StoredFile.newer(backup, format);
      }
      for (String path = in.readUTF(); !path.isEmpty(); path = in.readUTF()) {
        if (!ENTRY.matcher(path).matches()) {
          throw refusal("is damaged: the name of entry " + (files + 1) + " is corrupt");
        }
        readEntry(in, stage == null ? null : stage.resolve(path));
      }
      readChecksum(in);
      if (in.read() >= 0) {
        throw refusal("is damaged: something follows its end");
      }
    } catch (EOFException e) {
      throw refusal("is cut short");
    } catch (UTFDataFormatException | FileAlreadyExistsException e) {
      throw refusal("is damaged: the name of entry " + (files + 1) + " is corrupt");
    }
  }

  private void readEntry(DataInputStream in, @Nullable Path file) throws IOException {
    long length = in.readLong();
    try (FileChannel channel = file == null ? null : PrivateFiles.open(file, CREATE_NEW, WRITE)) {
      OutputStream out =
          channel == null ? OutputStream.nullOutputStream() : Channels.newOutputStream(channel);
      for (long left = length; left > 0; left -= buffer.length) {
        int count = (int) Math.min(left, buffer.length);
        in.readFully(buffer, 0, count);
        out.write(buffer, 0, count);
      }
      if (channel != null) {
        channel.force(true);
      }
    }
    files++;
    bytes += length;
  }

  private void readChecksum(DataInputStream in) throws IOException {
    if ((int) checksum.getValue() != in.readInt()) {
      throw refusal("is damaged: its checksum does not match");
    }
  }

  private GoshException refusal(String fault) {
    return new GoshException(Kind.BAD_INPUT, backup + " " + fault);
  }
}
