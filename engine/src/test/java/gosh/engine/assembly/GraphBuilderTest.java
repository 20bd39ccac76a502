package gosh.engine.assembly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.engine.GoshException;
import gosh.engine.graph.Graph;
import gosh.engine.graph.GraphStatistics;
import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GraphBuilderTest {
  private static final Workers WORKERS = new Workers(3);

  @ParameterizedTest
  @CsvSource({
    "dense, 40, 300, false",
    "dense, 30000, 70000, true",
    "gaps, 9000, 70000, false",
    "sparse, 500, 2000, false",
    "wide, 3000, 9000, true",
    "mixed, 20000, 40000, false",
    "mixed, 90000, 90000, true"
  })
  void matchesAMapOfEdges(String kind, int vertices, int edges, boolean directed) {
    IntFunction<String> name =
        switch (kind) {
          case "dense" -> v -> "" + v;
          case "gaps" -> v -> "" + (7 * v + 3);
          case "sparse" -> v -> "" + (4_000_000 * v);
          case "wide" -> v -> "" + (v * 0x9E3779B97F4A7C15L);
          default -> v -> v == 77 ? "0077" : "" + v;
        };
    Random random = new Random(1);
    Map<List<String>, Float> expected = new HashMap<>();
    Set<String> order = new LinkedHashSet<>();
    int loops = 0;
    try (GraphBuilder builder = new GraphBuilder(directed, Space.unlimited())) {
      for (int i = 0; i < edges; i++) {
        String source = name.apply(random.nextInt(vertices));
        String target = name.apply(random.nextInt(1 + random.nextInt(vertices)));
        float weight = i < edges / 2 ? 1 : 1 + random.nextInt(5);
        if (weight == 1) {
          builder.addEdge(source, target);
        } else {
          builder.addEdge(source, target, weight);
        }
        order.addAll(List.of(source, target));
        if (source.equals(target)) {
          loops++;
          continue;
        }
        expected.merge(List.of(source, target), weight, Float::sum);
        if (!directed) {
          expected.merge(List.of(target, source), weight, Float::sum);
        }
      }
      List<String> ids = new ArrayList<>(order);
      if (!kind.equals("mixed")) {
        ids.sort(Comparator.comparingLong(Long::parseLong));
      }
      try (BuiltGraph built = builder.build(WORKERS)) {
        assertThat(idsOf(built.ids())).isEqualTo(ids);
        assertThat(ids.stream().mapToInt(built.ids()::vertexOf).toArray())
            .isEqualTo(IntStream.range(0, ids.size()).toArray());
        assertThat(built.ids().allIntegers()).isEqualTo(!kind.equals("mixed"));
        assertThat(arcsOf(built).equals(expected)).isTrue();
        assertThat(built.loops()).isEqualTo(loops);
        assertThat(built.duplicates())
            .isEqualTo(edges - loops - expected.size() / (directed ? 1 : 2));
      }
    }
  }

  @Test
  void sortsAHubAndARepeatedEdgeThatOutgrowTheHeapBuffer() {
    int leaves = BucketSorter.MAX_HEAP_ARCS + 1000;
    try (GraphBuilder builder = GraphBuilder.ofVertices(leaves + 1, false, Space.unlimited())) {
      for (int leaf = leaves; leaf > 0; leaf--) {
        builder.addEdge(0, leaf, leaf);
        builder.addEdge(5, 9, 1);
      }
      try (Graph graph = builder.buildGraph(WORKERS)) {
        assertThat(graph.edgeCount()).isEqualTo(leaves + 1);
        assertThat(IntStream.range(0, leaves).filter(a -> graph.target(a) != a + 1)).isEmpty();
        assertThat(IntStream.range(0, leaves).filter(a -> graph.weight(a) != a + 1)).isEmpty();
        assertThat(graph.weight(graph.start(9) + 1)).isEqualTo((float) leaves);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1000, RowFiller.MAX_STAGED + 1000})
  void givesAHubItsSmallerAndItsLargerNeighboursInOrder(int leaves) {
    int hub = leaves / 3;
    try (GraphBuilder builder = GraphBuilder.ofVertices(leaves + 1, false, Space.unlimited())) {
      for (int leaf = leaves; leaf >= 0; leaf--) {
        builder.addEdge(leaf % 2 == 0 ? hub : leaf, leaf % 2 == 0 ? leaf : hub);
      }
      try (Graph graph = builder.buildGraph(WORKERS)) {
        int[] expected =
            IntStream.rangeClosed(0, leaves)
                .flatMap(
                    v ->
                        v == hub
                            ? IntStream.rangeClosed(0, leaves).filter(leaf -> leaf != hub)
                            : IntStream.of(hub))
                .toArray();
        assertThat(graph.degree(hub)).isEqualTo(leaves);
        assertThat(graph.targets().segment().mismatch(MemorySegment.ofArray(expected)))
            .isNegative();
      }
    }
  }

  @Test
  void keepsTheVerticesOfLoopsAndOfWeightlessEdges() {
    try (GraphBuilder builder = new GraphBuilder(false, Space.unlimited())) {
      builder.addVertex("alone");
      builder.addEdge("loop", "loop");
      builder.addEdge("x", "y", 0);
      builder.addEdge("a", "b");
      builder.addEdge("c", "b");
      try (BuiltGraph built = builder.build(WORKERS)) {
        assertThat(idsOf(built.ids())).containsExactly("alone", "loop", "x", "y", "a", "b", "c");
        assertThat(built.loops()).isEqualTo(1);
        assertThat(GraphStatistics.of(built.graph(), Space.unlimited()))
            .isEqualTo(new GraphStatistics(4, 5, 3, 2));
      }
    }
  }

  @Test
  void buildsGraphsWithoutEdges() {
    try (GraphBuilder none = new GraphBuilder(false, Space.unlimited());
        GraphBuilder three = GraphBuilder.ofVertices(3, true, Space.unlimited());
        Graph empty = none.buildGraph(WORKERS);
        Graph isolated = three.buildGraph(WORKERS)) {
      assertThat(empty.vertexCount()).isZero();
      assertThat(GraphStatistics.of(isolated, Space.unlimited()))
          .isEqualTo(new GraphStatistics(3, 3, 1, 0));
    }
  }

  @Test
  void refusesBadWeightsAndIds() {
    try (GraphBuilder builder = new GraphBuilder(false, Space.unlimited())) {
      assertThatThrownBy(() -> builder.addEdge(1, 2, -1)).hasMessageContaining("-1.0");
      assertThatThrownBy(() -> builder.addEdge(1, 2, Float.NaN)).hasMessageContaining("NaN");
      assertThatThrownBy(() -> builder.addVertex("")).hasMessageContaining("empty");
      assertThatThrownBy(() -> builder.addVertex("x".repeat(16_385))).hasMessageContaining("16384");
    }
  }

  @Test
  void idsSurviveACopyOfTheirSegment() {
    List<String> names = List.of("7", "007", "Zoë K", "-0", "9223372036854775808");
    try (IdTable table = new IdTable(Space.unlimited())) {
      names.forEach(table::intern);
      Arena owner = Arena.ofShared();
      try (VertexIds ids = table.toIds();
          VertexIds copy =
              VertexIds.wrap(
                  owner.allocate(ids.segment().byteSize()).copyFrom(ids.segment()), owner)) {
        assertThat(idsOf(copy)).isEqualTo(names);
        assertThat(copy.vertexOf("Zoë K")).isEqualTo(2);
        assertThat(copy.vertexOf(7)).isZero();
        assertThat(copy.vertexOf("07")).isEqualTo(-1);
        MemorySegment cut = ids.segment().asSlice(0, 40);
        assertThatThrownBy(() -> VertexIds.wrap(cut, owner)).isInstanceOf(GoshException.class);
      }
    }
  }

  private static List<String> idsOf(VertexIds ids) {
    return IntStream.range(0, ids.size()).mapToObj(ids::id).toList();
  }

  private static Map<List<String>, Float> arcsOf(BuiltGraph built) {
    Graph graph = built.graph();
    Map<List<String>, Float> arcs = new HashMap<>();
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      for (long arc = graph.start(vertex); arc < graph.end(vertex); arc++) {
        if (arc > graph.start(vertex) && graph.target(arc) <= graph.target(arc - 1)) {
          throw new AssertionError("the targets of " + vertex + " do not ascend");
        }
        arcs.put(
            List.of(built.ids().id(vertex), built.ids().id(graph.target(arc))), graph.weight(arc));
      }
    }
    return arcs;
  }
}
