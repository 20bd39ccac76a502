package gosh.engine.evaluate;

import gosh.engine.fact.Facts;
import gosh.engine.graph.Side;
import gosh.engine.link.Baselines;
import gosh.engine.link.Recommender;
import gosh.engine.nearby.Question;
import gosh.engine.search.Rankings;
import gosh.engine.search.TopK;
import gosh.engine.search.VertexFilter;
import gosh.engine.signal.Links;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Counts the hidden edges in a recommender's lists, and in those of the baselines. */
public final class RankingEvaluator {
  private static final int MOST_QUERIES = 3000;
  private static final int MOST_FACT_QUERIES = 30_000;

  /** An answer below this rank counts as never found. */
  private static final int DEPTH = 100;

  private final Recommender recommender;
  private final Links kept;
  private final Links hidden;
  private final BitSet known;
  private final Side side;
  private final long seed;
  private final Workers workers;

  /**
   * The vertices that have kept an edge are {@code known}, and those of one side are asked about.
   */
  RankingEvaluator(
      Recommender recommender, Links hidden, BitSet known, Side side, long seed, Workers workers) {
    this.recommender = recommender;
    this.kept = recommender.evidence().links();
    this.hidden = hidden;
    this.known = known;
    this.side = side;
    this.seed = seed;
    this.workers = workers;
  }

  Evaluation.OfLists ofLists(Question question, int k) {
    TopK drawn = new TopK(MOST_QUERIES);
    askers()
        .forEach(
            vertex -> {
              if (lot(vertex) >= drawn.floor() && truth(vertex, question).length > 0) {
                drawn.offer(vertex, lot(vertex));
              }
            });
    int[] queries = IntStream.range(0, drawn.size()).map(drawn::item).sorted().toArray();
    if (queries.length == 0) {
      throw Evaluator.unsupported(
          "no hidden edge of that kind joins two vertices that have others");
    }
    int length = Math.min(k, known.length());
    Baselines baselines = recommender.baselines();
    Map<Evaluation.Method, Rankings> lists = new EnumMap<>(Evaluation.Method.class);
    lists.put(
        Evaluation.Method.GOSH,
        recommender.recommend(
            queries, side, question, length, VertexFilter.NONE, Map.of(), workers));
    lists.put(Evaluation.Method.POPULARITY, baselines.popular(queries, question, length));
    lists.put(
        Evaluation.Method.THREE_STEP_WALK,
        baselines.threeStepWalk(queries, question, length, workers));
    if (recommender.evidence().timeline() != null) {
      lists.put(
          Evaluation.Method.POPULAR_LATELY, baselines.popularLately(queries, question, length));
    }
    if (question.repeats()) {
      lists.put(Evaluation.Method.OWN_HISTORY, baselines.ownHistory(queries, question, length));
    }
    Map<Evaluation.Method, Evaluation.Quality> methods = new EnumMap<>(Evaluation.Method.class);
    lists.forEach((method, found) -> methods.put(method, judge(queries, question, k, found)));
    return new Evaluation.OfLists(k, queries.length, methods);
  }

  /**
   * Returns the figures of all relations together and then of each, or nothing if there are none.
   */
  List<Evaluation.OfFacts> ofFacts() {
    Facts facts = kept.facts();
    if (facts == null) {
      return List.of();
    }
    double share =
        (double) MOST_FACT_QUERIES / askers().map(vertex -> hidden.questions(vertex).size()).sum();
    Map<Question, IntStream.Builder> asked = new HashMap<>();
    askers()
        .filter(vertex -> lot(vertex) < share)
        .forEach(
            vertex ->
                hidden
                    .questions(vertex)
                    .forEach(
                        question ->
                            asked.computeIfAbsent(question, _ -> IntStream.builder()).add(vertex)));
    // For each relation, the ranks of its answers by Gosh and by the commonest ends.
    Map<Integer, List<int[]>> ranks = new TreeMap<>();
    asked.forEach(
        (question, vertices) -> {
          int[] queries = vertices.build().toArray();
          int depth =
              DEPTH
                  + Math.min(
                      Arrays.stream(queries)
                          .map(vertex -> truth(vertex, question).length)
                          .max()
                          .orElse(0),
                      DEPTH);
          int[] gosh =
              ranks(
                  queries,
                  question,
                  recommender.recommend(
                      queries, side, question, depth, VertexFilter.NONE, Map.of(), workers));
          int[] commonest =
              ranks(queries, question, recommender.baselines().popular(queries, question, depth));
          for (int i = 0; i < gosh.length; i++) {
            ranks
                .computeIfAbsent(question.relation(), _ -> new ArrayList<>())
                .add(new int[] {gosh[i], commonest[i]});
          }
        });
    if (ranks.isEmpty()) {
      throw Evaluator.unsupported("no hidden fact joins two vertices that have others");
    }
    return Stream.concat(
            Stream.of(summary(null, ranks.values().stream().flatMap(List::stream).toList())),
            ranks.entrySet().stream()
                .map(of -> summary(facts.relations().get(of.getKey()), of.getValue())))
        .toList();
  }

