package gosh.engine.evaluate;

import static gosh.engine.link.Villages.CPU;
import static gosh.engine.link.Villages.ONE_THREAD;
import static gosh.engine.link.Villages.OPTIONS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.link.Villages;
import gosh.engine.nearby.Question;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Progress;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EvaluatorTest {
  @Test
  void aucCountsWinsAndHalfOfTheTies() {
    assertThat(Auc.of(new float[] {3, 1}, new float[] {2, 1})).isEqualTo(100 * 2.5 / 4);
  }

  @Test
  void villagesAreEasyToTellApartButTheirInsidesAreNot() {
    try (Graph graph = Villages.of(20, 50, 0.25, false)) {
      List<Long> done = new ArrayList<>();
      Labels villages = labels(1000, vertex -> vertex / 50);
      Evaluation result =
          Evaluator.evaluate(
              graph,
              new Exam(Holdout.of(graph, ""), null, Side.LEFT, Question.PLAIN, villages),
              new Pipeline(OPTIONS, CPU, ONE_THREAD),
              p -> done.add(p.samplesDone()),
              _ -> {});
      assertThat(result.pairs().auc()).isGreaterThan(94);
      assertThat(result.pairs().twoHopAuc()).isBetween(40.0, 60.0);
      assertThat(result.f1().micro()).isGreaterThan(70);
      assertThat(result.trainEdges() + result.pairs().edges()).isEqualTo(graph.edgeCount());
      assertThat(done).isNotEmpty().isSorted();
    }
  }

  @Test
  void aRandomGraphIsAtChanceSinceNoTestEdgeIsSeen() {
    try (Graph graph = Villages.of(1, 1500, 0.005, false)) {
      assertThat(evaluate(graph).pairs().auc()).isCloseTo(50, within(4.0));
    }
  }

  @Test
  void saysWhyAGraphCannotBeEvaluated() {
    try (Graph matching = Villages.ofEdges(4, 0, 1, 2, 3);
        Graph clique = Villages.of(1, 12, 1, false);
        Graph cliques = Villages.of(5, 8, 1, false)) {
      assertThatThrownBy(() -> evaluate(matching))
          .hasMessageContaining("no edge is new between two vertices");
      assertThatThrownBy(() -> evaluate(clique)).hasMessageContaining("no pair lacks an edge");
      assertThat(evaluate(cliques).pairs().twoHopAuc()).isNull();
    }
  }

  @Test
  void uninformativeVectorsPredictTheLargestClass() {
    try (Matrix matrix = Matrix.allocate(4000, 3, Space.unlimited())) {
      F1 f1 = Classification.score(matrix, labels(4000, v -> v % 4 == 0 ? 1 : 0), ONE_THREAD);
      assertThat(f1.micro()).isCloseTo(75, within(1.0));
      // The large class has precision 3/4 and recall 1, and the small one is never guessed.
      assertThat(f1.macro()).isCloseTo(100 * (6 / 7.0) / 2, within(1.0));
    }
  }

  @Test
  void aVertexMayHaveSeveralClasses() {
    int[] vertices = IntStream.range(0, 2000).map(i -> i / 2).toArray();
    List<String> classes = new ArrayList<>();
    try (Matrix matrix = Matrix.allocate(1000, 2, Space.unlimited())) {
      for (int v = 0; v < 1000; v++) {
        matrix.write(v, new float[] {v % 2 - 0.5f, v < 500 ? 1 : -1});
        classes.addAll(List.of(v % 2 == 0 ? "even" : "odd", v < 500 ? "low" : "high"));
      }
      assertThat(Classification.score(matrix, Labels.of(vertices, classes), ONE_THREAD))
          .isEqualTo(new F1(100, 100, 100, 900));
    }
  }

  @Test
  void refusesLabelsThatTestNothing() {
    assertThatThrownBy(() -> labels(10, _ -> 0)).hasMessageContaining("these have 10 and 1");
    assertThatThrownBy(() -> Labels.of(new int[2], List.of("a")))
        .hasMessageContaining("2 vertices");
  }

  private static Evaluation evaluate(Graph graph) {
    return Evaluator.evaluate(
        graph,
        Exam.of(graph, null),
        new Pipeline(OPTIONS, CPU, ONE_THREAD),
        Progress.Listener.NONE,
        _ -> {});
  }

  private static Labels labels(int count, IntUnaryOperator classOf) {
    return Labels.of(
        IntStream.range(0, count).toArray(),
        IntStream.range(0, count).map(classOf).mapToObj(Integer::toString).toList());
  }
}
