package gosh.kernels.cpu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import gosh.kernels.device.Objective;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import java.lang.management.ManagementFactory;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class KernelTest {
  private static final int ROWS = 12;
  private static final Objective OBJECTIVE = new Objective(3, 1.5f, 0.5f);

  /** Algorithm 1, with the brackets and the bias that the paper leaves out. */
  private static void plainUpdate(double[] source, double[] sample, int b, double bias, double lr) {
    double dot = 0;
    for (int i = 0; i < source.length; i++) {
      dot += source[i] * sample[i];
    }
    double score = (b - 1 / (1 + Math.exp(bias - dot))) * lr;
    for (int i = 0; i < source.length; i++) {
      double old = source[i];
      source[i] += sample[i] * score;
      sample[i] += old * score;
    }
  }

  private static Matrix randomRows(int dimension) {
    Matrix rows = Matrix.allocate(ROWS, dimension, Space.unlimited());
    Random random = new Random(dimension);
    float[] row = new float[dimension];
    for (int v = 0; v < ROWS; v++) {
      for (int i = 0; i < dimension; i++) {
        row[i] = (float) (random.nextGaussian() / Math.sqrt(dimension));
      }
      rows.write(v, row);
    }
    return rows;
  }

  static Stream<Arguments> shapes() {
    return IntStream.of(0, 128, 256, 512)
        .boxed()
        .flatMap(
            bits ->
                IntStream.of(1, 3, 5, 8, 9, 16, 17, 100, 128, 1023, 1024)
                    .mapToObj(dimension -> Arguments.of(bits, dimension)));
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void trainsAsThePlainAlgorithmDoes(int bits, int dimension) {
    int[] sources = {0, 0, 1, 2, 5, 5, 9, 10};
    int[] positives = {1, 1, 0, 7, 3, 4, 2, 0};
    int negative = ROWS - 1;
    try (Matrix rows = randomRows(dimension)) {
      double[][] plain = new double[ROWS][dimension];
      for (int at = 0; at < ROWS * dimension; at++) {
        plain[at / dimension][at % dimension] = rows.get(at / dimension, at % dimension);
      }
      for (int i = 0; i < sources.length; i++) {
        plainUpdate(plain[sources[i]], plain[positives[i]], 1, 1.5, 0.1);
      }
      for (int k = 0; k < 3; k++) {
        for (int i = 0; i < sources.length; i++) {
          plainUpdate(plain[sources[i]], plain[negative], 0, 0.5, 0.1);
        }
      }

      new BatchTrainer(Kernels.of(dimension, bits), rows, OBJECTIVE)
          .train(sources, positives, sources.length, negative, 1, 0.1f, 7);

      double tolerance = 0.004 / Math.sqrt(dimension);
      for (int v = 0; v < ROWS; v++) {
        for (int i = 0; i < Matrix.stride(dimension); i++) {
          assertThat((double) rows.get(v, i))
              .isCloseTo(i < dimension ? plain[v][i] : 0, within(i < dimension ? tolerance : 0));
        }
      }
    }
  }

  @Test
  void interleavingTrainsEverySampleOnce() {
    int samples = 75;
    try (Matrix rows = Matrix.allocate(2 * samples, 2, Space.unlimited())) {
      for (int i = 0; i < samples; i++) {
        rows.write(i, new float[] {1, 0});
        rows.write(samples + i, new float[] {0, i});
      }
      int[] sources = IntStream.range(0, samples).toArray();
      int[] positives = IntStream.range(samples, 2 * samples).toArray();

      new BatchTrainer(Kernels.of(2, 0), rows, new Objective(0, 0, 0))
          .train(sources, positives, samples, 0, 1, 1, 7);

      // Each dot product is 0, so each step is a half.
      for (int i = 0; i < samples; i++) {
        assertThat(rows.get(i, 1)).isEqualTo(i / 2f);
        assertThat(rows.get(samples + i, 0)).isEqualTo(0.5f);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 128, 256, 512})
  void mixesRowsInPlace(int bits) {
    try (Matrix rows = randomRows(100);
        Matrix before = randomRows(100)) {
      long first = rows.segment().address();
      Kernels.of(100, bits).mix(first, 2, first, -3, first + rows.rowBytes());
      for (int i = 0; i < 100; i++) {
        assertThat(rows.get(0, i))
            .isCloseTo(2 * before.get(0, i) - 3 * before.get(1, i), within(1e-6f));
      }
    }
  }

  @Test
  void sigmoidIsCloseEverywhere() {
    for (float x = -30; x < 30; x += 0.0137f) {
      assertThat((double) Sigmoid.of(x)).isCloseTo(1 / (1 + Math.exp(-x)), within(0.002));
    }
    assertThat(Sigmoid.of(-1e30f)).isZero();
    assertThat(Sigmoid.of(1e30f)).isGreaterThan(0.999f);
  }

  @Test
  void allocatesNothingOnceCompiledAndComputesWhatItDidBefore() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    int[] sources = IntStream.range(0, 1000).map(i -> i % ROWS).toArray();
    int[] positives = IntStream.range(0, 1000).map(i -> (i + 1) % ROWS).toArray();
    UpdateKernel kernel = Kernels.of(96, VectorUnit.bits());
    try (Matrix rows = randomRows(96)) {
      long address = rows.segment().address();
      float interpreted = kernel.dot(address, address + rows.rowBytes());
      BatchTrainer trainer = new BatchTrainer(kernel, rows, OBJECTIVE);
      long allocated = -1;
      for (int round = 0; round < 5000 && allocated != 0; round++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        trainer.train(sources, positives, 1000, 0, ROWS, 0, round);
        allocated = threads.getCurrentThreadAllocatedBytes() - before;
      }
      assertThat(allocated).isZero();
      assertThat(kernel.dot(address, address + rows.rowBytes())).isEqualTo(interpreted);
    }
  }

  @Test
  void touchesNoMemoryOutsideALiveMatrix() {
    Matrix rows = randomRows(8);
    BatchTrainer trainer = new BatchTrainer(Kernels.of(8, 0), rows, OBJECTIVE);
    assertThatThrownBy(() -> trainer.train(new int[] {0}, new int[] {ROWS}, 1, 0, ROWS, 1, 1))
        .isInstanceOf(IndexOutOfBoundsException.class);
    rows.close();
    assertThatThrownBy(() -> trainer.train(new int[] {0}, new int[] {1}, 1, 0, ROWS, 1, 1))
        .isInstanceOf(IllegalStateException.class);
  }
}
