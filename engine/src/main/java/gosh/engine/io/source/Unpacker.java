package gosh.engine.io.source;

import gosh.engine.GoshException;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.kernels.parallel.Workers;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Takes a folder, an archive or a compressed stream apart, and hands on each file of data. */
public final class Unpacker {
  /** Ends the name of the file that holds the ids of a matrix's rows. It is handed on first. */
  public static final String IDS_SUFFIX = ".ids.txt";

  private static final int MAX_LAYERS = 4;

  private final ReadOptions options;
  private final Workers workers;
  private final Folder.Catalog catalog;
  private final FileReader dataReader;
  private final List<String> layers = new ArrayList<>();
  private final long[] bytesAtDepth = new long[MAX_LAYERS + 1];
  private int depth;
  private long reported;
  private String compression = "";
  private @Nullable String choice;

  @FunctionalInterface
  public interface FileReader {
    void read(SourceFile input) throws IOException;
  }

  public Unpacker(ReadOptions options, Workers workers, Folder.Catalog catalog, FileReader reader) {
    this.options = options;
    this.workers = workers;
    this.catalog = catalog;
    this.dataReader = reader;
  }

  /** Returns the layers around the latest file, from the outside in. */
  public String compression() {
    return compression;
  }

  /** Returns a notice of which file was preferred to others that hold data too, if one was. */
  public @Nullable String choice() {
    return choice;
  }

  /** Reads the files of a folder or a zip that hold its data. */
  void readAll(Folder folder, FileReader reader) {
    List<String> names = folder.names().stream().sorted().toList();
    List<Folder.Member> members =
        names.size() == 2 && names.getLast().equals(names.getFirst() + IDS_SUFFIX)
            ? names.reversed().stream().map(Folder.Member::plain).toList()
            : catalog.members(folder);
    if (members == null) {
      members = choose(folder.names()).stream().map(HivePaths::member).toList();
    }
    members.forEach(member -> folder.read(member, reader));
  }

  private List<String> choose(List<String> names) {
    List<String> chosen = DataFileNames.choose(names);
    Set<String> read = Set.copyOf(chosen);
    for (String name : names.stream().sorted().toList()) {
      if (choice == null && !read.contains(name) && DataFileNames.isData(name)) {
        choice =
            "read %s and passed over %s; give a file alone to read another"
                .formatted(Problems.quote(chosen.getFirst()), Problems.quote(name));
      }
    }
    return chosen;
  }

  public void read(Path path) {
    try {
      if (Files.isDirectory(path)) {
        readAll(open(path), dataReader);
        return;
      }
      String name = String.valueOf(path.getFileName());
      Path ids = path.toAbsolutePath().resolveSibling(name + IDS_SUFFIX);
      if (name.matches("(?is).*\\.(npy|gosh)") && Files.exists(ids)) {
        readFile(ids, Folder.Member.plain(name + IDS_SUFFIX), dataReader);
      }
      readFile(path, Folder.Member.plain(name), dataReader);
    } catch (IOException e) {
      throw Problems.unreadable(e);
    }
  }

  public void read(InputStream in, String name) {
    try {
      unpack(Folder.Member.plain(name), in, null, dataReader);
    } catch (IOException e) {
      throw Problems.unreadable(e);
    }
  }

  /** Reads what {@code layer} has unpacked, to its end, where a checksum may wait. */
  void readInner(String layer, Folder.Member member, InputStream in, FileReader reader)
      throws IOException {
    if (depth == MAX_LAYERS) {
      throw Problems.tooLarge("archives are nested over the limit of " + MAX_LAYERS + " deep");
    }
    layers.add(layer);
    depth++;
    unpack(member, in, null, reader);
    depth--;
    layers.removeLast();
  }

