package gosh.engine.graph;

import gosh.engine.GoshException;
import gosh.engine.ids.Survivors;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a graph's edges came from, if those had times or relations: with their repeats and
 * loops, each in the direction in which it was given, in order of time and then of arrival. The
 * graph's arcs follow from them.
 *
 * <p>The events that a patch has added are a second block, the <em>tail</em>. They are numbered
 * after all others, in order of arrival.
 */
public final class Events implements Column {
  public static final String NAME = "events";
  public static final int SECTIONS = 6;
  public static final int MOST_RELATIONS = 10_000;

  /** The time of an event that came without one. It is before all others. */
  public static final long NO_TIME = Long.MIN_VALUE;

  /**
   * What a graph's times are. They count nanoseconds, and a plain order counts each of its steps as
   * a second.
   */
  public enum Clock {
    NONE,
    ORDER,
    DATES
  }

  private final Clock clock;
  private final Ints ends;
  // Each of these three is empty unless the events have such values.
  private final Longs times;
  private final Ints relations;
  private final Floats weights;
  private final List<String> names;
  private final int head;
  private final @Nullable Events tail;
  // The tail's events in order, and how many events come before each of them.
  private final int[] tailOrder;
  private final int[] tailRanks;

  private Events(
      Clock clock,
      Ints ends,
      Longs times,
      Ints relations,
      Floats weights,
      List<String> names,
      @Nullable Events tail) {
    this.clock = clock;
    this.ends = ends;
    this.times = times;
    this.relations = relations;
    this.weights = weights;
    this.names = names;
    this.head = (int) (ends.length() / 2);
    this.tail = tail;
    this.tailOrder =
        tail == null
            ? new int[0]
            : IntStream.range(head, count())
                .boxed()
                .sorted(Comparator.comparingLong(this::time))
                .mapToInt(event -> event)
                .toArray();
    this.tailRanks = new int[tailOrder.length];
    for (int i = 0; i < tailOrder.length; i++) {
      int before = countUpTo(time(tailOrder[i]));
      tailRanks[tailOrder[i] - head] = before < head ? before - 1 : head + i;
    }
  }

  /** Returns so many events, which the caller has yet to {@link #set}. */
  public static Events allocate(
      int count, Clock clock, List<String> relations, boolean weighted, Arena owner) {
    return new Events(
        clock,
        Ints.allocate(owner, 2L * count),
        Longs.allocate(owner, clock == Clock.NONE ? 0 : count),
        Ints.allocate(owner, relations.isEmpty() ? 0 : count),
        Floats.allocate(owner, weighted ? count : 0),
        relations,
        null);
  }

  /** Uses some {@link #sections} in place. */
  public static Events wrap(List<MemorySegment> sections) {
    String names =
        new String(sections.get(5).toArray(ValueLayout.JAVA_BYTE), StandardCharsets.UTF_8);
    return new Events(
        Clock.valueOf(
            new String(sections.get(0).toArray(ValueLayout.JAVA_BYTE), StandardCharsets.UTF_8)),
        new Ints(sections.get(1)),
        new Longs(sections.get(2)),
        new Ints(sections.get(3)),
        new Floats(sections.get(4)),
        Stream.of(names.split("\0", -1)).skip(1).toList(),
        null);
  }

  public void set(int event, int source, int target, long time, int relation, float weight) {
    ends.set(2L * event, source);
    ends.set(2L * event + 1, target);
    if (times.length() > 0) {
      times.set(event, time);
    }
    if (relations.length() > 0) {
      relations.set(event, relation);
    }
    if (weights.length() > 0) {
      weights.set(event, weight);
    }
  }

  @Override
  public String name() {
    return NAME;
  }

  /** Returns what there is to store of the first block. */
  @Override
  public List<MemorySegment> sections() {
    return List.of(
        text(clock.name()),
        ends.segment(),
        times.segment(),
        relations.segment(),
        weights.segment(),
        text(names.stream().map(name -> "\0" + name).collect(Collectors.joining())));
  }

  @Override
  public Events select(Selection selection, Arena owner, Workers workers) {
    Survivors kept = selection.vertices();
    return copy(
        this::inOrder,
        event ->
            kept.number(source(event)) >= 0 && selection.target(source(event), target(event)) >= 0,
        kept::number,
        owner);
  }

  /** Returns one block of the events that pass a test, under other numbers for their vertices. */
  public Events copy(IntPredicate kept, IntUnaryOperator numbers, Arena owner) {
    return copy(this::inOrder, kept, numbers, owner);
  }

  /** Returns the first block of these events and then a tail, without copying either. */
  public Events withTail(Events added) {
    return new Events(clock, ends, times, relations, weights, added.names, added);
  }

  /** Returns the tail from a place in it on, as a block of its own. */
  public Events tail(int from, Arena owner) {
    return copy(() -> IntStream.range(head + from, count()), _ -> true, vertex -> vertex, owner);
  }

