package gosh.engine.extend;

import static gosh.engine.link.Villages.CPU;
import static gosh.engine.link.Villages.OPTIONS;
import static gosh.engine.train.TrainingOptions.DIMENSION;
import static gosh.engine.train.TrainingOptions.REPRODUCIBLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.engine.assembly.BuiltGraph;
import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.engine.ids.VertexIds;
import gosh.engine.link.Villages;
import gosh.engine.search.ExactSearch;
import gosh.engine.search.Metric;
import gosh.engine.search.Queries;
import gosh.engine.search.Search;
import gosh.engine.search.VertexFilter;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Progress;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.util.Arrays;
import java.util.function.Consumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExtenderTest {
  private static final Workers WORKERS = new Workers(2);
  private static final int OLD = 300;

  @AutoClose private static final Embedded VILLAGES = villages(false);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void newcomersSettleInTheirVillageAndOnlyFineTuningMovesTheOthers(boolean fineTune) {
    try (Embedded result = extend(VILLAGES, OPTIONS, fineTune, ExtenderTest::addNewcomers)) {
      assertThat(result.ids().size()).isEqualTo(OLD + 20);
      assertThat(result.ids().vertexOf(17)).isEqualTo(17);
      assertThat(result.ids().allIntegers()).isFalse();
      assertThat(result.graph().edgeCount()).isEqualTo(VILLAGES.graph().edgeCount() + 40);
      for (int village = 0; village < 10; village++) {
        assertThat(villageOf(result, "new " + village)).isEqualTo(village);
        assertThat(villageOf(result, "child " + village)).isEqualTo(village);
      }
      assertThat(result.matrix().slice(0, OLD).mismatch(VILLAGES.matrix().segment()) < 0)
          .isEqualTo(!fineTune);
    }
  }

  @Test
  void isolatedVerticesAndNewComponentsGetVectorsOfTheirOwn() {
    Consumer<GraphBuilder> additions =
        builder -> {
          builder.addVertex("alone");
          builder.addEdge("a", "b");
          builder.addEdge("c", "d");
        };
    try (Embedded result = extend(VILLAGES, OPTIONS, false, additions)) {
      assertThat(result.matrix().get(result.ids().vertexOf("alone"), 0)).isFinite().isNotZero();
      assertThat(nearest(result, "a", OLD + 5)).isEqualTo(result.ids().vertexOf("b"));
      assertThat(nearest(result, "d", OLD + 5)).isEqualTo(result.ids().vertexOf("c"));
    }
  }

  @Test
  void componentsOfSuccessiveExtensionsAreStrangers() {
    try (Embedded first = extend(VILLAGES, OPTIONS, false, b -> b.addEdge("a", "b"));
        Embedded second = extend(first, OPTIONS, false, b -> b.addEdge("c", "d"))) {
      Search search =
          new Search(
              Queries.ofVertices(OLD + 2),
              1,
              Metric.COSINE,
              new VertexFilter(new int[] {OLD}, new int[0]));
      assertThat(ExactSearch.find(second.matrix(), search, WORKERS).scores()[0]).isLessThan(0.8f);
    }
  }

  @Test
  void aRepeatedEdgeIsMergedAndWeightsAddUp() {
    int neighbour = VILLAGES.graph().target(0);
    try (Embedded plain = extend(VILLAGES, OPTIONS, false, b -> b.addEdge(0, neighbour));
        Embedded heavy = extend(VILLAGES, OPTIONS, false, b -> b.addEdge(0, neighbour, 2))) {
      assertThat(plain.graph().edgeCount()).isEqualTo(VILLAGES.graph().edgeCount());
      assertThat(plain.graph().isWeighted()).isFalse();
      assertThat(plain.ids().allIntegers()).isTrue();
      assertThat(heavy.graph().weight(heavy.graph().start(0))).isEqualTo(3);
      assertThat(heavy.graph().weight(heavy.graph().start(0) + 1)).isEqualTo(1);
    }
  }

  @Test
  void aVertexThatArcsOnlyLeadToIsPlacedToo() {
    try (Embedded directed = villages(true);
        Embedded result = extend(directed, OPTIONS, false, b -> b.addEdge("95", "sink"))) {
      assertThat(result.graph().degree(OLD)).isZero();
      assertThat(villageOf(result, "sink")).isEqualTo(3);
    }
  }

  @Test
  void aReproducibleExtensionRepeatsItsBytes() {
    TrainingOptions options = OPTIONS.with(REPRODUCIBLE, true);
    try (Embedded first = extend(VILLAGES, options, false, ExtenderTest::addNewcomers);
        Embedded second = extend(VILLAGES, options, false, ExtenderTest::addNewcomers)) {
      assertThat(first.matrix().slice(0, OLD + 20).mismatch(second.matrix().slice(0, OLD + 20)))
          .isEqualTo(-1);
    }
  }

  @Test
  void oldRowsAreSharedUntilTheAddedOnesOutnumberThem() {
    try (Embedded first = extend(VILLAGES, OPTIONS, false, b -> addLeaves(b, 1000, 100));
        Embedded second = extend(first, OPTIONS, false, b -> addLeaves(b, 2000, OLD - 100));
        Embedded third = extend(second, OPTIONS, false, b -> addLeaves(b, 3000, 1))) {
      assertThat(second.matrix().segmentOf(0)).isEqualTo(VILLAGES.matrix().segment());
      assertThat(second.matrix().slice(OLD, 100).mismatch(first.matrix().slice(OLD, 100)))
          .isEqualTo(-1);
      assertThat(third.matrix().tail()).isEmpty();
      assertThat(third.matrix().slice(0, 2 * OLD).mismatch(second.matrix().slice(0, 2 * OLD)))
          .isEqualTo(-1);
    }
  }

  @Test
  void refusesAnotherDimension() {
    TrainingOptions wider = OPTIONS.with(DIMENSION, 32);
    assertThatThrownBy(() -> extend(VILLAGES, wider, false, b -> b.addVertex("x")))
        .hasMessage("dimension must stay 16, but is 32");
  }

  private static void addLeaves(GraphBuilder builder, int firstId, int count) {
    for (int leaf = 0; leaf < count; leaf++) {
      builder.addEdge(firstId + leaf, leaf);
    }
  }

  private static void addNewcomers(GraphBuilder builder) {
    for (int village = 0; village < 10; village++) {
      builder.addEdge("child " + village, "new " + village);
      for (int i = 0; i < 3; i++) {
        builder.addEdge("new " + village, Integer.toString(30 * village + i));
      }
    }
  }

  private static Embedded villages(boolean directed) {
    Graph graph = Villages.of(10, 30, 0.3, directed);
    return new Embedded(graph, VertexIds.range(OLD, Space.unlimited()), Villages.embed(graph));
  }

  private static Embedded extend(
      Embedded old, TrainingOptions options, boolean fineTune, Consumer<GraphBuilder> additions) {
    try (GraphBuilder builder = new GraphBuilder(old.graph().isDirected(), Space.unlimited())) {
      additions.accept(builder);
      try (BuiltGraph added = builder.build(WORKERS)) {
        return Extender.extend(
            old,
            added.graph(),
            added.ids(),
            fineTune,
            new Pipeline(options, CPU, WORKERS),
            Progress.Listener.NONE);
      }
    }
  }

  private static int villageOf(Embedded embedded, String id) {
    return nearest(embedded, id, OLD) / 30;
  }

  /** Returns the nearest of the first {@code among} vertices. */
  private static int nearest(Embedded embedded, String id, int among) {
    int[] candidates = new int[among];
    Arrays.setAll(candidates, i -> i);
    Queries query = Queries.ofVertices(embedded.ids().vertexOf(id));
    Search search = new Search(query, 1, Metric.COSINE, new VertexFilter(candidates, new int[0]));
    return ExactSearch.find(embedded.matrix(), search, WORKERS).vertices()[0];
  }
}
