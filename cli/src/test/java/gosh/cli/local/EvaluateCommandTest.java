package gosh.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import gosh.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvaluateCommandTest {
  @TempDir private Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void scoresLinksAndClassesAsJson() throws IOException {
    StringBuilder classes = new StringBuilder("who;team\r\n");
    for (int v = 0; v < 80; v++) {
      classes.append(v).append(";team: ").append(v / 10).append("\r\n");
    }
    assertThat(evaluate("--json", "--labels", write("teams.csv", classes))).isZero();
    assertThat(out.toString().strip())
        .containsPattern(
            "\"auc\": (9\\d|100)\\.\\d+, .*\"two_hop_auc\": null, .*\"micro_f1\": [\\d.]+, .*\"fitted_labels\": 40, \"tested_labels\": 80");
  }

  @Test
  void findsTheIdAndTheLabelAmongOtherColumns() throws IOException {
    StringBuilder rows = new StringBuilder("Id,name,age,Label\n");
    for (int v = 0; v < 80; v++) {
      rows.append("%d,n%d,30,team%d\n".formatted(v, v, v / 10));
    }
    assertThat(evaluate("--labels", write("nodes.csv", rows))).isZero();
    assertThat(err.toString()).contains("'Id' for the vertex, and 'Label' for its class");
  }

  @Test
  void explainsItsFiguresToPeople() throws IOException {
    assertThat(evaluate()).isZero();
    assertThat(out.toString()).containsPattern("AUC +[\\d.]+  against random non-edges");
  }

  @Test
  void setsRecommendationsBesideTwoBaselines() throws IOException {
    assertThat(evaluate("-k9")).isZero();
    assertThat(out.toString())
        .contains("the first 9 recommendations")
        .containsPattern(
            "Gosh +100.00 .*\npopularity +[12]?\\d\\.\\d+ .*\nthree-step walk +100.00");
  }

  @Test
  void namesALabelledVertexThatTheGraphLacks() throws IOException {
    assertThat(evaluate("--labels", write("labels.txt", "1 a\n2 b\n99 a\n"))).isEqualTo(1);
    assertThat(err.toString()).contains("labels.txt: line 3: the graph has no vertex '99'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Id,Label,Club|V,Member V,clubC||'Id' for the vertex, and 'Club' for its class",
        "club,member|clubC,V||'member' for the vertex, and 'club' for its class",
        "Id,Parity,Club|V,P,clubC|--class-column=Club|"
      })
  void findsTheColumnsOfLabelsOrIsToldThem(String header, String row, String flag, String notice)
      throws IOException {
    assertThat(evaluate("--labels", labels(header, row), flag == null ? "--seed=1" : flag))
        .isZero();
    assertThat(err.toString()).contains(notice == null ? "" : notice);
    assertThat(out.toString()).containsPattern("micro-F1 +(9\\d|100)");
  }

  @Test
  void refusesNamesAsClassesAndADoubtfulColumn() throws IOException {
    assertThat(evaluate("--labels", labels("Id,Label", "V,Member V"))).isEqualTo(2);
    assertThat(evaluate("--labels", labels("Id,Label,Parity,Club", "V,Member V,P,clubC")))
        .isEqualTo(2);
    assertThat(err.toString())
        .contains("each class has one vertex", "several columns", "--class-column");
  }

  private String labels(String header, String row) throws IOException {
    Stream<String> rows =
        IntStream.range(0, 80)
            .mapToObj(
                v -> row.replace("V", "" + v).replace("C", "" + v / 10).replace("P", "" + v % 2));
    return write("labels.csv", header + "\n" + rows.collect(Collectors.joining("\n")));
  }

  /** Evaluates eight cliques of ten. */
  private int evaluate(String... flags) throws IOException {
    StringBuilder edges = new StringBuilder();
    for (int u = 0; u < 80; u++) {
      for (int v = u / 10 * 10; v < u; v++) {
        edges.append(u).append(' ').append(v).append('\n');
      }
    }
    List<String> args = new ArrayList<>(List.of("evaluate", write("cliques.txt", edges)));
    args.addAll(List.of("--device=cpu", "--threads=1", "--dimension=16", "--epochs=300"));
    args.addAll(List.of(flags));
    return Main.run(new PrintWriter(out), new PrintWriter(err), args.toArray(String[]::new));
  }

  private String write(String name, CharSequence text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }
}
