package gosh.engine.link;

import gosh.engine.GoshException;
import gosh.engine.fact.Facts;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.nearby.Question;
import gosh.engine.pair.Pairs;
import gosh.engine.search.Rankings;
import gosh.engine.search.TopK;
import gosh.engine.search.VertexFilter;
import gosh.engine.signal.Basket;
import gosh.engine.signal.CandidateTable;
import gosh.engine.signal.Candidates;
import gosh.engine.signal.Evidence;
import gosh.engine.signal.Source;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the likeliest links. It is thread-safe, and closes nothing.
 *
 * <p>A score is the probability that the link is among the source's next ones, if it gains one for
 * every ten that it has, and at least one. It does not depend on {@code k} or on the filter. A list
 * is shorter than {@code k} only if no more vertices are allowed.
 */
public final class Recommender {
  /** A list of candidates up to this length is ranked whole. */
  private static final int RANKED_WHOLE = 1000;

  // A filter that leaves fewer candidates than twice k and this many has others sought.
  private static final int SPARE = 20;

  // Otherwise it would be mere chance which of a long list's candidates are ranked.
  private static final int SPARE_OF_LIST = 200;
  private static final int CHUNK_SOURCES = 16;
  private static final double GAINED_SHARE = 0.1;

  private final Evidence evidence;
  private final Ranker ranker;
  private final Newcomers newcomers;
  private final Popular popular;

  // A table takes longer to make than a list does.
  private final Queue<SoftReference<CandidateTable>> idle = new ConcurrentLinkedQueue<>();

  Recommender(Evidence evidence, Ranker ranker) {
    this.evidence = evidence;
    this.ranker = ranker;
    this.newcomers = new Newcomers(evidence);
    this.popular = new Popular(evidence);
  }

  /**
   * Returns a recommender for a graph that has no {@link LinkModel}. It ranks by walks of two and
   * three steps alike, its scores are rough, and it can be used until {@code owner} closes.
   */
  public static Recommender ofWalks(Graph graph, Matrix vectors, Arena owner, Workers workers) {
    return new Recommender(Evidence.build(graph, vectors, false, owner, workers), Ranker.UNLEARNT);
  }

  /** Returns the other ends of each vertex's {@code k} likeliest new links. */
  public Rankings recommend(int[] vertices, int k, VertexFilter filter, Workers workers) {
    return recommend(vertices, Side.LEFT, Question.PLAIN, k, filter, Map.of(), workers);
  }

  /**
   * Answers a question about each vertex, and never gives it those that {@code excluded} has for
   * it. A negative one is a stranger on {@code side}, and gets what is popular.
   */
  public Rankings recommend(
      int[] vertices,
      Side side,
      Question question,
      int k,
      VertexFilter filter,
      Map<Integer, int[]> excluded,
      Workers workers) {
    Question asked = settle(question);
    return new Batch(vertices.length, k, filter)
        .run(
            (source, query) -> {
              if (vertices[query] < 0) {
                source.becomeVisitor(Basket.of(), side.opposite(), asked);
              } else {
                source.become(vertices[query], asked);
              }
            },
            query ->
                Optional.ofNullable(excluded.get(vertices[query]))
                    .map(filter::without)
                    .orElse(filter),
            workers);
  }

  /**
   * Answers a question about visitors, each of whom is known by a basket. An empty one gets what is
   * popular on a side.
   */
  public Rankings recommendFor(
      List<Basket> baskets,
      Side side,
      Question question,
      int k,
      VertexFilter filter,
      Workers workers) {
    Question asked = settle(question);
    return new Batch(baskets.size(), k, filter)
        .run(
            (source, query) -> source.becomeVisitor(baskets.get(query), side, asked),
            _ -> filter,
            workers);
  }

  /** Returns for each pair the score that a list for its source gives, or 1 if that link exists. */
  public float[] score(Pairs pairs, Question question, Workers workers) {
    float[] scores = new float[pairs.count()];
    List<List<Integer>> groups =
        List.copyOf(
            IntStream.range(0, scores.length)
                .boxed()
                .collect(Collectors.groupingBy(pairs::source))
                .values());
    withTables(
        groups.size(),
        (table, group) -> {
          List<Integer> members = groups.get(group);
          table.source.become(pairs.source(members.getFirst()), question);
          for (int from = 0; from < members.size(); from += RANKED_WHOLE) {
            List<Integer> some =
                members.subList(from, Math.min(from + RANKED_WHOLE, members.size()));
            float[] found =
                score(
                    table,
                    some.stream().mapToInt(pairs::target).toArray(),
                    table.source::wants,
                    workers);
            IntStream.range(0, found.length).forEach(i -> scores[some.get(i)] = found[i]);
          }
        },
        workers);
    return scores;
  }

  public Explainer explainer() {
    return new Explainer(this);
  }

  /** Returns what a user could do on the same graph without Gosh. */
  public Baselines baselines() {
    return new Baselines(evidence);
  }

  public Evidence evidence() {
    return evidence;
  }

