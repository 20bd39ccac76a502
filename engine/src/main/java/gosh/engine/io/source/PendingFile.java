package gosh.engine.io.source;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import gosh.engine.io.PrivateFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.HashSet;
import java.util.Set;

/** A file that is written beside its target, and replaces it only once it is whole. */
public final class PendingFile implements AutoCloseable {
  public final OutputStream out;

  private final Path target;
  private final Path aside;

  public PendingFile(Path path) throws IOException {
    boolean replaces = Files.exists(path);
    if (replaces && !Files.isRegularFile(path)) {
      throw new IOException(
          Files.isDirectory(path) ? "it is a folder" : "it is not a regular file");
    }
    target = replaces ? path.toRealPath() : linkedTo(path.toAbsolutePath());
    aside = target.resolveSibling(".gosh-" + Long.toHexString(System.nanoTime()) + ".tmp");
    // What replaces a private file must not be open to others while it is written.
    out =
        replaces
            ? Channels.newOutputStream(PrivateFiles.open(aside, CREATE_NEW, WRITE))
            : Files.newOutputStream(aside, CREATE_NEW);
    aside.toFile().deleteOnExit();
  }

  public void commit() throws IOException {
    out.close();
    var view = Files.getFileAttributeView(aside, PosixFileAttributeView.class);
    if (view != null && Files.exists(target)) {
      PosixFileAttributes old = Files.readAttributes(target, PosixFileAttributes.class);
      Set<PosixFilePermission> mode = new HashSet<>(old.permissions());
      try {
        view.setGroup(old.group());
      } catch (FileSystemException _) {
        // The user is not in that group, and their own must not get its rights.
        mode.removeIf(right -> right.name().startsWith("GROUP"));
      }
      view.setPermissions(mode);
    }
    Files.move(aside, target, ATOMIC_MOVE);
  }

  @Override
  public void close() throws IOException {
    try (out) {
      Files.deleteIfExists(aside);
    }
  }

  /** Returns where a file that is not there yet is to be, at the end of any symbolic links. */
  private static Path linkedTo(Path absent) throws IOException {
    return Files.isSymbolicLink(absent) && Files.notExists(absent)
        ? linkedTo(absent.resolveSibling(Files.readSymbolicLink(absent)))
        : absent;
  }
}
