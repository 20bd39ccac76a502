package gosh.engine.link;

import gosh.engine.fact.Facts;
import gosh.engine.fact.Knowledge;
import gosh.engine.fact.Rule;
import gosh.engine.nearby.NeighbourSample;
import gosh.engine.nearby.Neighbourhoods;
import gosh.engine.nearby.Question;
import gosh.engine.nearby.Timeline;
import gosh.engine.search.TopK;
import gosh.engine.signal.Evidence;
import gosh.kernels.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Tells why a target is recommended for a source. Thread-safe. */
public final class Explainer {
  /** So many of the source's neighbours are each left out in turn. */
  private static final int MOST_TRIED = 64;

  private static final int MOST_NEIGHBOURS = 512;
  private static final int MOST_STEPS = 20_000;

  /** One of the source's neighbours, and the share of the score that is lost without its edges. */
  public record Reason(int neighbour, float share) {}

  /**
   * Facts that lead from the source to the target.
   *
   * @param vertices the source first and the target last
   * @param confidence how often such a path leads to an answer
   */
  public record Path(List<Integer> vertices, List<Question> steps, float confidence) {}

  private final Recommender recommender;
  private final Evidence evidence;

  Explainer(Recommender recommender) {
    this.recommender = recommender;
    this.evidence = recommender.evidence();
  }

  /**
   * Returns up to {@code k} neighbours without which the score would be lower, the weightiest
   * first.
   */
  public List<Reason> reasons(int source, int target, Question question, int k, Workers workers) {
    int[] tried = suspects(source, target);
    float[] scores = new float[tried.length + 1];
    recommender.withTables(
        scores.length,
        (table, i) -> {
          table.source.become(
              source, recommender.settle(question), i == tried.length ? -1 : tried[i]);
          scores[i] =
              recommender.score(table, new int[] {target}, table.source::admits, workers)[0];
        },
        workers);
    float whole = scores[tried.length];
    return IntStream.range(0, tried.length)
        .filter(i -> scores[i] < whole)
        .mapToObj(i -> new Reason(tried[i], 1 - scores[i] / whole))
        .sorted(Comparator.comparingDouble(reason -> -reason.share))
        .limit(k)
        .toList();
  }

  /**
   * Returns a path for each of the {@code k} surest rules that join the two, or nothing without a
   * relation.
   */
  public List<Path> paths(int source, int target, Question question, int k) {
    Facts facts = evidence.links().facts();
    Knowledge knowledge = evidence.knowledge();
    if (facts == null || knowledge == null || question.relation() == Question.ANY) {
      return List.of();
    }
    return Rule.read(
            knowledge.rules().list(facts.way(question, evidence.links().targetSide(source))))
        .stream()
        .sorted(Comparator.comparingDouble(rule -> -rule.confidence()))
        .<Path>mapMulti(
            (rule, found) -> {
              List<Integer> path = new ArrayList<>(List.of(source));
              if (extend(facts, rule, path, target, new int[] {MOST_STEPS})) {
                found.accept(
                    new Path(
                        path,
                        IntStream.range(0, rule.length())
                            .mapToObj(
                                step ->
                                    new Question(
                                        rule.way(step) / 2, rule.way(step) % 2 == 1, false))
                            .toList(),
                        rule.confidence()));
              }
            })
        .limit(k)
        .toList();
  }

  /** Searches depth first, and leaves the path as it was unless it reaches the target. */
  private static boolean extend(
      Facts facts, Rule rule, List<Integer> path, int target, int[] steps) {
    int way = rule.way(path.size() - 1);
    if (path.size() == rule.length()) {
      return facts.has(path.getLast(), way, target) && path.add(target);
    }
    for (int next : facts.others(path.getLast(), way, MOST_NEIGHBOURS)) {
      if (steps[0]-- > 0 && next != target && !path.contains(next)) {
        path.add(next);
        if (extend(facts, rule, path, target, steps)) {
          return true;
        }
        path.removeLast();
      }
    }
    return false;
  }

  /**
   * Returns the neighbours that are worth trying: the latest, and those that have most in common
   * with the target.
   */
  private int[] suspects(int source, int target) {
    Neighbourhoods around = evidence.neighbourhoods();
    NeighbourSample own = new NeighbourSample(2 * MOST_NEIGHBOURS);
    NeighbourSample theirs = new NeighbourSample(MOST_NEIGHBOURS);
    around.read(source, Integer.MAX_VALUE, own);
    around.read(target, MOST_NEIGHBOURS, theirs);
    TopK best = new TopK(MOST_TRIED);
    for (int neighbour : Arrays.copyOf(own.vertices, own.count)) {
      long shared =
          Arrays.stream(theirs.vertices, 0, theirs.count)
              .filter(other -> other == neighbour || around.undirected().hasArc(neighbour, other))
              .count();
      best.offer(neighbour, shared / (float) Math.sqrt(around.degree(neighbour)));
    }
    Timeline timeline = evidence.timeline();
    IntStream latest =
        timeline == null
            ? IntStream.empty()
            : LongStream.range(
                    Math.max(
                        timeline.lists().start(source),
                        timeline.lists().end(source) - MOST_TRIED / 4),
                    timeline.lists().end(source))
                .mapToInt(at -> timeline.events().other(timeline.lists().get(at), source));
    return IntStream.concat(IntStream.range(0, best.size()).map(best::item), latest)
        .filter(neighbour -> neighbour != source)
        .distinct()
        .toArray();
  }
}
