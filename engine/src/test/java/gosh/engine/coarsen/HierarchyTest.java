package gosh.engine.coarsen;

import static org.assertj.core.api.Assertions.assertThat;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class HierarchyTest {
  private static final Coarsening DEEP = new Coarsening(2, 64);
  private static final Workers WORKERS = new Workers(4);

  /** Returns a graph with skewed degrees, small whole weights and some isolated vertices. */
  private static Graph random(int vertices, long seed, boolean directed, boolean weighted) {
    Random random = new Random(seed);
    try (GraphBuilder builder = GraphBuilder.ofVertices(vertices, directed, Space.unlimited())) {
      for (int left = vertices * (1 + random.nextInt(4)); left > 0; left--) {
        int hub = (int) (vertices * Math.pow(random.nextDouble(), 3));
        if (weighted) {
          builder.addEdge(hub, random.nextInt(vertices), 1 + random.nextInt(4));
        } else {
          builder.addEdge(hub, random.nextInt(vertices));
        }
      }
      return builder.buildGraph(WORKERS);
    }
  }

  private static Graph joining(int vertices, IntUnaryOperator partner) {
    try (GraphBuilder builder = GraphBuilder.ofVertices(vertices, false, Space.unlimited())) {
      for (int vertex = 0; vertex < vertices; vertex++) {
        builder.addEdge(vertex, partner.applyAsInt(vertex));
      }
      return builder.buildGraph(WORKERS);
    }
  }

  private static int[] sizes(Graph graph) {
    try (graph;
        Hierarchy hierarchy = Hierarchy.build(graph, new Coarsening(100, 64), WORKERS)) {
      return IntStream.range(0, hierarchy.depth())
          .map(i -> hierarchy.level(i).vertexCount())
          .toArray();
    }
  }

  private static double meanDegree(Hierarchy hierarchy, int level) {
    Graph graph = hierarchy.level(0);
    long isolated =
        IntStream.range(0, graph.vertexCount()).filter(v -> graph.degree(v) == 0).count();
    return (double) hierarchy.level(level).arcCount()
        / (double) (hierarchy.level(level).vertexCount() - isolated);
  }

  /** Lines 3 to 14 of Algorithm 4. Returns the centre of each vertex's cluster. */
  private static int[] plainMatching(Graph graph, double delta) {
    int[] map = new int[graph.vertexCount()];
    Arrays.fill(map, -1);
    for (int v :
        IntStream.range(0, map.length)
            .boxed()
            .sorted(Comparator.comparingInt(v -> -graph.degree(v)))
            .toList()) {
      if (map[v] == -1) {
        map[v] = v;
        for (long arc = graph.start(v); arc < graph.end(v); arc++) {
          int u = graph.target(arc);
          if ((graph.degree(v) <= delta || graph.degree(u) <= delta) && map[u] == -1) {
            map[u] = v;
          }
        }
      }
    }
    return map;
  }

  @Property(tries = 40, seed = "1")
  void parallelMatchingIsThePapersSequentialOne(
      @ForAll @IntRange(min = 3, max = 6000) int vertices, @ForAll long seed) {
    try (Graph graph = random(vertices, seed, false, false);
        Hierarchy hierarchy = Hierarchy.build(graph, DEEP, WORKERS)) {
      for (int level = 0; level + 1 < hierarchy.depth(); level++) {
        int[] centres = plainMatching(hierarchy.level(level), meanDegree(hierarchy, level));
        int[] numbered = IntStream.of(centres).distinct().sorted().toArray();
        assertThat(IntStream.range(0, centres.length).map(hierarchy.parents(level)::get).toArray())
            .isEqualTo(IntStream.of(centres).map(c -> Arrays.binarySearch(numbered, c)).toArray());
      }
    }
  }

  @Property(tries = 60, seed = "2")
  void everyVertexIsMappedAndCoarseEdgesAreExactlyTheImagesOfFineOnes(
      @ForAll @IntRange(min = 3, max = 6000) int vertices,
      @ForAll long seed,
      @ForAll boolean directed,
      @ForAll boolean weighted) {
    try (Graph graph = random(vertices, seed, directed, weighted);
        Hierarchy hierarchy = Hierarchy.build(graph, DEEP, WORKERS)) {
      for (int level = 0; level + 1 < hierarchy.depth(); level++) {
        Graph fine = hierarchy.level(level);
        Graph coarse = hierarchy.level(level + 1);
        Ints parents = hierarchy.parents(level);
        assertThat(
                IntStream.range(0, fine.vertexCount())
                    .map(parents::get)
                    .distinct()
                    .sorted()
                    .toArray())
            .isEqualTo(IntStream.range(0, coarse.vertexCount()).toArray());

        Map<Long, Float> images = new TreeMap<>();
        for (Map.Entry<Long, Float> arc : arcs(fine)) {
          long source = parents.get(arc.getKey() >> 32);
          int target = parents.get(arc.getKey() & 0xFFFFFFFFL);
          if (source != target) {
            images.merge(source << 32 | target, arc.getValue(), (a, b) -> weighted ? a + b : 1);
          }
        }
        assertThat(arcs(coarse)).isEqualTo(new ArrayList<>(images.entrySet()));
      }
    }
  }

  private static List<Map.Entry<Long, Float>> arcs(Graph graph) {
    List<Map.Entry<Long, Float>> arcs = new ArrayList<>();
    for (int v = 0; v < graph.vertexCount(); v++) {
      for (long arc = graph.start(v); arc < graph.end(v); arc++) {
        arcs.add(Map.entry((long) v << 32 | graph.target(arc), graph.weight(arc)));
      }
    }
    return arcs;
  }

  @Property(tries = 40, seed = "3")
  void noTwoHubsAreMerged(
      @ForAll @IntRange(min = 3, max = 6000) int vertices,
      @ForAll long seed,
      @ForAll boolean weighted) {
    try (Graph graph = random(vertices, seed, false, weighted);
        Hierarchy hierarchy = Hierarchy.build(graph, DEEP, WORKERS)) {
      for (int level = 0; level + 1 < hierarchy.depth(); level++) {
        Graph fine = hierarchy.level(level);
        double mean = meanDegree(hierarchy, level);
        IntStream hubs = IntStream.range(0, fine.vertexCount()).filter(v -> fine.degree(v) > mean);
        assertThat(hubs.map(hierarchy.parents(level)::get).toArray()).doesNotHaveDuplicates();
      }
    }
  }

  @Test
  void clusterOrderKeepsEveryClusterTogether() {
    try (Graph graph = random(5000, 4, false, false);
        Hierarchy hierarchy = Hierarchy.build(graph, DEEP, WORKERS);
        Arena arena = Arena.ofConfined()) {
      int[] order =
          IntStream.range(0, 5000)
              .map(hierarchy.clusterOrder(0, arena, Space.unlimited())::get)
              .toArray();
      assertThat(hierarchy.depth()).isGreaterThan(2);
      for (int above = 0; above < hierarchy.depth(); above++) {
        Map<Integer, Integer> lastSeen = new HashMap<>();
        for (int i = 0; i < order.length; i++) {
          assertThat(lastSeen.put(hierarchy.ancestor(0, order[i], above), i)).isIn(null, i - 1);
        }
        assertThat(lastSeen).hasSize(hierarchy.level(above).vertexCount());
      }
    }
  }

  @Test
  void coarseningEndsOnGraphsThatCannotReachTheThreshold() {
    assertThat(sizes(joining(50_000, _ -> 0))).containsExactly(50_000, 1);
    assertThat(sizes(joining(10_000, v -> v ^ 1))).containsExactly(10_000, 5_000);
    assertThat(sizes(joining(10_000, v -> v))).containsExactly(10_000);
  }

  @Test
  void isolatedVerticesDoNotStopTheRestFromShrinking() {
    int[] sizes = sizes(joining(20_000, v -> v < 1000 ? (v + 1) % 1000 : v));
    assertThat(sizes[sizes.length - 1]).isBetween(19_001, 19_100);
  }
}
