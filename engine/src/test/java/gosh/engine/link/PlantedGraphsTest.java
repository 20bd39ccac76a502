package gosh.engine.link;

import static gosh.engine.link.Planted.ITEMS;
import static gosh.engine.link.Planted.TASTES;
import static gosh.engine.link.Planted.USERS;
import static gosh.engine.link.Villages.CPU;
import static gosh.engine.link.Villages.ONE_THREAD;
import static gosh.engine.link.Villages.OPTIONS;
import static gosh.engine.search.VertexFilter.NONE;
import static org.assertj.core.api.Assertions.assertThat;

import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.nearby.Question;
import gosh.engine.pair.PairSampler;
import gosh.engine.pair.Pairs;
import gosh.engine.search.Rankings;
import gosh.engine.signal.Basket;
import gosh.engine.train.Pipeline;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One model, with no switch, learns where each kind of graph has its missing links. */
class PlantedGraphsTest {
  private static final Workers WORKERS = new Workers(2);

  @Test
  void usersAndVisitorsGetItemsOfTheirTasteAndItemsGetUsers() {
    try (Graph graph = Planted.shop();
        Matrix matrix = Villages.embed(graph);
        LinkModel model =
            LinkModel.fit(graph, matrix, new Pipeline(OPTIONS, CPU, WORKERS), _ -> {})) {
      Recommender recommender = model.recommender();
      Rankings all = recommender.recommend(upTo(USERS + ITEMS), 3, NONE, WORKERS);
      assertThat(share(all, (query, found) -> (query < USERS) != (found < USERS))).isOne();
      assertThat(share(all, (query, found) -> query % TASTES == found % TASTES))
          .isGreaterThan(0.99);

      List<Basket> baskets =
          IntStream.range(0, TASTES)
              .mapToObj(taste -> Basket.of(USERS + taste + TASTES, USERS + taste))
              .toList();
      Rankings visitors =
          recommender.recommendFor(baskets, Side.RIGHT, Question.PLAIN, 10, NONE, WORKERS);
      assertThat(share(visitors, (_, found) -> found >= USERS + 2 * TASTES)).isOne();
      assertThat(share(visitors, (taste, found) -> found % TASTES == taste)).isGreaterThan(0.95);

      assertThat(recommender.recommend(new int[] {0}, USERS, NONE, WORKERS).counts())
          .containsExactly(ITEMS - graph.degree(0));
      assertThat(model.score(new Pairs(new int[] {0}, new int[] {TASTES}), WORKERS))
          .containsExactly(0);
    }
  }

  @Test
  void arcsAreRecommendedToTheNextTierAndNotBack() {
    try (Graph graph = Planted.rings(30);
        Matrix matrix = Villages.embed(graph);
        LinkModel model =
            LinkModel.fit(graph, matrix, new Pipeline(OPTIONS, CPU, WORKERS), _ -> {})) {
      int[] lacking =
          IntStream.range(0, graph.vertexCount())
              .filter(vertex -> graph.degree(vertex) < Planted.TIER)
              .toArray();
      Rankings lists = model.recommender().recommend(lacking, 1, NONE, WORKERS);
      assertThat(share(lists, (i, found) -> found / Planted.TIER == Planted.nextTier(lacking[i])))
          .isGreaterThan(0.95);
    }
  }

  @Test
  void theGapsOfAGridAreFoundThoughTheirEndsShareNoNeighbour() {
    try (Graph whole = Planted.grid(50)) {
      Split split = Split.atRandom(whole, 0.1, 0, 7, ONE_THREAD);
      try (Graph graph = split.kept();
          Matrix matrix = Villages.embed(graph);
          LinkModel model =
              LinkModel.fit(graph, matrix, new Pipeline(OPTIONS, CPU, WORKERS), _ -> {})) {
        Pairs gaps = new PairSampler(split.hidden(), split.hidden(), 1).edges(1000);
        float[] ofGaps = model.score(gaps, WORKERS);
        float[] ofNear =
            model.score(new PairSampler(graph, whole, 1).nearNonEdges(gaps.count()), WORKERS);
        assertThat(IntStream.range(0, gaps.count()).filter(i -> ofGaps[i] > ofNear[i]).count())
            .isGreaterThan(gaps.count() * 95L / 100);

        int[] ends = IntStream.range(0, gaps.count()).map(gaps::source).toArray();
        Rankings lists = model.recommender().recommend(ends, 1, NONE, WORKERS);
        assertThat(share(lists, (i, found) -> whole.hasArc(ends[i], found))).isGreaterThan(0.75);
      }
    }
  }

  private static int[] upTo(int count) {
    return IntStream.range(0, count).toArray();
  }

  /** Returns the share of results that pass a test of their query's position and their vertex. */
  private static double share(Rankings lists, BiPredicate<Integer, Integer> test) {
    int[] found = lists.vertices();
    int k = found.length / lists.counts().length;
    assertThat(lists.counts()).containsOnly(k);
    long passed = IntStream.range(0, found.length).filter(i -> test.test(i / k, found[i])).count();
    return (double) passed / found.length;
  }
}
