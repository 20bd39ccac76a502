package gosh.engine.evaluate;

import gosh.engine.GoshException;
import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import gosh.engine.ids.VertexIds;
import gosh.engine.link.Split;
import gosh.kernels.parallel.Workers;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Which edges an evaluation hides.
 *
 * @param name says so in words, once the graph is known
 * @param splitter makes the split from a seed
 */
public record Holdout(String name, BiFunction<Long, Workers, Split> splitter) {
  private static final double RANDOM_SHARE = 0.2;
  private static final Pattern DURATION =
      Pattern.compile("(\\d+(?:\\.\\d+)?) *(s|min|h|d|w|y)(?:ec|econd|ute|our|ay|eek|ear)?s?");
  private static final Map<String, ChronoUnit> UNITS =
      Map.of(
          "s",
          ChronoUnit.SECONDS,
          "min",
          ChronoUnit.MINUTES,
          "h",
          ChronoUnit.HOURS,
          "d",
          ChronoUnit.DAYS,
          "w",
          ChronoUnit.WEEKS,
          "y",
          ChronoUnit.YEARS);

  /**
   * Returns the holdout that a user has named.
   *
   * @param text "random", "last", a duration such as "7d", or nothing for what suits the graph
   */
  public static Holdout of(Graph graph, String text) {
    String asked = text.strip().toLowerCase(Locale.ROOT);
    Matcher duration = DURATION.matcher(asked);
    Events events = graph.events();
    if (!duration.matches() && !List.of("", "random", "last").contains(asked)) {
      throw bad(
          "`holdout` must be random, last, or a duration in s, min, h, d, w or y such as 7d, but is '%s'"
              .formatted(text));
    } else if (asked.equals("random")
        || (asked.isEmpty() && (events == null || !events.isTimed()))) {
      return new Holdout(
          "a random fifth of the edges",
          (seed, workers) -> Split.atRandom(graph, RANDOM_SHARE, 0, seed, workers));
    } else if (events == null || !events.isTimed() || events.count() == 0) {
      throw bad("`holdout=%s` needs edges with times, and this graph has none".formatted(asked));
    } else if (asked.equals("last") || (asked.isEmpty() && Split.hasPrivateOrder(graph))) {
      return new Holdout(
          "each vertex's last event", (_, workers) -> Split.lastOfEach(graph, 0, workers));
    } else if (asked.isEmpty()) {
      // Events of one time stay together, unless none would be hidden then.
      int tenth = (int) (events.count() * 9L / 10);
      int cut = events.countUpTo(events.time(tenth));
      return after(graph, "the latest tenth of the events", cut < events.count() ? cut : tenth);
    } else if (events.clock() != Events.Clock.DATES) {
      throw bad(
          "`holdout=%s` needs dates, but this graph's times are a plain order".formatted(asked));
    }
    double nanos =
        Double.parseDouble(duration.group(1))
            * Objects.requireNonNull(UNITS.get(duration.group(2))).getDuration().toSeconds()
            * 1e9;
    int cut = events.countUpTo(events.latest() - (long) Math.min(nanos, 4e18));
    if (cut == 0) {
      throw bad("`holdout=%s` would hide every event".formatted(asked));
    }
    return after(graph, "the latest " + asked, cut);
  }

  /**
   * Returns a user's own split. Without times, test edges that the graph has are taken out of it.
   *
   * @param testIds spelt as {@code ids} are. Vertices that the graph lacks are left out.
   */
  public static Holdout ofTest(Graph graph, VertexIds ids, Graph test, VertexIds testIds) {
    return new Holdout(
        "the given test edges",
        (_, workers) -> TestEdges.split(graph, ids, test, testIds, workers));
  }

  private static Holdout after(Graph graph, String name, int cut) {
    Events events = Objects.requireNonNull(graph.events());
    String when =
        events.clock() == Events.Clock.DATES
                && cut < events.count()
                && events.time(cut) != Events.NO_TIME
            ? ", from " + Instant.EPOCH.plusNanos(events.time(cut))
            : "";
    return new Holdout(
        name + when, (_, workers) -> Split.byTime(graph, cut, events.count(), workers));
  }

  private static GoshException bad(String message) {
    return new GoshException(GoshException.Kind.BAD_OPTION, message);
  }
}