  /**
   * Returns the scores of some targets for what a table's source has become. Those that are not
   * open score 1 or 0.
   */
  float[] score(CandidateTable table, int[] targets, IntPredicate open, Workers workers) {
    Source source = table.source;
    table.start();
    int[] places =
        Arrays.stream(targets)
            .map(target -> open.test(target) ? table.candidates.add(target) : -1)
            .toArray();
    float[] chances =
        ranker.logChances(table, evidence.neighbourhoods().isOriented(), workers.withThreads(1));
    float[] scores = new float[targets.length];
    for (int i = 0; i < scores.length; i++) {
      scores[i] =
          places[i] >= 0
              ? probability(source, chances[places[i]])
              : evidence.links().has(source.vertex, source.question, targets[i]) ? 1 : 0;
    }
    return scores;
  }

  /** Runs so many tasks, each with a table that no other uses meanwhile. */
  void withTables(int count, ObjIntConsumer<CandidateTable> task, Workers workers) {
    workers.forEach(
        count,
        Math.clamp(count / workers.threads(), 1, CHUNK_SOURCES),
        (_, from, to) -> {
          CandidateTable table =
              Optional.ofNullable(idle.poll())
                  .map(SoftReference::get)
                  .orElseGet(() -> new CandidateTable(evidence));
          for (int i = (int) from; i < to; i++) {
            task.accept(table, i);
          }
          idle.add(new SoftReference<>(table));
        });
  }

  Question settle(Question question) {
    return question.withRepeats(question.repeats() && ranker.repeats());
  }

  private float probability(Source source, float logChance) {
    Facts facts = evidence.links().facts();
    int has =
        facts != null && source.way >= 0 && source.vertex != Source.VISITOR
            ? facts.count(source.vertex, source.way)
            : source.outDegree;
    double chance = Math.min(Math.exp(logChance), 1 - 1e-7);
    return (float) -Math.expm1(Math.max(1, GAINED_SHARE * has) * Math.log1p(-chance));
  }

  /** The work of one call. */
  private final class Batch {
    private final int queries;
    private final int k;

    // The filter's list of candidates, the most popular first.
    private final int @Nullable [] listed;

    // How many allowed candidates are to be ranked, at the least.
    private final int depth;
    private final Rankings.Builder rankings;

    Batch(int queries, int k, VertexFilter filter) {
      if (k < 1) {
        throw new GoshException(GoshException.Kind.BAD_OPTION, "k must be at least 1, but is " + k);
      }
      int[] candidates = filter.candidates();
      int vertices = evidence.graph().vertexCount();
      this.queries = queries;
      this.k = Math.min(k, vertices);
      this.listed = filter.ranked(vertex -> popular.share(vertex, null, Question.PLAIN));
      long wanted =
          candidates == null
              ? 2L * k + SPARE
              : candidates.length <= RANKED_WHOLE ? candidates.length : 2L * k + SPARE_OF_LIST;
      this.depth = (int) Math.min(wanted, vertices);
      this.rankings = new Rankings.Builder(queries, this.k);
    }

    Rankings run(
        ObjIntConsumer<Source> become, IntFunction<VertexFilter> filters, Workers workers) {
      withTables(
          queries,
          (table, query) -> {
            Source source = table.source;
            become.accept(source, query);
            VertexFilter filter = filters.apply(query);
            if (newcomers.contains(source.vertex)) {
              newcomers.recommendFor(source, k, filter, rankings, query);
            } else if (source.degree == 0) {
              popular.list(
                  source.targetSide,
                  source.question,
                  k,
                  vertex -> filter.allows(vertex) && source.wants(vertex),
                  rankings,
                  query);
            } else {
              answer(query, table, filter, workers);
            }
          },
          workers);
      return rankings.build();
    }

    private void answer(int query, CandidateTable table, VertexFilter filter, Workers workers) {
      Source source = table.source;
      Candidates candidates = table.candidates;
      table.start();
      int missing = depth - allowedCount(candidates, filter);
      if (missing > 0) {
        table.deepen(missing, filter::allows);
        missing = depth - allowedCount(candidates, filter);
      }
      if (missing > 0) {
        (listed == null
                ? popular.inOrder(source.targetSide, source.question)
                : Arrays.stream(listed))
            .filter(
                vertex ->
                    !candidates.contains(vertex) && filter.allows(vertex) && source.wants(vertex))
            .limit(missing)
            .forEachOrdered(candidates::add);
      }
      float[] chances =
          ranker.logChances(table, evidence.neighbourhoods().isOriented(), workers.withThreads(1));
      TopK best = new TopK(k);
      for (int i = 0; i < chances.length; i++) {
        int target = candidates.get(i);
        if (chances[i] >= best.floor() && filter.allows(target) && !newcomers.contains(target)) {
          best.offer(target, chances[i]);
        }
      }
      if (newcomers.offered().length > 0) {
        Newcomers.Trend trend = newcomers.trend(source, candidates, chances, table.standard());
        IntStream ranked = IntStream.range(0, chances.length).map(candidates::get);
        IntStream.concat(Arrays.stream(newcomers.offered()), ranked.filter(newcomers::contains))
            .distinct()
            .filter(target -> filter.allows(target) && source.lacks(target))
            .forEach(target -> best.offer(target, trend.at(newcomers.cosine(source, target))));
      }
      best.sort();
      for (int rank = 0; rank < best.size(); rank++) {
        rankings.add(query, best.item(rank), probability(source, best.key(rank)));
      }
    }

    private static int allowedCount(Candidates candidates, VertexFilter filter) {
      int count = 0;
      for (int i = 0; i < candidates.count(); i++) {
        count += filter.allows(candidates.get(i)) ? 1 : 0;
      }
      return count;
    }
  }
}
