package gosh.engine.extend;

import static gosh.engine.train.TrainingOptions.DIMENSION;
import static org.assertj.core.api.Assertions.assertThat;

import gosh.engine.assembly.BuiltGraph;
import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Selection;
import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.engine.link.Villages;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Progress;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Edits a graph at random, beside a plain map of its arcs. */
class PatchingTest {
  private static final Workers WORKERS = new Workers(2);

  private final SplittableRandom random = new SplittableRandom(1);
  private final Map<List<Integer>, Float> arcs = new HashMap<>();
  private boolean directed;
  private int vertices = 60;

  @ParameterizedTest
  @CsvSource({"false,false", "true,false", "false,true", "true,true"})
  void aPatchedGraphHasTheArcsThatWereAddedAndNotRemoved(boolean directed, boolean weighted) {
    this.directed = directed;
    Graph graph = randomEdges(150, weighted);
    Embedded now =
        new Embedded(
            graph,
            VertexIds.range(vertices, Space.unlimited()),
            Matrix.allocate(vertices, 4, Space.unlimited()));
    Embedded merged = null;
    for (int round = 1; round <= 40; round++) {
      now = round % 3 == 0 ? removeSome(now) : addSome(now, weighted);
      if (round % 8 == 5) {
        merged = merge(now);
      } else if (round % 8 == 0) {
        now = now.rebasedOn(merged, new Workers(1));
      }
      assertThat(arcsOf(now.graph())).isEqualTo(arcs);
      assertThat(now.graph().arcCount()).isEqualTo(arcs.size());
      assertThat(arcsOf(merge(now).graph())).isEqualTo(arcs);
      assertThat(IntStream.range(0, vertices).map(now.ids()::vertexOf))
          .isEqualTo(IntStream.range(0, vertices).boxed().toList());
      assertBothEndsOfEachChangeAreInThePatch(now.graph());
    }
  }

  @Test
  void removedVerticesTakeTheirArcsAndIdsAlong() {
    try (Graph path = Villages.ofEdges(5, 0, 1, 1, 2, 2, 3, 3, 4);
        VertexIds all = VertexIds.range(5, Space.unlimited());
        Graph rest = new Selection(new Survivors(5, 0, 2)).copy(path, WORKERS);
        VertexIds ids = all.keep(new Survivors(5, 0, 2), Space.unlimited())) {
      assertThat(arcsOf(rest)).containsOnlyKeys(List.of(1, 2), List.of(2, 1));
      assertThat(IntStream.range(0, ids.size()).mapToObj(ids::id)).containsExactly("1", "3", "4");
      assertThat(IntStream.range(0, 5).map(Survivors.between(all, ids)::number))
          .containsExactly(-1, 0, -1, 1, 2);
    }
  }

  private Embedded addSome(Embedded old, boolean weighted) {
    vertices += random.nextInt(2);
    try (GraphBuilder builder = new GraphBuilder(directed, Space.unlimited())) {
      builder.addVertex(Integer.toString(vertices - 1));
      addRandom(builder, 3, weighted);
      BuiltGraph added = builder.build(WORKERS);
      return Extender.extend(
          old,
          added.graph(),
          added.ids(),
          false,
          new Pipeline(Villages.OPTIONS.with(DIMENSION, 4), Villages.CPU, WORKERS),
          Progress.Listener.NONE);
    }
  }

  private Embedded removeSome(Embedded old) {
    List<Integer> arc = List.copyOf(arcs.keySet()).get(random.nextInt(arcs.size()));
    arcs.remove(arc);
    if (!directed) {
      arcs.remove(arc.reversed());
    }
    return old.withoutEdges(new int[] {arc.get(0), arc.get(1)}, WORKERS);
  }

  private Graph randomEdges(int count, boolean weighted) {
    try (GraphBuilder builder = GraphBuilder.ofVertices(vertices, directed, Space.unlimited())) {
      addRandom(builder, count, weighted);
      return builder.buildGraph(WORKERS);
    }
  }

  private void addRandom(GraphBuilder builder, int count, boolean weighted) {
    for (int i = 0; i < count; i++) {
      int source = random.nextInt(vertices);
      int target = (source + random.nextInt(1, 6)) % vertices;
      float weight = weighted ? random.nextInt(1, 9) : 1;
      if (weighted) {
        builder.addEdge(source, target, weight);
      } else {
        builder.addEdge(source, target);
      }
      for (List<Integer> arc :
          directed
              ? List.of(List.of(source, target))
              : List.of(List.of(source, target), List.of(target, source))) {
        arcs.merge(arc, weight, weighted ? Float::sum : Math::max);
      }
    }
  }

  private static void assertBothEndsOfEachChangeAreInThePatch(Graph graph) {
    Set<List<Integer>> now = arcsOf(graph).keySet();
    Set<List<Integer>> before = arcsOf(graph.base()).keySet();
    assertThat(
            Stream.concat(now.stream(), before.stream())
                .filter(arc -> now.contains(arc) != before.contains(arc))
                .flatMap(List::stream))
        .allMatch(vertex -> graph.slotOf(vertex) >= 0);
  }

  private static Embedded merge(Embedded patched) {
    Survivors all = new Survivors(patched.ids().size());
    return new Embedded(
        new Selection(all).copy(patched.graph(), WORKERS),
        patched.ids().keep(all, Space.unlimited()),
        new Selection(all).copy(patched.matrix(), all.count(), WORKERS));
  }

  private static Map<List<Integer>, Float> arcsOf(Graph graph) {
    Map<List<Integer>, Float> found = new HashMap<>();
    for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
      for (long arc = graph.start(vertex); arc < graph.end(vertex); arc++) {
        assertThat(graph.hasArc(vertex, graph.target(arc))).isTrue();
        found.put(List.of(vertex, graph.target(arc)), graph.weight(arc));
      }
    }
    return found;
  }
}
