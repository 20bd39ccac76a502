package gosh.engine.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import org.junit.jupiter.api.Test;

class ProjectionTest {
  @Test
  void randomRowsHaveTheLengthAskedForAndNoneResemblesAnother() {
    RowMath math = new RowMath(128);
    try (Matrix rows = Matrix.allocate(20_000, 128, Space.unlimited())) {
      new Projection(128, new Workers(2)).randomize(rows, 3, 7);

      for (int row = 1; row < rows.rows(); row++) {
        assertThat(math.squaredLength(rows, row)).isCloseTo(9, within(4f));
        // Six standard deviations of the dot product of two independent rows.
        assertThat(math.dot(rows, 0, rows, row)).isCloseTo(0, within(4.8f));
      }
    }
  }
}
