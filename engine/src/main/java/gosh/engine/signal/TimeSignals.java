package gosh.engine.signal;

import static gosh.engine.signal.TimeSignal.AFTER_LAST;
import static gosh.engine.signal.TimeSignal.AFTER_LATEST;
import static gosh.engine.signal.TimeSignal.ANSWERED_BY_PLACE;
import static gosh.engine.signal.TimeSignal.ANSWERED_COUNT;
import static gosh.engine.signal.TimeSignal.ANSWERED_LATELY;
import static gosh.engine.signal.TimeSignal.ANSWERED_RECENCY;
import static gosh.engine.signal.TimeSignal.BEFORE_LAST;
import static gosh.engine.signal.TimeSignal.BEFORE_LATEST;
import static gosh.engine.signal.TimeSignal.HISTORY_LIFT;
import static gosh.engine.signal.TimeSignal.LATEST_LIFT;
import static gosh.engine.signal.TimeSignal.NEAR_HISTORY;
import static gosh.engine.signal.TimeSignal.NEAR_ONE;
import static gosh.engine.signal.TimeSignal.NEXT;
import static gosh.engine.signal.TimeSignal.OWN_BRIEFLY;
import static gosh.engine.signal.TimeSignal.OWN_BY_PLACE;
import static gosh.engine.signal.TimeSignal.OWN_COUNT;
import static gosh.engine.signal.TimeSignal.OWN_LATELY;
import static gosh.engine.signal.TimeSignal.OWN_RECENCY;
import static gosh.engine.signal.TimeSignal.PEER;
import static gosh.engine.signal.TimeSignal.PEERS_LATELY;
import static gosh.engine.signal.TimeSignal.PEERS_LIFT;
import static gosh.engine.signal.TimeSignal.TWO_MOVES;
import static gosh.engine.signal.TimeSignal.TWO_MOVES_LIFT;

import gosh.engine.graph.Events;
import gosh.engine.graph.IntLists;
import gosh.engine.nearby.Activity;
import gosh.engine.nearby.Successions;
import gosh.engine.nearby.Tally;
import gosh.engine.nearby.Timeline;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** Describes targets by each {@link TimeSignal}, and then by the {@link Activity} of both ends. */
public final class TimeSignals implements Signals {
  private static final int TARGET = TimeSignal.values().length;
  private static final int SOURCE = TARGET + Activity.SIGNALS;

  // How many events of the history are counted, and how many of those are walked on from.
  private static final int MOST_OWN = 2048;
  private static final int MOST_WALKED = 24;
  private static final float BY_PLACE = 0.75f;

  private static final int EVENTS_NEAR = 96;
  private static final int EVENTS_NEAR_LAST = 256;
  private static final int MOST_PEERS = 100;
  private static final int PEER_EVENTS = 40;
  private static final int SECOND_MOVES = 20;

  private final Evidence evidence;
  private final Timeline timeline;
  private final IntLists lists;
  private final Events events;
  private final Source source;

  private final Tally sums;
  private final Successions successions;
  private final float[] own = new float[Activity.SIGNALS];

  TimeSignals(Evidence evidence, Timeline timeline, Source source) {
    this.evidence = evidence;
    this.timeline = timeline;
    this.lists = timeline.lists();
    this.events = timeline.events();
    this.source = source;

    this.sums = new Tally(evidence.graph().vertexCount(), TimeSignal.SUMS);
    this.successions =
        new Successions(
            timeline, evidence.graph().vertexCount(), evidence.neighbourhoods().isOriented());
  }

  @Override
  public int count() {
    return SOURCE + Activity.SIGNALS;
  }

  @Override
  public int[] compared() {
    return Stream.of(
            AFTER_LAST,
            AFTER_LATEST,
            BEFORE_LATEST,
            NEAR_HISTORY,
            TWO_MOVES,
            PEERS_LATELY,
            PEER,
            LATEST_LIFT,
            HISTORY_LIFT,
            TWO_MOVES_LIFT,
            PEERS_LIFT)
        .mapToInt(Enum::ordinal)
        .toArray();
  }

