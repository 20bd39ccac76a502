package gosh.engine.link;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.engine.learn.LogisticRegression;
import gosh.engine.pair.HadamardScorer;
import gosh.engine.pair.LinkScorer;
import gosh.engine.pair.Pairs;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class HadamardScorerTest {
  private static final Workers WORKERS = new Workers(2);
  private static final Pairs SAME_THEN_OTHER_PARITY = new Pairs(new int[] {0, 0}, new int[] {2, 1});

  @AutoClose private final Matrix matrix = signedByParity();

  @Test
  void regressionRecoversTheWeightsThatMadeTheLabels() {
    SplittableRandom random = new SplittableRandom(1);
    boolean[] labels = new boolean[30_000];
    try (Matrix features = Matrix.allocate(labels.length, 2, Space.unlimited())) {
      for (int i = 0; i < labels.length; i++) {
        float[] row = {(float) random.nextGaussian(3, 2), (float) random.nextGaussian()};
        features.write(i, row);
        labels[i] = random.nextDouble() < 1 / (1 + Math.exp(-(0.5 * row[0] - 2 * row[1] - 1)));
      }
      assertThat(LogisticRegression.fitStandardised(features, i -> labels[i], 1e-5, WORKERS))
          .containsExactly(new double[] {0.5, -2, -1}, within(0.08));
    }
  }

  @Test
  void learnsFromTheEdgesEvenWhereTheDotProductMisleads() {
    try (Graph oddWithEven = ring(40, 1)) {
      float[] scores = score(HadamardScorer.fit(matrix, oddWithEven, WORKERS));
      assertThat(scores[0]).isLessThan(0.2f);
      assertThat(scores[1]).isGreaterThan(0.5f);
    }
  }

  @Test
  void ranksByDotProductWithoutAGraphOrWithoutEdges() {
    float[] scores = score(HadamardScorer.fit(matrix, null, WORKERS));
    assertThat(scores[0]).isGreaterThan(0.5f);
    assertThat(scores[1]).isLessThan(0.1f);
    try (Graph loopsOnly = ring(40, 0)) {
      assertThat(score(HadamardScorer.fit(matrix, loopsOnly, WORKERS)))
          .containsExactly(scores, within(1e-3f));
    }
  }

  @Test
  void survivesBeingStoredAndRefusesANewerFormat() {
    HadamardScorer scorer = HadamardScorer.fit(matrix, null, WORKERS);
    MemorySegment stored = scorer.segment();
    assertThat(score(HadamardScorer.wrap(stored, matrix))).isEqualTo(score(scorer));
    assertThatThrownBy(() -> HadamardScorer.wrap(stored.asSlice(0, 24), matrix))
        .hasMessage("the stored link scorer has the wrong size");
    stored.set(JAVA_INT_UNALIGNED, 4, 2);
    assertThatThrownBy(() -> HadamardScorer.wrap(stored, matrix)).hasMessageContaining("format 2");
  }

  private static float[] score(LinkScorer scorer) {
    return scorer.score(SAME_THEN_OTHER_PARITY, WORKERS);
  }

  private static Matrix signedByParity() {
    Matrix matrix = Matrix.allocate(40, 3, Space.unlimited());
    for (int v = 0; v < 40; v++) {
      matrix.write(v, new float[] {v % 2 == 0 ? 1 : -1, 0.5f, 0});
    }
    return matrix;
  }

  private static Graph ring(int vertices, int step) {
    try (GraphBuilder builder = GraphBuilder.ofVertices(vertices, false, Space.unlimited())) {
      for (int v = 0; v < vertices; v++) {
        builder.addEdge(v, (v + step) % vertices);
      }
      return builder.buildGraph(WORKERS);
    }
  }
}
