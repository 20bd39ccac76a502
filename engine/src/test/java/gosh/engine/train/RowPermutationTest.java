package gosh.engine.train;

import static org.assertj.core.api.Assertions.assertThat;

import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowPermutationTest {
  /** Shuffling within short runs makes many cycles that no cut meets. */
  @ParameterizedTest
  @CsvSource({"1, 1", "256, 256", "257, 257", "9000, 9000", "9000, 5", "9000, 1"})
  void everyRowEndsWithTheValuesOfItsOrigin(int count, int run) {
    List<Integer> origins = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    Random random = new Random(count);
    for (int from = 0; from < count; from += run) {
      Collections.shuffle(origins.subList(from, from + run), random);
    }
    try (Matrix rows = Matrix.allocate(count, 2, Space.unlimited())) {
      for (int row = 0; row < count; row++) {
        rows.write(row, new float[] {-1, row});
      }
      int[] used = origins.stream().mapToInt(origin -> origin).toArray();

      RowPermutation.apply(rows, new Ints(MemorySegment.ofArray(used)), new Workers(3));

      assertThat(IntStream.range(0, count).mapToObj(row -> (int) rows.get(row, 1)).toList())
          .isEqualTo(origins);
    }
  }
}