  @Override
  public void start() {
    sums.clear();

    int place = 0;
    if (source.vertex == Source.VISITOR) {
      int[] visit = source.basket.vertices();
      Activity.describeVisitor(timeline, visit.length, own, 0);
      for (; place < Math.min(visit.length, MOST_OWN); place++) {
        take(
            visit[visit.length - 1 - place],
            place,
            0,
            source.basket.weights()[visit.length - 1 - place]);
      }
    } else {
      Activity.describe(timeline, evidence.neighbourhoods(), source.vertex, own, 0);
      long end = lists.end(source.vertex);
      for (long at = end - 1, start = Math.max(lists.start(source.vertex), end - MOST_OWN);
          at >= start;
          at--) {
        int event = lists.get(at);
        int other = events.other(event, source.vertex);
        if (other == source.omitted || other == source.vertex) {
          continue;
        }
        if (isTakenBy(source.vertex, event)) {
          take(other, place++, timeline.age(event), 1);
        } else {
          answered(other, (int) (end - 1 - at), timeline.age(event));
        }
      }
    }
    moveAgain();
    askPeers();
  }

  @Override
  public void nominate(Candidates candidates) {
    IntPredicate lacks = source::lacks;
    candidates.addAll(sums.best(AFTER_LAST.ordinal(), 20, lacks));
    candidates.addAll(
        sums.best(slot -> at(slot, AFTER_LATEST) + at(slot, BEFORE_LATEST) / 2, 50, lacks));
    for (TimeSignal signal :
        List.of(NEAR_HISTORY, TWO_MOVES, PEERS_LATELY, PEER, ANSWERED_RECENCY, OWN_RECENCY)) {
      candidates.addAll(sums.best(signal.ordinal(), 40, lacks));
    }
    candidates.addAll(
        Arrays.stream(
                timeline
                    .trends()
                    .of(evidence.graph(), source.targetSide, source.question)
                    .vertices())
            .limit(1000)
            .filter(lacks)
            .limit(60)
            .toArray());
  }

  /** Adds the vertices of the history that are likeliest to come again. */
  void nominateRepeats(Candidates candidates) {
    IntPredicate had = vertex -> source.wants(vertex) && !source.lacks(vertex);
    candidates.addAll(sums.best(slot -> at(slot, OWN_LATELY) + at(slot, OWN_COUNT) / 16, 150, had));
    candidates.addAll(sums.best(NEAR_HISTORY.ordinal(), 30, had));
  }

  @Override
  public void nominateMore(Candidates candidates, int count, IntPredicate allowed) {
    candidates.addAll(
        sums.best(
            slot -> at(slot, NEAR_HISTORY) + at(slot, OWN_LATELY),
            count,
            vertex ->
                !candidates.contains(vertex) && allowed.test(vertex) && source.wants(vertex)));
  }

  @Override
  public void describe(int target, float[] values) {
    sums.read(target, values);
    float rarity = 1 / (float) Math.sqrt(lists.size(target) + 2);
    values[LATEST_LIFT.ordinal()] =
        (values[AFTER_LATEST.ordinal()] + values[BEFORE_LATEST.ordinal()] / 2) * rarity;
    values[HISTORY_LIFT.ordinal()] = values[NEAR_HISTORY.ordinal()] * rarity;
    values[TWO_MOVES_LIFT.ordinal()] = values[TWO_MOVES.ordinal()] * rarity;
    values[PEERS_LIFT.ordinal()] = values[PEERS_LATELY.ordinal()] * rarity;

    Activity.describe(timeline, evidence.neighbourhoods(), target, values, TARGET);
    System.arraycopy(own, 0, values, SOURCE, own.length);
  }

  private boolean isTakenBy(int vertex, int event) {
    return successions.isTakenBy(vertex, event, source.question.inward());
  }

