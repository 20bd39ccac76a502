package gosh.engine.link;

import static gosh.engine.link.Villages.CPU;
import static gosh.engine.link.Villages.ONE_THREAD;
import static gosh.engine.link.Villages.OPTIONS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.engine.pair.LinkScorer;
import gosh.engine.pair.PairSampler;
import gosh.engine.pair.Pairs;
import gosh.engine.train.Pipeline;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinkModelTest {
  // Nothing tells an unseen edge of a random graph from a random pair. A model whose vectors had
  // seen its examples would think otherwise, and give both next to nothing.
  @Test
  void hasNoFalseConfidenceFromHavingSeenItsExamples() {
    try (Graph whole = Villages.of(1, 1500, 0.005, false)) {
      Split split = Split.atRandom(whole, 0.1, 0, 7, ONE_THREAD);
      try (Graph graph = split.kept();
          Matrix matrix = Villages.embed(graph);
          LinkModel model =
              LinkModel.fit(graph, matrix, new Pipeline(OPTIONS, CPU, ONE_THREAD), _ -> {})) {
        double unseen = mean(model, new PairSampler(split.hidden(), split.hidden(), 1).edges(1000));
        double random = mean(model, new PairSampler(graph, whole, 1).randomNonEdges(1000));
        assertThat(unseen).isBetween(0.5, 0.75).isCloseTo(random, within(0.03));
      }
    }
  }

  @Test
  void embedsOnlyGraphsThatLackTheEdgesItLearnsFrom() {
    try (Graph graph = Villages.of(10, 30, 0.4, false)) {
      List<Long> missing = new ArrayList<>();
      try (Matrix matrix = Matrix.allocate(graph.vertexCount(), 4, Space.unlimited())) {
        LinkModel.fit(
                graph,
                matrix,
                kept -> {
                  missing.add(graph.edgeCount() - kept.edgeCount());
                  return Matrix.allocate(kept.vertexCount(), 4, Space.unlimited());
                },
                1,
                _ -> {},
                ONE_THREAD)
            .close();
        assertThat(missing).hasSize(4).allMatch(count -> count > graph.edgeCount() / 15);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"undirected", "directed", "two-sided"})
  void isCalibratedOnUnseenEdgesAndSurvivesBeingStored(String kind) {
    try (Graph whole =
        kind.equals("two-sided")
            ? Planted.shop()
            : Villages.of(40, 25, 0.3, kind.equals("directed"))) {
      Split split = Split.atRandom(whole, 0.1, 0, 7, ONE_THREAD);
      try (Graph graph = split.kept();
          Matrix matrix = Villages.embed(graph);
          LinkModel model =
              LinkModel.fit(graph, matrix, new Pipeline(OPTIONS, CPU, ONE_THREAD), _ -> {})) {
        PairSampler sampler = new PairSampler(graph, whole, 1);
        Pairs unseen = new PairSampler(split.hidden(), split.hidden(), 1).edges(1000);
        int near = (int) (PairExamples.NEAR_SHARE * unseen.count());
        Pairs far = sampler.randomNonEdges(unseen.count() - near);
        Pairs mix = unseen.followedBy(far).followedBy(sampler.nearNonEdges(near));
        assertThat(mean(model, unseen)).isGreaterThan(0.6);
        assertThat(mean(model, far)).isLessThan(0.15);
        assertThat(mean(model, mix)).isCloseTo(0.5, within(0.05));

        List<MemorySegment> stored =
            new ArrayList<>(model.sections().stream().map(MemorySegment::asReadOnly).toList());
        assertThat(LinkModel.wrap(stored, graph, matrix).score(mix, new Workers(3)))
            .isEqualTo(model.score(mix, ONE_THREAD));

        assertThat(mean(model, sampler.edges(100))).isEqualTo(1);
        assertThat(mean(model, new Pairs(new int[] {3}, new int[] {3}))).isZero();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"matching", "star", "clique"})
  void givesProbabilitiesWhereThereIsLittleToLearn(String shape) {
    try (GraphBuilder builder = GraphBuilder.ofVertices(502, false, Space.unlimited())) {
      for (int i = 0; i < 250; i++) {
        switch (shape) {
          case "matching" -> builder.addEdge(2L * i, 2L * i + 1);
          case "star" -> builder.addEdge(0, i + 1L);
          default -> IntStream.range(0, i < 25 ? i : 0).forEach(joinTo(builder, i));
        }
      }
      try (Graph graph = builder.buildGraph(ONE_THREAD);
          Matrix matrix = Villages.embed(graph);
          LinkModel model =
              LinkModel.fit(graph, matrix, new Pipeline(OPTIONS, CPU, ONE_THREAD), _ -> {})) {
        assertThat(LinkModel.suits(graph)).isTrue();
        Pairs withIsolated = new Pairs(new int[] {1, 1, 500}, new int[] {30, 501, 501});
        assertThat(mean(model, withIsolated)).isBetween(0.0, 1.0);
      }
    }
  }

  @Test
  void fittingStopsWhenCancelled() {
    try (Graph graph = Villages.of(10, 30, 0.4, false);
        Matrix matrix = Matrix.allocate(300, 16, Space.unlimited())) {
      assertThatThrownBy(
              () ->
                  LinkModel.fit(
                      graph,
                      matrix,
                      new Pipeline(OPTIONS, CPU, new Workers(1, () -> true)),
                      _ -> {}))
          .isInstanceOf(CancellationException.class);
    }
  }

  private static IntConsumer joinTo(GraphBuilder builder, int vertex) {
    return other -> builder.addEdge(vertex, other);
  }

  private static double mean(LinkScorer scorer, Pairs pairs) {
    float[] scores = scorer.score(pairs, ONE_THREAD);
    return IntStream.range(0, scores.length).mapToDouble(i -> scores[i]).average().orElseThrow();
  }
}
