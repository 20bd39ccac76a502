package gosh.cli.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.cli.LoopbackServer;
import gosh.client.Edge;
import gosh.client.GoshClient;
import gosh.client.GoshClientException;
import gosh.client.GraphSource;
import gosh.client.Link;
import gosh.client.Neighbor;
import gosh.client.RemoteEmbedding;
import gosh.client.RemoteGraph;
import gosh.client.RemoteJob;
import gosh.client.Similarity;
import gosh.v1.Graph;
import gosh.v1.GraphSize;
import gosh.v1.Hierarchy;
import gosh.v1.Metric;
import gosh.v1.ReadOptions;
import gosh.v1.Scorer;
import gosh.v1.TrainingOptions;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The Java client against a real server, which its own module cannot depend on. */
@Timeout(120)
class JavaClientTest {
  private static final TrainingOptions SMALL =
      TrainingOptions.newBuilder()
          .setPreset("quick")
          .setDimension(16)
          .setThreads(1)
          .setEpochs(1000)
          .setCoarseningThreshold(10)
          .build();

  private static LoopbackServer server;
  private static GoshClient client;
  private static RemoteGraph graph;
  private static RemoteEmbedding embedding;

  /** Three cliques of 20, where v belongs to v / 20. Each lacks the links between 2i and 2i + 1. */
  @BeforeAll
  static void start(@TempDir Path home) throws Exception {
    server = new LoopbackServer(home);
    client = server.connect(LoopbackServer.WRITER);
    List<Link> links = new ArrayList<>();
    for (int u = 0; u < 60; u++) {
      for (int v = u / 20 * 20; v < u / 2 * 2; v++) {
        links.add(new Link("" + u, "" + v));
      }
    }
    graph = client.upload("cliques", GraphSource.links(links));
    embedding = graph.embed("cliques", SMALL).await();
  }

  @AfterAll
  static void stop() {
    client.close();
    server.close();
  }

  @Test
  void idsWeightsAndLoneVerticesComeBackExactly() throws IOException {
    String digits = "1234567890123456789012";
    List<Edge> edges = List.of(new Edge("007", "7", 0.5f), new Edge("Zoë K", digits, 2));
    GraphSource source =
        GraphSource.edges(edges)
            .withVertices(List.of("alone"))
            .withOptions(ReadOptions.newBuilder().setDirected(true).build());
    RemoteGraph awkward = client.upload("awkward", source);
    List<Edge> stored = new ArrayList<>();
    awkward.forEachEdge(0, stored::add);
    assertThat(stored).containsExactlyInAnyOrderElementsOf(edges);

    RemoteEmbedding trained = awkward.embed("awkward", SMALL).await();
    Map<String, float[]> rows = rows(trained);
    assertThat(rows).containsOnlyKeys("007", "7", "Zoë K", digits, "alone");
    assertThat(trained.vector("Zoë K")).isEqualTo(rows.get("Zoë K"));
  }

  @Test
  void aFolderOfPartsLargerThanAChunkIsOneGraph(@TempDir Path folder) throws IOException {
    List<String> chain = IntStream.range(0, 200_000).mapToObj(v -> v + " " + (v + 1)).toList();
    Files.write(folder.resolve("part-0"), chain.subList(0, 150_000));
    Files.write(folder.resolve("part-1"), chain.subList(150_000, 200_000));
    Graph uploaded = client.upload("chain", GraphSource.file(folder)).description();
    assertThat(uploaded.getEdgeCount()).isEqualTo(200_000);
    assertThat(uploaded.getReport().getComponentCount()).isOne();
  }

  @Test
  void aSourceThatFailsStoresNothing() {
    Iterable<Link> links =
        () ->
            IntStream.range(0, 50_000)
                .mapToObj(v -> new Link("" + v, "" + 1 / (40_000 - v)))
                .iterator();
    assertThatThrownBy(() -> client.upload("broken", GraphSource.links(links)))
        .isInstanceOf(ArithmeticException.class);
    assertFails(() -> client.graph("broken"), Status.Code.NOT_FOUND, "broken");
  }

  @Test
  void rankingsFollowTheGeometryOfImportedVectors(@TempDir Path folder) throws IOException {
    Map<String, float[]> points =
        Map.of("o", new float[] {1, 0}, "near", new float[] {1, 1}, "far", new float[] {4, 4});
    Path file = folder.resolve("points.bin");
    client.importEmbedding("points", points).export(file);
    RemoteEmbedding again = client.importEmbedding("again", file);
    Similarity distance = Similarity.top(5).metric(Metric.METRIC_EUCLIDEAN).exact();
    assertThat(again.mostSimilarAsync(List.of("o"), distance).join())
        .containsExactly(List.of(new Neighbor("near", 1), new Neighbor("far", 5)));
    Similarity narrowed = distance.among(List.of("o", "far")).excluding(List.of("far"));
    assertThat(again.mostSimilar(new float[][] {{1, 2}, {1, 3}}, narrowed))
        .containsExactly(List.of(new Neighbor("o", 2)), List.of(new Neighbor("o", 3)));
    assertFails(() -> again.recommend("o", 1), Status.Code.FAILED_PRECONDITION, "graph");
  }

  @Test
  void theMissingLinkOfACliqueIsTheLikeliest() {
    assertThat(embedding.recommend("24", 1)).extracting(Neighbor::id).containsExactly("25");
    List<Link> links = List.of(new Link("24", "25"), new Link("24", "50"));
    for (float[] scores :
        List.of(embedding.scoreLinks(links), embedding.scoreLinks(links, Scorer.SCORER_HADAMARD))) {
      assertThat(scores[0]).isGreaterThan(scores[1]);
    }
  }