  private IntStream askers() {
    return known.stream().filter(vertex -> kept.targetSide(vertex) != side);
  }

  private float lot(int vertex) {
    return SplitMix.fraction(SplitMix.at(~seed, vertex));
  }

  /** Returns a vertex's hidden answers that count, in ascending order. */
  private int[] truth(int vertex, Question question) {
    return Arrays.stream(hidden.answers(vertex, question))
        .filter(
            answer ->
                known.get(answer) && (question.repeats() || !kept.has(vertex, question, answer)))
        .toArray();
  }

  private Evaluation.Quality judge(int[] queries, Question question, int k, Rankings lists) {
    double[] recalls = new double[queries.length];
    double ndcg = 0;
    for (int query = 0, start = 0; query < queries.length; start += lists.counts()[query++]) {
      int[] truth = truth(queries[query], question);
      double ideal =
          IntStream.range(0, Math.min(k, truth.length)).mapToDouble(RankingEvaluator::gain).sum();
      for (int rank = 0; rank < lists.counts()[query]; rank++) {
        if (Arrays.binarySearch(truth, lists.vertices()[start + rank]) >= 0) {
          recalls[query] += 1.0 / truth.length;
          ndcg += gain(rank) / ideal;
        }
      }
    }
    return new Evaluation.Quality(percent(recalls), error(recalls), 100 * ndcg / queries.length);
  }

  /** Returns the rank of each hidden answer among the wrong ones, from 1, or the largest int. */
  private int[] ranks(int[] queries, Question question, Rankings lists) {
    IntStream.Builder all = IntStream.builder();
    for (int query = 0, start = 0; query < queries.length; start += lists.counts()[query++]) {
      int[] truth = truth(queries[query], question);
      int found = 0;
      for (int rank = 0; rank < lists.counts()[query] && rank - found < DEPTH; rank++) {
        if (Arrays.binarySearch(truth, lists.vertices()[start + rank]) >= 0) {
          all.add(1 + rank - found++);
        }
      }
      IntStream.range(found, truth.length).forEach(_ -> all.add(Integer.MAX_VALUE));
    }
    return all.build().toArray();
  }

  private static Evaluation.OfFacts summary(@Nullable String relation, List<int[]> ranks) {
    IntFunction<Evaluation.Ranks> of =
        method -> {
          double[] reciprocals = ranks.stream().mapToDouble(rank -> 1.0 / rank[method]).toArray();
          return new Evaluation.Ranks(
              percent(reciprocals),
              error(reciprocals),
              100.0 * ranks.stream().filter(rank -> rank[method] == 1).count() / ranks.size(),
              100.0 * ranks.stream().filter(rank -> rank[method] <= 10).count() / ranks.size());
        };
    return new Evaluation.OfFacts(relation, ranks.size(), of.apply(0), of.apply(1));
  }

  private static double percent(double[] shares) {
    return 100 * Arrays.stream(shares).sum() / shares.length;
  }

  private static double error(double[] shares) {
    double mean = percent(shares) / 100;
    return 100
        * Math.sqrt(
            Arrays.stream(shares).map(share -> (share - mean) * (share - mean)).sum()
                / Math.max(shares.length - 1, 1)
                / shares.length);
  }

  private static double gain(int rank) {
    return 1 / Math.log(rank + 2.0);
  }
}
