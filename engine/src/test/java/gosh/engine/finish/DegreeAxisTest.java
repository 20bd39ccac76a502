package gosh.engine.finish;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DegreeAxisTest {
  private static final int ROWS = 500;

  /** Returns random rows whose first value is 2, plus so much for each logarithm of the degree. */
  private static Matrix rows(double perLogarithm) {
    Random random = new Random(1);
    Matrix rows = Matrix.allocate(ROWS, 32, Space.unlimited());
    float[] row = new float[32];
    for (int vertex = 0; vertex < ROWS; vertex++) {
      IntStream.range(0, 32).forEach(i -> row[i] = (float) random.nextGaussian());
      row[0] += (float) (2 + perLogarithm * Math.log(vertex + 2));
      rows.write(vertex, row);
    }
    return rows;
  }

  private static void apply(Matrix rows) {
    try (DegreeAxis axis = new DegreeAxis(rows, vertex -> vertex + 1, _ -> 1)) {
      IntStream.range(0, ROWS).forEach(v -> axis.apply(rows, v, 1, DegreeAxis.logarithm(v + 1)));
    }
  }

  @Test
  void whereTheMeanSaysNothingOfDegreeRowsAreOnlyRotated() {
    try (Matrix before = rows(-0.1);
        Matrix after = rows(-0.1)) {
      apply(after);
      RowMath math = new RowMath(32);
      for (int v = 1; v < ROWS; v++) {
        assertThat(math.dot(after, v, after, v - 1))
            .isCloseTo(math.dot(before, v, before, v - 1), within(1e-3f));
      }
    }
  }

  @Test
  void everyCoordinateGetsTheSameShareOfTheDegree() {
    try (Matrix rows = rows(3)) {
      apply(rows);
      double[] means =
          IntStream.range(0, 32)
              .mapToDouble(
                  i ->
                      IntStream.range(0, ROWS)
                          .mapToDouble(v -> rows.get(v, i))
                          .average()
                          .orElseThrow())
              .sorted()
              .toArray();
      assertThat(means[0]).isGreaterThan(1).isCloseTo(means[31], within(1e-3));
    }
  }
}
