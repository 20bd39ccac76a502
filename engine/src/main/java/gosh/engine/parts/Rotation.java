package gosh.engine.parts;

import gosh.kernels.device.Device;
import gosh.kernels.device.LevelTask;
import gosh.kernels.device.PartBins;
import gosh.kernels.device.PartLayout;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;

/**
 * LargeGraphGPU, Algorithm 5: trains a level that does not fit on the device by rotating its parts
 * through a few bins. In each rotation every pair of parts meets once, in inside-out order.
 *
 * @param batchSize the most samples of a vertex in a pool, on average: the paper's B
 */
public record Rotation(Partition partition, PartLayout layout, int batchSize) {
  /** With fewer, a part would be finished before others had begun, and the rate could not decay. */
  private static final int FEWEST_ROTATIONS = 4;

  /** Returns the rotation of {@code rows} in at most {@code parts} parts. */
  public static Rotation of(int rows, int parts, int bins, int pools, int batchSize) {
    Partition partition = Partition.into(parts, rows);
    int poolSamples = (int) Math.min((long) batchSize * partition.partRows(), 1 << 26);
    PartLayout layout =
        new PartLayout(Math.min(bins, partition.count()), partition.partRows(), pools, poolSamples);
    return new Rotation(partition, layout, batchSize);
  }

  /** Returns how many rotations a level takes with so many samples for each vertex. */
  public int rotations(double samplesPerVertex) {
    double full = Math.ceil(samplesPerVertex / ((double) batchSize * partition.count()));
    return (int) Math.max(full, FEWEST_ROTATIONS);
  }

  /** Returns the size of the samples of a rotation. */
  public long sampleBytes(double samplesPerVertex) {
    double samples = samplesPerVertex / rotations(samplesPerVertex);
    double rows = (double) partition.rows() + partition.partRows();
    return (long) (rows * samples * PartLayout.SAMPLE_BYTES);
  }

  /** Trains {@code rows} as {@link Device#train} would. */
  public void train(
      Device device, LevelTask level, Matrix rows, Workers workers, LongConsumer progress) {
    LevelTask task = level.inPasses(rotations(level.positives().meanQuota() * level.passes()));
    try (Arena scratch = workers.space().arena();
        PartBins bins = device.openBins(rows, layout, task.objective(), workers);
        SampleManager samples = new SampleManager(task, partition, workers)) {

      Residency residency = new Residency(bins, layout.bins(), partition);
      Ints staging = Ints.allocate(scratch, 2L * layout.poolSamples());
      for (int r = 0; r < task.passes(); r++) {
        int rotation = r;
        turn(
            residency,
            samples::advance,
            part -> samples.of(rotation, part),
            staging,
            task,
            rotation,
            workers,
            progress);
      }
      bins.flush();
    }
  }

  /**
   * Trains one rotation, which is a pass of {@code task}.
   *
   * @param nextPart is run before each part's samples are first asked for
   */
  void turn(
      Residency residency,
      Runnable nextPart,
      IntFunction<PartSamples> samplesOf,
      Ints staging,
      LevelTask task,
      int pass,
      Workers workers,
      LongConsumer progress) {
    long seed = SplitMix.at(task.seed(), pass);
    for (int high = 0; high < partition.count(); high++) {
      nextPart.run();
      for (int low = 0; low <= high; low++) {
        workers.checkCancelled();
        PartPair pair = new PartPair(high, low);
        residency.prepare(pair);
        pair.train(
            residency.bins(),
            residency::binOf,
            samplesOf,
            staging,
            task.rate(pass),
            seed,
            progress);
      }
    }
  }
}
