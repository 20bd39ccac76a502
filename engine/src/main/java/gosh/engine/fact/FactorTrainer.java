package gosh.engine.fact;

import gosh.engine.graph.IntLists;
import gosh.engine.learn.Products;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Trains {@link RelationFactors} by Adagrad, with the penalty N3 of Lacroix and others (2018). A
 * few {@link FactBatch}es are worked out at once and then applied in order, so the result does not
 * depend on the number of threads.
 */
public final class FactorTrainer {
  private static final int MOST_EPOCHS = 50;

  /** Bounds the facts that training sees, times the dimension. */
  private static final double MOST_WORK = 3e9;

  /** The share of a whole training that factors get which start from earlier ones. */
  private static final double CATCHING_UP = 0.15;

  private static final int FEWEST_BATCHES = 2000;
  private static final float FIRST_SIZE = 0.01f;

  private FactorTrainer() {}

  /**
   * Returns factors that live until {@code owner} closes.
   *
   * @param earlier those of another state of the graph with the same relations, to go on from
   * @param origins what each vertex was there, or -1
   */
  static RelationFactors train(
      Facts facts,
      @Nullable RelationFactors earlier,
      IntUnaryOperator origins,
      Arena owner,
      Workers workers) {
    int ways = facts.ways();
    long total = facts.end(facts.vertexCount() - 1);
    // A vertex with few facts cannot fill many dimensions.
    int dimension =
        earlier != null
            ? earlier.rows().dimension()
            : Math.clamp(
                8 * Long.highestOneBit(total / facts.vertexCount()), 32, FactBatch.MOST_DIMENSIONS);
    Matrix rows =
        new Matrix(
            ways + facts.vertexCount(),
            dimension,
            NativeMemory.allocate(owner, Matrix.bytes(ways + facts.vertexCount(), dimension)),
            Arena.global());
    RelationFactors factors = new RelationFactors(rows, Floats.allocate(owner, rows.rows()), ways);
    SplittableRandom random = new SplittableRandom(0);
    float[] values = new float[dimension];
    for (int row = 0; row < rows.rows(); row++) {
      int old =
          earlier == null ? -1 : row < ways ? row : earlier.rowOf(origins.applyAsInt(row - ways));
      if (earlier != null && old >= 0) {
        earlier.rows().read(old, values);
        factors.squares().set(row, earlier.squares().get(old));
      } else {
        for (int i = 0; i < dimension; i++) {
          values[i] = FIRST_SIZE * (float) random.nextGaussian();
        }
      }
      rows.write(row, values);
    }
    double seen =
        Math.min(
            Math.max(MOST_EPOCHS * (double) total, FEWEST_BATCHES * FactBatch.FACTS),
            Math.min(MOST_WORK / dimension, 5.0 * MOST_EPOCHS * total));
    try (Arena scratch = workers.space().arena()) {
      run(facts, factors, total, (earlier == null ? 1 : CATCHING_UP) * seen, scratch, workers);
    }
    return factors;
  }

  private static void run(
      Facts facts,
      RelationFactors factors,
      long total,
      double wanted,
      Arena scratch,
      Workers workers) {
    // For each way, the two ends of each of its facts.
    IntLists byWay =
        IntLists.group(
            facts.ways(),
            sink -> {
              for (int vertex = 0; vertex < facts.vertexCount(); vertex++) {
                for (long fact = facts.start(vertex), end = facts.end(vertex); fact < end; fact++) {
                  sink.add(facts.wayAt(fact), vertex);
                  sink.add(facts.wayAt(fact), facts.otherAt(fact));
                }
              }
            },
            scratch);
    // An epoch: a way and the number of a batch within it, for each batch.
    List<int[]> turns = new ArrayList<>();
    for (int way = 0; way < facts.ways(); way++) {
      for (int batch = 0; batch < FactBatch.count(byWay.size(way) / 2); batch++) {
        turns.add(new int[] {way, batch});
      }
    }
    FactBatch[] batches =
        Stream.generate(() -> new FactBatch(facts, factors, byWay))
            .limit(Math.clamp(turns.size() / 256, 4, 32))
            .toArray(FactBatch[]::new);
    Products[] products =
        Stream.generate(() -> new Products(FactBatch.MOST_DIMENSIONS))
            .limit(Math.min(workers.threads(), batches.length))
            .toArray(Products[]::new);
    long left = total == 0 ? 0 : (long) Math.ceil(wanted / (double) total * turns.size());
    for (int epoch = 0; left > 0; epoch++) {
      Collections.shuffle(turns, new SplittableRandom(epoch));
      long seed = SplitMix.at(total, epoch);
      for (int first = 0;
          first < turns.size() && left > 0;
          first += batches.length, left -= batches.length) {
        List<int[]> wave = turns.subList(first, Math.min(first + batches.length, turns.size()));
        workers.forEach(
            wave.size(),
            1,
            (worker, i, _) ->
                batches[(int) i].differentiate(
                    wave.get((int) i)[0], wave.get((int) i)[1], seed, products[worker]));
        workers.forEach(
            products.length,
            1,
            (_, share, _) -> {
              for (int i = 0; i < wave.size(); i++) {
                batches[i].apply((int) share, products.length);
              }
            });
      }
    }
  }
}