  /**
   * Returns these events with more in their tail. Those that have no time happen now.
   *
   * @param numbers what each vertex of {@code added} is here
   */
  public Events followedBy(Events added, int[] numbers, Arena owner) {
    Set<String> known = new LinkedHashSet<>(names);
    known.addAll(names.isEmpty() ? List.of() : added.names.isEmpty() ? List.of("") : added.names);
    if (known.size() > MOST_RELATIONS) {
      throw new GoshException(
          GoshException.Kind.TOO_LARGE,
          "that would make over the limit of " + MOST_RELATIONS + " relations");
    } else if (clock == Clock.DATES && added.clock == Clock.ORDER) {
      throw new GoshException(
          GoshException.Kind.BAD_INPUT,
          "the graph's times are dates, but those of the additions are small numbers; give dates, or `time_column=none` for now");
    }
    List<String> all = List.copyOf(known);
    int[] related =
        added.names.isEmpty()
            ? new int[] {all.indexOf("")}
            : added.names.stream().mapToInt(all::indexOf).toArray();
    long now =
        Math.max(latest(), clock == Clock.DATES ? System.currentTimeMillis() * 1_000_000 : NO_TIME);
    int before = count() - head;
    Events longer =
        allocate(
            Math.addExact(count(), added.count()) - head,
            clock,
            all,
            isWeighted() || added.isWeighted(),
            owner);
    for (int i = 0; i < before; i++) {
      longer.set(
          i,
          source(head + i),
          target(head + i),
          time(head + i),
          relation(head + i),
          weight(head + i));
    }
    for (int i = 0; i < added.count(); i++) {
      longer.set(
          before + i,
          numbers[added.source(i)],
          numbers[added.target(i)],
          added.time(i) == NO_TIME ? now : added.time(i),
          related[added.relation(i)],
          added.weight(i));
    }
    return withTail(longer);
  }

  public int count() {
    return tail == null ? head : head + tail.head;
  }

  /** Returns how many are in the first block. */
  public int headCount() {
    return head;
  }

  public Clock clock() {
    return clock;
  }

  public boolean isTimed() {
    return clock != Clock.NONE;
  }

  public boolean isWeighted() {
    return weights.length() > 0 || (tail != null && tail.isWeighted());
  }

  /** Returns the names of the relations by their numbers, or nothing if the events have none. */
  public List<String> relations() {
    return names;
  }

  public int source(int event) {
    return tail == null || event < head ? ends.get(2L * event) : tail.source(event - head);
  }

  public int target(int event) {
    return tail == null || event < head ? ends.get(2L * event + 1) : tail.target(event - head);
  }

  /** Returns the end of an event that is not {@code end}. */
  public int other(int event, int end) {
    return source(event) ^ target(event) ^ end;
  }

  public long time(int event) {
    return tail != null && event >= head
        ? tail.time(event - head)
        : isTimed() ? times.get(event) : NO_TIME;
  }

  public int relation(int event) {
    return tail != null && event >= head
        ? tail.relation(event - head)
        : relations.length() == 0 ? 0 : relations.get(event);
  }

  public float weight(int event) {
    return tail != null && event >= head
        ? tail.weight(event - head)
        : weights.length() == 0 ? 1 : weights.get(event);
  }

  /** Returns about how many events came before one. It never falls with the time. */
  public int rank(int event) {
    return event < head ? event : tailRanks[event - head];
  }

  public long latest() {
    return Math.max(
        head == 0 ? NO_TIME : time(head - 1),
        tailOrder.length == 0 ? NO_TIME : time(tailOrder[tailOrder.length - 1]));
  }

  /** Returns how many events of the first block are not later than a time. */
  public int countUpTo(long time) {
    int low = 0;
    for (int high = head; low < high; ) {
      int middle = (low + high) >>> 1;
      if (time(middle) <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns all events by their time, with each of the tail in its right place. */
  public IntStream inOrder() {
    int[] next = {0, 0};
    return IntStream.range(0, count())
        .map(
            _ ->
                next[1] == tailOrder.length
                        || (next[0] < head && time(next[0]) <= time(tailOrder[next[1]]))
                    ? next[0]++
                    : tailOrder[next[1]++]);
  }

  private Events copy(
      Supplier<IntStream> all, IntPredicate kept, IntUnaryOperator numbers, Arena owner) {
    Events copy = allocate((int) all.get().filter(kept).count(), clock, names, isWeighted(), owner);
    int[] next = {0};
    all.get()
        .filter(kept)
        .forEach(
            event ->
                copy.set(
                    next[0]++,
                    numbers.applyAsInt(source(event)),
                    numbers.applyAsInt(target(event)),
                    time(event),
                    relation(event),
                    weight(event)));
    return copy;
  }

  private static MemorySegment text(String text) {
    return MemorySegment.ofArray(text.getBytes(StandardCharsets.UTF_8));
  }
}
