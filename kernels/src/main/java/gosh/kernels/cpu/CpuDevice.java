package gosh.kernels.cpu;

import gosh.kernels.device.Device;
import gosh.kernels.device.LevelTask;
import gosh.kernels.device.Objective;
import gosh.kernels.device.PartBins;
import gosh.kernels.device.PartLayout;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.Positives;
import gosh.kernels.sample.SplitMix;
import gosh.kernels.sample.Walker;
import java.util.Arrays;
import java.util.function.LongConsumer;

/** The CPU as a device. It holds no resources, and any number of threads may use it at once. */
public final class CpuDevice implements Device {
  private static final int SAMPLES_PER_CHUNK = 4 * Walker.BATCH;

  /** Enough for the launcher's lowered thresholds. Uncompiled vector code is very slow. */
  private static final int WARM_UP_CALLS = 1000;

  private final int vectorBits;

  /** Creates a device that uses the widest vectors that the JVM offers. */
  public CpuDevice() {
    this(VectorUnit.bits());
  }

  /** Creates a device that uses vectors of at most 128, 256 or 512 bits, or with 0 none. */
  public CpuDevice(int vectorBits) {
    this.vectorBits = vectorBits;
  }

  @Override
  public String description() {
    return vectorBits == 0 ? "CPU, scalar" : "CPU, " + vectorBits + "-bit vectors";
  }

  @Override
  public long availableBytes() {
    return Long.MAX_VALUE;
  }

  @Override
  public boolean usesHostMemory() {
    return true;
  }

  @Override
  public void train(LevelTask task, Matrix rows, Workers workers, LongConsumer progress) {
    Positives positives = task.positives();
    int vertices = positives.vertexCount();
    BatchTrainer[] trainers = trainers(rows, task.objective(), workers);
    Walker[] walkers = new Walker[workers.threads()];
    Arrays.setAll(walkers, _ -> new Walker());
    for (int pass = 0; pass < task.passes(); pass++) {
      float rate = task.rate(pass);
      long seed = SplitMix.at(task.seed(), pass);
      workers.forEach(
          vertices,
          positives.sourcesOf(SAMPLES_PER_CHUNK),
          (worker, from, to) ->
              walkers[worker].draw(
                  positives,
                  (int) from,
                  (int) to,
                  seed,
                  (sources, ends, count, batchSeed) -> {
                    workers.checkCancelled(); // One hub can make a chunk long.
                    trainers[worker].train(sources, ends, count, 0, vertices, rate, batchSeed);
                    progress.accept(count);
                  }));
    }
  }

  @Override
  public PartBins openBins(Matrix rows, PartLayout layout, Objective objective, Workers workers) {
    return new CpuBins(rows, layout, trained -> trainers(trained, objective, workers), workers);
  }

  /**
   * Works on a throw-away row, so that the JIT compiler has the kernel ready. Call it on a spare
   * thread while the graph is read.
   */
  public void warmUp(int dimension) {
    UpdateKernel kernel = Kernels.of(dimension, vectorBits);
    try (Matrix rows = Matrix.allocate(1, dimension, Space.unlimited())) {
      long row = rows.segment().address();
      for (int call = 0; call < WARM_UP_CALLS; call++) {
        kernel.move(row, row, kernel.dot(row, row));
        kernel.mix(row, 1, row, 1, row);
      }
    }
  }

  private BatchTrainer[] trainers(Matrix rows, Objective objective, Workers workers) {
    UpdateKernel kernel = Kernels.of(rows.dimension(), vectorBits);
    BatchTrainer[] trainers = new BatchTrainer[workers.threads()];
    Arrays.setAll(trainers, _ -> new BatchTrainer(kernel, rows, objective));
    return trainers;
  }

  @Override
  public void close() {}
}
