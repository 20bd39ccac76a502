package gosh.engine.io.graph;

import static gosh.engine.io.ReadOptions.DIRECTED;
import static gosh.engine.io.ReadOptions.FORMAT;
import static gosh.engine.io.graph.Read.options;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import gosh.engine.GoshException;
import gosh.engine.io.GraphFormat;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.text.ParallelRecords;
import gosh.kernels.parallel.Workers;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

public class ReaderPropertiesTest {
  private static final List<String> LAYERS =
      List.of("none", "gzip", "bzip2", "xz", "zstd", "zip", "tar");
  private static final List<String> SPLINTERS =
      List.of(
          "\"",
          "\n",
          "\r",
          " ",
          "\t",
          ",",
          ";",
          "#",
          "%",
          "*",
          "[",
          "]",
          "{",
          "}",
          "<",
          "&",
          "-",
          ".",
          "0",
          "1e999",
          "99999999999999999999",
          "\0",
          "\377",
          "\302",
          "\\",
          "'",
          ":",
          "\"\"");

  @Property(tries = 12, seed = "1", shrinking = ShrinkingMode.OFF)
  void everyFormatComesBackWhereverItsStreamIsCut(
      @ForAll long seed, @ForAll @IntRange(min = 20, max = 300) int vertices) {
    Random random = new Random(seed);
    for (GraphFormat format : EnumSet.complementOf(EnumSet.of(GraphFormat.ARROW))) {
      SavedGraph saved = new SavedGraph(format, vertices, random);
      byte[] packed = Packed.with(LAYERS.get(random.nextInt(LAYERS.size())), saved.bytes);
      assertSame(
          saved,
          vertices,
          Read.stream(
              inPieces(packed, random),
              "in",
              options().with(ReadOptions.MISSING, "").with(ReadOptions.DIRECTED, false)));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"EDGELIST", "CSV", "MTX", "METIS"})
  void aFileOfManyChunksGivesOneGraphOnAnyNumberOfThreads(GraphFormat format) {
    int vertices = 25_000;
    SavedGraph saved = new SavedGraph(format, vertices, new Random(format.name().hashCode()));
    assertThat(saved.bytes.length).isGreaterThan(2 * ParallelRecords.CHUNK_BYTES);
    Read parallel = Read.bytes(saved.bytes);
    assertSame(saved, vertices, parallel);
    InputStream in = new ByteArrayInputStream(saved.bytes);
    Read alone = Read.of(GraphReader.read(in, "in", ReadOptions.DEFAULTS, new Workers(1)));
    assertThat(alone.equals(parallel)).isTrue();
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "ARROW")
  void aMangledFileEndsInAGraphOrInOneLine(GraphFormat format) {
    Random random = new Random(1);
    fuzz(
        new SavedGraph(format, 9, random).bytes,
        random,
        bytes ->
            Read.bytes(
                bytes,
                options()
                    .with(FORMAT, random.nextBoolean() ? "" : format.name())
                    .with(DIRECTED, random.nextBoolean())));
  }

  /** Feeds a reader damaged copies of a file, which it may only take or refuse in one line. */
  public static void fuzz(byte[] sound, Random random, Consumer<byte[]> reader) {
    int refused = 0;
    for (int i = 0; i < Integer.getInteger("gosh.fuzz.tries", 200); i++) {
      StringBuilder text = new StringBuilder(new String(sound, ISO_8859_1));
      for (int changes = 1 + random.nextInt(3); changes > 0 && !text.isEmpty(); changes--) {
        int at = random.nextInt(1 + random.nextInt(text.length()));
        switch (random.nextInt(8)) {
          case 0 -> text.setLength(at);
          case 1, 2 -> text.delete(at, at + 1 + random.nextInt(8));
          case 3, 4 -> text.setCharAt(random.nextInt(text.length()), (char) random.nextInt(256));
          default -> text.insert(at, SPLINTERS.get(random.nextInt(SPLINTERS.size())));
        }
      }
      try {
        reader.accept(text.toString().getBytes(ISO_8859_1));
      } catch (GoshException e) {
        assertThat(e.getMessage()).startsWith("in").hasLineCount(1).hasSizeLessThan(600);
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError(
            "an unclean failure on " + Problems.printable(text.toString(), 999), e);
      }
    }
    assertThat(refused).isPositive();
  }

  public static InputStream inPieces(byte[] bytes, Random random) {
    return new ByteArrayInputStream(bytes) {
      @Override
      public synchronized int read(byte[] into, int at, int length) {
        return super.read(into, at, Math.min(length, 1 + random.nextInt(1 + random.nextInt(200))));
      }

      @Override
      public synchronized int available() {
        return 0;
      }
    };
  }

  private static void assertSame(SavedGraph saved, int vertices, Read read) {
    assertThat(read.report().format()).isEqualTo(saved.format.toString());
    assertThat(read.ids()).hasSize(vertices);
    assertThat(read.edges().stream().filter(edge -> !saved.arcs.contains(edge))).isEmpty();
    assertThat(read.edges().size()).isEqualTo(saved.arcs.size() / 2);
  }
}
