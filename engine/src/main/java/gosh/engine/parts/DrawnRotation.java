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
import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * One rotation of a level whose rows are in a file. Its samples are drawn beforehand, into files
 * too, so that the graph and the parts never need memory at the same time.
 */
public final class DrawnRotation implements AutoCloseable {
  private final Rotation rotation;
  private final LevelTask task;
  private final PartSamples[] samples;

  /** Draws all samples of {@code round}, whose graph is then no longer needed. */
  public DrawnRotation(Rotation rotation, LevelTask round, Workers workers) {
    this.rotation = rotation;
    this.task = round.inPasses(1);
    this.samples = new PartSamples[rotation.partition().count()];
    Arrays.setAll(
        samples,
        _ -> new PartSamples(task.positives(), rotation.partition(), workers.space()::inFiles));
    try {
      for (int part = 0; part < samples.length; part++) {
        samples[part].draw(part, SplitMix.at(task.seed(), 0), workers);
      }
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  /** Trains the samples, and leaves all rows in {@code rows}. */
  public void train(Device device, Matrix rows, Workers workers, LongConsumer progress) {
    PartLayout layout = rotation.layout();
    try (Arena scratch = workers.space().arena();
        PartBins bins = device.openBins(rows, layout, task.objective(), workers)) {
      Residency residency = new Residency(bins, layout.bins(), rotation.partition());
      Ints staging = Ints.allocate(scratch, 2L * layout.poolSamples());
      rotation.turn(
          residency, () -> {}, part -> samples[part], staging, task, 0, workers, progress);
      bins.flush();
    }
  }

  @Override
  public void close() {
    for (PartSamples part : samples) {
      part.close();
    }
  }
}
