package gosh.engine.link;

import gosh.engine.GoshException;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Patch;
import gosh.engine.graph.Side;
import gosh.engine.learn.LogisticRegression;
import gosh.engine.search.Rankings;
import gosh.engine.search.TopK;
import gosh.engine.search.VertexFilter;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the likeliest links that do not exist yet. It is thread-safe, and closes nothing.
 *
 * <p>A score is the probability that the link is missing from the graph, if one is missing for
 * every ten that it has, and the source lacks at least one. It does not depend on {@code k} or on
 * the filter. A list is shorter than {@code k} only if no more vertices are allowed.
 */
public final class Recommender {
  /** A list of candidates up to this length is ranked whole. */
  private static final int RANKED_WHOLE = 1000;

  // A filter that leaves fewer candidates than twice k and this many has others sought.
  private static final int SPARE = 20;
  // Otherwise it would be mere chance which of a long list's candidates are ranked.
  private static final int SPARE_OF_LIST = 200;
  private static final int CHUNK_SOURCES = 16;
  private static final double MISSING_SHARE = 0.1;

  /** Gives the log-odds of the first {@code count} candidates of a {@link CandidateTable}. */
  @FunctionalInterface
  interface Ranker {
    float[] logOdds(float[][] columns, int count);
  }

  private final Evidence evidence;
  private final Ranker ranker;
  private final Newcomers newcomers;

  Recommender(Evidence evidence, Ranker ranker) {
    this.evidence = evidence;
    this.ranker = ranker;
    this.newcomers = new Newcomers(evidence);
  }

  /**
   * Returns a recommender for a graph that has no {@link LinkModel}. It ranks by walks of two and
   * three steps alike, its scores are rough, and it can be used until {@code owner} closes.
   */
  public static Recommender ofWalks(Graph graph, Matrix vectors, Arena owner, Workers workers) {
    return new Recommender(
        Evidence.build(graph, vectors, false, owner, workers), Recommender::byWalks);
  }

  /** Returns the other ends of each vertex's {@code k} likeliest links. */
  public Rankings recommend(int[] vertices, int k, VertexFilter filter, Workers workers) {
    return recommend(vertices, k, filter, Map.of(), workers);
  }

  /** Likewise, but never gives a vertex one of those that {@code excluded} has for it. */
  public Rankings recommend(
      int[] vertices, int k, VertexFilter filter, Map<Integer, int[]> excluded, Workers workers) {
    return new Batch(vertices.length, k, filter)
        .run(
            (source, query) -> source.become(vertices[query]),
            query ->
                Optional.ofNullable(excluded.get(vertices[query]))
                    .map(filter::without)
                    .orElse(filter),
            workers);
  }

  /**
   * Recommends for visitors, each of whom is known by a basket of vertices that it links to.
   *
   * @param baskets none is empty, and in a two-sided graph each lies on one side
   */
  public Rankings recommendFor(int[][] baskets, int k, VertexFilter filter, Workers workers) {
    return new Batch(baskets.length, k, filter)
        .run(
            (source, query) -> source.becomeVisitor(VertexFilter.sortedSet(baskets[query])),
            _ -> filter,
            workers);
  }

  /** Returns what a user could do on the same graph without Gosh. */
  public Baselines baselines() {
    return new Baselines(evidence);
  }

  private static float[] byWalks(float[][] columns, int count) {
    float[] logOdds = new float[count];
    for (int i = 0; i < count; i++) {
      double walks = columns[Walks.ALLOCATION][i] + columns[TargetFeatures.DISCOUNTED_WALK][i];
      // The vectors decide only among the vertices that no walk reaches.
      double nearness = 1e-4 * (2 + columns[TargetFeatures.COSINE][i]);
      logOdds[i] = (float) Math.log(MISSING_SHARE * (walks + nearness));
    }
    return logOdds;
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

      this.listed = candidates == null ? null : byPopularity(candidates);
      long wanted =
          candidates == null
              ? 2L * k + SPARE
              : candidates.length <= RANKED_WHOLE ? candidates.length : 2L * k + SPARE_OF_LIST;
      this.depth = (int) Math.min(wanted, vertices);
      this.rankings = new Rankings.Builder(queries, this.k);
    }

