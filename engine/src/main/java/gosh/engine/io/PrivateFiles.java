package gosh.engine.io;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/** Makes files and folders that only their owner can use, on a file system that has modes. */
public final class PrivateFiles {
  public static final boolean HAVE_MODES =
      FileSystems.getDefault().supportedFileAttributeViews().contains("posix");

  private PrivateFiles() {}

  /** Opens a file, which is private from its first moment if this creates it. */
  public static FileChannel open(Path file, OpenOption... options) throws IOException {
    return FileChannel.open(file, Set.of(options), mode("rw-------"));
  }

  /** Creates a folder if need be, and makes it private whoever made it. */
  public static Path folder(Path folder) throws IOException {
    Files.createDirectories(folder);
    Set<PosixFilePermission> own = PosixFilePermissions.fromString("rwx------");
    if (HAVE_MODES && !own.containsAll(Files.getPosixFilePermissions(folder))) {
      Files.setPosixFilePermissions(folder, own);
    }
    return folder;
  }

  private static FileAttribute<?>[] mode(String mode) {
    return HAVE_MODES
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))
        }
        : new FileAttribute<?>[0];
  }
}
