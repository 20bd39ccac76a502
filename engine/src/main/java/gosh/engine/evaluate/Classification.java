package gosh.engine.evaluate;

import gosh.engine.search.TopK;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * DeepWalk's test of vectors. A logistic regression for each class is fitted to the unit vectors of
 * a tenth of the vertices. Each other labelled vertex with k labels is given its k likeliest. Where
 * few vertices have labels, up to nine in ten of those are fitted to, and they take turns to be
 * tested.
 */
public final class Classification {
  private static final int RUNS = 3;
  private static final int FEWEST_PER_CLASS = 5;
  private static final int MOST_FITTED = 50_000;
  private static final int MOST_TESTED = 500_000;
  private static final int ENOUGH_TESTED = 2000;

  private final Matrix matrix;
  private final Labels labels;
  private final Workers workers;
  // Indexes into the labels, shuffled: first those to fit to, and then those to test.
  private final int[] order;
  private final int fitted;

  // For each class, how often it was guessed rightly, and how often it was guessed or due.
  private final AtomicIntegerArray hits;
  private final AtomicIntegerArray mentions;

  private Classification(Matrix matrix, Labels labels, long seed, Workers workers) {
    int count = labels.vertices.length;
    this.matrix = matrix;
    this.labels = labels;
    this.workers = workers;
    this.order = new int[count];
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < count; i++) {
      int other = random.nextInt(i + 1);
      order[i] = order[other];
      order[other] = i;
    }
    int fewest = Math.min(count / 2, FEWEST_PER_CLASS * labels.classCount);
    this.fitted = Math.clamp(Math.min(matrix.rows() / 10, 9L * count / 10), fewest, MOST_FITTED);

    this.hits = new AtomicIntegerArray(labels.classCount);
    this.mentions = new AtomicIntegerArray(labels.classCount);
  }

  /** Returns the mean of three runs, each with another tenth. */
  public static F1 score(Matrix matrix, Labels labels, Workers workers) {
    List<F1> runs =
        IntStream.range(0, RUNS)
            .mapToObj(run -> new Classification(matrix, labels, run, workers).run())
            .toList();
    return new F1(
        runs.stream().mapToDouble(F1::micro).sum() / RUNS,
        runs.stream().mapToDouble(F1::macro).sum() / RUNS,
        runs.getFirst().fitted(),
        runs.getFirst().tested());
  }

  private F1 run() {
    int fold = Math.min(order.length - fitted, MOST_TESTED);
    int tested = 0;
    try (Arena scratch = workers.space().arena()) {
      do {
        OneAgainstRest weights =
            new OneAgainstRest(matrix, 1, labels, Arrays.copyOf(order, fitted), scratch, workers);
        workers.forEach(
            fold, 256, (_, from, to) -> test(weights, fitted + (int) from, fitted + (int) to));
        tested += fold;
        ArrayUtils.shift(order, fold);
      } while (tested < ENOUGH_TESTED && tested + fold <= order.length);
    }
    int[] seen = IntStream.range(0, labels.classCount).filter(c -> mentions.get(c) > 0).toArray();
    return new F1(
        200.0
            * IntStream.of(seen).map(hits::get).sum()
            / IntStream.of(seen).map(mentions::get).sum(),
        IntStream.of(seen).mapToDouble(c -> 200.0 * hits.get(c) / mentions.get(c)).sum()
            / seen.length,
        fitted,
        tested);
  }

  private void test(OneAgainstRest weights, int from, int to) {
    for (int i = from; i < to; i++) {
      int[] due = labels.classes[order[i]];
      float[] logOdds = weights.logOdds(matrix, labels.vertices[order[i]]);
      TopK guesses = new TopK(due.length);
      for (int label = 0; label < logOdds.length; label++) {
        guesses.offer(label, logOdds[label]);
      }
      for (int rank = 0; rank < due.length; rank++) {
        mentions.incrementAndGet(due[rank]);
        mentions.incrementAndGet(guesses.item(rank));
        if (labels.has(order[i], guesses.item(rank))) {
          hits.incrementAndGet(guesses.item(rank));
        }
      }
    }
  }
}
