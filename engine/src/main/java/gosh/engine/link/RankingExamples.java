package gosh.engine.link;

import gosh.engine.fact.Facts;
import gosh.engine.graph.Side;
import gosh.engine.learn.Examples;
import gosh.engine.nearby.Question;
import gosh.engine.signal.CandidateTable;
import gosh.engine.signal.Evidence;
import gosh.engine.signal.Links;
import gosh.engine.signal.Source;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a ranker learns from: the candidates for some questions whose answers were hidden. Those
 * among them are the positives, so the negatives are the very near misses that it will have to tell
 * apart. The negatives are sampled, and weighted so that the odds stay right.
 */
final class RankingExamples {
  private static final int CHUNK_QUESTIONS = 16;

  // The rarer questions get fewer examples: users for an item, and any relation where there are
  // some.
  private static final double RARER = 0.25;

  // Gives the candidates that no signal speaks for a chance to be drawn.
  private static final double LEAST_PROMISE = 0.01;
  private static final int MOST_POSITIVES = 16;

  private record Asked(int vertex, Question question) {}

  private final Evidence kept;
  private final Links hidden;
  private final long seed;
  private final Examples fresh;
  private final @Nullable Examples repeated;

  /**
   * Prepares to collect examples.
   *
   * @param kept has never seen the {@code hidden} links
   * @param repeated for the ranker that lets links come again, if there is to be one
   */
  RankingExamples(
      Evidence kept, Links hidden, long seed, Examples fresh, @Nullable Examples repeated) {
    this.kept = kept;
    this.hidden = hidden;
    this.seed = seed;
    this.fresh = fresh;
    this.repeated = repeated;
  }

  /** Returns how many questions there are, of which the rarer ones count less. */
  double count() {
    return questions().mapToDouble(this::interest).sum();
  }

  /**
   * Describes the candidates for about so many questions.
   *
   * @param negatives how many to draw for each
   * @param key that of the first group
   */
  void collect(int most, double negatives, long key, Workers workers) {
    double scale = most / count();
    List<Asked> asked =
        questions()
            .filter(
                one ->
                    SplitMix.fraction(
                            SplitMix.at(
                                ~seed,
                                (long) one.question.relation() << 33
                                    | (long) one.vertex << 1
                                    | (one.question.inward() ? 1 : 0)))
                        < scale * interest(one))
            .toList();
    CandidateTable[] tables = new CandidateTable[workers.threads()];
    workers.forEach(
        asked.size(),
        CHUNK_QUESTIONS,
        (worker, from, to) -> {
          tables[worker] = tables[worker] == null ? new CandidateTable(kept) : tables[worker];
          for (int i = (int) from; i < to; i++) {
            collect(asked.get(i), key + i, negatives, tables[worker]);
          }
        });
  }

  private void collect(Asked asked, long key, double negatives, CandidateTable table) {
    SplittableRandom random = new SplittableRandom(SplitMix.at(seed, key));
    Source source = table.source;
    source.become(asked.vertex, asked.question.withRepeats(repeated != null));
    int[] answers =
        Arrays.stream(hidden.answers(asked.vertex, asked.question))
            .filter(answer -> source.wants(answer) && kept.neighbourhoods().degree(answer) > 0)
            .toArray();
    if (answers.length == 0) {
      return;
    }
    table.start();

    if (Arrays.stream(answers).anyMatch(table.candidates::contains)) {
      float[][] columns = table.describe();
      add(fresh, key, table, columns, weigh(table, answers, source::lacks, negatives, random));
      if (repeated != null) {
        add(repeated, key, table, columns, weigh(table, answers, _ -> true, negatives, random));
      }
    }
  }

  private static void add(
      Examples examples, long key, CandidateTable table, float[][] columns, float[] weights) {
    if (IntStream.range(0, weights.length).anyMatch(i -> weights[i] > 0)) {
      examples.add(key, table.source.vertex, columns, weights);
    }
  }

  private float[] weigh(
      CandidateTable table,
      int[] answers,
      IntPredicate counts,
      double negatives,
      SplittableRandom random) {
    double[] promise = new double[table.candidates.count()];
    double total = 0;
    int positives = 0;
    for (int i = 0; i < promise.length; i++) {
      int target = table.candidates.get(i);
      boolean positive = Arrays.binarySearch(answers, target) >= 0;
      promise[i] = !counts.test(target) ? 0 : positive ? -1 : LEAST_PROMISE + table.promise(i);
      total += Math.max(promise[i], 0);
      positives += promise[i] < 0 ? 1 : 0;
    }
    // A hub has many answers, and would otherwise drown out the vertices with few.
    float weight = 1 / (float) Math.sqrt((double) Arrays.stream(answers).filter(counts).count());
    float[] weights = new float[promise.length];
    for (int i = 0; i < promise.length; i++) {
      double chance =
          promise[i] < 0
              ? Math.min(1, (double) MOST_POSITIVES / positives)
              : Math.min(1, negatives * promise[i] / total);
      if (promise[i] != 0 && random.nextDouble() < chance) {
        weights[i] = (float) ((promise[i] < 0 ? weight : -1) / chance);
      }
    }
    return weights;
  }

  private Stream<Asked> questions() {
    return IntStream.range(0, kept.graph().vertexCount())
        .filter(
            vertex ->
                hidden.neighbourhoods().degree(vertex) > 0
                    && kept.neighbourhoods().degree(vertex) > 0)
        .boxed()
        .mapMulti(
            (vertex, all) -> {
              if (hidden.neighbourhoods().outDegree(vertex) > 0) {
                all.accept(new Asked(vertex, Question.PLAIN));
              }
              hidden.questions(vertex).forEach(question -> all.accept(new Asked(vertex, question)));
            });
  }

  /**
   * A rare relation is asked about as much as a common one may be, so it gets more than its share.
   */
  private double interest(Asked asked) {
    Facts facts = hidden.facts();
    Side towards = hidden.targetSide(asked.vertex);
    double side = towards == Side.LEFT ? RARER : 1;
    return facts == null
        ? side
        : asked.question.relation() == Question.ANY ? RARER * RARER * side : side;
  }
}
