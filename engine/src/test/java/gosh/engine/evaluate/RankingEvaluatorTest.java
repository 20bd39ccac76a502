package gosh.engine.evaluate;

import static gosh.engine.link.Villages.CPU;
import static gosh.engine.link.Villages.OPTIONS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import gosh.engine.graph.Graph;
import gosh.engine.link.Planted;
import gosh.engine.train.Pipeline;
import gosh.kernels.parallel.Workers;
import org.junit.jupiter.api.Test;

class RankingEvaluatorTest {
  @Test
  void findsWhatThePlantedTastesAllow() {
    try (Graph shop = Planted.shop()) {
      RankingEvaluation found =
          RankingEvaluator.evaluate(shop, 20, new Pipeline(OPTIONS, CPU, new Workers(2)));

      // A user keeps all ten or so items with the chance 0.9^20.
      assertThat(found.queries()).isCloseTo((int) (Planted.USERS * 0.88), within(30));
      // A list holds all 20 items of a taste, or by popularity 20 of the 292 that a user lacks.
      assertThat(found.gosh().recall()).isGreaterThan(99);
      assertThat(found.threeStepWalk().recall()).isGreaterThan(99);
      assertThat(found.popularity().recall()).isCloseTo(6.8, within(3.0));
      // Two hidden items are at random places among the first twelve.
      assertThat(found.gosh().ndcg()).isCloseTo(54, within(5.0));
    }
  }
}
