package gosh.kernels.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ScanKernelTest {
  private static final Offset<Float> ROUNDING = within(1e-3f);
  private static final int ROWS = 37;

  private final SplittableRandom random = new SplittableRandom(1);

  static Stream<Arguments> kernelsAndDimensions() {
    return Stream.of(new ScalarScan(), ScanKernel.best())
        .flatMap(kernel -> Stream.of(1, 7, 16, 100, 1024).map(d -> Arguments.of(kernel, d)));
  }

  @ParameterizedTest
  @MethodSource("kernelsAndDimensions")
  void multipliesAndAddsChosenRows(ScanKernel kernel, int dimension) {
    float[][] rows = vectors(3, dimension);
    try (Matrix matrix = Matrix.allocate(2, dimension, Space.unlimited())) {
      matrix.write(0, rows[0]);
      matrix.write(1, rows[1]);
      float[] dots = new float[2];
      float[] squares = new float[2];
      kernel.dots(matrix, new int[] {1, 0}, 2, rows[2], dots, squares);
      assertThat(dots[0]).isCloseTo(dot(rows[1], rows[2]), ROUNDING);
      assertThat(squares[1]).isCloseTo(dot(rows[0], rows[0]), ROUNDING);

      float[] sum = rows[2].clone();
      kernel.addRow(matrix, 1, -2, sum);
      for (int i = 0; i < sum.length; i++) {
        assertThat(sum[i]).isCloseTo(rows[2][i] - 2 * rows[1][i], ROUNDING);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("kernelsAndDimensions")
  void multipliesRowsWithAPanel(ScanKernel kernel, int dimension) {
    int width = kernel.panelWidth();
    float[][] rows = vectors(ROWS, dimension);
    float[][] columns = vectors(width, dimension);
    float[] block = new float[(ROWS + ScanKernel.TILE_ROWS) * dimension];
    float[] panel = new float[width * dimension];
    for (int r = 0; r < ROWS; r++) {
      System.arraycopy(rows[r], 0, block, r * dimension, dimension);
    }
    for (int i = 0; i < panel.length; i++) {
      panel[i] = columns[i % width][i / width];
    }
    float[] dots = new float[(ROWS + ScanKernel.TILE_ROWS) * width];
    kernel.multiply(block, ROWS, dimension, panel, dots);
    for (int i = 0; i < ROWS * width; i++) {
      assertThat(dots[i]).isCloseTo(dot(rows[i / width], columns[i % width]), ROUNDING);
    }
  }

  @ParameterizedTest
  @MethodSource("kernelsAndDimensions")
  void multipliesRoundedRowsToWithinTheirRounding(ScanKernel kernel, int dimension) {
    int count = Codes.BLOCK_ROWS + ROWS;
    float[][] rows = vectors(count, dimension);
    Codes codes =
        new Codes(MemorySegment.ofArray(new byte[(int) Codes.bytes(count, dimension)]), dimension);
    for (int r = 0; r < count; r++) {
      codes.write(r, rows[r]);
    }
    // A row with itself gives the largest sum that there can be.
    float[] vector = rows[count - 1];
    float[] dots = new float[2 * Codes.BLOCK_ROWS];
    kernel.dots(codes, Codes.BLOCK_ROWS, ROWS, new RoundedVector(vector, dimension), dots);
    for (int r = Codes.BLOCK_ROWS; r < count; r++) {
      float lengths = (float) Math.sqrt(dot(rows[r], rows[r]) * dot(vector, vector));
      assertThat(dots[r - Codes.BLOCK_ROWS])
          .isCloseTo(dot(rows[r], vector), within(0.02f * lengths));
    }
  }

  @Test
  void skipsRowsUntilOneLaneReachesItsFloor() {
    for (ScanKernel kernel : new ScanKernel[] {new ScalarScan(), ScanKernel.best()}) {
      int width = kernel.panelWidth();
      float[] dots = new float[4 * width];
      float[] floors = new float[width];
      Arrays.fill(floors, 5);
      dots[0] = 2;
      dots[3 * width - 1] = 2;
      float[] scales = {2, 2, 2, 2};
      float[] offsets = {0, 0, 1, 0};
      assertThat(kernel.nextReaching(dots, 0, 4, scales, offsets, floors)).isEqualTo(2);
      assertThat(kernel.nextReaching(dots, 3, 4, scales, offsets, floors)).isEqualTo(4);
      assertThat(kernel.nextReaching(dots, 1, dots.length, 2)).isEqualTo(3 * width - 1);
      assertThat(kernel.nextReaching(dots, 0, dots.length, 3)).isEqualTo(dots.length);
    }
  }

  private float[][] vectors(int count, int dimension) {
    float[][] vectors = new float[count][Matrix.stride(dimension)];
    for (int i = 0; i < count * dimension; i++) {
      vectors[i / dimension][i % dimension] = random.nextFloat(-1, 1);
    }
    return vectors;
  }

  private static float dot(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (double) a[i] * b[i];
    }
    return (float) sum;
  }
}
