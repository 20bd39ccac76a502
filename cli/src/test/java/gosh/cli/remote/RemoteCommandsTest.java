package gosh.cli.remote;

import static gosh.cli.CommandRun.gosh;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Descriptors.Descriptor;
import gosh.cli.CommandRun;
import gosh.cli.LoopbackServer;
import gosh.client.GoshClient;
import gosh.v1.EpochUnit;
import gosh.v1.ReadOptions;
import gosh.v1.TrainingOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class RemoteCommandsTest {
  @TempDir static Path home;
  private static LoopbackServer server;

  @BeforeAll
  static void start() throws Exception {
    server = new LoopbackServer(home);
    file("token", "# the writer\n" + LoopbackServer.WRITER + "\n");
    ok("import", "points", file("points.csv", "id,x,y\n007,1,0\nZoë K,1,1\nfar,4,4\n"));
    ok("upload", "miserables", "../examples/les-miserables.csv");
    ok("train", "miserables", "--dimension=8", "--epochs=100");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void everyFlagHasItsFieldInTheContract() {
    assertThat(gosh.engine.train.TrainingOptions.ALL)
        .map(option -> option.name())
        .containsExactlyInAnyOrderElementsOf(fieldNames(TrainingOptions.getDescriptor()));
    assertThat(gosh.engine.io.ReadOptions.ALL)
        .map(option -> option.name())
        .containsExactlyInAnyOrderElementsOf(fieldNames(ReadOptions.getDescriptor()));
  }

  private static List<String> fieldNames(Descriptor message) {
    return message.getFields().stream().map(field -> field.getName()).toList();
  }

  @Test
  void readingAndTrainingFlagsReachTheServer() throws IOException {
    String edges = file("flags.csv", "source,target,weight\na,b,2\nb,a,3\n");
    assertThat(ok("upload", "flags", edges, "--directed", "--no-weighted"))
        .isEqualTo("graphs/flags\t2 vertices, 2 edges, directed\n");
    ok("train", "flags", "--name=f", "--epochs=3", "--epoch-unit=edges", "--device-memory=2M");
    try (GoshClient client = server.connect(LoopbackServer.READER)) {
      TrainingOptions options = client.embedding("f").description().getOptions();
      assertThat(options.getEpochs()).isEqualTo(3);
      assertThat(options.getEpochUnit()).isEqualTo(EpochUnit.EPOCH_UNIT_EDGES);
      assertThat(options.getDeviceMemoryBytes()).isEqualTo(2 << 20);
    }
  }

  @Test
  void similarPrintsQueryIdAndScore() {
    assertThat(ok("similar", "points", "007", "--metric=euclidean", "--exact"))
        .isEqualTo("007\tZoë K\t1.0\n007\tfar\t5.0\n");
    assertThat(ok("similar", "points", "007", "--metric=dot", "--exclude=far", "--json"))
        .isEqualTo(
            "{\"query\": \"007\", \"results\": [{\"id\": \"Zo\\u00EB K\", \"score\": 1.0}]}\n");
  }

  @Test
  void aFileOfQueriesMayPassTheServersBatchLimit() throws IOException {
    int count = LoopbackServer.BATCH_LIMIT + 1;
    Path ids = Files.writeString(home.resolve("ids"), "Valjean\r\n".repeat(count), UTF_16);
    assertThat(ok("recommend", "miserables", "-k2", "--from=" + ids).lines()).hasSize(2 * count);
    String pairs = file("pairs", "Valjean, Javert\n\n".repeat(count));
    assertThat(ok("score", "miserables", "--from=" + pairs, "--scorer=hadamard").lines())
        .hasSize(count)
        .allMatch(line -> line.startsWith("Valjean\tJavert\t"));
  }

  @Test
  void pairsMayComeFromASpreadsheet() throws IOException {
    String pairs = file("sheet", "\"007\";\"Zoë K\";\n;;\nZoë K;far\nfar ; 007\n");
    assertThat(ok("score", "points", "--from=" + pairs).replaceAll("\t[^\t\n]*\n", "|"))
        .isEqualTo("007\tZoë K|Zoë K\tfar|far\t007|");
  }

  @Test
  void anExtensionIsListedExportedAndDeleted() throws IOException {
    String additions = file("new.csv", "source,target,weight\nNewcomer,Valjean,1\n");
    assertThat(ok("extend", "miserables", additions, "--name=larger")).contains("78 vectors");
    assertThat(ok("list")).contains("graphs/miserables\t77 vertices", "embeddings/larger\t");
    ok("export", "larger", "-o", home.resolve("larger.txt").toString());
    assertThat(Files.readAllLines(home.resolve("larger.txt"))).startsWith("78 8").hasSize(79);
    assertThat(ok("delete", "larger")).isEqualTo("deleted embeddings/larger\n");
    assertThat(ok("list", "embeddings")).doesNotContain("larger", "graphs/miserables\t");
  }

  @Test
  void aDetachedJobCanBeCancelled() {
    String job =
        ok("train", "miserables", "--name=endless", "--epochs=1000000", "--detach").strip();
    assertThat(ok("cancel", job)).contains("to stop");
    ok("train", "miserables", "--name=next", "--epochs=1");
    assertThat(ok("list", "jobs")).contains(job + "\tembed embeddings/endless, cancelled");
    assertThat(ok("cancel", job)).contains("had already ended");
  }

  @Test
  void aMistakeIsOneLineThatNamesIt() throws IOException {
    assertRefused("nobody", "similar", "points", "nobody");
    assertRefused("two ids", "score", "points", "007");
    assertRefused("line 2", "score", "points", "--from=" + file("bad", "a b\nc\n"));
    assertRefused("1024", "train", "miserables", "--dimension=0");
    assertRefused("absent.csv does not exist", "upload", "g", "absent.csv");
    assertRefused("graphs/miserables or embeddings/miserables", "delete", "miserables");
    CommandRun tokenless =
        gosh("list", "--server=" + server.address(), "--tls-ca=" + server.certificate);
    assertThat(tokenless.err()).contains("GOSH_TOKEN");
    assertThat(gosh("list", "--server=nonsense").err()).contains("HOST:PORT");
  }

  private static String file(String name, String text) throws IOException {
    return Files.writeString(home.resolve(name), text).toString();
  }

  private static void assertRefused(String cause, String... args) {
    CommandRun run = runAsWriter(args);
    assertThat(run.status()).isNotZero();
    assertThat(run.err()).contains(cause).hasLineCount(1);
  }

  private static String ok(String... args) {
    CommandRun run = runAsWriter(args);
    assertThat(run.status()).as(run.err()).isZero();
    return run.out();
  }

  private static CommandRun runAsWriter(String... args) {
    List<String> all = new ArrayList<>(List.of(args));
    all.add("--server=" + server.address());
    all.add("--tls-ca=" + server.certificate);
    all.add("--token-file=" + home.resolve("token"));
    return gosh(all.toArray());
  }

  @Test
  void printedIdsStayTextAndAreReadBack() throws IOException {
    ok(
        "import",
        "odd",
        file("odd.csv", "id,x,y\n\"a\tb\",1,0\n\"x\n=2+2\",1,1\n@x,0,1\n\033[2J,-1,0\n"));
    List<String> ids =
        ok("similar", "odd", "a\tb").lines().map(line -> line.split("\t", -1)[1]).toList();
    assertThat(ids).containsExactly("'x\\n=2+2", "'@x", "'\\u001b[2J");
    assertThat(
            ok("similar", "odd", "-k1", "--from", file("odd.txt", String.join("\n", ids)))
                .lines()
                .map(line -> line.split("\t", -1)[0]))
        .containsExactlyElementsOf(ids);
  }

  @Test
  void anEditedEmbeddingIsOnlyReplacedWithTheFlag() {
    ok("train", "miserables", "--name=edited", "--dimension=8", "--epochs=1");
    ok("remove", "edited", "Valjean");
    assertThat(runAsWriter("train", "miserables", "--name=edited").lastError())
        .endsWith("with --replace");
    assertThat(ok("train", "miserables", "--name=edited", "--epochs=1", "--replace"))
        .contains("77 vectors");
  }

  @Test
  void aMatrixIsImportedWithTheIdsBesideIt() throws IOException {
    Path matrix = home.resolve("v.npy");
    CommandRun.gosh("embed", "../examples/les-miserables.csv", "-o", matrix, "--epochs=1");
    ok("import", "matrix", matrix.toString());
    assertThat(ok("similar", "matrix", "Valjean", "-k1")).startsWith("Valjean");
    Files.writeString(home.resolve("v.npy.ids.txt"), "only\n");
    assertThat(runAsWriter("import", "matrix", matrix.toString()).lastError())
        .contains("more vectors than the 1 ids");
  }
}
