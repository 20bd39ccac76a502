package gosh.engine.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.coarsen.Coarsening;
import gosh.engine.coarsen.Hierarchy;
import gosh.engine.graph.Graph;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WalkGraphTest {
  private static final Workers WORKERS = new Workers(2);
  private static final int LEAVES = 40;

  private static Graph star(boolean weighted) {
    try (GraphBuilder builder = GraphBuilder.ofVertices(LEAVES + 1, false, Space.unlimited())) {
      for (int leaf = 1; leaf <= LEAVES; leaf++) {
        if (weighted) {
          builder.addEdge(0, leaf, leaf);
        } else {
          builder.addEdge(0, leaf);
        }
      }
      return builder.buildGraph(WORKERS);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStepInAThinnedGraphLeadsToEachNeighbourAsOftenAsInTheWhole(boolean weighted) {
    int draws = 1000;
    double[] chances = new double[LEAVES + 1];
    try (Graph graph = star(weighted);
        Hierarchy flat = Hierarchy.build(graph, new Coarsening(1, 1), WORKERS);
        ClusterOrder order = new ClusterOrder(flat, 0, true, Space.unlimited())) {
      int hub = order.positionOf(0);
      for (int seed = 0; seed < draws; seed++) {
        try (Graph walks = WalkGraph.of(graph, order, LEAVES + 12, seed, WORKERS)) {
          assertThat(walks.arcCount()).isBetween(LEAVES + 10L, LEAVES + 12L);
          assertThat(walks.target(walks.start(order.positionOf(5)))).isEqualTo(hub);
          for (long arc = walks.start(hub); arc < walks.end(hub); arc++) {
            chances[order.vertexAt(walks.target(arc))] +=
                walks.weight(arc) / walks.degree(hub) / draws;
          }
        }
      }
    }
    for (int leaf = 1; leaf <= LEAVES; leaf++) {
      double expected = weighted ? leaf / (LEAVES * (LEAVES + 1) / 2.0) : 1.0 / LEAVES;
      assertThat(chances[leaf]).isCloseTo(expected, within(0.005));
    }
  }

  @Test
  void noVertexIsThinnedBelowTheLeast() {
    try (Graph graph = star(false);
        Hierarchy flat = Hierarchy.build(graph, new Coarsening(1, 1), WORKERS);
        ClusterOrder order = new ClusterOrder(flat, 0, false, Space.unlimited());
        Graph walks = WalkGraph.of(graph, order, 0, 1, WORKERS)) {
      assertThat(List.of(walks.degree(0), walks.degree(1)))
          .containsExactly(WalkGraph.LEAST_KEPT, 1);
    }
  }
}
