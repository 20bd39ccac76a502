package gosh.engine.io.vectors;

import static gosh.engine.io.graph.Read.WORKERS;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.engine.assembly.IdTable;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.graph.Packed;
import gosh.engine.io.graph.ReaderPropertiesTest;
import gosh.engine.io.text.FloatText;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class EmbeddingFilesTest {
  private static final List<String> HARD_IDS =
      List.of("007", "\"q\"", "a,b", "=1+1", "'=1", "日本😀", "#tag", "-7", "NA", "\u00a0");

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void everyFormatComesBackBitForBit(EmbeddingFormat format) throws IOException {
    Random random = new Random(1);
    for (int dimension : new int[] {1, 7, 100, 400}) {
      try (LoadedEmbedding written = vectors(700, dimension, random)) {
        Path file = save(written, format);
        InputStream in = ReaderPropertiesTest.inPieces(Files.readAllBytes(file), random);
        try (LoadedEmbedding read = read(in, format)) {
          assertThat(read.matrix().segment().mismatch(written.matrix().segment())).isEqualTo(-1);
          assertThat(format.hasIds() ? ids(read) : Files.readAllLines(Path.of(file + ".ids.txt")))
              .isEqualTo(ids(written));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void anEarlierFileSurvivesVectorsThatAreNotFinite(EmbeddingFormat format) throws IOException {
    Path file = Files.writeString(folder.resolve("out" + format.extension()), "earlier");
    try (LoadedEmbedding vectors = vectors(5000, 2, new Random(1))) {
      for (float[] row : new float[][] {{Float.NaN, 0}, {0, Float.NEGATIVE_INFINITY}}) {
        vectors.matrix().write(4999, row);
        assertThatThrownBy(() -> save(vectors, format)).hasMessageContaining("NaN or infinity");
      }
    }
    assertThat(file).hasContent("earlier");
    assertThat(folder.toFile().list()).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource
  void aMangledFileEndsInVectorsOrInOneLine(EmbeddingFormat format) throws IOException {
    Random random = new Random(1);
    try (LoadedEmbedding vectors = vectors(4, 3, random)) {
      ReaderPropertiesTest.fuzz(
          Files.readAllBytes(save(vectors, format)),
          random,
          bytes -> read(new ByteArrayInputStream(bytes), format).close());
    }
  }

  @Test
  void checksThePathAndTheIdsBeforeAnyWork() {
    assertThatThrownBy(() -> EmbeddingWriter.to(folder.resolve("out.xlsx")))
        .hasMessageContainingAll(".bin", ".parquet", "'out.xlsx'");
    assertThatThrownBy(() -> EmbeddingWriter.to(folder.resolve("missing/out.bin")))
        .hasMessageContainingAll("missing", "no such file or folder");
    try (IdTable table = new IdTable(Space.unlimited())) {
      table.intern("Zoë K");
      try (VertexIds ids = table.toIds()) {
        assertThatThrownBy(() -> EmbeddingWriter.to(folder.resolve("out.bin")).checkIds(ids))
            .hasMessageContainingAll("'Zoë K'", ".npz .csv .tsv .parquet");
      }
    }
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a 1 2.5\nb -3e0 4\n",
        "2 2\r\na 1 2.5 \r\nb -3 4 \r\n",
        ",0,1\na,1,2.5\nb,-3,4\n",
        ",id,x,y\n0,a,1,2.5\n1,b,-3,4\n",
        ",symbol,0,1\n0,a,1,2.5\n1,b,-3,4\n",
        "\uFEFFNode;0;1\na;1;2,5\nb;-3;4\n",
        "a\t1\t2.5\nb\t-3\t4"
      })
  void importsTheTextOfOtherTools(String text) {
    InputStream in = new ByteArrayInputStream(Packed.with("gzip", text.getBytes(UTF_8)));
    try (LoadedEmbedding read = read(in, EmbeddingFormat.WORD2VEC_TEXT)) {
      assertThat(ids(read)).containsExactly("a", "b");
      assertThat(List.of(read.matrix().get(0, 1), read.matrix().get(1, 0)))
          .containsExactly(2.5f, -3f);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          3 2~a 1 2~b 3 4~      | promises 3 vectors, but the file holds 2
          a 1 2~b 3~            | line 2: expected an id and 2 values, but found 1
          a 1 2~a 3 4~          | line 2: the id 'a' has two vectors
          a 1 2~b nan 4~        | line 2: value 1 of 'b' is not a finite number
          9999999999 2~a xxxxxxxx | ends within row 2 of 9999999999
          1 5000~a xxxx         | 1 to 1024 values
          x0,x1~0.5,2~1,3~      | expected an id at the start of each row, but found '0.5'
          """)
  void refusesImportsWithTheCauseAndThePlace(String lines, String message) {
    InputStream in = new ByteArrayInputStream(lines.replace('~', '\n').getBytes(UTF_8));
    assertThatThrownBy(() -> read(in, EmbeddingFormat.WORD2VEC_TEXT)).hasMessageContaining(message);
  }

  @Test
  void refusesToGuessTheCodePageOfAnImport() {
    InputStream in = new ByteArrayInputStream("Zoë 1 2\n".getBytes(ISO_8859_1));
    assertThatThrownBy(() -> read(in, EmbeddingFormat.WORD2VEC_TEXT))
        .hasMessageContaining("save the file as UTF-8");
  }

  @Test
  void floatsAsTextAreExactAndShort() {
    byte[] text = new byte[FloatText.MAX_BYTES];
    Random random = new Random(1);
    for (int i = 0; i < 300_000; i++) {
      // Every exponent, each with the fractions at its two ends too.
      int fraction = i % 7 == 0 ? 0 : i % 7 == 1 ? 0x7FFFFF : random.nextInt(1 << 23);
      float value = Float.intBitsToFloat(i << 31 | (i % 255) << 23 | fraction);
      String written = new String(text, 0, FloatText.write(value, text, 0), ISO_8859_1);
      if (Float.parseFloat(written) != value || (float) Double.parseDouble(written) != value) {
        throw new AssertionError(value + " was written as " + written);
      }
    }
    assertThat(new String(text, 0, FloatText.write(-0.1f, text, 0), ISO_8859_1)).isEqualTo("-0.1");
  }

  private static LoadedEmbedding vectors(int rows, int dimension, Random random) {
    Matrix matrix = Matrix.allocate(rows, dimension, Space.unlimited());
    float[] values = new float[dimension];
    try (IdTable table = new IdTable(Space.unlimited())) {
      for (int row = 0; row < rows; row++) {
        table.intern(
            dimension != 7 && row < HARD_IDS.size() ? HARD_IDS.get(row) : "" + (9000 - row));
        for (int i = 0; i < dimension; i++) {
          values[i] = (float) (random.nextGaussian() * Math.pow(10, random.nextInt(-8, 8)));
        }
        matrix.write(row, values);
      }
      return new LoadedEmbedding(matrix, table.toIds(), "");
    }
  }

  private Path save(LoadedEmbedding vectors, EmbeddingFormat format) {
    Path file = folder.resolve("out" + format.extension());
    EmbeddingWriter.to(file).write(vectors.matrix(), vectors.ids(), WORKERS);
    return file;
  }

  private static LoadedEmbedding read(InputStream in, EmbeddingFormat format) {
    String name = format == EmbeddingFormat.GOSH ? "in.gosh" : "in";
    return EmbeddingReader.read(in, name, ReadOptions.DEFAULTS, WORKERS);
  }

  private static List<String> ids(LoadedEmbedding vectors) {
    return IntStream.range(0, vectors.ids().size()).mapToObj(vectors.ids()::id).toList();
  }
}
