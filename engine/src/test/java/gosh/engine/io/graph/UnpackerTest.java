package gosh.engine.io.graph;

import static gosh.engine.io.ReadOptions.DIRECTED;
import static gosh.engine.io.graph.Read.options;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.engine.GoshException;
import gosh.engine.io.ReadLimits;
import gosh.engine.io.ReadOptions;
import gosh.kernels.parallel.Workers;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnpackerTest {
  private static final byte[] FIRST = "1 2\n2 3\n".getBytes(UTF_8);
  private static final byte[] SECOND = "3 4\n".getBytes(UTF_8);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "bzip2", "xz", "zstd"})
  void readsJoinedStreamsAndRefusesEveryCutWithinOne(String codec) {
    byte[] first = Packed.with(codec, FIRST);
    byte[] second = Packed.with(codec, SECOND);
    byte[] both = ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
    assertThat(Read.bytes(both).edges()).containsExactly("1>2", "2>3", "3>4");
    assertThat(Read.bytes(both).report().compression()).isEqualTo(codec);
    for (int length = 10; length < both.length; length++) {
      byte[] cut = Arrays.copyOf(both, length);
      if (length != first.length) {
        assertThatThrownBy(() -> Read.bytes(cut), "cut to %d bytes", length)
            .hasMessageContaining("the " + codec + " data is truncated or damaged");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"zip", "tar"})
  void readsThePartsOfAnArchiveAndRefusesACutOne(String kind) {
    byte[] archive =
        Packed.archive(kind, Map.of("g/README", SECOND, "g/part-0", FIRST, "g/part-1", SECOND));
    Read read = Read.bytes(Packed.with("bzip2", archive));
    assertThat(read.edges()).containsExactly("1>2", "2>3", "3>4");
    assertThat(read.report().compression()).isEqualTo("bzip2+" + kind);
    int step = kind.equals("tar") ? 256 : 7;
    for (int length = step;
        length < archive.length - (kind.equals("tar") ? 512 : 0);
        length += step) {
      byte[] cut = Arrays.copyOf(archive, length);
      assertThatThrownBy(() -> Read.bytes(cut), "cut to %d bytes", length)
          .isInstanceOf(GoshException.class);
    }
  }

  @Test
  void testsTheChecksumOfAZipMember() {
    byte[] zip = Packed.with("zip", FIRST);
    int directory = new String(zip, ISO_8859_1).indexOf("PK\1\2");
    zip[directory + 16] ^= 1;
    assertThatThrownBy(() -> Read.bytes(zip)).hasMessageContaining("wrong checksum");
  }

  @Test
  void picksTheEdgesOfAnArchiveOrSaysThatItCannot() {
    assertThat(
            Read.bytes(Packed.archive("zip", Map.of("nodes.csv", FIRST, "edges.csv", SECOND)))
                .edges())
        .containsExactly("3>4");
    assertThatThrownBy(
            () -> Read.bytes(Packed.archive("zip", Map.of("a.txt", FIRST, "b.txt", SECOND))))
        .hasMessageContaining("both 'a.txt' and 'b.txt'");
  }

  @Test
  void tellsWhichFileItPassedOver() {
    byte[] zip = Packed.archive("zip", Map.of("graph.csv", FIRST, "bad_edges.log", SECOND));
    assertThat(Read.bytes(zip).notices()).contains("'bad_edges.log' and passed over 'graph.csv'");
  }

  @Test
  void doesNotTakeATableOfCitationsForDocumentation() {
    byte[] zip = Packed.archive("zip", Map.of("citations.csv", FIRST, "CITATION.cff", SECOND));
    assertThat(Read.bytes(zip).edges()).containsExactly("1>2", "2>3");
  }

  @Test
  void matchesTheColumnsOfPartsByName() {
    Map<String, byte[]> parts =
        Map.of("p1", "wer,wen\n1,2\n".getBytes(UTF_8), "p2", "wen,wer\n3,2\n".getBytes(UTF_8));
    assertThat(
            Read.bytes(
                    Packed.archive("zip", parts),
                    Read.options()
                        .with(ReadOptions.DIRECTED, true)
                        .with(ReadOptions.BIPARTITE, false))
                .edges())
        .containsExactly("1>2", "2>3");
  }

  @Test
  void findsPartsAtAnyDepthAndBehindLinks(@TempDir Path elsewhere) throws IOException {
    Files.write(folder.resolve("part-0"), FIRST);
    Files.write(Files.createDirectories(folder.resolve("a/b/c/d/e/f/g")).resolve("part-1"), SECOND);
    Path link = Files.createSymbolicLink(elsewhere.resolve("latest"), folder);
    assertThat(Read.of(GraphReader.read(link, ReadOptions.DEFAULTS, Read.WORKERS)).edges())
        .containsExactly("1>2", "2>3", "3>4");
  }

  @Test
  void readsAFolderAsSparkWritesIt() throws IOException {
    Files.writeString(folder.resolve("_SUCCESS"), "");
    Files.write(folder.resolve(".part-00000-1f.csv.crc"), new byte[8]);
    Files.writeString(folder.resolve("part-00000-1f.csv"), "dst,src\n");
    Files.write(
        folder.resolve("part-00001-a7.csv.gz"),
        Packed.with("gzip", "dst,src\nb,a\n".getBytes(UTF_8)));
    Files.writeString(folder.resolve("part-00002-c2.csv"), "");
    Files.writeString(folder.resolve("part-00003-c2.csv"), "c,b\n");
    ReadOptions directed = options().with(DIRECTED, true);
    assertThat(Read.of(GraphReader.read(folder, directed, Read.WORKERS)).edges())
        .containsExactly("a>b", "b>c");

    Files.writeString(folder.resolve("part-00004-c2.csv"), "d,c\noops\n");
    assertThatThrownBy(() -> GraphReader.read(folder, directed, Read.WORKERS))
        .hasMessageContaining("part-00004-c2.csv: line 2:");
  }

  @Test
  void namesAMissingFile() {
    Path missing = folder.resolve("missing.csv");
    assertThatThrownBy(() -> GraphReader.read(missing, ReadOptions.DEFAULTS, Read.WORKERS))
        .hasMessage(missing + ": no such file or folder")
        .extracting("kind")
        .isEqualTo(GoshException.Kind.NOT_FOUND);
  }

  @Test
  void countsAndLimitsTheBytesAfterDecompression() {
    byte[] zip = Packed.with("zip", "1 2\n".repeat(250_000).getBytes(UTF_8));
    AtomicLong seen = new AtomicLong();
    Read.bytes(zip, options().within(new ReadLimits(1_000_000, seen::set, folder)));
    assertThat(seen).hasValue(1_000_000);
    assertThatThrownBy(
            () -> Read.bytes(zip, options().within(new ReadLimits(999_999, _ -> {}, folder))))
        .hasMessageContaining("limit of 999999 bytes")
        .extracting("kind")
        .isEqualTo(GoshException.Kind.TOO_LARGE);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void refusesArchivesNestedWithoutEnd() {
    byte[] nested = FIRST;
    for (int depth = 0; depth < 5; depth++) {
      nested = Packed.with("gzip", nested);
    }
    byte[] input = nested;
    assertThatThrownBy(() -> Read.bytes(input)).hasMessageContaining("limit of 4 deep");
  }

  @Test
  void stopsWhenCancelled() {
    InputStream in = new ByteArrayInputStream("1 2\n".repeat(1 << 20).getBytes(UTF_8));
    AtomicLong seen = new AtomicLong();
    Workers workers = new Workers(3, () -> seen.get() > 1 << 20);
    assertThatThrownBy(
            () ->
                GraphReader.read(
                    in,
                    "in",
                    options().within(new ReadLimits(Long.MAX_VALUE, seen::set, null)),
                    workers))
        .isInstanceOf(CancellationException.class);
    assertThat(seen).hasValueLessThan(2 << 20);
  }
}
