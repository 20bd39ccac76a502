package gosh.engine.link;

import gosh.engine.fact.Facts;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Patch;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.nearby.Neighbourhoods;
import gosh.engine.nearby.Popularity;
import gosh.engine.nearby.Profiles;
import gosh.engine.nearby.Question;
import gosh.engine.nearby.Timeline;
import gosh.engine.search.Rankings;
import gosh.engine.search.TopK;
import gosh.engine.signal.Evidence;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * What is popular: lately if the graph has times, then by the relation that is asked, and then of
 * all time. Thread-safe.
 */
record Popular(Evidence evidence) {
  /**
   * Returns the vertices of a side, or of all for null, from the most popular on. Some come twice.
   */
  IntStream inOrder(@Nullable Side side, Question question) {
    Timeline timeline = evidence.timeline();
    Facts facts = evidence.links().facts();
    int[] lately =
        timeline == null
            ? new int[0]
            : timeline.trends().of(evidence.graph(), side, question).vertices();
    int way = facts == null ? -1 : facts.way(question, side);
    IntStream usual =
        facts == null || way < 0
            ? IntStream.empty()
            : LongStream.range(facts.ends().start(way), facts.ends().end(way))
                .mapToInt(facts.ends()::get);
    Popularity popularity = evidence.popularity();
    return IntStream.concat(
        IntStream.concat(Arrays.stream(lately), usual),
        IntStream.range(0, popularity.count(side)).map(rank -> popularity.vertex(side, rank)));
  }

  /** Lists the first {@code k} that are allowed, each with its share of the links. */
  void list(
      @Nullable Side side,
      Question question,
      int k,
      IntPredicate allowed,
      Rankings.Builder rankings,
      int query) {
    Graph graph = evidence.graph();
    Timeline timeline = evidence.timeline();
    Set<Integer> listed = new HashSet<>();
    float ceiling = 1;
    if (timeline != null) {
      Rankings lately = timeline.trends().of(graph, side, question);
      for (int rank = 0; rank < lately.vertices().length && listed.size() < k; rank++) {
        ceiling = lately.scores()[rank];
        if (allowed.test(lately.vertices()[rank]) && listed.add(lately.vertices()[rank])) {
          rankings.add(query, lately.vertices()[rank], ceiling);
        }
      }
    }
    if (listed.size() == k) {
      return;
    }
    // The stored orders hold only for the vertices that no patch has changed.
    Patch patch = graph.patch();
    Sides sides = graph.sides();
    IntStream unchanged =
        inOrder(side, question)
            .filter(
                vertex -> graph.slotOf(vertex) < 0 && allowed.test(vertex) && listed.add(vertex))
            .limit(k);
    IntStream changed =
        patch == null
            ? IntStream.empty()
            : patch
                .vertices()
                .filter(
                    vertex ->
                        (sides == null || sides.of(vertex) == side)
                            && !listed.contains(vertex)
                            && allowed.test(vertex));
    TopK best = new TopK(k);
    IntStream.concat(unchanged, changed)
        .forEach(vertex -> best.offer(vertex, share(vertex, side, question)));
    best.sort();
    for (int rank = 0; rank < best.size(); rank++) {
      rankings.add(query, best.item(rank), ceiling * Math.min(best.key(rank), 1));
    }
  }

  /** Returns the share of all links of the kind that is asked for that end at a vertex. */
  float share(int vertex, @Nullable Side side, Question question) {
    Facts facts = evidence.links().facts();
    if (facts != null && question.relation() != Question.ANY) {
      int way = facts.way(question, side);
      return facts.count(vertex, facts.inverse(way))
          / Math.max(facts.total(way, Facts.Count.FACTS), 1);
    }
    Graph graph = evidence.graph();
    Neighbourhoods around = evidence.neighbourhoods();
    float links =
        !around.isOriented()
            ? around.degree(vertex)
            : question.inward()
                ? around.outDegree(vertex)
                : evidence.profiles().get(vertex, Profiles.IN_DEGREE);
    return links / Math.max(graph.sides() == null ? graph.arcCount() : graph.edgeCount(), 1);
  }
}
