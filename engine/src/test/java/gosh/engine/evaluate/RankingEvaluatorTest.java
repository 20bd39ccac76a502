package gosh.engine.evaluate;

import static gosh.engine.link.Villages.CPU;
import static gosh.engine.link.Villages.OPTIONS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import gosh.engine.graph.Graph;
import gosh.engine.link.Planted;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Progress;
import gosh.kernels.parallel.Workers;
import org.junit.jupiter.api.Test;

class RankingEvaluatorTest {
  @Test
  void findsWhatThePlantedTastesAllow() {
    try (Graph shop = Planted.shop()) {
      Evaluation.OfLists found = lists(shop, 20);
      // A user keeps all ten or so items with the chance 0.9^20.
      assertThat(found.queries()).isCloseTo((int) (Planted.USERS * 0.88), within(30));
      // A list holds all 20 items of a taste, or by popularity 20 of the 292 that a user lacks.
      assertThat(found.methods().get(Evaluation.Method.GOSH).recall()).isGreaterThan(99);
      assertThat(found.methods().get(Evaluation.Method.THREE_STEP_WALK).recall()).isGreaterThan(99);
      assertThat(found.methods().get(Evaluation.Method.POPULARITY).recall())
          .isCloseTo(6.8, within(3.0));
      // Two hidden items are at random places among the first twelve.
      assertThat(found.methods().get(Evaluation.Method.GOSH).ndcg()).isCloseTo(54, within(5.0));
    }
  }

  @Test
  void learnsWhatNoWalkCouldTell() {
    try (Graph rings = Planted.rings(30)) {
      Evaluation.OfLists found = lists(rings, 3);
      assertThat(found.methods().get(Evaluation.Method.GOSH).recall())
          .isGreaterThan(1.3 * found.methods().get(Evaluation.Method.THREE_STEP_WALK).recall());
    }
  }

  private static Evaluation.OfLists lists(Graph graph, int k) {
    return Evaluator.evaluate(
            graph,
            Exam.of(graph, k),
            new Pipeline(OPTIONS, CPU, new Workers(2)),
            Progress.Listener.NONE,
            _ -> {})
        .ranking();
  }
}
