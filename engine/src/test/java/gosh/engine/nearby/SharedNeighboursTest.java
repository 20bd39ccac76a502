package gosh.engine.nearby;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.engine.link.Villages;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SharedNeighboursTest {
  @Test
  void describesAPairAsWorkedOutByHand() {
    // 0 and 1 share the neighbours 2, of degree 2, and 3, of degree 3.
    try (Graph graph = Villages.ofEdges(6, 0, 2, 1, 2, 0, 3, 1, 3, 3, 4, 1, 5);
        Matrix matrix = Matrix.allocate(6, 2, Space.unlimited())) {
      matrix.write(0, new float[] {3, 4});
      matrix.write(1, new float[] {2, 0});
      SharedNeighbours features = new SharedNeighbours(graph, graph, matrix, 0.5f);
      float adamicAdar = (float) (1 / Math.log(2) + 1 / Math.log(3));
      float[] expected = {0.6f, 3, 2, 3, 6, 2, 5 / 6f, adamicAdar, 1, 2 / 3f, 0, 5 / 12f};
      assertThat(features.of(0, 1)).containsExactly(expected, within(1e-6f));
      assertThat(features.of(1, 0)).containsExactly(expected, within(1e-6f));
    }
  }

  @Test
  void estimatesWhatTwoHubsShareFromASample() {
    SplittableRandom random = new SplittableRandom(1);
    try (GraphBuilder builder = GraphBuilder.ofVertices(40_000, false, Space.unlimited());
        Matrix matrix = Matrix.allocate(40_000, 1, Space.unlimited())) {
      for (int leaf = 2; leaf < 40_000; leaf++) {
        for (int hub = 0; hub < 2; hub++) {
          if (random.nextBoolean()) {
            builder.addEdge(hub, leaf);
          }
        }
      }
      try (Graph graph = builder.buildGraph(Villages.ONE_THREAD)) {
        // A quarter of the leaves are shared, and each gives a half.
        float[] values = new SharedNeighbours(graph, graph, matrix, 1).of(0, 1);
        assertThat(values[SharedNeighbours.RESOURCE_ALLOCATION]).isCloseTo(5000, within(600f));
      }
    }
  }
}
