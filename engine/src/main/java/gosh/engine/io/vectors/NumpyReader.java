package gosh.engine.io.vectors;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.ids.VertexIds;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.source.Archives;
import gosh.engine.io.source.SourceFile;
import gosh.engine.io.source.Unpacker;
import gosh.kernels.parallel.Workers;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Reads one of NumPy's arrays from a stream. It never unpickles. */
final class NumpyReader {

  private static final int MAX_HEADER_BYTES = 1 << 16;
  private static final Pattern TYPE = Pattern.compile("'descr': '[<|]([fiuUS])(\\d{1,5})'");
  private static final Pattern SHAPE =
      Pattern.compile("'shape': \\((\\d{1,18})L?,(?: (\\d{1,18})L?)?\\)");

  private final InputStream in;
  private final String header;
  private final char kind;
  private final int itemBytes;
  private final long rows;

  /** The second dimension, or -1 if there is none. */
  private final long columns;

  private NumpyReader(InputStream in) throws IOException {
    this.in = in;
    ByteBuffer start =
        EmbeddingReader.readExactly(in, SourceFile.NUMPY_MAGIC.length() + 2, "an array's header");
    ByteBuffer size =
        EmbeddingReader.readExactly(
            in, start.get(SourceFile.NUMPY_MAGIC.length()) == 1 ? 2 : 4, "an array's header");
    int length = size.remaining() == 2 ? size.getChar() : size.getInt();
    header = new String(in.readNBytes(Math.clamp(length, 0, MAX_HEADER_BYTES)), ISO_8859_1).strip();
    Matcher type = TYPE.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    if (!type.find() || !shape.find()) {
      throw unsupported();
    }
    kind = type.group(1).charAt(0);
    itemBytes = Integer.parseInt(type.group(2)) * (kind == 'U' ? 4 : 1);
    rows = Long.parseLong(shape.group(1));
    columns = shape.group(2) == null ? -1 : Long.parseLong(shape.group(2));
  }

  /** Reads an archive of one array of two dimensions, and perhaps one of ids. */
  static void readArchive(Path file, VectorRows rows, ReadOptions options, Workers workers) {
    try (ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1)) {
      List<ZipEntry> entries = new ArrayList<>(zip.stream().toList());
      List<String> names = entries.stream().map(ZipEntry::getName).toList();
      if (names.containsAll(List.of("ids.npy", "vectors.npy"))) {
        entries = List.of(zip.getEntry("vectors.npy"), zip.getEntry("ids.npy"));
      } else if (entries.size() > 2 || entries.isEmpty()) {
        throw Problems.expected("the arrays ids and vectors", names.toString());
      } else if (new NumpyReader(zip.getInputStream(entries.getFirst())).columns < 0) {
        entries = entries.reversed();
      }
      NumpyReader ids =
          entries.size() == 1
              ? null
              : new NumpyReader(new BufferedInputStream(Archives.open(zip, entries.getLast())));
      new Unpacker(options, workers, _ -> null, input -> readMatrix(input.stream, ids, rows))
          .read(Archives.open(zip, entries.getFirst()), "");
    } catch (IOException e) {
      throw Unpacker.damaged("zip", e);
    }
  }

  static void readMatrix(InputStream in, @Nullable NumpyReader ids, VectorRows rows)
      throws IOException {
    NumpyReader matrix = new NumpyReader(in);
    boolean floats = matrix.kind == 'f' && List.of(2, 4, 8).contains(matrix.itemBytes);
    if (!floats || matrix.columns < 0 || matrix.header.contains("'fortran_order': True")) {
      throw matrix.unsupported();
    } else if (ids != null && (ids.rows != matrix.rows || ids.columns >= 0)) {
      throw Problems.bad("there are %d vectors, but %d ids".formatted(matrix.rows, ids.rows));
    }
    float[] values = new float[rows.checkDimension(matrix.columns)];
    for (long row = 0; row < matrix.rows; row++) {
      ByteBuffer bytes =
          EmbeddingReader.readExactly(in, values.length * matrix.itemBytes, "row " + (row + 1));
      for (int i = 0; i < values.length; i++) {
        values[i] =
            switch (matrix.itemBytes) {
              case 2 -> Float.float16ToFloat(bytes.getShort());
              case 4 -> bytes.getFloat();
              default -> (float) bytes.getDouble();
            };
      }
      rows.add(ids == null ? rows.nextId() : ids.nextId(), values, 0, values.length);
    }
    if (in.read() >= 0 || (ids != null && ids.in.read() >= 0)) {
      throw Problems.bad("an array goes on after the " + matrix.rows + " rows that it promises");
    }
  }

  private String nextId() throws IOException {
    if (itemBytes > 4 * VertexIds.MAX_ID_BYTES) {
      throw Problems.tooLarge("the ids are over the limit of " + VertexIds.MAX_ID_BYTES + " bytes");
    }
    ByteBuffer item = EmbeddingReader.readExactly(in, itemBytes, "the ids");
    if (kind == 'U' || kind == 'S') {
      String padded = (kind == 'U' ? UTF_32LE : UTF_8).decode(item).toString();
      int end = padded.length();
      while (end > 0 && padded.charAt(end - 1) == 0) {
        end--;
      }
      return padded.substring(0, end);
    }
    return switch (kind + "" + itemBytes) {
      case "i8" -> Long.toString(item.getLong());
      case "u8" -> Long.toUnsignedString(item.getLong());
      case "i4" -> Integer.toString(item.getInt());
      case "u4" -> Integer.toUnsignedString(item.getInt());
      default -> throw unsupported();
    };
  }

  private RuntimeException unsupported() {
    return Problems.expected(
        "a matrix of floats in C order, with ids of integers or of dtype str", header);
  }
}
