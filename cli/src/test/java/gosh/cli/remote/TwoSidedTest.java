package gosh.cli.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.cli.CommandRun;
import gosh.cli.LoopbackServer;
import gosh.client.GoshClient;
import gosh.client.GraphSource;
import gosh.client.Link;
import gosh.client.Neighbor;
import gosh.client.Recommendation;
import gosh.client.RemoteEmbedding;
import gosh.client.RemoteGraph;
import gosh.client.Similarity;
import gosh.v1.RankingEvaluation;
import gosh.v1.ReadOptions;
import gosh.v1.Side;
import gosh.v1.TrainingOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Users and items that are numbered alike, through the Java client and the command line. */
@Timeout(120)
class TwoSidedTest {
  private static final TrainingOptions SMALL =
      TrainingOptions.newBuilder().setDimension(8).setThreads(1).setEpochs(200).build();

  @TempDir static Path home;
  private static LoopbackServer server;
  private static GoshClient client;
  private static RemoteGraph graph;
  private static RemoteEmbedding shop;

  /** User u of 60 has the items of the ten from u % 3 * 10, but for the one that ends as u does. */
  @BeforeAll
  static void start() throws Exception {
    server = new LoopbackServer(home);
    client = server.connect(LoopbackServer.WRITER);
    Files.writeString(home.resolve("token"), LoopbackServer.WRITER);
    List<Link> links = new ArrayList<>();
    for (int user = 0; user < 60; user++) {
      for (int step = 1; step < 10; step++) {
        links.add(new Link("" + user, "" + (user % 3 * 10 + (user + step) % 10)));
      }
    }
    ReadOptions bipartite = ReadOptions.newBuilder().setBipartite(true).build();
    graph = client.upload("shop", GraphSource.links(links).withOptions(bipartite));
    shop = graph.embed("shop", SMALL).await();
  }

  @AfterAll
  static void stop() {
    client.close();
    server.close();
  }

  @Test
  void answersComeInTheFormOfTheQuestion() {
    assertThat(ids(shop.recommend("4", 1))).containsExactly("14");
    assertThat(ids(shop.recommend("left:4", 1))).containsExactly("right:14");
    Recommendation users = Recommendation.top(2).side(Side.SIDE_RIGHT);
    assertThat(ids(shop.recommend(List.of("14"), users).getFirst()))
        .containsExactlyInAnyOrder("4", "34");
    assertThat(shop.vectors(List.of("4"), Side.SIDE_RIGHT)[0]).isEqualTo(shop.vector("right:4"));
    assertThat(shop.scoreLinks(List.of(new Link("4", "15"), new Link("left:4", "left:7"))))
        .containsExactly(1, 0);
  }

  @Test
  void aNumberIsNeverTakenForOneOfTheOtherSide() {
    assertThatThrownBy(() -> shop.recommendFor(List.of("1", "45"), Recommendation.top(1)))
        .hasMessageContaining("'45' (at position 1 of the basket) on its right side");
    assertThatThrownBy(() -> shop.vector("4")).hasMessageContaining("give the side");
    assertThatThrownBy(() -> shop.recommendFor(List.of("1", "left:2"), Recommendation.top(1)))
        .hasMessageContaining("'left:2' is on the left and '1' on the right");
    assertThatThrownBy(() -> shop.recommendFor(List.of(), Recommendation.top(1)))
        .hasMessageContaining("the basket is empty");
  }

  @Test
  void neighboursKeepToASide() {
    Similarity items = Similarity.top(100).side(Side.SIDE_RIGHT);
    assertThat(ids(shop.mostSimilar(List.of("left:4"), items).getFirst()))
        .hasSize(30)
        .allMatch(id -> id.startsWith("right:"));
    assertThat(printed("similar", "shop", "12", "--side=right", "-k9"))
        .hasSize(9)
        .allMatch(line -> line.matches("12\t1\\d\t.*"));
  }

  @Test
  void filtersAndBasketsReachTheServerFromTheCommandLine() {
    assertThat(
            printed(
                "recommend",
                "shop",
                "4",
                "--candidate=14",
                "--candidate=15",
                "--candidate=2",
                "--exclude=14"))
        .singleElement()
        .asString()
        .startsWith("4\t2\t");
    assertThat(printed("recommend", "shop", "--basket", "20", "21", "22", "-k7"))
        .hasSize(7)
        .allMatch(line -> line.matches("visitor\t2[3-9]\t.*"));
  }

