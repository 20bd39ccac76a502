package gosh.engine.link;

import static gosh.engine.link.Villages.CPU;
import static gosh.engine.link.Villages.ONE_THREAD;
import static gosh.engine.link.Villages.OPTIONS;
import static gosh.engine.search.VertexFilter.NONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import gosh.engine.graph.Graph;
import gosh.engine.search.Rankings;
import gosh.engine.search.VertexFilter;
import gosh.engine.train.Pipeline;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecommenderTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void findsTheEdgesThatCliquesLackAndNoneThatTheyHave(boolean directed) {
    try (Graph whole = Villages.of(30, 12, 1, directed);
        Graph graph = Split.atRandom(whole, 0.1, 0, 7, ONE_THREAD).kept();
        Matrix matrix = Villages.embed(graph);
        LinkModel model =
            LinkModel.fit(graph, matrix, new Pipeline(OPTIONS, CPU, ONE_THREAD), _ -> {})) {
      int[] all = IntStream.range(0, 360).toArray();
      Rankings found = model.recommender().recommend(all, 5, NONE, new Workers(2));
      assertThat(found.counts()).containsOnly(5);
      long hits = 0;
      for (int i = 0; i < 5 * 360; i++) {
        int target = found.vertices()[i];
        assertThat(target == i / 5 || graph.hasArc(i / 5, target)).isFalse();
        assertThat(found.scores()[i]).isBetween(0f, i % 5 == 0 ? 1 : found.scores()[i - 1]);
        hits += whole.hasArc(i / 5, target) ? 1 : 0;
      }
      assertThat(hits).isGreaterThan((whole.arcCount() - graph.arcCount()) * 95 / 100);
    }
  }

  @Test
  void servesHubsIsolatedVerticesAndKAboveTheVertexCount() {
    // A star of 99 with the leaves 0 to 98, and the isolated vertices 100 and 101.
    int[] ends = IntStream.range(0, 99).flatMap(leaf -> IntStream.of(99, leaf)).toArray();
    try (Graph graph = Villages.ofEdges(102, ends);
        Matrix matrix = Villages.embed(graph);
        Arena arena = Arena.ofShared()) {
      Recommender recommender = Recommender.ofWalks(graph, matrix, arena, ONE_THREAD);
      assertThat(recommender.recommend(new int[] {99}, 3, NONE, ONE_THREAD).vertices())
          .containsExactlyInAnyOrder(100, 101);
      assertThat(recommender.recommend(new int[] {100}, 1, NONE, ONE_THREAD).vertices())
          .containsExactly(99);
      assertThat(
              recommender
                  .recommend(new int[] {99, 1, 101}, Integer.MAX_VALUE, NONE, ONE_THREAD)
                  .counts())
          .containsExactly(2, 100, 101);
      assertThat(recommender.recommend(new int[0], 1, NONE, ONE_THREAD).counts()).isEmpty();
      assertThatThrownBy(() -> recommender.recommend(new int[] {0}, 0, NONE, ONE_THREAD))
          .hasMessage("k must be at least 1, but is 0");
    }
  }

  @Test
  void aFilterChangesNoScoreAndShortensAListOnlyIfItMust() {
    try (Graph graph = Villages.of(100, 20, 0.4, false);
        Matrix matrix = Villages.embed(graph);
        LinkModel model =
            LinkModel.fit(graph, matrix, new Pipeline(OPTIONS, CPU, ONE_THREAD), _ -> {})) {
      Recommender recommender = model.recommender();
      int[] first = {0};
      Rankings free = recommender.recommend(first, 3, NONE, ONE_THREAD);
      int[] best = free.vertices();

      int[] listed = {1999, best[2], graph.target(0), 0, best[0], 1998};
      Rankings few =
          recommender.recommend(
              first, 9, new VertexFilter(listed, new int[] {best[0], 1998}), ONE_THREAD);
      assertThat(few.vertices()).containsExactly(best[2], 1999);
      assertThat(few.scores()[0]).isEqualTo(free.scores()[2]);

      int[] far = IntStream.range(500, 2000).toArray();
      int[] near = IntStream.range(0, 500).toArray();
      for (VertexFilter filter :
          new VertexFilter[] {new VertexFilter(far, new int[0]), new VertexFilter(null, near)}) {
        assertThat(recommender.recommend(first, 300, filter, ONE_THREAD).vertices())
            .hasSize(300)
            .doesNotHaveDuplicates()
            .doesNotContain(near);
      }
    }
  }

  @Test
  void scoresAddUpToTheLinksThatAreFound() {
    try (Graph whole = Villages.of(100, 20, 0.5, false);
        Graph graph = Split.atRandom(whole, 1 / 11.0, 0, 7, ONE_THREAD).kept();
        Matrix matrix = Villages.embed(graph);
        LinkModel model =
            LinkModel.fit(graph, matrix, new Pipeline(OPTIONS, CPU, ONE_THREAD), _ -> {})) {
      int[] lacking =
          IntStream.range(0, 2000).filter(v -> graph.degree(v) < whole.degree(v)).toArray();
      Rankings lists = model.recommender().recommend(lacking, 5, NONE, ONE_THREAD);
      double promised = 0;
      double found = 0;
      for (int i = 0; i < lists.vertices().length; i++) {
        promised += lists.scores()[i];
        found += whole.hasArc(lacking[i / 5], lists.vertices()[i]) ? 1 : 0;
      }
      assertThat(promised / found).isCloseTo(1, within(0.25));
    }
  }
}
