package gosh.kernels.cuda;

import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.device.Device;
import gosh.kernels.device.DeviceException;
import gosh.kernels.device.LevelTask;
import gosh.kernels.device.Objective;
import gosh.kernels.device.PartBins;
import gosh.kernels.device.PartLayout;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.AliasTable;
import gosh.kernels.sample.Positives;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import java.util.function.BiConsumer;

/**
 * Runs every kernel beside the CPU's. The two draw different random numbers, so the problems are
 * ones whose result depends on neither a draw nor a race.
 */
final class SelfTest {
  private static final int[] DIMENSIONS = {7, 16, 100, 200, 300};
  private static final int ROWS = 64;
  private static final float RATE = 0.2f;

  /** As a share of the values, which move by a tenth and more. The CPU's sigmoid is a table. */
  private static final float TOLERANCE = 0.01f;

  private static final Workers ONE_THREAD = new Workers(1);

  private SelfTest() {}

  /** Throws {@link DeviceException} if {@code device} and the CPU disagree. */
  static void run(Device device) {
    // Otherwise an allocation would fail, with advice about a budget that cannot help here.
    long available = device.availableBytes();
    if (available < Matrix.bytes(2L * ROWS, DIMENSIONS[DIMENSIONS.length - 1])) {
      throw new DeviceException(
          "the GPU has no room for its self-test: %d bytes are available".formatted(available));
    }
    try (Arena arena = Arena.ofShared()) {
      LevelTask walks = new LevelTask(forcedWalks(arena), 2, RATE, new Objective(0, 1, 0), 1);
      Ints pool = Ints.allocate(arena, ROWS);
      for (int source = 0; source < ROWS / 2; source++) {
        pool.set(2L * source, source / 2);
      }
      for (int dimension : DIMENSIONS) {
        compare(
            device, "level", dimension, (on, rows) -> on.train(walks, rows, ONE_THREAD, _ -> {}));
        compare(device, "pair", dimension, (on, rows) -> trainAgainstOneRow(on, rows, pool));
      }
    }
  }

  /**
   * Returns groups of four vertices. The first two lead to each other, apart from a negligible arc
   * to the fourth. No walk ends on its source, so however long it is, it ends on the other.
   */
  private static Positives forcedWalks(Arena arena) {
    Longs offsets = Longs.allocate(arena, ROWS + 1);
    Ints targets = Ints.allocate(arena, ROWS / 4 * 3);
    Floats weights = Floats.allocate(arena, targets.length());
    int[][] steps = {{1, 3}, {-1}, {}, {}};
    long arc = 0;
    for (int vertex = 0; vertex < ROWS; vertex++) {
      for (int step : steps[vertex % 4]) {
        weights.set(arc, step == 3 ? 1e-20f : 1);
        targets.set(arc++, vertex + step);
      }
      offsets.set(vertex + 1L, arc);
    }
    Longs aliases = AliasTable.build(offsets, targets, weights, arena, ONE_THREAD);
    return new Positives(offsets, targets, aliases, 1, 0, 0.7f);
  }

  /** With one row in the other part, that is every negative, and one team does all the work. */
  private static void trainAgainstOneRow(Device device, Matrix rows, Ints pool) {
    PartLayout layout = new PartLayout(2, ROWS, 1, ROWS);
    try (PartBins bins = device.openBins(rows, layout, new Objective(2, 1, 2), ONE_THREAD)) {
      bins.load(0, 1, ROWS - 1);
      bins.load(1, 0, 1);
      // The CPU reorders the samples of one call, so it gets them one at a time.
      long bytes =
          device instanceof CpuDevice ? PartLayout.SAMPLE_BYTES : pool.segment().byteSize();
      for (long at = 0; at < pool.segment().byteSize(); at += bytes) {
        bins.train(0, 1, new Ints(pool.segment().asSlice(at, bytes)), RATE, 1);
      }
      bins.flush();
    }
  }

  private static void compare(
      Device device, String kernel, int dimension, BiConsumer<Device, Matrix> training) {
    // Scalar code, because the Vector API is slow until it has been compiled.
    try (Device cpu = new CpuDevice(0);
        Matrix expected = randomRows(dimension);
        Matrix actual = randomRows(dimension)) {
      training.accept(cpu, expected);
      training.accept(device, actual);
      for (int row = 0; row < ROWS; row++) {
        for (int column = 0; column < dimension; column++) {
          float wanted = expected.get(row, column);
          float found = actual.get(row, column);
          if (!(Math.abs(found - wanted) <= TOLERANCE * scale(dimension))) {
            throw new DeviceException(
                "%s failed its self-test: the %s kernel at dimension %d gave %s, and the CPU %s"
                    .formatted(device.description(), kernel, dimension, found, wanted));
          }
        }
      }
    }
  }

  private static Matrix randomRows(int dimension) {
    Matrix rows = Matrix.allocate(ROWS, dimension, Space.unlimited());
    float[] values = new float[dimension];
    float scale = scale(dimension);
    for (int row = 0; row < ROWS; row++) {
      for (int column = 0; column < dimension; column++) {
        values[column] = scale * (2 * SplitMix.fraction(SplitMix.at(row, column)) - 1);
      }
      rows.write(row, values);
    }
    return rows;
  }

  /** Returns the largest value at the start, which gives rows a length of about 1. */
  private static float scale(int dimension) {
    return (float) Math.sqrt(3.0 / dimension);
  }
}
