package gosh.engine.search;

import static org.assertj.core.api.Assertions.assertThat;

import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import org.junit.jupiter.api.Test;

class CentreTreeTest {
  private static final int CENTRES = 5000;
  private static final Workers WORKERS = new Workers(2);

  private static char[][] ranked(Matrix centres) {
    char[][] lists = new char[CENTRES][];
    try (Arena arena = Arena.ofShared()) {
      new CentreTree(centres, arena, WORKERS)
          .rank(centres, CENTRES, i -> i, 16, (list, i) -> lists[i] = list, WORKERS);
    }
    return lists;
  }

  @Test
  void eachCentreFindsItselfFirstAndNoOtherTwice() {
    try (Matrix centres = Clouds.around(300, CENTRES, 64, 1)) {
      float[] row = new float[64];
      for (int centre = 0; centre < CENTRES; centre++) {
        centres.read(centre, row);
        Metric.normalise(row);
        centres.write(centre, row);
      }
      char[][] lists = ranked(centres);
      for (int centre = 0; centre < CENTRES; centre++) {
        assertThat(lists[centre]).hasSize(16).doesNotHaveDuplicates().startsWith((char) centre);
      }
    }
  }

  @Test
  void equalCentresStillGiveFullLists() {
    try (Matrix zeroes = Matrix.allocate(CENTRES, 4, Space.unlimited())) {
      assertThat(ranked(zeroes)[7]).hasSize(16).doesNotHaveDuplicates();
    }
  }
}
