package gosh.engine.finish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import org.junit.jupiter.api.Test;

class NeighbourSumsTest {
  @Test
  void aHubsArcsSpanBatchesAndItCountsByTheRootOfItsDegree() {
    int leaves = 2500;
    try (GraphBuilder builder = GraphBuilder.ofVertices(leaves + 2, false, Space.unlimited());
        Matrix rows = Matrix.allocate(leaves + 2, 2, Space.unlimited());
        Matrix sums = Matrix.allocate(leaves + 2, 2, Space.unlimited())) {
      rows.write(1, new float[] {100, 0});
      for (int leaf = 2; leaf < leaves + 2; leaf++) {
        builder.addEdge(1, leaf);
        rows.write(leaf, new float[] {1, leaf % 2});
      }
      try (Graph graph = builder.buildGraph(new Workers(1))) {
        new NeighbourSums(graph, rows).add(sums, 0, 1, leaves + 1, 0, rows.rows());
      }

      assertThat(sums.get(0, 0)).isEqualTo(2500);
      assertThat(sums.get(0, 1)).isEqualTo(1250);
      for (int row = 1; row <= leaves; row++) {
        assertThat(sums.get(row, 0)).isCloseTo(100 / 50f, within(1e-5f));
        assertThat(sums.get(row, 1)).isZero();
      }
    }
  }
}
