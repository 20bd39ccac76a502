package gosh.engine.nearby;

import gosh.engine.GoshException;
import gosh.engine.Nearest;
import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What kind of link is sought.
 *
 * @param relation its number among the graph's, or {@link #ANY}
 * @param inward whether it leads to the vertex that is asked about. Only arcs within one side
 *     differ so.
 * @param repeats whether a link that exists may come again
 */
public record Question(int relation, boolean inward, boolean repeats) {
  public static final int ANY = -1;

  /** Asks for new links of any relation from a vertex. */
  public static final Question PLAIN = new Question(ANY, false, false);

  /**
   * Returns the question that a user has put about a graph.
   *
   * @param relation its name, or null for any
   */
  public static Question of(
      Graph graph, @Nullable String relation, boolean inward, boolean repeats) {
    Events events = graph.events();
    if (repeats && (events == null || !events.isTimed())) {
      throw new GoshException(
          GoshException.Kind.BAD_OPTION,
          "`repeats` needs edges with times, and this graph has none: read it with `time_column`");
    }
    List<String> names = events == null ? List.of() : events.relations();
    int number = relation == null ? ANY : names.indexOf(relation);
    if (relation != null && number < 0) {
      throw new GoshException(
          GoshException.Kind.BAD_OPTION,
          names.isEmpty()
              ? "this graph has no relations: read it with `relation_column`"
              : "there is no relation '%s'; the nearest are %s"
                  .formatted(relation, Nearest.of(relation, names)));
    }
    return new Question(number, inward && Neighbourhoods.isOriented(graph), repeats);
  }

  public Question withRepeats(boolean allowed) {
    return new Question(relation, inward, allowed);
  }
}
