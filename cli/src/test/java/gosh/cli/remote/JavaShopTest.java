package gosh.cli.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.cli.LoopbackServer;
import gosh.client.Change;
import gosh.client.Event;
import gosh.client.GoshClient;
import gosh.client.GraphSource;
import gosh.client.Link;
import gosh.client.Neighbor;
import gosh.client.Recommendation;
import gosh.client.RemoteEmbedding;
import gosh.client.RemoteGraph;
import gosh.client.Retraining;
import gosh.v1.ReadOptions;
import gosh.v1.Side;
import gosh.v1.TrainingOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The Java client as a shop's service uses it. */
@Timeout(120)
class JavaShopTest {
  private static final TrainingOptions SMALL = TrainingOptions.newBuilder().setDimension(8).build();
  private static final Recommendation FIRST = Recommendation.top(1);

  private static LoopbackServer server;
  private static GoshClient client;
  private static RemoteGraph log;
  private static RemoteEmbedding shop;

  @BeforeAll
  static void start(@TempDir Path home) throws Exception {
    server = new LoopbackServer(home);
    client = server.connect(LoopbackServer.WRITER);
    log = client.upload("shop", GraphSource.file(Path.of("../examples/shop-log.csv")));
    shop = log.embed("shop", SMALL).await();
    shop.attributes().set(Path.of("../examples/shop-products.csv"), Side.SIDE_RIGHT);
  }

  @AfterAll
  static void stop() {
    client.close();
    server.close();
  }

  @Test
  void listsAreFilteredTitledAndExplained() {
    Recommendation forTea =
        FIRST.where(Map.of("aisle", "tea", "in_stock", true)).fields(List.of("title"));
    assertThat(shop.recommend(List.of("ada"), forTea).getFirst().getFirst().fields())
        .isEqualTo(Map.of("title", "Cups"));
    assertThat(shop.explain("ada", "cups", FIRST).reasons().getFirst().id())
        .isIn("kettle", "teapot", "green-tea");
    assertThat(shop.related("helmet", Recommendation.top(3))).map(Neighbor::id).contains("lock");
    assertThat(shop.recommend(List.of("stranger"), FIRST.orPopular()).getFirst())
        .isEqualTo(shop.popular(FIRST))
        .allMatch(Neighbor::popular);
    assertThat(shop.attributes().get(List.of("honey"), Side.SIDE_RIGHT).getFirst())
        .containsEntry("in_stock", false);
  }

  @Test
  void eventsGoInAndComeBack() throws IOException {
    Event bought = new Event("ada", "flour", Instant.parse("2026-12-01T00:00:00Z"), null, 1);
    RemoteEmbedding later =
        shop.extend(
                "later", GraphSource.events(List.of(bought)), TrainingOptions.getDefaultInstance())
            .await();
    List<Event> events = new ArrayList<>();
    later.forEachEvent(events::add);
    assertThat(events.getLast()).isEqualTo(bought);
    assertThat(later.recommend("ada", 3)).map(Neighbor::id).contains("yeast");
  }

  @Test
  void factsAreRankedExplainedAndRemoved() throws IOException {
    GraphSource file =
        GraphSource.file(Path.of("../examples/towns.tsv"))
            .withOptions(ReadOptions.newBuilder().setDirected(true).build());
    RemoteEmbedding facts = client.upload("towns", file).embed("towns", SMALL).await();
    Recommendation citizen = FIRST.relation("citizen_of");
    assertThat(facts.recommend(List.of("ada"), citizen).getFirst().getFirst().id())
        .isEqualTo("land1");
    assertThat(facts.explain("ada", "land1", citizen).paths().getFirst().ids())
        .startsWith("ada", "town7")
        .endsWith("land1");
    List<Link> home = List.of(new Link("ada", "town7"));
    assertThat(facts.scoreFacts(home, "lives_in")).containsExactly(1);
    assertThat(facts.removeFacts(home, "lives_in").await().scoreFacts(home, "lives_in")[0])
        .isLessThan(1);
  }

  @Test
  void analysesGiveTables() {
    Map<String, Integer> groups = shop.analyses().communities(1).byId();
    assertThat(groups.get("kettle"))
        .isEqualTo(groups.get("teapot"))
        .isNotEqualTo(groups.get("spade"));
    assertThat(shop.analyses().oddEdges(3)).hasSize(3);
    Map<String, List<String>> aisles =
        Map.of(
            "kettle",
            List.of("tea"),
            "cups",
            List.of("tea"),
            "honey",
            List.of("tea"),
            "spade",
            List.of("garden"),
            "pots",
            List.of("garden"),
            "hose",
            List.of("garden"));
    assertThat(shop.analyses().classify(aisles).byId().get("compost").classes())
        .containsExactly("garden");
  }

  @Test
  void noCallFailsThroughANightAndItsRollback() throws Exception {
    log.embed("live", SMALL).await();
    RemoteEmbedding live = client.embedding("live").awaitReady(Duration.ofMinutes(1));
    AtomicBoolean over = new AtomicBoolean();
    CompletableFuture<Void> calls =
        CompletableFuture.runAsync(
            () -> {
              do {
                assertThat(live.recommend("ada", 2)).hasSize(2);
                assertThat(live.vector("tubes")).hasSize(8);
              } while (!over.get());
            });
    long before = live.answer(served -> served.vector("ada")).version();

    RemoteEmbedding grown =
        live.extend(
                "grown",
                GraphSource.links(List.of(new Link("eve", "cups"))),
                TrainingOptions.getDefaultInstance())
            .await();
    RemoteEmbedding candidate = grown.retrain(Retraining.into("candidate")).await();
    Map<String, Change> changes = new HashMap<>();
    candidate.changes(live, 0.01, (change, id) -> changes.put(id, change));
    candidate.promote("live").await();
    assertThat(live.answer(served -> served.vector("eve")).version()).isGreaterThan(before);
    live.rollback(true).await();

    over.set(true);
    calls.get();
    assertThat(changes).containsEntry("eve", Change.ADDED).hasSizeLessThan(20);
    assertThatThrownBy(() -> live.vector("eve")).hasMessageContaining("no vertex");
  }
}
