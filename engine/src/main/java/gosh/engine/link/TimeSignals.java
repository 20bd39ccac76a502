package gosh.engine.link;

import gosh.engine.graph.IntLists;

import java.util.Arrays;
import gosh.engine.graph.Events;
import java.util.function.IntPredicate;
import java.util.List;
import gosh.kernels.scan.ScanKernel;
import java.util.stream.Stream;

import static gosh.engine.link.TimeSignal.NEXT;
import static gosh.engine.link.TimeSignal.AFTER_LAST;
import static gosh.engine.link.TimeSignal.BEFORE_LAST;
import static gosh.engine.link.TimeSignal.AFTER_LATEST;
import static gosh.engine.link.TimeSignal.BEFORE_LATEST;
import static gosh.engine.link.TimeSignal.NEAR_HISTORY;
import static gosh.engine.link.TimeSignal.NEAR_ONE;
import static gosh.engine.link.TimeSignal.TWO_MOVES;
import static gosh.engine.link.TimeSignal.PEERS_LATELY;
import static gosh.engine.link.TimeSignal.PEER;
import static gosh.engine.link.TimeSignal.OWN_COUNT;
import static gosh.engine.link.TimeSignal.OWN_BRIEFLY;
import static gosh.engine.link.TimeSignal.OWN_LATELY;
import static gosh.engine.link.TimeSignal.OWN_BY_PLACE;
import static gosh.engine.link.TimeSignal.OWN_RECENCY;
import static gosh.engine.link.TimeSignal.ANSWERED_COUNT;
import static gosh.engine.link.TimeSignal.ANSWERED_LATELY;
import static gosh.engine.link.TimeSignal.ANSWERED_BY_PLACE;
import static gosh.engine.link.TimeSignal.ANSWERED_RECENCY;
import static gosh.engine.link.TimeSignal.LATEST_LIFT;
import static gosh.engine.link.TimeSignal.HISTORY_LIFT;
import static gosh.engine.link.TimeSignal.TWO_MOVES_LIFT;
import static gosh.engine.link.TimeSignal.PEERS_LIFT;
import static gosh.engine.link.TimeSignal.LIKE_LAST;
import static gosh.engine.link.TimeSignal.LIKE_LATEST;


/** Describes targets by each {@link TimeSignal}, and then by the {@link Activity} of both ends. */
final class TimeSignals implements Signals {
  private static final int TARGET = TimeSignal.values().length;
  private static final int SOURCE = TARGET + Activity.SIGNALS;
  private static final ScanKernel KERNEL = ScanKernel.best();

  // How many events of the history are counted, and how many of those are walked on from.
  private static final int MOST_OWN = 2048;
  private static final int MOST_WALKED = Integer.getInteger("walked", 24);
  private static final float BY_PLACE = 0.75f;

  private static final int REACH = 10;
  private static final int MOST_PEERS = 100;
  private static final int PEER_EVENTS = 40;
  private static final int SECOND_MOVES = Integer.getInteger("sm", 20);

  private final Evidence evidence;
  private final Timeline timeline;
  private final IntLists lists;
  private final Events events;
  private final Source source;
  private final boolean oriented;
  private final Tally sums;
  private final Tally near;
  private final float[] own = new float[Activity.SIGNALS];
  private final float[] last = new float[Factors.RANK];
  private final float[] latest = new float[Factors.RANK];
  private final int[] row = new int[1];
  private final float[] dot = new float[1];
  private final float[] square = new float[1];

  TimeSignals(Evidence evidence, Timeline timeline, Source source) {
    this.evidence = evidence;
    this.timeline = timeline;
    this.lists = timeline.lists();
    this.events = timeline.events();
    this.source = source;
    this.oriented = evidence.neighbourhoods().isOriented();
    this.sums = new Tally(evidence.graph().vertexCount(), TimeSignal.SUMS);
    this.near = new Tally(evidence.graph().vertexCount(), 3);
  }

  @Override
  public int count() { return SOURCE + Activity.SIGNALS; }

