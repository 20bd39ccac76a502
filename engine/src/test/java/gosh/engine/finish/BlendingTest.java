package gosh.engine.finish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import org.junit.jupiter.api.Test;

class BlendingTest {
  private static final Workers WORKERS = new Workers(2);

  @Test
  void turnsWhatLiesAcrossTheMeanAndKeepsTheRest() {
    float[][] blended = blend(new float[][] {{2, 5, 0}, {7, 0, 9}, {1, 2, 3}});

    // Across the first axis, 0.4 of (1, 0) and 0.6 of (0, 1) point along (2, 3).
    float unit = (float) (1 / Math.sqrt(13));
    assertThat(blended[0]).containsExactly(new float[] {2, 10 * unit, 15 * unit}, within(1e-5f));
    assertThat(blended[1]).containsExactly(new float[] {7, 27 * unit, 18 * unit}, within(1e-5f));
    assertThat(blended[2]).containsExactly(1, 2, 3);
  }

  @Test
  void leavesRowsWithNothingAcrossTheMean() {
    float[][] rows = {{2, 0, 0}, {7, 1, 9}, {0, 0, 0}};
    assertThat(blend(rows)).isDeepEqualTo(rows);
  }

  /** Blends an edge and an isolated vertex, with the first axis as the mean. */
  private static float[][] blend(float[][] values) {
    try (GraphBuilder builder = GraphBuilder.ofVertices(3, false, Space.unlimited());
        Matrix rows = Matrix.allocate(3, 3, Space.unlimited())) {
      builder.addEdge(0, 1, Float.MAX_VALUE);
      for (int row = 0; row < 3; row++) {
        rows.write(row, values[row]);
      }
      try (Graph graph = builder.buildGraph(WORKERS)) {
        Blending.blend(graph, rows, new float[] {4, 0, 0}, new Blending.Tiles(3, 1), WORKERS);
      }
      float[][] blended = new float[3][3];
      for (int row = 0; row < 3; row++) {
        rows.read(row, blended[row]);
      }
      return blended;
    }
  }
}
