package gosh.server.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.io.PrivateFiles;
import gosh.engine.io.Problems;
import gosh.server.monitor.Log;
import java.io.IOException;
import java.io.SyncFailedException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A data folder, locked for this server. Every change to it is atomic and durable. */
public final class DataFolder implements AutoCloseable {
  private static final String MARKER = "gosh data folder, format ";

  /** The area of the versions that are kept for a rollback. */
  public static final String KEPT = "kept";

  static final List<String> AREAS =
      List.of("graphs", "embeddings", KEPT, "jobs", "blobs", "tmp", "damaged");
  private static final String CHECKPOINTS = "checkpoints";
  private static final String CHECKPOINT = ".checkpoint";

  /** A job that nobody has started again for this long is given up. */
  private static final Duration CHECKPOINT_LIFE = Duration.ofDays(7);

  private static final String UNUSED = ".unused";
  private static final Pattern OWN_TEMPORARY =
      Pattern.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}(\\.\\w+\\.unused)?|\\.gosh-.*");

  private final Path root;
  private final FileChannel lock;
  private final List<String> damage = new CopyOnWriteArrayList<>();
  private final Set<String> leftOver = new HashSet<>();

  private DataFolder(Path root, FileChannel lock) {
    this.root = root;
    this.lock = lock;
  }

  /** Opens or creates a folder, and removes the unfinished files of an earlier server. */
  public static DataFolder open(Path root) {
    try {
      create(root);
      DataFolder folder =
          new DataFolder(root, PrivateFiles.open(root.resolve("lock"), CREATE, WRITE));
      try {
        folder.takeLock();
        folder.checkFormat();
        for (String area : AREAS) {
          PrivateFiles.folder(folder.area(area));
        }
        folder.emptyTemporaryFolder();
        folder.dropOldCheckpoints();
        sync(root);
        return folder;
      } catch (IOException | RuntimeException e) {
        folder.close();
        throw e;
      }
    } catch (IOException e) {
      throw new GoshException(
          Kind.OUTPUT, "cannot use " + root + " as the data folder: " + reason(e), e);
    }
  }

  /** Returns a folder for temporary files, on the same disk as the stored ones. */
  public Scratch scratch() {
    try {
      return new Scratch(Files.createDirectory(temporaryPath()));
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  /** Returns where files that delete themselves can go. Every start empties it. */
  public Path temporaryFolder() {
    return area("tmp");
  }

  /** Returns where the training of an embedding keeps its checkpoint, which outlasts a restart. */
  public Path checkpointOf(String embeddingId) {
    return area(CHECKPOINTS).resolve(embeddingId + CHECKPOINT);
  }

  /** Returns one sentence for each file that this server has set aside. */
  public List<String> damage() {
    return List.copyOf(damage);
  }

  /** Returns the graphs and embeddings that were set aside, and have not been stored again. */
  public Set<String> lostNames() {
    return lostNames(root).keySet();
  }

  /** Likewise for any folder, each with the name that its record has in {@code damaged}. */
  static Map<String, String> lostNames(Path root) {
    Map<String, String> lost = new TreeMap<>();
    Path damaged = root.resolve("damaged");
    for (Path file : Files.isDirectory(damaged) ? list(damaged) : List.<Path>of()) {
      String name = file.getFileName().toString();
      String record = name.replaceFirst("^(graphs|embeddings)-", "$1/");
      // A name that is set aside again gets a number.
      if (!record.equals(name)
          && Stream.of(record, record.replaceFirst("\\.\\d+$", ""))
              .noneMatch(live -> Files.exists(root.resolve(live)))) {
        lost.put(record.replaceFirst("~\\p{XDigit}+", ""), name);
      }
    }
    return lost;
  }

  /** Returns the bytes that can still be written. */
  public long freeBytes() {
    return root.toFile().getUsableSpace();
  }

  Path area(String name) {
    return root.resolve(name);
  }

  List<Path> list(String area) {
    return list(area(area));
  }

  static List<Path> list(Path area) {
    try (Stream<Path> files = Files.list(area)) {
      // A file manager's hidden files are not ours.
      return files.filter(file -> !file.getFileName().toString().startsWith(".")).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Puts a file in place whole, or leaves what was there. */
  void write(Path file, List<MemorySegment> sections, Runnable checkpoint) {
    Path aside = temporaryPath();
    try {
      StoredFile.write(aside, sections, checkpoint);
      Files.move(aside, file, ATOMIC_MOVE);
      sync(file.resolveSibling("."));
    } catch (IOException e) {
      throw cannotWrite(e);
    } finally {
      Scratch.deleteTree(aside);
    }
  }

  void delete(Path file) {
    try {
      Files.deleteIfExists(file);
      sync(file.resolveSibling("."));
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  /** Sets a damaged file aside, and returns the sentence that reports it. */
  String reportDamage(Path file, String cause) {
    String sentence = "the stored file %s is damaged: %s".formatted(root.relativize(file), cause);
    damage.add(sentence);
    Log.warn("file_damaged", "file", file, "cause", cause, "moved_to", area("damaged"));
    setAside(file);
    return sentence;
  }

  /** Sets aside a file that the server has no use for and did not leave there itself. */
  void reportUnknown(Path file, String cause) {
    damage.add("the file %s was moved to damaged/, as %s".formatted(root.relativize(file), cause));
    Log.warn("file_set_aside", "file", file, "cause", cause, "moved_to", area("damaged"));
    setAside(file);
  }

  /**
   * Leaves or removes the mark by which the next start tells a blob that a crash left behind from
   * one that someone has put there. A mark that is lost only has its blob set aside.
   */
  void markUnused(Path blob, boolean unused) {
    Path mark = markOf(root, blob);
    try {
      if (unused) {
        Files.write(mark, new byte[0]);
      } else {
        Files.deleteIfExists(mark);
      }
    } catch (IOException e) {
      Log.warn("file_not_marked", "file", blob, "cause", reason(e));
    }
  }

  boolean wasUnused(Path blob) {
    return leftOver.contains(blob.getFileName() + UNUSED);
  }

  static Path markOf(Path root, Path blob) {
    return root.resolve("tmp").resolve(blob.getFileName() + UNUSED);
  }

  /** Moves a file to {@code damaged}, where nothing is ever overwritten or deleted. */
  void setAside(Path file) {
    String name =
        root.relativize(file).toString().replace(root.getFileSystem().getSeparator(), "-");
    Path target = area("damaged").resolve(name);
    for (int i = 2; Files.exists(target); i++) {
      target = target.resolveSibling(name + "." + i);
    }
    try {
      if (Files.exists(file)) {
        PrivateFiles.folder(area("damaged"));
        Files.move(file, target, ATOMIC_MOVE);
      }
    } catch (IOException e) {
      Log.warn("file_not_moved", "file", file, "cause", reason(e));
    }
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void create(Path root) throws IOException {
    if (!Files.isDirectory(root)) {
      PrivateFiles.folder(root);
      sync(root.resolve(".."));
    }
  }

  private void takeLock() throws IOException {
    boolean taken;
    try {
      taken = lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      taken = false;
    }
    if (!taken) {
      throw new GoshException(
          Kind.UNSUPPORTED,
          "another server is using the data folder "
              + root
              + ": stop it, or pass another --data-dir");
    }
  }

  private void checkFormat() throws IOException {
    Path marker = root.resolve("FORMAT");
    if (Files.exists(marker)) {
      int found = formatOf(root);
      if (found == StoredFile.FORMAT) {
        return;
      } else if (found > 0) {
        // The old files stay as they are. The new marker makes an older release refuse the folder.
        Log.info("data_folder_upgraded", "from", found, "to", StoredFile.FORMAT);
      } else {
        // Every file carries its own format too, so a damaged marker can safely be written anew.
        Log.warn("file_damaged", "file", marker, "cause", "it names no format");
      }
    } else if (AREAS.stream().anyMatch(area -> Files.exists(area(area)))) {
      // The server moves what it does not know in these folders, so they must be its own.
      throw new GoshException(
          Kind.UNSUPPORTED,
          "%s is not a data folder: it has no FORMAT file, yet holds one of %s; pass an empty folder"
              .formatted(root, String.join(", ", AREAS)));
    }
    writeFormat(root, StoredFile.FORMAT);
  }

  /** Returns the format that a folder's marker names, or 0 for none, and refuses a newer one. */
  static int formatOf(Path root) throws IOException {
    Matcher format =
        Pattern.compile(MARKER + "(\\d{1,9})\\s*")
            .matcher(Files.readString(root.resolve("FORMAT"), ISO_8859_1));
    int found = format.matches() ? Integer.parseInt(format.group(1)) : 0;
    if (found > StoredFile.FORMAT) {
      throw StoredFile.newer(root, found);
    }
    return found;
  }

  static void writeFormat(Path root, int format) throws IOException {
    Files.writeString(
        root.resolve("FORMAT"), MARKER + format + "\n", CREATE, TRUNCATE_EXISTING, SYNC);
  }

  private void emptyTemporaryFolder() throws IOException {
    try (Stream<Path> files = Files.list(temporaryFolder())) {
      for (Path file : files.toList()) {
        if (OWN_TEMPORARY.matcher(file.getFileName().toString()).matches()) {
          leftOver.add(file.getFileName().toString());
          Scratch.deleteTree(file);
        } else {
          reportUnknown(file, "the server did not make it");
        }
      }
    }
  }

  private void dropOldCheckpoints() throws IOException {
    Instant oldest = Instant.now().minus(CHECKPOINT_LIFE);
    try (Stream<Path> files = Files.list(PrivateFiles.folder(area(CHECKPOINTS)))) {
      for (Path file : files.toList()) {
        String name = file.getFileName().toString();
        if (name.endsWith(CHECKPOINT + ".part")
            || (name.endsWith(CHECKPOINT)
                && Files.getLastModifiedTime(file).toInstant().isBefore(oldest))) {
          Files.delete(file);
        }
      }
    }
  }

  private Path temporaryPath() {
    return temporaryFolder().resolve(UUID.randomUUID().toString());
  }

  /** Makes the creations, renames and deletions within a folder durable. */
  static void sync(Path folder) throws IOException {
    if (PrivateFiles.HAVE_MODES) {
      try (FileChannel channel = FileChannel.open(folder)) {
        channel.force(true);
      } catch (IOException e) {
        throw (IOException) new SyncFailedException(reason(e)).initCause(e);
      }
    }
  }

  private static GoshException cannotWrite(IOException e) {
    return new GoshException(Kind.OUTPUT, "cannot write to the data folder: " + reason(e), e);
  }

  static String reason(IOException e) {
    if (Problems.isDiskFull(e)) {
      return Problems.describe(e);
    }
    String reason = e instanceof FileSystemException named ? named.getReason() : e.getMessage();
    return reason != null ? reason : e.getClass().getSimpleName();
  }
}