  @Test
  void everyUsersListGoesToAFile() throws IOException {
    Path file = home.resolve("lists.csv");
    CommandRun run = run("recommend", "shop", "-k1", "-o", file.toString());
    assertThat(run.err()).contains("recommending");
    assertThat(Files.readAllLines(file))
        .hasSize(61)
        .startsWith("query,rank,id,score")
        .anyMatch(line -> line.startsWith("4,1,14,0."));

    assertThat(run("recommend", "shop", "-o", home.resolve("lists.xls").toString()).err())
        .contains(".csv .tsv .parquet");
    assertThat(home.resolve("lists.xls")).doesNotExist();
  }

  @Test
  void anExtensionKeepsTheSidesOrIsRefused() throws IOException {
    Path more = Files.writeString(home.resolve("more.txt"), "new 0\nnew 1\nnew 2\n");
    assertThat(run("extend", "shop", more.toString(), "--name=larger").status()).isZero();
    assertThat(ids(client.embedding("larger").recommend("new", 7)))
        .containsExactlyInAnyOrder("3", "4", "5", "6", "7", "8", "9");

    Path within = Files.writeString(home.resolve("within.txt"), "source,target\nleft:1,left:2\n");
    assertThat(run("extend", "shop", within.toString(), "--name=mixed").err())
        .contains("'left:1' to 'left:2' lies within one side", "--no-bipartite");
  }

  @Test
  void columnsThatShareNoIdAreTwoSidesUnlessTheUserSaysNo() throws IOException {
    String file =
        Files.writeString(home.resolve("few.txt"), "user item\nada tea\nbob tea\nbob jam\n")
            .toString();
    assertThat(printed("upload", "few", file).getFirst()).endsWith("two-sided: 2 user and 2 item");
    assertThat(ids(client.graph("few").embed("few", SMALL).await().recommend("ada", 5)))
        .containsExactly("jam");
    assertThat(printed("upload", "few", file, "--no-bipartite").getFirst()).endsWith("3 edges");
  }

  @Test
  void anEvaluationSetsGoshBesideTheBaselines() {
    RankingEvaluation found = graph.evaluate(SMALL, Map.of(), 5).await().getRanking();
    assertThat(found.getGosh().getRecall()).isGreaterThan(90);
    assertThat(found.getPopularity().getRecall()).isLessThan(50);
  }

  private static List<String> ids(List<Neighbor> ranking) {
    return ranking.stream().map(Neighbor::id).toList();
  }

  private static List<String> printed(String... words) {
    CommandRun run = run(words);
    assertThat(run.status()).as(run.err()).isZero();
    return run.out().lines().toList();
  }

  private static CommandRun run(String... words) {
    Stream<String> connection =
        Stream.of(
            "--server=" + server.address(),
            "--tls-ca=" + server.certificate,
            "--token-file=" + home.resolve("token"));
    return CommandRun.gosh(Stream.concat(Stream.of(words), connection).toArray());
  }

  @Test
  void tablesThatGoWithAGraphAreMatchedByItsColumnsNames() throws IOException {
    Function<String, String> file =
        lines -> {
          try {
            return Files.writeString(
                    Files.createTempFile(home, "table", ".csv"), lines.replace('~', '\n'))
                .toString();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    CommandRun upload =
        run(
            "upload",
            "named",
            file.apply("customer,product~1,1~1,2~2,2~2,3~2,4~"),
            "--features=customer=" + file.apply("id,age~1,30~3,40~"),
            "--features=" + file.apply("product_id,price~1,5~2,6~"));
    assertThat(upload.err()).startsWith("read customer -> product, two sides; features: ");
    assertThat(upload.out()).contains("two-sided: 3 customer and 4 product");
    client.graph("named").embed("named", SMALL).await();

    String asked = file.apply("segment,customer~new,1~");
    String excluded = file.apply("product,customer~3,1~4,2~");
    assertThat(
            printed(
                "recommend",
                "named",
                "--side=customer",
                "--from=" + asked,
                "--exclude-pairs=" + excluded))
        .singleElement()
        .asString()
        .startsWith("1\t4\t");
    assertThat(printed("score", "named", "--from=" + excluded).getLast()).startsWith("2\t4\t");
  }
}
