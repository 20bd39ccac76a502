package gosh.engine.parts;

import gosh.kernels.device.LevelTask;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;

/**
 * Draws the parts' samples in the order in which a rotation needs them, one part ahead and in the
 * background, so that sampling overlaps training.
 */
final class SampleManager implements AutoCloseable {
  private final LevelTask task;
  private final int parts;
  private final Workers workers;

  // A part's samples serve until its rotation ends. The one spare lets the next rotation begin.
  private final PartSamples[] ring;

  private long drawn;
  private CompletableFuture<?> drawing;
  private volatile boolean closed;

  SampleManager(LevelTask task, Partition partition, Workers workers) {
    this.task = task;
    this.parts = partition.count();
    this.workers = workers.alsoCancelledBy(() -> closed);
    this.ring = new PartSamples[parts + 1];
    Arrays.setAll(ring, _ -> new PartSamples(task.positives(), partition, workers.space()::arena));
    this.drawing = drawNext();
  }

  /** Waits for the next part's samples, and starts on those of the part after it. */
  void advance() {
    Workers.await(drawing);
    if (drawn < (long) task.passes() * parts) {
      drawing = drawNext();
    }
  }

  /** Returns the samples of a part that {@link #advance} has reached in the current rotation. */
  PartSamples of(int rotation, int part) {
    return ring[(int) (((long) rotation * parts + part) % ring.length)];
  }

  private CompletableFuture<?> drawNext() {
    int rotation = (int) (drawn / parts);
    int part = (int) (drawn++ % parts);
    PartSamples samples = of(rotation, part);
    return workers.start(() -> samples.draw(part, SplitMix.at(task.seed(), rotation), workers));
  }

  @Override
  public void close() {
    closed = true;
    drawing.exceptionally(_ -> null).join();
    for (PartSamples samples : ring) {
      samples.close();
    }
  }
}
