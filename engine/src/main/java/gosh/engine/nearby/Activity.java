package gosh.engine.nearby;

import gosh.engine.graph.IntLists;
import java.util.Arrays;

/** How busy a vertex is and was, as a few signals. */
public final class Activity {
  /** The shares of the latest events, up to these ages, that it had a part in, come first. */
  private static final float[] AGES = {0.003f, 0.015f, 0.06f, 0.25f};

  private static final int TREND = AGES.length;
  private static final int SINCE_FIRST = TREND + 1;
  private static final int SINCE_LAST = SINCE_FIRST + 1;
  private static final int EVENTS_PER_NEIGHBOUR = SINCE_LAST + 1;

  /** Its latest events that lead to it, and those that leave it. Each counts less with age. */
  private static final int RECEIVED = EVENTS_PER_NEIGHBOUR + 1;

  private static final int SENT = RECEIVED + 1;
  public static final int SIGNALS = SENT + 1;
  private static final int LATEST = 16;

  private Activity() {}

  /** Writes the signals from {@code at} on. */
  public static void describe(
      Timeline timeline, Neighbourhoods neighbourhoods, int vertex, float[] values, int at) {
    IntLists lists = timeline.lists();
    long start = lists.start(vertex);
    long end = lists.end(vertex);
    for (int i = 0; i < AGES.length; i++) {
      values[at + i] = timeline.activity(vertex, AGES[i]);
    }
    values[at + TREND] =
        (values[at + 2] + values[at + 1]) * timeline.events().count() / (float) (end - start + 4);
    values[at + SINCE_FIRST] = start == end ? 0 : timeline.age(lists.get(start));
    values[at + SINCE_LAST] = start == end ? 0 : timeline.age(lists.get(end - 1));
    values[at + EVENTS_PER_NEIGHBOUR] =
        (float) (end - start) / Math.max(neighbourhoods.degree(vertex), 1);
    values[at + RECEIVED] = 0;
    values[at + SENT] = 0;
    for (long place = Math.max(start, end - LATEST);
        neighbourhoods.isOriented() && place < end;
        place++) {
      int event = lists.get(place);
      values[at + (timeline.events().source(event) == vertex ? SENT : RECEIVED)] +=
          Timeline.fade(timeline.age(event), 0.02f);
    }
  }

  /** Writes those of a visitor, who is taken to be new and busy now. */
  public static void describeVisitor(Timeline timeline, int events, float[] values, int at) {
    Arrays.fill(values, at, at + SIGNALS, 0);
    for (int i = 0; i < AGES.length; i++) {
      values[at + i] = events / (AGES[i] * timeline.events().count() + 1);
    }
    values[at + TREND] =
        (values[at + 2] + values[at + 1]) * timeline.events().count() / (events + 4);
    values[at + EVENTS_PER_NEIGHBOUR] = 1;
  }
}