  /** Hands on a workbook, after counting what it unpacks to against the limit. */
  void readWorkbook(ZipFile zip, Path file, Folder.Member member, FileReader reader)
      throws IOException {
    for (ZipEntry entry : Collections.list(zip.entries())) {
      try (InputStream part = Archives.open(zip, entry)) {
        if (new Metered(part).transferTo(OutputStream.nullOutputStream()) != entry.getSize()) {
          throw new ZipException("wrong size");
        }
      }
    }
    compression = String.join("+", layers);
    try (InputStream in = Files.newInputStream(file)) {
      reader.read(new SourceFile(member, in, file));
    }
  }

  /**
   * Runs a library's parser, which meets damage with any exception, or allocates what a file
   * claims.
   */
  public static <T> T guarded(String format, Callable<T> parser) {
    try {
      return parser.call();
    } catch (GoshException | CancellationException e) {
      throw e;
    } catch (Exception | OutOfMemoryError | StackOverflowError e) {
      throw e.getCause() instanceof GoshException cause ? cause : damaged(format, e);
    }
  }

  public static GoshException damaged(String layer, Throwable cause) {
    return new GoshException(
        GoshException.Kind.BAD_INPUT,
        "the " + layer + " data is truncated or damaged (" + Problems.describe(cause) + ")",
        cause);
  }

  private Folder open(Path root) throws IOException {
    List<String> names;
    try (Stream<Path> files = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
      names =
          files
              .filter(Files::isRegularFile)
              .map(file -> root.relativize(file).toString().replace(File.separatorChar, '/'))
              .toList();
    } catch (UncheckedIOException e) {
      throw Problems.unreadable(new IOException(e.getMessage(), e));
    }
    return new Folder() {
      @Override
      public List<String> names() {
        return names;
      }

      @Override
      public void read(Member member, FileReader reader) {
        try {
          readFile(root.resolve(member.name()), member, reader);
        } catch (GoshException e) {
          throw Problems.in(Problems.printable(member.name()), e);
        }
      }
    };
  }

  private void readFile(Path path, Folder.Member member, FileReader reader) {
    try (InputStream in = Files.newInputStream(path)) {
      unpack(member, in, Files.isRegularFile(path) ? path : null, reader);
    } catch (IOException e) {
      throw Problems.unreadable(e);
    }
  }

  private void unpack(Folder.Member member, InputStream in, @Nullable Path file, FileReader reader)
      throws IOException {
    SourceFile input = new SourceFile(member, new Metered(in), file);
    Compression codec = Compression.of(input);
    if (codec != null) {
      try (InputStream plain = codec.open(input.stream)) {
        readInner(codec.label, member, plain, reader);
      } catch (IOException e) {
        throw damaged(codec.label, e);
      }
    } else if ((input.has(0, "PK\3\4") && !input.isNumpyArchive()) || input.has(0, "PK\5\6")) {
      input.asFile(options.limits.tempDir(), zip -> Archives.readZip(zip, member, this, reader));
    } else {
      if (input.has(257, "ustar\0") || input.has(257, "ustar  \0")) {
        input.asFile(options.limits.tempDir(), tar -> Archives.readTar(tar, this, reader));
      } else {
        compression = String.join("+", layers);
        reader.read(input);
      }
      if (depth > 0) {
        input.stream.transferTo(OutputStream.nullOutputStream());
      }
    }
  }

  /** Enforces the size limit, polls for cancellation, and leaves its source open. */
  private final class Metered extends BlockStream {
    private final InputStream source;
    private final int level = depth;
    private final @Nullable String layer = layers.isEmpty() ? null : layers.getLast();
    private boolean ended;

    Metered(InputStream source) {
      this.source = source;
    }

    @Override
    public int read(byte[] into, int at, int length) {
      workers.checkCancelled();
      try {
        int count = ended ? -1 : source.read(into, at, length);
        ended = count < 0;
        bytesAtDepth[level] += Math.max(count, 0);
        options.limits.check(bytesAtDepth[level]);
        if (bytesAtDepth[level] > reported) {
          reported = bytesAtDepth[level];
          options.limits.onProgress().accept(reported);
        }
        return count;
      } catch (IOException e) {
        throw layer == null ? Problems.unreadable(e) : damaged(layer, e);
      }
    }
  }
}
