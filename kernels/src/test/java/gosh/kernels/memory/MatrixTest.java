package gosh.kernels.memory;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class MatrixTest {
  @Test
  @EnabledOnOs(OS.LINUX) // Elsewhere the 8 GiB would all be written.
  void rowsPastTwoBillionValuesAreTheirOwn() {
    int rows = (1 << 21) + 2;
    float[] row = new float[1024];
    try (Matrix matrix = Matrix.allocate(rows, 1024, Space.unlimited())) {
      row[1023] = 7;
      matrix.write(rows - 1, row);
      assertThat(matrix.get(rows - 1, 1023)).isEqualTo(7);
      assertThat(matrix.get(1, 1023)).isZero();
    }
  }

  @Test
  void aTailsRowsFollowWithoutACopyAndCloseAlone() {
    try (Matrix head = Matrix.allocate(2, 4, Space.unlimited())) {
      Matrix tail = Matrix.allocate(2, 4, Space.unlimited());
      try (Matrix both = head.followedBy(tail)) {
        head.write(1, new float[] {1, 2, 3, 4});
        both.write(2, new float[] {5, 6, 7, 8});

        assertThat(both.rows()).isEqualTo(4);
        assertThat(tail.get(0, 1)).isEqualTo(6);
        assertThat(both.slice(1, 2).toArray(JAVA_FLOAT)).containsExactly(1, 2, 3, 4, 5, 6, 7, 8);
        assertThatThrownBy(() -> both.get(4, 0)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(both::segment).hasMessageContaining("two blocks");
      }
      assertThat(tail.segment().scope().isAlive()).isFalse();
      assertThat(head.get(1, 3)).isEqualTo(4);
    }
  }

  @Test
  void aClosedMatrixCannotBeRead() {
    Matrix matrix = Matrix.allocate(10_000, 128, Space.unlimited());
    matrix.close();
    assertThatThrownBy(() -> matrix.get(0, 0)).isInstanceOf(IllegalStateException.class);
  }
}
