package gosh.engine.layout;

import static org.assertj.core.api.Assertions.assertThat;

import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutTest {
  private static final Workers WORKERS = new Workers(2);
  private static final int GROUPS = 30;

  private static double squaredDistance(Matrix places, int a, int b) {
    return Math.pow(places.get(a, 0) - places.get(b, 0), 2)
        + Math.pow(places.get(a, 1) - places.get(b, 1), 2);
  }

  @Test
  void groupsThatNoPlaneSeparatesLieApartOnTheMap() {
    Random random = new Random(1);
    try (Matrix rows = Matrix.allocate(1500, GROUPS, Space.unlimited())) {
      float[] row = new float[GROUPS];
      for (int vertex = 0; vertex < rows.rows(); vertex++) {
        for (int i = 0; i < GROUPS; i++) {
          row[i] = (i == vertex % GROUPS ? 1 : 0) + 0.1f * (float) random.nextGaussian();
        }
        rows.write(vertex, row);
      }
      try (Matrix places = Layout.of(rows, null, WORKERS, _ -> {})) {
        long besideTheirOwn =
            IntStream.range(0, 1500)
                .filter(
                    a ->
                        IntStream.range(0, 1500)
                                    .filter(b -> b != a)
                                    .boxed()
                                    .min(
                                        Comparator.comparingDouble(
                                            b -> squaredDistance(places, a, b)))
                                    .orElseThrow()
                                % GROUPS
                            == a % GROUPS)
                .count();
        assertThat(besideTheirOwn).isGreaterThan(1470);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 40})
  void fewAndEqualVectorsGetFinitePlacesOfTheirOwn(int count) {
    try (Matrix zeroes = Matrix.allocate(count, 1, Space.unlimited());
        Matrix places = Layout.of(zeroes, null, WORKERS, _ -> {})) {
      assertThat(IntStream.range(0, count).mapToObj(vertex -> places.get(vertex, 0)))
          .doesNotHaveDuplicates()
          .allMatch(Float::isFinite);
    }
  }
}