  /** Counts an event of the history, of which {@code place} others came later. */
  private void take(int vertex, int place, float age, float weight) {
    int slot = sums.slot(vertex);
    float byPlace = weight * (float) Math.pow(BY_PLACE, Math.min(place, 64));
    boolean first = at(slot, OWN_COUNT) == 0;
    add(slot, OWN_COUNT, 1);
    add(slot, OWN_BRIEFLY, weight * Timeline.fade(age, 0.02f));
    add(slot, OWN_LATELY, weight * Timeline.fade(age, 0.15f));
    add(slot, OWN_BY_PLACE, weight / (1 + place));
    sums.raise(slot, OWN_RECENCY.ordinal(), 1 - age);
    // Ever fewer of the older events are walked on from.
    if (first && (place < MOST_WALKED || place % (2 * Integer.highestOneBit(place / 8)) == 0)) {
      walkFrom(vertex, place, byPlace, weight);
    }
  }

  private void answered(int vertex, int place, float age) {
    int slot = sums.slot(vertex);
    add(slot, ANSWERED_COUNT, 1);
    add(slot, ANSWERED_LATELY, Timeline.fade(age, 0.03f));
    add(slot, ANSWERED_BY_PLACE, 1f / (1 + place));
    sums.raise(slot, ANSWERED_RECENCY.ordinal(), 1 - age);
  }

  private void walkFrom(int vertex, int place, float byPlace, float weight) {
    creditPeers(vertex, place < 4 ? 128 : 48, weight / (float) Math.sqrt(1 + place));
    Successions.Near near =
        successions.near(
            vertex, place == 0 ? EVENTS_NEAR_LAST : EVENTS_NEAR, source.question.inward());
    for (int i = 0; i < near.vertices().length; i++) {
      int slot = sums.slot(near.vertices()[i]);
      float after = near.after(i);
      float before = near.before(i);
      if (place == 0) {
        add(slot, NEXT, near.next(i));
        add(slot, AFTER_LAST, after);
        add(slot, BEFORE_LAST, before);
      }
      add(slot, AFTER_LATEST, byPlace * after);
      add(slot, BEFORE_LATEST, byPlace * before);
      add(slot, NEAR_HISTORY, weight * (float) Math.sqrt(after + before));
      sums.raise(slot, NEAR_ONE.ordinal(), weight * (after + before));
    }
  }

  /** Credits those who had a vertex's latest events as peers. */
  private void creditPeers(int vertex, int most, float credit) {
    long end = lists.end(vertex);
    float share = credit / (float) Math.sqrt(lists.size(vertex) + 4);
    for (long at = Math.max(lists.start(vertex), end - most); at < end; at++) {
      int event = lists.get(at);
      int peer = events.other(event, vertex);
      if (peer != source.vertex) {
        add(sums.slot(peer), PEER, share * (0.1f + Timeline.fade(timeline.age(event), 0.1f)));
      }
    }
  }

  private void moveAgain() {
    for (int vertex :
        sums.best(
            slot -> at(slot, AFTER_LATEST) + at(slot, BEFORE_LATEST) / 2,
            SECOND_MOVES,
            _ -> true)) {
      float weight =
          sums.of(vertex, AFTER_LATEST.ordinal()) + sums.of(vertex, BEFORE_LATEST.ordinal()) / 2;
      Successions.Near near = successions.near(vertex, EVENTS_NEAR, source.question.inward());
      for (int i = 0; i < near.vertices().length; i++) {
        add(
            sums.slot(near.vertices()[i]),
            TWO_MOVES,
            weight * (near.after(i) + near.before(i) / 2));
      }
    }
  }

  private void askPeers() {
    for (int peer :
        sums.best(
            slot -> at(slot, PEER) / (float) Math.sqrt(lists.size(sums.vertex(slot)) + 8),
            MOST_PEERS,
            _ -> true)) {
      long end = lists.end(peer);
      float weight = sums.of(peer, PEER.ordinal()) / (float) Math.sqrt(lists.size(peer) + 8);
      for (long at = Math.max(lists.start(peer), end - PEER_EVENTS); at < end; at++) {
        int event = lists.get(at);
        if (isTakenBy(peer, event)) {
          add(
              sums.slot(events.other(event, peer)),
              PEERS_LATELY,
              weight * (0.05f + Timeline.fade(timeline.age(event), 0.05f)));
        }
      }
    }
  }

  private float at(int slot, TimeSignal signal) {
    return sums.at(slot, signal.ordinal());
  }

  private void add(int slot, TimeSignal signal, float amount) {
    sums.addAt(slot, signal.ordinal(), amount);
  }
}
