package gosh.engine.parts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import gosh.kernels.device.Device;
import gosh.kernels.device.DeviceException;
import gosh.kernels.device.LevelTask;
import gosh.kernels.device.Objective;
import gosh.kernels.device.PartBins;
import gosh.kernels.device.PartLayout;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.Positives;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RotationTest {
  private static final int ROWS = 420;

  /** Records what a rotation asks of it, and fails if that breaks the contract. */
  private static final class Recorder implements Device, PartBins {
    final List<PartPair> pairs = new ArrayList<>();
    final List<Float> rates = new ArrayList<>();
    PartLayout layout;
    int[] firstRows;
    long inside;
    long across;
    int loads;
    boolean closed;
    Runnable onTrain = () -> {};

    @Override
    public PartBins openBins(Matrix rows, PartLayout layout, Objective objective, Workers workers) {
      this.layout = layout;
      firstRows = new int[layout.bins()];
      Arrays.fill(firstRows, -1);
      return this;
    }

    @Override
    public void load(int bin, int firstRow, int rowCount) {
      assertThat(rowCount).isLessThanOrEqualTo(layout.partRows());
      assertThat(firstRows).doesNotContain(firstRow);
      firstRows[bin] = firstRow;
      loads++;
    }

    @Override
    public void train(int sourceBin, int targetBin, Ints pool, float rate, long seed) {
      onTrain.run();
      assertThat(pool.length() / 2).isLessThanOrEqualTo(layout.poolSamples());
      int source = firstRows[sourceBin] / layout.partRows();
      int target = firstRows[targetBin] / layout.partRows();
      PartPair pair = new PartPair(Math.max(source, target), Math.min(source, target));
      if (pairs.isEmpty() || !pairs.getLast().equals(pair)) {
        pairs.add(pair);
        rates.add(rate);
      }
      inside += source == target ? pool.length() / 2 : 0;
      across += source == target ? 0 : pool.length() / 2;
    }

    @Override
    public void train(LevelTask task, Matrix rows, Workers workers, LongConsumer progress) {
      throw new AssertionError("not in parts");
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
      closed = true;
    }

    @Override
    public String description() {
      return "recorder";
    }

    @Override
    public long availableBytes() {
      return 0;
    }

    @Override
    public boolean usesHostMemory() {
      return false;
    }
  }

  /** Each vertex has an arc to the vertices that lie these distances further round a circle. */
  private static LevelTask circle(int... steps) {
    long[] offsets =
        IntStream.rangeClosed(0, ROWS).mapToLong(v -> (long) v * steps.length).toArray();
    int[] targets =
        IntStream.range(0, ROWS)
            .flatMap(v -> IntStream.of(steps).map(s -> (v + s) % ROWS))
            .toArray();
    Positives positives =
        new Positives(
            new Longs(MemorySegment.ofArray(offsets)),
            new Ints(MemorySegment.ofArray(targets)),
            null,
            4,
            0,
            0);
    return new LevelTask(positives, 50, 1, new Objective(1, 0, 0), 1);
  }

  private static LevelTask clique() {
    return circle(IntStream.range(1, ROWS).toArray());
  }

  private static void train(Rotation rotation, Recorder device, LevelTask task, Workers workers) {
    try (Matrix rows = Matrix.allocate(ROWS, 4, Space.unlimited())) {
      rotation.train(device, task, rows, workers, _ -> {});
    }
  }

  @ParameterizedTest
  @CsvSource({"2,2", "2,3", "5,2", "5,3", "8,3", "10,5"})
  void everyPairMeetsOncePerRotationInInsideOutOrder(int parts, int bins) {
    Rotation rotation = Rotation.of(ROWS, parts, bins, 4, 5);
    Recorder device = new Recorder();

    train(rotation, device, clique(), new Workers(2));

    int rotations = 200 / (5 * parts);
    List<PartPair> expected = new ArrayList<>();
    for (int r = 0; r < rotations; r++) {
      for (int high = 0; high < parts; high++) {
        for (int low = 0; low <= high; low++) {
          expected.add(new PartPair(high, low));
        }
      }
    }
    assertThat(device.pairs).isEqualTo(expected);
    assertThat(device.inside + device.across).isEqualTo(200L * ROWS);
    assertThat(device.rates.getLast()).isCloseTo(1f / rotations, within(1e-6f));
    assertThat(device.loads).isLessThanOrEqualTo(expected.size());
  }

  @Test
  void edgesThatCrossPartsAreSampledNoMoreThanOthers() {
    Recorder device = new Recorder();
    // In halves of 210, the arcs of length 1, 2 and 3 cross 12 times, and the long ones 420.
    train(Rotation.of(ROWS, 2, 2, 4, 5), device, circle(1, 2, 3, 210), new Workers(2));
    assertThat((double) device.across / (double) (device.across + device.inside))
        .isCloseTo(432.0 / (4 * ROWS), within(0.01));
  }

  @Test
  void aDeviceFailureEndsTheRotationAndFreesTheBins() {
    Recorder device = new Recorder();
    device.onTrain =
        () -> {
          throw new DeviceException("fell off the bus");
        };
    assertThatThrownBy(() -> train(Rotation.of(ROWS, 5, 3, 4, 5), device, clique(), new Workers(2)))
        .hasMessage("fell off the bus");
    assertThat(device.closed).isTrue();
  }

  @Test
  void aFailureOfTheSamplerEndsTheRotation() {
    LevelTask task = clique();
    task.positives().offsets().set(ROWS, Integer.MAX_VALUE);
    Recorder device = new Recorder();
    assertThatThrownBy(() -> train(Rotation.of(ROWS, 5, 3, 4, 5), device, task, new Workers(2)))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(device.closed).isTrue();
  }

  @Test
  void cancellationStopsAtTheNextPairAndLeavesNoThreadWorking() {
    Recorder device = new Recorder();
    AtomicInteger working = new AtomicInteger();
    Workers workers =
        new Workers(
            3,
            () -> device.pairs.size() >= 4,
            task -> {
              working.incrementAndGet();
              Thread.ofPlatform()
                  .start(
                      () -> {
                        task.run();
                        working.decrementAndGet();
                      });
            });
    assertThatThrownBy(() -> train(Rotation.of(ROWS, 5, 3, 4, 5), device, clique(), workers))
        .isInstanceOf(CancellationException.class);
    assertThat(device.pairs).hasSize(4);
    while (working.get() > 0) {
      Thread.onSpinWait();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 7, 16})
  void aTournamentHasEveryPairOnceAndNoPartTwiceInARound(int parts) {
    List<List<PartPair>> rounds = Tournament.rounds(parts);
    assertThat(rounds.stream().flatMap(List::stream))
        .doesNotHaveDuplicates()
        .hasSize(parts * (parts + 1) / 2);
    for (List<PartPair> round : rounds) {
      assertThat(round.stream().flatMap(p -> IntStream.of(p.high(), p.low()).distinct().boxed()))
          .doesNotHaveDuplicates()
          .allMatch(part -> part < parts);
    }
  }
}
