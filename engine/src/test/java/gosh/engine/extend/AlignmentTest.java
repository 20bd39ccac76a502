package gosh.engine.extend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import gosh.engine.graph.Graph;
import gosh.engine.link.Villages;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import org.junit.jupiter.api.Test;

class AlignmentTest {
  @Test
  void aMirroredAndPermutedCopyIsTurnedBack() {
    try (Graph graph = Villages.of(10, 30, 0.3, false);
        Matrix earlier = Villages.embed(graph);
        Matrix rows = Matrix.allocate(300, 16, Space.unlimited())) {
      float[] row = new float[16];
      for (int vertex = 0; vertex < 300; vertex++) {
        for (int i = 0; i < 16; i++) {
          row[(i + 5) % 16] = (i == 0 ? -2 : 2) * earlier.get(vertex, i);
        }
        rows.write(vertex, row);
      }

      Alignment moved =
          Alignment.apply(graph, rows, earlier, vertex -> vertex, _ -> 1, new Workers(2));

      assertThat(moved.meanCosine()).isCloseTo(1, within(1e-3));
      // Twice as long, so each is one length away.
      assertThat(moved.relativeDistance()).isCloseTo(1, within(1e-3));
      assertThat(rows.get(7, 3)).isCloseTo(2 * earlier.get(7, 3), within(1e-2f));
    }
  }
}
