package gosh.kernels.cuda;

import static gosh.kernels.cuda.Problems.WORKERS;
import static gosh.kernels.cuda.Problems.distance;
import static gosh.kernels.cuda.Problems.matrixOf;
import static gosh.kernels.cuda.Problems.randomRows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.kernels.cuda.StandIn.Variable;
import gosh.kernels.device.Device;
import gosh.kernels.device.DeviceException;
import gosh.kernels.device.LevelTask;
import gosh.kernels.device.Objective;
import gosh.kernels.device.PartBins;
import gosh.kernels.device.PartLayout;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.Positives;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How the device uses the card: memory, overlap, progress, cancellation and failure. */
@ExtendWith(StandIn.class)
class CudaDeviceTest {
  private static final Objective OBJECTIVE = new Objective(3, 1, 2);
  private static final PartLayout LAYOUT = new PartLayout(3, 10, 4, 4);
  private static final int STOP_FLAG_BYTES = 4;
  private static final Ints POOL = Problems.ints(0, 1, 0, 2, 5, 9);

  private static LevelTask task(Positives positives, int passes) {
    return new LevelTask(positives, passes, 0.05f, OBJECTIVE, 1);
  }

  /** Makes the calls in the order of a rotation: the next part is asked for a pair ahead. */
  private static void rotate(Device device, Matrix rows) {
    try (PartBins bins = device.openBins(rows, LAYOUT, OBJECTIVE, WORKERS)) {
      bins.load(0, 0, 10);
      bins.load(1, 10, 10);
      bins.load(2, 20, 10);
      bins.train(0, 1, POOL, 0.05f, 1);
      bins.load(1, 30, 10);
      bins.train(0, 2, POOL, 0.05f, 2);
      bins.train(0, 1, POOL, 0.05f, 3);
      bins.flush();
    }
  }

  @Test
  void allocatesNoMoreThanTheContractAllowsAndFreesItAll() {
    Positives ring = Problems.ring(40);
    try (Device device = CudaDevice.open();
        Matrix rows = matrixOf(randomRows(40, 100))) {
      long objects = Variable.LIVE_OBJECTS.get();
      Variable.PEAK_BYTES.set(0);
      rotate(device, rows);
      assertThat(Variable.PEAK_BYTES.get()).isEqualTo(LAYOUT.bytes(100) + STOP_FLAG_BYTES);

      Variable.PEAK_BYTES.set(0);
      device.train(task(ring, 1), rows, WORKERS, _ -> {});
      assertThat(Variable.PEAK_BYTES.get())
          .isEqualTo(Matrix.bytes(40, 100) + 41 * 8 + 40 * 4 + STOP_FLAG_BYTES);
      assertThat(Variable.LIVE_OBJECTS.get()).isEqualTo(objects);
    }
  }

  @Test
  void seesWhatOtherProcessesTakeAndGiveBackButNotItsOwnParts() {
    try (Device device = CudaDevice.open();
        Matrix rows = matrixOf(randomRows(40, 8))) {
      Variable.MEMORY.set(1 << 20);
      long before = device.availableBytes();
      try (PartBins _ = device.openBins(rows, LAYOUT, OBJECTIVE, WORKERS)) {
        assertThat(device.availableBytes()).isEqualTo(before).isLessThan(1 << 20);
      }
      Variable.MEMORY.set(1 << 30);
      assertThat(device.availableBytes()).isGreaterThan(1 << 29);
    }
  }

  @Test
  void aPartLeavesWhileTheKernelOfAnotherPairIsQueued() {
    try (Device device = CudaDevice.open();
        Matrix rows = matrixOf(randomRows(40, 8))) {
      Variable.OVERLAPPED_DOWNLOADS.set(0);
      rotate(device, rows);
      assertThat(Variable.OVERLAPPED_DOWNLOADS.get()).isPositive();
    }
  }

  @ParameterizedTest
  @CsvSource({"80,320,20", "1,1600,32"})
  void warpsAreBoundedByTheLevelAndByTheCard(int multiprocessors, int vertices, int warps) {
    Variable.MULTIPROCESSORS.set(multiprocessors);
    try (Device device = CudaDevice.open();
        Matrix rows = matrixOf(randomRows(vertices, 32))) {
      device.train(task(Problems.ring(vertices).scaled(16), 1), rows, WORKERS, _ -> {});
      assertThat(Variable.PEAK_WARPS.get()).isEqualTo(warps);
    }
  }

  // Of a multiprocessor's 65,536 registers, a warp takes 32 times those of a thread.
  @ParameterizedTest
  @CsvSource({"32,32", "64,32", "72,28", "96,20"})
  void aLaunchHasNoMoreWarpsThanTheRegistersHoldAtOnce(int registers, int warps) {
    Variable.MULTIPROCESSORS.set(1);
    Variable.REGISTERS.set(registers);
    try (Device device = CudaDevice.open();
        Matrix rows = matrixOf(randomRows(4480, 32))) {
      device.train(task(Problems.ring(4480).scaled(8), 1), rows, WORKERS, _ -> {});
      assertThat(Variable.PEAK_WARPS.get()).isEqualTo(warps);
    }
  }

