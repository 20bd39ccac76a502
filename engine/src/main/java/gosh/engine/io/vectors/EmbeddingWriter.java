package gosh.engine.io.vectors;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.ByteSizes;
import gosh.engine.GoshException;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Problems;
import gosh.engine.io.SafeText;
import gosh.engine.io.source.PendingFile;
import gosh.engine.io.source.Unpacker;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes vectors with their ids. Row {@code v} of a matrix belongs to vertex {@code v}. */
public final class EmbeddingWriter {
  private final Path path;
  private final EmbeddingFormat format;

  private EmbeddingWriter(Path path, EmbeddingFormat format) {
    this.path = path;
    this.format = format;
  }

  /** Checks that the extension names a format and that the file can be created. */
  public static EmbeddingWriter to(Path path) {
    var writer = new EmbeddingWriter(path, EmbeddingFormat.of(String.valueOf(path.getFileName())));
    try {
      new PendingFile(path).close();
    } catch (IOException e) {
      throw writer.failure(e);
    }
    return writer;
  }

  /** Returns the files that it writes. */
  public List<Path> files() {
    return format.hasIds() ? List.of(path) : List.of(path, idsPath());
  }

  /** Returns whether one of those starts as this writer's do, and so is no table of edges. */
  public boolean couldHaveWritten(Path file) throws IOException {
    if (format == EmbeddingFormat.PARQUET) {
      return ParquetVectors.isOwn(file);
    }
    try (InputStream in = Files.newInputStream(file)) {
      String start = new String(in.readNBytes(VertexIds.MAX_ID_BYTES + (1 << 15)), ISO_8859_1);
      Matcher head = Pattern.compile("\\d+ (\\d{1,4})\n([^\n]*)").matcher(start);
      return switch (format) {
        case CSV, TSV -> start.startsWith("id,x0") || start.startsWith("id\tx0");
        case WORD2VEC_BINARY -> head.lookingAt();
        case WORD2VEC_TEXT ->
            head.lookingAt()
                && head.group(2).contains(".")
                && head.group(2).split(" ", -1).length == Integer.parseInt(head.group(1)) + 1;
        default -> file.equals(path) || Files.exists(path);
      };
    }
  }

  /** Checks that the format can hold every id, so that no training goes to waste. */
  public EmbeddingWriter checkIds(VertexIds ids) {
    checkIds(format, ids);
    return this;
  }

  /**
   * Checks that the disk has room for so many vectors, which in any format take about as much as
   * their floats, or more.
   */
  public void checkRoom(int rows, int dimension) {
    long bytes = (long) rows * dimension * Float.BYTES;
    Path folder = path.toAbsolutePath().resolveSibling(".");
    long free = folder.toFile().getUsableSpace();
    // Some file systems do not tell their size.
    if (free < bytes && folder.toFile().getTotalSpace() > 0) {
      throw new GoshException(
          GoshException.Kind.OUTPUT,
          "the disk is full: %s needs at least %s, and its folder has %s free"
              .formatted(path, ByteSizes.format(bytes), ByteSizes.format(free)));
    }
  }

  /** Returns what the user should know about how these ids are written, a line each. */
  public List<String> notices(VertexIds ids) {
    if (!format.hasIds()) {
      return List.of("the ids are in " + idsPath() + ", a line for each row");
    }
    boolean cells = format == EmbeddingFormat.CSV || format == EmbeddingFormat.TSV;
    for (int vertex = 0; cells && !ids.allIntegers() && vertex < ids.size(); vertex++) {
      if (SafeText.isGuardedInFiles(ids.id(vertex))) {
        return List.of(
            "ids that a spreadsheet or a terminal would run, such as %s, have an apostrophe in front"
                .formatted(Problems.quote(ids.id(vertex))));
      }
    }
    return List.of();
  }

