package gosh.engine.train;

import static gosh.engine.train.TrainingOptions.BATCH_SIZE;
import static gosh.engine.train.TrainingOptions.DEVICE_MEMORY;
import static gosh.engine.train.TrainingOptions.RESIDENT_PARTS;
import static org.assertj.core.api.Assertions.assertThat;

import gosh.kernels.cpu.CpuDevice;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class EstimateTest {
  private static final GraphSize MILLION = new GraphSize(1_000_000, 3_000_000, false, false);
  private static final long MATRIX_BYTES = 1_000_000L * 128 * 4;

  private static Estimate estimate(TrainingOptions options, long hostBytes) {
    return Estimate.of(MILLION, options, new Resources(new CpuDevice(), hostBytes));
  }

  @Test
  void aResidentRunNeedsTheMatrixAndALittleMore() {
    Estimate estimate = estimate(TrainingOptions.DEFAULTS, Long.MAX_VALUE);
    assertThat(estimate.parts()).isOne();
    assertThat(estimate.fileBytes()).isZero();
    assertThat(estimate.hostBytes()).isBetween(MATRIX_BYTES, 2 * MATRIX_BYTES);
  }

  @Property(tries = 100, seed = "1")
  void theDeviceBudgetIsNeverExceededAndLittleOfItIsWasted(
      @ForAll @IntRange(min = 16, max = 400) int megabytes,
      @ForAll @IntRange(min = 2, max = 6) int bins,
      @ForAll @IntRange(min = 1, max = 20) int batchSize) {
    long budget = (long) megabytes << 20;
    Estimate estimate =
        estimate(
            TrainingOptions.DEFAULTS
                .with(DEVICE_MEMORY, budget)
                .with(RESIDENT_PARTS, bins)
                .with(BATCH_SIZE, batchSize),
            Long.MAX_VALUE);
    assertThat(estimate.fits()).isTrue();
    assertThat(estimate.deviceBytes()).isBetween(budget / 2, budget);
    // The CPU keeps these rows in a file, and has only two parts of it in memory.
    assertThat(2 * MATRIX_BYTES / estimate.parts()).isLessThan(budget);
  }

  @Test
  void aMatrixLargerThanMemoryGoesToAFile() {
    Estimate estimate = estimate(TrainingOptions.DEFAULTS, MATRIX_BYTES / 3);
    assertThat(estimate.fits()).isTrue();
    assertThat(estimate.fileBytes()).isGreaterThanOrEqualTo(MATRIX_BYTES);
    assertThat(estimate.parts()).isGreaterThan(6);
  }

  @Test
  void aGraphLargerThanMemoryGoesToFiles() {
    long memory = 12L << 30;
    Estimate estimate =
        Estimate.of(
            new GraphSize(25_000_000, 2_000_000_000, false, false),
            TrainingOptions.DEFAULTS,
            new Resources(new CpuDevice(), memory));

    assertThat(estimate.fits()).isTrue();
    assertThat(estimate.fileBytes()).isGreaterThan(8 * 2_000_000_000L + 25 * MATRIX_BYTES);
  }

  @Test
  void aLimitBelowWhatEachVertexNeedsDoesNotFit() {
    assertThat(estimate(TrainingOptions.DEFAULTS, 20_000_000).fits()).isFalse();
  }
}
