package gosh.engine.nearby;

import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.search.Rankings;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The vertices that are popular lately, which are worked out when first asked for. Thread-safe. */
public final class Trends {
  // An event counts half once this share of all events, or this many, have followed it.
  private static final double HALF_LIFE = 0.03;
  private static final int LONGEST_HALF_LIFE = 20_000;
  private static final int HALF_LIVES = 8;

  private final Events events;
  private final Map<List<Object>, Rankings> known = new ConcurrentHashMap<>();

  Trends(Events events) {
    this.events = events;
  }

  /**
   * Returns one list of the ends of the latest events, each with its share of them.
   *
   * @param side null in a graph without sides
   */
  public Rankings of(Graph graph, @Nullable Side side, Question question) {
    return known.computeIfAbsent(
        List.of(String.valueOf(side), question.withRepeats(false)),
        _ -> count(graph, side, question));
  }

  private Rankings count(Graph graph, @Nullable Side side, Question question) {
    double halfLife = Math.clamp(HALF_LIFE * events.count(), 1, LONGEST_HALF_LIFE);
    Sides sides = graph.sides();
    boolean oriented = Neighbourhoods.isOriented(graph);
    Tally tally = new Tally(graph.vertexCount(), 1);
    double total = 0;
    for (int event = (int) Math.max(0, events.headCount() - HALF_LIVES * halfLife);
        event < events.count();
        event++) {
      if (question.relation() == Question.ANY || question.relation() == events.relation(event)) {
        float weight = (float) Math.pow(0.5, (events.count() - events.rank(event)) / halfLife);
        for (int end : new int[] {events.source(event), events.target(event)}) {
          if (oriented
              ? question.inward() == (end == events.source(event))
              : sides == null || sides.of(end) == side) {
            tally.add(end, 0, weight);
            total += weight;
          }
        }
      }
    }
    int[] best = tally.best(0, tally.end(), _ -> true);
    Rankings.Builder list = new Rankings.Builder(1, best.length);
    for (int vertex : best) {
      list.add(0, vertex, (float) (tally.of(vertex, 0) / total));
    }
    return list.build();
  }
}
