package gosh.client;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.WRITE;

import com.google.protobuf.ByteString;
import gosh.v1.FileChunk;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Files as streams of chunks. They are parsed and formatted by the server alone. */
final class FileChunks {
  private FileChunks() {}

  /** Sends a file. A folder, or a matrix with the file of its ids, goes as one zip archive. */
  static void read(Path path, Consumer<FileChunk> send) throws IOException {
    String name = String.valueOf(path.toAbsolutePath().normalize().getFileName());
    Path ids = path.toAbsolutePath().resolveSibling(name + ".ids.txt");
    if (Files.isDirectory(path)) {
      try (Stream<Path> files = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
        zip(name, path, files.filter(Files::isRegularFile).sorted().toList(), send);
      }
    } else if (name.matches("(?is).*\\.(npy|gosh)") && Files.exists(ids)) {
      zip(name, ids.resolveSibling(""), List.of(ids, path.toAbsolutePath()), send);
    } else {
      try (InputStream input = Files.newInputStream(path)) {
        read(input, name, send);
      }
    }
  }

  private static void zip(String name, Path root, List<Path> files, Consumer<FileChunk> send)
      throws IOException {
    // Not closed on failure, which would send the end of an archive that lacks parts.
    ZipOutputStream zip = new ZipOutputStream(chunked(name + ".zip", send));
    zip.setLevel(Deflater.NO_COMPRESSION);
    for (Path part : files) {
      zip.putNextEntry(new ZipEntry(root.relativize(part).toString().replace('\\', '/')));
      Files.copy(part, zip);
    }
    zip.close();
  }

  static void read(InputStream input, String name, Consumer<FileChunk> send) throws IOException {
    OutputStream output = chunked(name, send);
    input.transferTo(output);
    output.flush();
  }

  /**
   * Writes a download, and replaces the file only once all of it has arrived. The file keeps its
   * mode and group, unless it is {@code secret}, and a symbolic link stays one.
   */
  static void write(Path path, boolean secret, Calls.Producer<FileChunk> download)
      throws IOException {
    Path target = path.toAbsolutePath();
    while (Files.isSymbolicLink(target) && (Files.exists(target) || Files.notExists(target))) {
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    boolean replaces = !Files.notExists(target);
    if (replaces && !Files.isRegularFile(target)) {
      throw new FileSystemException(path.toString(), null, "it is not a regular file");
    }
    Path folder = target.resolveSibling("");
    if (!Files.isDirectory(folder)) {
      throw new NoSuchFileException(folder.toString(), null, "there is no such folder");
    }
    // Only its owner can read a temporary file.
    Path draft =
        secret || replaces
            ? Files.createTempFile(folder, ".gosh-", "")
            : Files.createFile(folder.resolve(".gosh-" + UUID.randomUUID()));
    try {
      try (FileChannel file = FileChannel.open(draft, WRITE)) {
        OutputStream output = Channels.newOutputStream(file);
        download.produce(chunk -> append(chunk, output));
        // Otherwise a crash could leave an empty file in the place of the last good backup.
        file.force(true);
      }
      var view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
      if (replaces && !secret && view != null) {
        PosixFileAttributes old = Files.readAttributes(target, PosixFileAttributes.class);
        Set<PosixFilePermission> mode = new HashSet<>(old.permissions());
        try {
          view.setGroup(old.group());
        } catch (FileSystemException e) {
          // The user is not in that group, and their own must not get its rights.
          mode.removeIf(right -> right.name().startsWith("GROUP"));
        }
        view.setPermissions(mode);
      }
      Files.move(draft, target, ATOMIC_MOVE);
    } catch (UncheckedIOException e) {
      // The system names no file, or the draft.
      IOException cause = Objects.requireNonNull(e.getCause());
      throw (IOException)
          new FileSystemException(path.toString(), null, cause.getMessage()).initCause(cause);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static void append(FileChunk chunk, OutputStream output) {
    try {
      chunk.getData().writeTo(output);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static OutputStream chunked(String name, Consumer<FileChunk> send) {
    send.accept(FileChunk.newBuilder().setFileName(name).build());
    OutputStream sender =
        new OutputStream() {
          @Override
          public void write(int oneByte) {
            write(new byte[] {(byte) oneByte}, 0, 1);
          }

          @Override
          public void write(byte[] bytes, int offset, int length) {
            for (int done = 0; done < length; done += Wire.CHUNK_BYTES) {
              int size = Math.min(length - done, Wire.CHUNK_BYTES);
              ByteString data = ByteString.copyFrom(bytes, offset + done, size);
              send.accept(FileChunk.newBuilder().setData(data).build());
            }
          }
        };
    return new BufferedOutputStream(sender, Wire.CHUNK_BYTES);
  }
}