    Rankings run(
        ObjIntConsumer<Source> become, IntFunction<VertexFilter> filters, Workers workers) {
      CandidateTable[] tables = new CandidateTable[workers.threads()];
      workers.forEach(
          queries,
          Math.clamp(queries / workers.threads(), 1, CHUNK_SOURCES),
          (worker, from, to) -> {
            if (tables[worker] == null) {
              tables[worker] = new CandidateTable(evidence);
            }
            for (int query = (int) from; query < to; query++) {
              become.accept(tables[worker].source, query);
              VertexFilter filter = filters.apply(query);
              if (newcomers.contains(tables[worker].source.vertex)) {
                newcomers.recommendFor(tables[worker].source, k, filter, rankings, query);
              } else if (tables[worker].source.degree == 0) {
                answerWithPopular(query, tables[worker].source, filter);
              } else {
                answer(query, tables[worker], filter);
              }
            }
          });
      return rankings.build();
    }

    private void answer(int query, CandidateTable table, VertexFilter filter) {
      Source source = table.source;
      Candidates candidates = table.candidates;
      table.start(depth);
      int standard = candidates.count();
      int missing = depth - allowedCount(candidates, filter);
      if (missing > 0) {
        candidates.chooseDeeper(missing, filter::allows);
        missing = depth - allowedCount(candidates, filter);
      }
      for (int rank = 0; missing > 0 && rank < popularCount(source.targetSide); rank++) {
        int vertex = popular(source.targetSide, rank);
        missing -= filter.allows(vertex) && source.lacks(vertex) && candidates.add(vertex) ? 1 : 0;
      }
      float[] logOdds = ranker.logOdds(table.describe(), candidates.count());
      TopK best = new TopK(k);
      for (int i = 0; i < logOdds.length; i++) {
        int target = candidates.get(i);
        if (logOdds[i] >= best.floor() && filter.allows(target) && !newcomers.contains(target)) {
          best.offer(target, logOdds[i]);
        }
      }
      if (newcomers.offered().length > 0) {
        Newcomers.Trend trend = newcomers.trend(source, candidates, logOdds, standard);
        IntStream ranked = IntStream.range(0, logOdds.length).map(candidates::get);
        IntStream.concat(Arrays.stream(newcomers.offered()), ranked.filter(newcomers::contains))
            .distinct()
            .filter(target -> filter.allows(target) && source.lacks(target))
            .forEach(target -> best.offer(target, trend.at(newcomers.cosine(source, target))));
      }
      best.sort();
      for (int rank = 0; rank < best.size(); rank++) {
        rankings.add(query, best.item(rank), (float) LogisticRegression.sigmoid(best.key(rank)));
      }
    }

    /** Scores each vertex by its share of the links, as if the source lacked just one. */
    private void answerWithPopular(int query, Source source, VertexFilter filter) {
      Graph graph = evidence.graph();
      float links = Math.max(graph.sides() == null ? graph.arcCount() : graph.edgeCount(), 1);
      Patch patch = graph.patch();
      IntPredicate allowed = vertex -> filter.allows(vertex) && source.lacks(vertex);
      // The order by popularity holds only for the vertices that no patch has changed.
      IntStream unchanged =
          IntStream.range(0, popularCount(source.targetSide))
              .map(rank -> popular(source.targetSide, rank))
              .filter(vertex -> graph.slotOf(vertex) < 0 && allowed.test(vertex))
              .limit(k);
      TopK best = new TopK(k);
      IntStream.concat(
              unchanged, patch == null ? IntStream.empty() : patch.vertices().filter(allowed))
          .forEach(vertex -> best.offer(vertex, inDegree(vertex)));
      best.sort();
      for (int rank = 0; rank < best.size(); rank++) {
        rankings.add(query, best.item(rank), Math.min(best.key(rank) / links, 1));
      }
    }

    private int allowedCount(Candidates candidates, VertexFilter filter) {
      int count = 0;
      for (int i = 0; i < candidates.count(); i++) {
        count += filter.allows(candidates.get(i)) ? 1 : 0;
      }
      return count;
    }

    private int popularCount(@Nullable Side side) {
      return listed == null ? evidence.popularity().count(side) : listed.length;
    }

    private int popular(@Nullable Side side, int rank) {
      return listed == null ? evidence.popularity().vertex(side, rank) : listed[rank];
    }

    private int[] byPopularity(int[] vertices) {
      // The upper half of a key sorts, and the lower half is the vertex.
      return Arrays.stream(vertices)
          .mapToLong(vertex -> (long) -inDegree(vertex) << 32 | vertex)
          .sorted()
          .mapToInt(key -> (int) key)
          .toArray();
    }

    private int inDegree(int vertex) {
      return evidence.neighbourhoods().isOriented()
          ? Math.round(evidence.profiles().get(vertex, Profiles.IN_DEGREE))
          : evidence.neighbourhoods().degree(vertex);
    }
  }
}
