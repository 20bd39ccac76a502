package gosh.server.access;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.io.Problems;
import gosh.server.monitor.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Small files that belong together, and are loaded again when their content changes.
 *
 * <p>It compares content, and not times or events, so it also notices a symbolic link that is
 * swapped. One thread at a time may use it.
 */
public final class WatchedFiles {
  private static final Duration INTERVAL = Duration.ofMillis(500);
  private static final byte[][] UNREADABLE = {};

  private final String kind;
  private final List<Path> files;
  private final List<Path> pipes;
  private final byte[][] first;
  private final Consumer<byte[][]> load;
  private final Runnable onUnreadable;
  // What the last check read, and whether that was loaded without a fault.
  private byte[][] seen;
  private boolean loaded = true;

  /**
   * Loads the files for the first time, or throws why it cannot.
   *
   * @param kind what messages and the log call the files
   * @param load puts the content of the files in service, and throws if it has a fault
   * @param onUnreadable is run when a later check cannot read them
   */
  WatchedFiles(String kind, List<Path> files, Consumer<byte[][]> load, Runnable onUnreadable) {
    this.onUnreadable = onUnreadable;
    this.kind = kind;
    this.files = files;
    this.pipes = files.stream().filter(file -> !Files.isRegularFile(file)).toList();
    this.load = load;
    this.seen = files.stream().map(this::read).toArray(byte[][]::new);
    this.first = seen;
    load.accept(seen);
  }

  /** Runs {@code check} twice a second on a daemon thread, for as long as the process lives. */
  public static void keepChecking(Runnable check) {
    Thread.ofPlatform()
        .name("gosh-reload")
        .daemon()
        .start(
            () -> {
              while (true) {
                try {
                  Thread.sleep(INTERVAL);
                  check.run();
                } catch (InterruptedException _) {
                  return;
                } catch (RuntimeException | OutOfMemoryError e) {
                  // If the thread ended, no token could be revoked any more.
                  Log.error("reload_failed", e);
                }
              }
            });
  }

  /**
   * Loads new content. A fault in it is logged once, but it is tried at every check, since a
   * certificate may become valid.
   */
  void check() {
    byte[][] before = seen;
    seen = UNREADABLE;
    try {
      seen = readAgain();
      if (!loaded || !Arrays.deepEquals(seen, before)) {
        load.accept(seen);
        loaded = true;
        Log.info("files_reloaded", "kind", kind, "files", names());
      }
    } catch (GoshException e) {
      loaded = false;
      if (seen.length == 0) {
        onUnreadable.run();
      }
      if (!Arrays.deepEquals(seen, before)) {
        Log.warn("files_not_reloaded", "kind", kind, "cause", e.getMessage());
      }
    }
  }

  /** A pipe, such as a shell's {@code <(command)}, can be read only once. */
  private byte[][] readAgain() {
    byte[][] contents = new byte[files.size()][];
    Arrays.setAll(contents, i -> pipes.contains(files.get(i)) ? first[i] : read(files.get(i)));
    return contents;
  }

  private byte[] read(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new GoshException(
          Kind.BAD_OPTION,
          "cannot read the %s file %s: %s".formatted(kind, file, Problems.describe(e)),
          e);
    }
  }

  private String names() {
    return files.stream().map(Path::toString).collect(Collectors.joining(", "));
  }
}
