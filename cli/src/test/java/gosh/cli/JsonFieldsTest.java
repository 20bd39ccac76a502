package gosh.cli;

import static gosh.cli.CommandRun.gosh;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The fields of {@code --json} are released, and the manual's table is their record. */
@Timeout(120)
class JsonFieldsTest {
  private static final String EXAMPLE = "../examples/les-miserables.csv";

  @TempDir Path folder;

  private List<String> connection = List.of();

  @Test
  void localCommandsPrintTheFieldsInTheManual() throws IOException {
    Path labels =
        Files.writeString(
            folder.resolve("labels.txt"), "Valjean a\nJavert a\nMarius b\nCosette b\n");

    assertFields("`embed`", "embed", EXAMPLE, "-o", folder.resolve("o.bin"), "--epochs=1");
    Path features = Files.writeString(folder.resolve("features.txt"), "left:Myriel bishop\n");
    assertFields("`inspect`", "inspect", EXAMPLE, "--bipartite", "--features", features);
    assertFields("`estimate`", "estimate", EXAMPLE);
    assertFields("`evaluate`", "evaluate", EXAMPLE, "--epochs=1", "--labels", labels, "-k5");
  }

  @Test
  void remoteCommandsPrintTheFieldsInTheManual() throws Exception {
    try (LoopbackServer server = new LoopbackServer(folder)) {
      Path token = Files.writeString(folder.resolve("token"), LoopbackServer.WRITER);
      connection =
          List.of(
              "--server=" + server.address(),
              "--tls-ca=" + server.certificate,
              "--token-file=" + token);

      assertFields("`upload`", "upload", "g", EXAMPLE);
      assertFields("`train`", "train", "g", "--epochs=1", "--dimension=4");
      assertFields("`remove`", "remove", "g", "Myriel");
      assertFields("`retrain`", "retrain", "g");
      Path backup = folder.resolve("backup");
      assertFields("`backup`", "backup", "-o", backup);
      assertFields("`list jobs`", "list", "jobs");
      assertFields("`similar`", "similar", "g", "Valjean", "-k1");
      assertFields("`score`", "score", "g", "Valjean", "Marius", "--scorer=hadamard");
      assertFields("`export`", "export", "g", "-o", folder.resolve("o.bin"));
      assertFields("`cancel`", "cancel", "1");
      assertFields("`delete`", "delete", "embeddings/g");
      assertFields("`--detach`", "train", "g", "--epochs=1", "--detach");
      connection = List.of();
      assertFields("`restore`", "restore", backup, "--data-dir", folder.resolve("restored"));
      assertFields("`verify`", "verify", "--data-dir", folder.resolve("restored"));
    }
  }

  private void assertFields(String row, Object... command) throws IOException {
    List<Object> words = new ArrayList<>(List.of(command));
    words.add("--json");
    words.addAll(connection);

    CommandRun run = gosh(words.toArray());

    assertThat(run.status()).as(run.err()).isZero();
    // What these two hold is tested with the options and the run.
    String outer = run.out().replaceAll("(\"options\": )\\{.*?}|(\"run\": )\\[.*]", "$1$2");
    assertThat(matches("\"([a-z]\\w*)\": ", outer)).isEqualTo(documented(row));
  }

  private static List<String> documented(String row) throws IOException {
    String manual = Files.readString(Path.of("../docs/command-line.md"));
    return manual
        .substring(manual.indexOf("\n## JSON"))
        .lines()
        .map(line -> line.split("\\|"))
        .filter(cells -> cells.length == 3 && cells[1].contains(row))
        .map(cells -> matches("`(\\w+)`", cells[2]))
        .findFirst()
        .orElseThrow();
  }

  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .map(match -> match.group(1))
        .distinct()
        .toList();
  }
}
