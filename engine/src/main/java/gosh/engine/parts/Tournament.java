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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * Trains a level on the CPU so that the result does not depend on the threads.
 *
 * <p>The pairs of parts meet in the rounds of a round-robin tournament. No part is in two pairs of
 * a round and one thread trains each pair, so no two threads ever touch one row.
 */
public final class Tournament {
  private static final int POOL_SAMPLES = 1 << 14;

  private Tournament() {}

  /** Trains {@code rows} as {@link Device#train} would, on a device that uses host memory. */
  public static void train(
      Device device, LevelTask task, Matrix rows, Workers workers, LongConsumer progress) {
    Partition partition = Partition.into(partsFor(rows.rows()), rows.rows());
    Workers alone = workers.withThreads(1);
    if (partition.count() == 1) {
      device.train(task, rows, alone, progress);
      return;
    }
    PartLayout layout = new PartLayout(2, partition.partRows(), 1, POOL_SAMPLES);
    PartSamples[] samples = new PartSamples[partition.count()];
    PartBins[] bins = new PartBins[Math.min(workers.threads(), partition.count())];
    Ints[] staging = new Ints[bins.length];
    try (Arena scratch = workers.space().arena()) {
      Arrays.setAll(
          samples, _ -> new PartSamples(task.positives(), partition, workers.space()::arena));
      Arrays.setAll(bins, _ -> device.openBins(rows, layout, task.objective(), alone));
      Arrays.setAll(staging, _ -> Ints.allocate(scratch, 2L * POOL_SAMPLES));
      List<List<PartPair>> rounds = rounds(partition.count());
      for (int pass = 0; pass < task.passes(); pass++) {
        long seed = SplitMix.at(task.seed(), pass);
        float rate = task.rate(pass);
        workers.forEach(
            samples.length, 1, (_, part, _) -> samples[(int) part].draw((int) part, seed, alone));
        for (List<PartPair> round : rounds) {
          workers.forEach(
              round.size(),
              1,
              (worker, index, _) -> {
                PartPair pair = round.get((int) index);
                bins[worker].load(0, partition.first(pair.high()), partition.size(pair.high()));
                bins[worker].load(1, partition.first(pair.low()), partition.size(pair.low()));
                pair.train(
                    bins[worker],
                    part -> part == pair.high() ? 0 : 1,
                    part -> samples[part],
                    staging[worker],
                    rate,
                    seed,
                    progress);
                bins[worker].flush();
              });
        }
      }
    } finally {
      for (PartSamples part : samples) {
        if (part != null) {
          part.close();
        }
      }
      for (PartBins open : bins) {
        if (open != null) {
          open.close();
        }
      }
    }
  }

  /** More parts keep more threads busy, but each pair must stay worth handing to one. */
  private static int partsFor(int rows) {
    return rows < 1024
        ? 1
        : Math.clamp(Integer.highestOneBit((int) Math.sqrt(rows / 1024.0)), 4, 128);
  }

  /**
   * Returns rounds in which each pair meets once: each part with itself, and then by the circle
   * method, in which one seat is fixed and the others turn.
   */
  static List<List<PartPair>> rounds(int parts) {
    List<List<PartPair>> rounds = new ArrayList<>();
    List<PartPair> own = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      own.add(new PartPair(part, part));
    }
    rounds.add(own);
    int turning = parts % 2 == 0 ? parts - 1 : parts;
    for (int turn = 0; turn < turning; turn++) {
      List<PartPair> round = new ArrayList<>();
      if (turning < parts) {
        round.add(new PartPair(turning, turn));
      }
      for (int seat = 1; seat <= turning / 2; seat++) {
        int left = (turn + seat) % turning;
        int right = (turn - seat + turning) % turning;
        round.add(new PartPair(Math.max(left, right), Math.min(left, right)));
      }
      rounds.add(round);
    }
    return rounds;
  }
}
