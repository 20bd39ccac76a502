package gosh.engine.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoostingTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 5})
  void findsTheTrueProbabilitiesWhenOneNegativeStandsForSeveral(int standsFor) {
    Forest forest =
        Boosting.fit(examples(standsFor), Loss.LOGISTIC, 150, new int[0], new Workers(2));
    assertThat(chance(forest, 1, 1)).isCloseTo(0.9, within(0.03));
    assertThat(chance(forest, 1, 2)).isCloseTo(0.2, within(0.03));
  }

  @Test
  void givesTheSameForestOnAnyNumberOfThreads() {
    assertThat(
            chance(Boosting.fit(examples(1), Loss.LOGISTIC, 150, new int[0], new Workers(1)), 0, 2))
        .isEqualTo(
            chance(
                Boosting.fit(examples(1), Loss.LOGISTIC, 150, new int[0], new Workers(3)), 0, 2));
  }

  @Test
  void ranksWithinGroupsWhateverTheyShareAndSurvivesBeingStored() {
    Examples examples = new Examples(3, Arena.ofAuto());
    SplittableRandom random = new SplittableRandom(1);
    for (int group = 0;
        group < 4000;
        group++) { // The first of two things wins three times in four.
      examples.add(
          group,
          group,
          new float[][] {{1, -1}, {group % 3, group % 3}, {7, 7}},
          random.nextInt(4) > 0 ? new float[] {1, -1} : new float[] {-1, 1});
    }
    for (int[] guides : new int[][] {{}, {0}}) {
      Forest forest =
          Forest.read(Boosting.fit(examples, Loss.RANKING, 100, guides, new Workers(2)).segment());
      float[][] columns = Forest.columns(3, 2);
      columns[0][0] = 1;
      columns[0][1] = -1;
      float[] scores = forest.predict(columns, 2);
      assertThat(LogisticRegression.sigmoid(scores[0] - scores[1])).isCloseTo(0.75, within(0.05));
    }
  }

  private static Examples examples(int standsFor) {
    SplittableRandom random = new SplittableRandom(1);
    Examples examples = new Examples(3, Arena.ofAuto());
    for (int group = 0; group < 3000; group++) {
      float[][] columns = new float[3][20];
      float[] weights = new float[20];
      for (int i = 0; i < 20; i++) {
        columns[0][i] = random.nextInt(2);
        columns[1][i] = random.nextInt(3);
        columns[2][i] = 7;
        boolean positive =
            random.nextDouble() < (columns[0][i] == 1 && columns[1][i] < 2 ? 0.9 : 0.2);
        weights[i] = positive ? 1 : random.nextInt(standsFor) == 0 ? -standsFor : 0;
      }
      examples.add(group, group, columns, weights);
    }
    return examples;
  }

  private static double chance(Forest forest, float first, float second) {
    float[][] columns = Forest.columns(3, 1);
    columns[0][0] = first;
    columns[1][0] = second;
    return LogisticRegression.sigmoid(forest.predict(columns, 1)[0]);
  }
}