  @Override
  public int[] compared() {
    return Stream.of(AFTER_LAST, AFTER_LATEST, BEFORE_LATEST, NEAR_HISTORY, TWO_MOVES, PEERS_LATELY, PEER, LATEST_LIFT, HISTORY_LIFT, TWO_MOVES_LIFT, PEERS_LIFT, LIKE_LATEST).mapToInt(Enum::ordinal).toArray();
  }

  @Override
  public void start() {
    sums.clear();
    Arrays.fill(last, 0);
    Arrays.fill(latest, 0);
    int place = 0;
    if (source.vertex == Source.VISITOR) {
      int[] visit = source.basket.vertices();
      Activity.describeVisitor(timeline, visit.length, own, 0);
      for (; place < Math.min(visit.length, MOST_OWN); place++) {
        take(visit[visit.length - 1 - place], place, 0, source.basket.weights()[visit.length - 1 - place]);
      }
    } else {
      Activity.describe(timeline, evidence.neighbourhoods(), source.vertex, own, 0);
      long end = lists.end(source.vertex);
      for (long at = end - 1, start = Math.max(lists.start(source.vertex), end - MOST_OWN); at >= start; at--) {
        int event = lists.get(at);
        int other = events.other(event, source.vertex);
        if (other == source.omitted || other == source.vertex) {
          continue;
        } else if (isTakenBy(source.vertex, event)) {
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
    candidates.addAll(sums.best(slot -> at(slot, AFTER_LATEST) + at(slot, BEFORE_LATEST) / 2, 50, lacks));
    for (TimeSignal signal : List.of(NEAR_HISTORY, TWO_MOVES, PEERS_LATELY, PEER, ANSWERED_RECENCY, OWN_RECENCY)) {
      candidates.addAll(sums.best(signal.ordinal(), 40, lacks));
    }
    candidates.addAll(Arrays.stream(timeline.trends().of(evidence.graph(), source.targetSide, source.question).vertices()).limit(1000).filter(lacks).limit(60).toArray());
  }

  /** Adds the vertices of the history that are likeliest to come again. */
  void nominateRepeats(Candidates candidates) {
    IntPredicate had = vertex -> source.wants(vertex) && !source.lacks(vertex);
    candidates.addAll(sums.best(slot -> at(slot, OWN_LATELY) + at(slot, OWN_COUNT) / 16, 150, had));
    candidates.addAll(sums.best(NEAR_HISTORY.ordinal(), 30, had));
  }

  @Override
  public void nominateMore(Candidates candidates, int count, IntPredicate allowed) {
    candidates.addAll(sums.best(slot -> at(slot, NEAR_HISTORY) + at(slot, OWN_LATELY), count, vertex -> !candidates.contains(vertex) && allowed.test(vertex) && source.wants(vertex)));
  }

  @Override
  public void describe(int target, float[] values) {
    sums.read(target, values);
    float rarity = 1 / (float) Math.sqrt(lists.size(target) + 2);
    values[LATEST_LIFT.ordinal()] = (values[AFTER_LATEST.ordinal()] + values[BEFORE_LATEST.ordinal()] / 2) * rarity;
    values[HISTORY_LIFT.ordinal()] = values[NEAR_HISTORY.ordinal()] * rarity;
    values[TWO_MOVES_LIFT.ordinal()] = values[TWO_MOVES.ordinal()] * rarity;
    values[PEERS_LIFT.ordinal()] = values[PEERS_LATELY.ordinal()] * rarity;
    values[LIKE_LAST.ordinal()] = likeness(target, last);
    values[LIKE_LATEST.ordinal()] = likeness(target, latest);
    Activity.describe(timeline, evidence.neighbourhoods(), target, values, TARGET);
    System.arraycopy(own, 0, values, SOURCE, own.length);
  }

  /** Returns whether a vertex is the end of an event that the question is asked of. */
  private boolean isTakenBy(int vertex, int event) {
    return !oriented || (events.source(event) == vertex) != source.question.inward();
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
    Factors factors = evidence.factors();
    if (factors != null && place < MOST_WALKED) {
      row[0] = vertex;
      KERNEL.dots(factors.targets(), row, 1, last, dot, square);
      float unit = 1 / (float) Math.sqrt(square[0] + 1e-9f);
      KERNEL.addRow(factors.targets(), vertex, byPlace * unit, latest);
      KERNEL.addRow(factors.targets(), vertex, place == 0 ? unit : 0, last);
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
    findNear(vertex, place == 0 ? 256 : place < 4 ? 128 : 48, weight / (float) Math.sqrt(1 + place));
    for (int from = 1; from < near.end(); from++) {
      int slot = sums.slot(near.vertex(from));
      float after = near.at(from, 0);
      float before = near.at(from, 1);
      if (place == 0) {
        add(slot, NEXT, near.at(from, 2));
        add(slot, AFTER_LAST, after);
        add(slot, BEFORE_LAST, before);
      }
      add(slot, AFTER_LATEST, byPlace * after);
      add(slot, BEFORE_LATEST, byPlace * before);
      add(slot, NEAR_HISTORY, weight * (float) Math.sqrt(after + before));
      sums.raise(slot, NEAR_ONE.ordinal(), weight * (after + before));
    }
  }

  /**
   * Fills {@link #near} with what came after a vertex, before it and straight after it, for those
   * who took it in its latest events, and credits each of them as a peer.
   */
  private void findNear(int vertex, int most, float credit) {
    near.clear();
    long end = lists.end(vertex);
    long start = Math.max(lists.start(vertex), end - most);
    float share = 1f / (end - start + 4);
    for (long at = start; at < end; at++) {
      int event = lists.get(at);
      int peer = events.other(event, vertex);
      if (peer == source.vertex) {
        continue;
      }
      if (credit > 0) {
        add(sums.slot(peer), PEER, credit * (0.1f + Timeline.fade(timeline.age(event), 0.1f)) / (float) Math.sqrt(lists.size(vertex) + 4));
      }
      if (isTakenBy(peer, event)) {
        long place = timeline.seek(peer, events.rank(event));
        for (long other = Math.max(lists.start(peer), place - REACH), stop = Math.min(lists.end(peer), place + REACH + 1); other < stop; other++) {
          int beside = lists.get(other);
          if (other != place && isTakenBy(peer, beside)) {
            int slot = near.slot(events.other(beside, peer));
            near.addAt(slot, other > place ? 0 : 1, 2 * share / (1 + Math.abs((int) (other - place))));
            near.addAt(slot, 2, other == place + 1 ? share : 0);
          }
        }
      }
    }
  }

  private void moveAgain() {
    for (int vertex : sums.best(slot -> at(slot, AFTER_LATEST) + at(slot, BEFORE_LATEST) / 2, SECOND_MOVES, _ -> true)) {
      float weight = sums.of(vertex, AFTER_LATEST.ordinal()) + sums.of(vertex, BEFORE_LATEST.ordinal()) / 2;
      findNear(vertex, 32, 0);
      for (int from = 1; from < near.end(); from++) {
        add(sums.slot(near.vertex(from)), TWO_MOVES, weight * (near.at(from, 0) + near.at(from, 1) / 2));
      }
    }
  }

  private void askPeers() {
    for (int peer : sums.best(slot -> at(slot, PEER) / (float) Math.sqrt(lists.size(sums.vertex(slot)) + 8), MOST_PEERS, _ -> true)) {
      long end = lists.end(peer);
      float weight = sums.of(peer, PEER.ordinal()) / (float) Math.sqrt(lists.size(peer) + 8);
      for (long at = Math.max(lists.start(peer), end - PEER_EVENTS); at < end; at++) {
        int event = lists.get(at);
        if (isTakenBy(peer, event)) {
          add(sums.slot(events.other(event, peer)), PEERS_LATELY, weight * (0.05f + Timeline.fade(timeline.age(event), 0.05f)));
        }
      }
    }
  }

  private float likeness(int target, float[] vector) {
    Factors factors = evidence.factors();
    if (factors == null) {
      return 0;
    }
    row[0] = target;
    KERNEL.dots(factors.targets(), row, 1, vector, dot, square);
    return dot[0] / (float) Math.sqrt(square[0] + 1e-9f);
  }

  private float at(int slot, TimeSignal signal) { return sums.at(slot, signal.ordinal()); }

  private void add(int slot, TimeSignal signal, float amount) { sums.addAt(slot, signal.ordinal(), amount); }
}
