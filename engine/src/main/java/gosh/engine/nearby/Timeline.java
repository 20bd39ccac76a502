package gosh.engine.nearby;

import gosh.engine.graph.Events;
import gosh.engine.graph.IntLists;
import gosh.engine.graph.Patch;
import gosh.engine.learn.QuickMath;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntUnaryOperator;

/**
 * The events of each vertex in order of time, whichever end it is. An age is the share of all
 * events that came later, so it needs no unit. Immutable.
 */
public final class Timeline {
  private final Events events;
  private final IntLists lists;
  private final float perEvent;
  private final Trends trends;

  public Timeline(Events events, IntLists lists) {
    this.trends = new Trends(events);
    this.events = events;
    this.lists = lists;
    this.perEvent = 1f / Math.max(events.count(), 1);
  }

  /** Returns the timeline of a graph without a patch. */
  public static Timeline build(Events events, int vertices, Arena owner) {
    return new Timeline(events, byEnds(events, 0, vertices, vertex -> vertex, owner));
  }

  /** Returns the events in the tail, for each slot of the patch. */
  public static IntLists added(Events events, Patch patch, Arena owner) {
    return byEnds(events, events.headCount(), patch.size(), patch::slotOf, owner);
  }

  public Timeline patched(Events all, Patch patch, Arena owner) {
    IntLists added = added(all, patch, owner);
    return new Timeline(
        all,
        lists.patched(
            patch,
            vertex -> {
              int[] late =
                  Arrays.stream(added.list(patch.slotOf(vertex)))
                      .boxed()
                      .sorted(Comparator.comparingLong(all::time))
                      .mapToInt(event -> event)
                      .toArray();
              int[] old = lists.list(vertex);
              int[] merged = new int[old.length + late.length];
              for (int i = 0, j = 0; i + j < merged.length; ) {
                merged[i + j] =
                    j == late.length || (i < old.length && all.time(old[i]) <= all.time(late[j]))
                        ? old[i++]
                        : late[j++];
              }
              return merged;
            },
            owner));
  }

  public Events events() {
    return events;
  }

  public Trends trends() {
    return trends;
  }

  /** Returns the numbers of each vertex's events. */
  public IntLists lists() {
    return lists;
  }

  public float age(int event) {
    return (events.count() - 1 - events.rank(event)) * perEvent;
  }

  /** Returns how much an event of an age counts: 1 if it is new, and a half after a half-life. */
  public static float fade(float age, float halfLife) {
    return QuickMath.exp(-0.693f * Math.min(age / halfLife, 40));
  }

  /** Returns the place of a vertex's first event that is not before a rank among all events. */
  long seek(int vertex, int rank) {
    long low = lists.start(vertex);
    for (long high = lists.end(vertex); low < high; ) {
      long middle = (low + high) >>> 1;
      if (events.rank(lists.get(middle)) < rank) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns the share of the events up to an age that a vertex had a part in. */
  float activity(int vertex, float age) {
    int window = (int) (age * events.count()) + 1;
    return (float) (lists.end(vertex) - seek(vertex, events.count() - window)) / window;
  }

  private static IntLists byEnds(
      Events events, int first, int keys, IntUnaryOperator keyOf, Arena owner) {
    return IntLists.group(
        keys,
        sink -> {
          for (int event = first; event < events.count(); event++) {
            sink.add(keyOf.applyAsInt(events.source(event)), event);
            if (events.source(event) != events.target(event)) {
              sink.add(keyOf.applyAsInt(events.target(event)), event);
            }
          }
        },
        owner);
  }
}