  @Test
  void aHubIsSpreadOverShortLaunchesAndProgressCountsEverySample() {
    int vertices = 100;
    Positives star = Problems.graph(vertices, v -> v == 0 ? new int[99] : new int[] {0});
    for (int leaf = 1; leaf < vertices; leaf++) {
      star.targets().set(leaf - 1, leaf);
    }
    Positives byDegree = new Positives(star.offsets(), star.targets(), null, 0, 50, 0);
    List<Long> reports = new ArrayList<>();
    try (Device device = CudaDevice.open();
        Matrix rows = matrixOf(randomRows(vertices, 32))) {
      device.train(task(byDegree, 2), rows, WORKERS, reports::add);
    }
    assertThat(reports.stream().mapToLong(Long::longValue).sum()).isEqualTo(2 * 50 * 198);
    assertThat(reports).allMatch(samples -> samples < 50 * 99 / 3);
  }

  @Test
  void cancellingALevelSkipsTheLaunchesThatAreQueued() {
    AtomicLong shufflesOfALaunch = new AtomicLong();
    Workers workers = new Workers(1, () -> shufflesOfALaunch.get() > 0);
    LevelTask endless = task(Problems.ring(20).scaled(1e6f), 1000);
    try (Device device = CudaDevice.open();
        Matrix rows = matrixOf(randomRows(20, 100))) {
      Variable.SHUFFLES.set(0);
      assertThatThrownBy(
              () ->
                  device.train(
                      endless, rows, workers, _ -> shufflesOfALaunch.set(Variable.SHUFFLES.get())))
          .isInstanceOf(CancellationException.class);
      assertThat(Variable.SHUFFLES.get()).isLessThan(shufflesOfALaunch.get() * 11 / 10);

      rotate(device, matrixOf(randomRows(40, 8)));
    }
  }

  @Test
  void cancellingPartsSkipsTheLaunchesThatAreQueued() {
    AtomicBoolean cancelled = new AtomicBoolean();
    int samples = 10_000;
    try (Device device = CudaDevice.open();
        Matrix rows = matrixOf(randomRows(20, 100))) {
      Variable.SHUFFLES.set(0);
      PartLayout layout = new PartLayout(2, 20, 2, samples);
      try (PartBins bins =
          device.openBins(rows, layout, OBJECTIVE, new Workers(1, cancelled::get))) {
        bins.load(0, 0, 20);
        bins.train(0, 0, Problems.ints(new int[2 * samples]), 0.05f, 1);
        cancelled.set(true);
        assertThatThrownBy(bins::flush).isInstanceOf(CancellationException.class);
      }
      assertThat(Variable.SHUFFLES.get()).isLessThan(samples / 10);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFaultAtAnyCallFailsThatJobAtMostAndTheNextOneRuns(boolean inParts) {
    float[][] start = randomRows(40, 8);
    float[][] expected = new float[40][8];
    try (Device device = CudaDevice.open()) {
      Consumer<Matrix> job =
          inParts
              ? rows -> rotate(device, rows)
              : rows -> device.train(task(Problems.ring(40), 2), rows, WORKERS, _ -> {});
      try (Matrix rows = matrixOf(start)) {
        job.accept(rows);
        for (int row = 0; row < expected.length; row++) {
          rows.read(row, expected[row]);
        }
      }
      int failures = 0;
      for (int call = 0; Variable.FAIL_AFTER_CALLS.get() < 0; call++) {
        Variable.FAIL_AFTER_CALLS.set(call);
        try (Matrix rows = matrixOf(start)) {
          job.accept(rows);
          assertThat(distance(rows, expected)).as("a fault at call %d", call).isZero();
        } catch (DeviceException e) {
          failures++;
          assertThat(e).hasMessageContaining("unspecified launch failure");
          assertThat(Variable.LIVE_OBJECTS.get()).isZero();
        }
      }
      Variable.FAIL_AFTER_CALLS.set(-1);
      assertThat(failures).isGreaterThan(50);
    }
  }

  @Test
  void binsThatOutliveAResetSaySo() {
    try (Device device = CudaDevice.open();
        Matrix rows = matrixOf(randomRows(40, 8));
        PartBins bins = device.openBins(rows, LAYOUT, OBJECTIVE, WORKERS)) {
      Variable.FAIL_AFTER_KERNELS.set(0);
      assertThatThrownBy(() -> rotate(device, rows)).isInstanceOf(DeviceException.class);
      rotate(device, rows);
      assertThatThrownBy(bins::flush).hasMessageContaining("the GPU was reset");
    }
  }

  @Test
  void aFullCardFailsTheJobAndSaysWhatToLower() {
    Variable.MEMORY.set(1 << 20);
    try (Device device = CudaDevice.open();
        Matrix rows = Matrix.allocate(3000, 100, Space.unlimited())) {
      assertThat(device.availableBytes()).isBetween(1L << 19, (1L << 20) - 1);
      assertThatThrownBy(() -> device.train(task(Problems.ring(3000), 1), rows, WORKERS, _ -> {}))
          .isInstanceOf(DeviceException.class)
          .hasMessageContaining("lower the device memory budget");
      rotate(device, rows);
    }
  }
}