  @Test
  void steppingThroughTheLevelsGivesWhatEmbedGives() {
    Hierarchy hierarchy = graph.coarsen(SMALL).await();
    Map<String, String> parents = new HashMap<>();
    graph.forEachParent(0, parents::put);
    assertThat(parents.values().stream().distinct())
        .hasSize((int) hierarchy.getLevels(1).getVertexCount());
    for (int level = hierarchy.getLevelsCount() - 1; level >= 0; level--) {
      graph.trainLevel("stepped", level, SMALL).await();
    }
    assertThat(rows(client.embedding("stepped")))
        .usingRecursiveComparison()
        .isEqualTo(rows(embedding));
  }

  @Test
  void aWatchedJobShowsProgressAndCanBeCancelled() {
    RemoteJob<RemoteEmbedding> job =
        graph.embed("endless", SMALL.toBuilder().setEpochs(1_000_000).setDimension(1024).build());
    CompletableFuture<Void> training = new CompletableFuture<>();
    CompletableFuture<RemoteEmbedding> done =
        job.watch(
            progress -> {
              if (progress.getSamples() > 0) {
                training.complete(null);
              }
            });
    training.join();
    client.job(job.name()).cancel();
    assertThatThrownBy(done::join).hasCauseInstanceOf(GoshClientException.class);
    assertFails(job::await, Status.Code.CANCELLED, "cancelled");
  }

  @Test
  void anExtensionKeepsTheOldVectorsUnlessItFineTunes() throws IOException {
    GraphSource additions = GraphSource.links(List.of(new Link("new", "1"), new Link("new", "2")));
    TrainingOptions same = TrainingOptions.getDefaultInstance();
    RemoteEmbedding extended = embedding.extend("extended", additions, same).await();
    assertThat(extended.vector("1")).isEqualTo(embedding.vector("1"));
    assertThat(Integer.parseInt(extended.mostSimilar("new", 1).getFirst().id())).isLessThan(20);
    assertThat(embedding.fineTune("tuned", additions, same).await().vector("1"))
        .isNotEqualTo(embedding.vector("1"));
  }

  @Test
  void evaluationsAndEstimatesArrive() {
    Map<String, List<String>> classes = new HashMap<>();
    IntStream.range(0, 60).forEach(v -> classes.put("" + v, List.of("clique " + v / 20)));
    assertThat(graph.evaluate(SMALL).await().getAuc()).isGreaterThan(85);
    assertThat(embedding.evaluate(classes).await().getMicroF1()).isGreaterThan(60);
    GraphSize size = GraphSize.newBuilder().setVertexCount(1 << 20).setEdgeCount(1 << 22).build();
    assertThat(client.estimate(size, SMALL).getHostBytes()).isGreaterThan(64 << 20);
    assertThat(graph.estimate(SMALL).getFits()).isTrue();
  }

  @Test
  void aReadOnlyTokenReadsAndAWrongOneDoesNot() {
    try (GoshClient reader = server.connect(LoopbackServer.READER);
        GoshClient stranger = server.connect("a-wrong-token")) {
      assertThat(reader.embedding("cliques").vector("1")).hasSize(16);
      GraphSource source = GraphSource.links(List.of(new Link("a", "b")));
      assertFails(() -> reader.upload("mine", source), Status.Code.PERMISSION_DENIED, "token");
      assertFails(stranger::graphs, Status.Code.UNAUTHENTICATED, "token");
    }
  }

  private static Map<String, float[]> rows(RemoteEmbedding of) {
    Map<String, float[]> rows = new HashMap<>();
    of.forEachRow(rows::put);
    return rows;
  }

  private static void assertFails(ThrowingCallable call, Status.Code code, String text) {
    assertThatThrownBy(call)
        .hasMessageContaining(text)
        .isInstanceOfSatisfying(
            GoshClientException.class, e -> assertThat(e.code()).isEqualTo(code));
  }

  @Test
  void aResultStandsForItselfAndALookUpFollowsTheName() throws IOException {
    TrainingOptions same = TrainingOptions.getDefaultInstance();
    RemoteEmbedding first = graph.embed("loop", SMALL).await();
    RemoteEmbedding follower =
        client
            .embedding("loop")
            .extend("", GraphSource.links(List.of(new Link("new", "1"))), same)
            .await();
    assertThat(first.vector("new")).hasSize(16);

    TrainingOptions smaller = SMALL.toBuilder().setDimension(4).build();
    assertFails(() -> graph.embed("loop", smaller), Status.Code.FAILED_PRECONDITION, "replace");
    graph.embed("loop", smaller, true).await();
    assertFails(() -> first.vector("1"), Status.Code.FAILED_PRECONDITION, "replaced");
    assertThat(follower.vector("1")).hasSize(4);
  }

  @Test
  void aFileKeepsItsModeAndItsLinkAndABackupIsPrivate(@TempDir Path folder) throws IOException {
    Path real = Files.writeString(folder.resolve("real.csv"), "old");
    Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(folder.resolve("link.csv"), real.getFileName());
    embedding.export(link);
    assertThat(link).isSymbolicLink();
    assertThat(real).content().startsWith("id,x0");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
        .isEqualTo("rw-r-----");
    client.backup(link);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
        .isEqualTo("rw-------");
  }

  @Test
  void aTokenIsNotSentBeyondLoopbackInClear() {
    assertThatThrownBy(GoshClient.builder("gosh.invalid:1").token("secret")::build)
        .hasMessageContaining("unencrypted");
  }
}
