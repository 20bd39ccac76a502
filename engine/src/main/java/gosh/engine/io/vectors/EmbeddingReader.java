package gosh.engine.io.vectors;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.GoshException;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.source.SourceFile;
import gosh.engine.io.source.Unpacker;
import gosh.engine.io.table.Delimiters;
import gosh.engine.io.table.TableFiles;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.TextInput;
import gosh.kernels.parallel.Workers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads vectors made elsewhere: all that {@link EmbeddingWriter} writes, and GloVe's text. Rows
 * that come without ids take those in the file beside them, or else are numbered from 0.
 */
public final class EmbeddingReader {
  private static final Pattern WORD2VEC_HEADER = Pattern.compile("(\\d{1,18}) (\\d{1,18}) ?\n");
  private static final Pattern TEXT_ROW = Pattern.compile("[^ \n]* [-+.\\deEnNaAiIfF \t\r]+(\n|$)");
  private static final int PEEK_BYTES = VertexIds.MAX_ID_BYTES + 256;

  private EmbeddingReader() {}

  /**
   * Reads a stream, which may be compressed, and leaves it open. The caller closes the result.
   *
   * @param name what errors call the stream; only the original tool's format needs its extension
   * @param options of which the limit, the listener, the temporary folder and the encoding apply
   */
  public static LoadedEmbedding read(
      InputStream in, String name, ReadOptions options, Workers workers) {
    try (EmbeddingRows rows = new EmbeddingRows(workers.space())) {
      // An id may be any word.
      ReadOptions literal = options.with(ReadOptions.MISSING, "");
      TableFiles tables =
          new TableFiles(literal, new Notices(), workers, new TableVectors(rows, id -> id)::add);
      tables.unpacker(input -> readFile(input, literal, tables, rows, workers)).read(in, name);
      return rows.finish();
    } catch (GoshException e) {
      throw name.isEmpty() ? e : Problems.in(Problems.printable(name), e);
    }
  }

  /** Returns whether a file is a matrix, or the ids of one, and so no table. */
  public static boolean isMatrix(SourceFile input) {
    return input.isNumpyArchive()
        || input.isNumpyArray()
        || Stream.of(".bin", ".vec", ".emb", ".gosh", Unpacker.IDS_SUFFIX).anyMatch(input::isNamed);
  }

  /**
   * Adds the rows of one file that has been unpacked, or hands it to {@code tables} if it is one.
   */
  public static void readFile(
      SourceFile input, ReadOptions options, TableFiles tables, VectorRows rows, Workers workers)
      throws IOException {
    if (input.isNamed(".npy" + Unpacker.IDS_SUFFIX)
        || input.isNamed(".gosh" + Unpacker.IDS_SUFFIX)) {
      rows.listIds(input.stream);
    } else if (TableFiles.binaryFormat(input) != null) {
      tables.read(input);
    } else if (input.isNumpyArchive()) {
      input.asFile(
          options.limits.tempDir(), file -> NumpyReader.readArchive(file, rows, options, workers));
    } else if (input.isNumpyArray()) {
      NumpyReader.readMatrix(input.stream, null, rows);
    } else if (input.isNamed(".gosh")) {
      ByteBuffer header = readExactly(input.stream, 2 * Integer.BYTES, "its header");
      readBinary(input.stream, header.getInt(), header.getInt(), false, rows);
    } else {
      input.stream.mark(PEEK_BYTES);
      String start = new String(input.stream.readNBytes(PEEK_BYTES), ISO_8859_1);
      input.stream.reset();
      Matcher header = WORD2VEC_HEADER.matcher(start);
      if (header.lookingAt() && isBinary(start.substring(header.end()), header.group(2), input)) {
        input.stream.skipNBytes(header.end());
        long count = Long.parseLong(header.group(1));
        readBinary(input.stream, count, Long.parseLong(header.group(2)), true, rows);
      } else {
        TextInput text = tables.decode(input);
        if (Delimiters.detect(text, text.start()) == Fields.WHITESPACE) {
          TextVectors.read(text, rows, workers);
        } else {
          tables.read(text, input);
        }
      }
    }
  }

  /** The bytes of a first float can spell a short line of text, but hardly a whole row. */
  private static boolean isBinary(String body, String dimension, SourceFile input) {
    Matcher row = TEXT_ROW.matcher(body);
    if (!row.lookingAt()) {
      return !body.isBlank();
    }
    long fields = row.group().strip().chars().filter(c -> c == ' ').count();
    boolean whole = fields == Long.parseLong(dimension) || row.end() > 32;
    return !whole || (input.isNamed(".bin") && fields == 1);
  }

  private static void readBinary(
      InputStream in, long count, long claimedDimension, boolean hasIds, VectorRows rows)
      throws IOException {
    int dimension = rows.checkDimension(claimedDimension);
    float[] values = new float[dimension];
    byte[] scratch = new byte[VertexIds.MAX_ID_BYTES];
    for (long row = 1; row <= count; row++) {
      String id = hasIds ? readId(in, scratch, row) : rows.nextId();
      readExactly(in, dimension * Float.BYTES, "row " + row + " of " + count)
          .asFloatBuffer()
          .get(values);
      rows.add(id, values, 0, dimension);
    }
    if (!new String(in.readNBytes(8), ISO_8859_1).isBlank()) {
      throw Problems.bad("the file goes on after the " + count + " rows that its header promises");
    }
  }

  private static String readId(InputStream in, byte[] id, long row) throws IOException {
    int length = 0;
    for (int b = in.read(); b != ' ' && b >= 0; b = in.read()) {
      if (length == id.length) {
        throw Problems.tooLarge(
            "the id of row " + row + " is over the limit of " + length + " bytes");
      } else if (b != '\n' || length > 0) {
        id[length++] = (byte) b;
      }
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(id, 0, length)).toString();
    } catch (CharacterCodingException e) {
      throw Problems.bad("the id of row " + row + " is not UTF-8 text");
    }
  }

  static ByteBuffer readExactly(InputStream in, int length, String what) throws IOException {
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw Problems.bad("the file ends within " + what);
    }
    return ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN);
  }
}
