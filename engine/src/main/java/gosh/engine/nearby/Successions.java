package gosh.engine.nearby;

import gosh.engine.graph.Events;
import gosh.engine.graph.IntLists;
import gosh.kernels.sample.SplitMix;
import org.jspecify.annotations.Nullable;

/**
 * What those who took a vertex took around then. It is worked out from the vertex's latest events
 * when it is asked for, and the last few thousand answers are kept. For one thread.
 */
public final class Successions {
  private static final int REACH = 10;
  private static final int MOST_NEAR = 160;
  private static final int KEPT = 1 << 13;

  /**
   * The vertices that were most often taken within ten places of one, the nearer the more.
   *
   * @param shares three for each: after it, before it, and straight after it
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Near(long key, int[] vertices, float[] shares) {
    public float after(int i) {
      return shares[3 * i];
    }

    public float before(int i) {
      return shares[3 * i + 1];
    }

    public float next(int i) {
      return shares[3 * i + 2];
    }
  }

  private final Timeline timeline;
  private final IntLists lists;
  private final Events events;
  private final boolean oriented;
  private final Tally sums;
  private final @Nullable Near[] kept = new Near[KEPT];

  public Successions(Timeline timeline, int vertices, boolean oriented) {
    this.timeline = timeline;
    this.lists = timeline.lists();
    this.events = timeline.events();
    this.oriented = oriented;
    this.sums = new Tally(vertices, 3);
  }

  /**
   * Returns whether a vertex is the end of an event that took the other, which {@code inward} turns
   * round.
   */
  public boolean isTakenBy(int vertex, int event, boolean inward) {
    return !oriented || (events.source(event) == vertex) != inward;
  }

  /** Returns what is near a vertex by up to so many of its events. */
  public Near near(int vertex, int most, boolean inward) {
    int count = Math.min(most, lists.size(vertex));
    long key = (long) count << 33 | (long) vertex << 1 | (inward ? 1 : 0);
    int place = SplitMix.below(SplitMix.at(0, key), KEPT);
    Near known = kept[place];
    Near found = known != null && known.key == key ? known : count(key, vertex, count, inward);
    kept[place] = found;
    return found;
  }

  private Near count(long key, int vertex, int count, boolean inward) {
    sums.clear();
    float share = 1f / (count + 4);
    for (long end = lists.end(vertex), at = end - count; at < end; at++) {
      int event = lists.get(at);
      int peer = events.other(event, vertex);
      if (isTakenBy(peer, event, inward)) {
        long place = timeline.seek(peer, events.rank(event));
        for (long other = Math.max(lists.start(peer), place - REACH),
                stop = Math.min(lists.end(peer), place + REACH + 1);
            other < stop;
            other++) {
          int beside = lists.get(other);
          if (other != place && isTakenBy(peer, beside, inward)) {
            int slot = sums.slot(events.other(beside, peer));
            sums.addAt(
                slot, other > place ? 0 : 1, 2 * share / (1 + Math.abs((int) (other - place))));
            sums.addAt(slot, 2, other == place + 1 ? share : 0);
          }
        }
      }
    }
    int[] vertices = sums.best(slot -> sums.at(slot, 0) + sums.at(slot, 1), MOST_NEAR, _ -> true);
    float[] shares = new float[3 * vertices.length];
    for (int i = 0; i < shares.length; i++) {
      shares[i] = sums.of(vertices[i / 3], i % 3);
    }
    return new Near(key, vertices, shares);
  }
}