  /** Writes the file aside and renames it, so that an earlier one survives any failure. */
  public void write(Matrix matrix, VertexIds ids, Workers workers) {
    try (PendingFile file = new PendingFile(path)) {
      writeRows(format, matrix, ids, file.out, workers);
      if (!format.hasIds()) {
        writeIds(ids);
      }
      file.commit();
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Writes to a stream, and leaves it open. The format must have a place for ids. */
  public static void write(
      EmbeddingFormat format, Matrix matrix, VertexIds ids, OutputStream out, Workers workers)
      throws IOException {
    if (!format.hasIds()) {
      throw new GoshException(
          GoshException.Kind.BAD_OPTION,
          format.extension() + " needs a second file for the ids; .npz holds both");
    }
    writeRows(format, matrix, ids, out, workers);
  }

  private static void writeRows(
      EmbeddingFormat format, Matrix matrix, VertexIds ids, OutputStream out, Workers workers)
      throws IOException {
    if (matrix.rows() != ids.size()) {
      throw new IllegalArgumentException(matrix.rows() + " rows have " + ids.size() + " ids");
    }
    checkIds(format, ids);
    switch (format) {
      case WORD2VEC_BINARY -> word2vec(matrix, ids, RowWriter.BINARY, out).write(out, workers);
      case WORD2VEC_TEXT -> word2vec(matrix, ids, (byte) ' ', out).write(out, workers);
      case CSV -> table(matrix, ids, ',', out).write(out, workers);
      case TSV -> table(matrix, ids, '\t', out).write(out, workers);
      case NPY -> NumpyWriter.writeMatrix(matrix, out, workers);
      case NPZ -> NumpyWriter.writeArchive(matrix, ids, out, workers);
      case PARQUET -> ParquetVectors.write(matrix, ids, out, workers);
      case GOSH -> {
        ByteBuffer header = ByteBuffer.allocate(2 * Integer.BYTES).order(LITTLE_ENDIAN);
        out.write(header.putInt(matrix.rows()).putInt(matrix.dimension()).array());
        RowWriter.raw(matrix).write(out, workers);
      }
    }
  }

  /** Writes the header, and returns the writer of the rows. */
  private static RowWriter word2vec(Matrix matrix, VertexIds ids, byte separator, OutputStream out)
      throws IOException {
    out.write((matrix.rows() + " " + matrix.dimension() + "\n").getBytes(UTF_8));
    RowWriter.Label label =
        (row, into, at) -> {
          int end = ids.copyId(row, into, at);
          into[end] = ' ';
          return separator == RowWriter.BINARY ? end + 1 : end;
        };
    return new RowWriter(matrix, label, separator, true);
  }

  /** Writes the header, and returns the writer of the rows. */
  private static RowWriter table(Matrix matrix, VertexIds ids, char separator, OutputStream out)
      throws IOException {
    StringBuilder header = new StringBuilder("id");
    for (int column = 0; column < matrix.dimension(); column++) {
      header.append(separator).append('x').append(column);
    }
    out.write(header.append('\n').toString().getBytes(UTF_8));
    RowWriter.Label label =
        (row, into, at) -> {
          byte[] cell = SafeText.cell(ids.id(row), separator).getBytes(UTF_8);
          System.arraycopy(cell, 0, into, at, cell.length);
          return at + cell.length;
        };
    return new RowWriter(matrix, label, (byte) separator, true);
  }

  private void writeIds(VertexIds ids) throws IOException {
    try (PendingFile file = new PendingFile(idsPath())) {
      OutputStream out = new BufferedOutputStream(file.out);
      for (int vertex = 0; vertex < ids.size(); vertex++) {
        out.write((ids.id(vertex) + "\n").getBytes(UTF_8));
      }
      out.flush();
      file.commit();
    }
  }

  private Path idsPath() {
    return path.resolveSibling(path.getFileName() + Unpacker.IDS_SUFFIX);
  }

  private static void checkIds(EmbeddingFormat format, VertexIds ids) {
    int vertex = firstMisfit(format, ids);
    if (vertex < 0) {
      return;
    }
    List<String> others = new ArrayList<>();
    for (EmbeddingFormat other : EmbeddingFormat.values()) {
      if (other.hasIds() && firstMisfit(other, ids) < 0) {
        others.add(other.extension());
      }
    }
    throw new GoshException(
        GoshException.Kind.BAD_OPTION,
        "a %s file cannot hold the id %s, with its space or control character; use one of %s"
            .formatted(
                format.extension(), Problems.quote(ids.id(vertex)), String.join(" ", others)));
  }

  private static int firstMisfit(EmbeddingFormat format, VertexIds ids) {
    byte[] id = new byte[VertexIds.MAX_ID_BYTES];
    for (int vertex = 0; vertex < ids.size() && !ids.allIntegers(); vertex++) {
      for (int i = 0, end = ids.copyId(vertex, id, 0); i < end; i++) {
        if (!format.allows(id[i])) {
          return vertex;
        }
      }
    }
    return -1;
  }

  private GoshException failure(IOException e) {
    return Problems.cannot("write " + path, e);
  }
}
