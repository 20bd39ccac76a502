package gosh.engine.fact;

import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import gosh.engine.graph.IntLists;
import gosh.engine.graph.Patch;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.nearby.Question;
import gosh.engine.nearby.Timeline;
import gosh.kernels.memory.Floats;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What each vertex is linked to by each relation. Immutable.
 *
 * <p>A <em>way</em> is a relation as one of its ends sees it: forwards or backwards. A
 * <em>fact</em> of a vertex is a way and the vertex that it leads to. A vertex's facts are in the
 * order of those.
 */
public final class Facts {
  public static final int SECTIONS = 2 * IntLists.SECTIONS + 1;

  /** What is counted for each way. */
  public enum Count {
    FACTS,
    LOOPS,
    /** The vertices that have just one fact of it. */
    SINGLES
  }

  private static final int COUNTS = Count.values().length;

  private final Graph graph;
  private final Events events;

  // Two ints for each fact.
  private final IntLists facts;

  // For each way, the vertices that it leads to, the commonest first.
  private final IntLists ends;
  private final Floats counts;

  /** Wraps what {@link #sections} once returned. */
  public Facts(Graph graph, List<MemorySegment> sections) {
    this(
        graph,
        new IntLists(sections),
        new IntLists(sections.subList(2, 4)),
        new Floats(sections.get(4)));
  }

  private Facts(Graph graph, IntLists facts, IntLists ends, Floats counts) {
    this.graph = graph;
    this.events = Objects.requireNonNull(graph.events());
    this.facts = facts;
    this.ends = ends;
    this.counts = counts;
  }

  public static boolean areIn(Graph graph) {
    Events events = graph.events();
    return events != null && !events.relations().isEmpty();
  }

  public static Facts build(Graph graph, Arena owner, Workers workers) {
    Events events = Objects.requireNonNull(graph.events());
    int ways = 2 * events.relations().size();
    try (Arena scratch = workers.space().arena()) {
      IntLists own = Timeline.build(events, graph.vertexCount(), scratch).lists();
      IntLists facts =
          IntLists.of(
              graph.vertexCount(),
              vertex -> merge(graph, vertex, new int[0], own.list(vertex)),
              owner);
      workers.checkCancelled();
      Facts plain = new Facts(graph, facts, facts, Floats.allocate(owner, (long) ways * COUNTS));
      IntLists unsorted =
          IntLists.group(
              ways,
              sink ->
                  IntStream.range(0, graph.vertexCount())
                      .forEach(
                          vertex -> {
                            for (int way : plain.waysOf(vertex, Integer.MAX_VALUE)) {
                              sink.add(plain.inverse(way), vertex);
                            }
                          }),
              scratch);
      for (int way = 0; way < ways; way++) {
        plain.countWay(way, unsorted.list(plain.inverse(way)));
      }
      return new Facts(
          graph,
          facts,
          IntLists.of(
              ways,
              way ->
                  Arrays.stream(unsorted.list(way))
                      .mapToLong(
                          vertex -> (long) -plain.count(vertex, plain.inverse(way)) << 32 | vertex)
                      .sorted()
                      .mapToInt(key -> (int) key)
                      .toArray(),
              owner),
          plain.counts);
    }
  }

  /** Returns the facts of this graph with a patch. What is known of each way stays as it was. */
  public Facts patched(Graph changed, Patch patch, Arena owner) {
    IntLists added = Timeline.added(Objects.requireNonNull(changed.events()), patch, owner);
    return new Facts(
        changed,
        facts.patched(
            patch,
            vertex -> merge(changed, vertex, facts.list(vertex), added.list(patch.slotOf(vertex))),
            owner),
        ends,
        counts);
  }

  public List<MemorySegment> sections() {
    return Stream.of(facts.sections(), ends.sections(), List.of(counts.segment()))
        .flatMap(List::stream)
        .toList();
  }

  public int vertexCount() {
    return graph.vertexCount();
  }

  public List<String> relations() {
    return events.relations();
  }

  public int ways() {
    return 2 * relations().size();
  }

  /** Returns the way that a question asks along, towards a side if there are two, or -1 for any. */
  public int way(Question question, @Nullable Side towards) {
    boolean backwards =
        graph.sides() == null ? graph.isDirected() && question.inward() : towards == Side.LEFT;
    return question.relation() == Question.ANY ? -1 : 2 * question.relation() + (backwards ? 1 : 0);
  }

  public int inverse(int way) {
    return graph.isDirected() || graph.sides() != null ? way ^ 1 : way;
  }

  /** Returns the number of a vertex's first fact. */
  public long start(int vertex) {
    return facts.start(vertex) >> 1;
  }

  public long end(int vertex) {
    return facts.end(vertex) >> 1;
  }

  int wayAt(long fact) {
    return facts.get(2 * fact);
  }

  int otherAt(long fact) {
    return facts.get(2 * fact + 1);
  }

  /** Returns the first of a vertex's facts whose way is not below this one. */
  public long start(int vertex, int way) {
    return seek(start(vertex), end(vertex), way, 0);
  }

  /** Returns where a way's facts end, given where they start. */
  public long end(int vertex, int way, long start) {
    long end = end(vertex);
    return start == end || wayAt(start) != way ? start : seek(start + 1, end, way + 1, 0);
  }

  public int count(int vertex, int way) {
    long start = start(vertex, way);
    return (int) (end(vertex, way, start) - start);
  }

  public boolean has(int vertex, int way, int other) {
    long end = end(vertex);
    long at = seek(start(vertex), end, way, other);
    return at < end && wayAt(at) == way && otherAt(at) == other;
  }

  /** Returns where a way leads from a vertex, in ascending order: all, or an even sample. */
  public int[] others(int vertex, int way, int most) {
    long start = start(vertex, way);
    long count = end(vertex, way, start) - start;
    int[] others = new int[(int) Math.min(count, most)];
    for (int i = 0; i < others.length; i++) {
      others[i] = otherAt(start + i * count / others.length);
    }
    return others;
  }

  /** Returns the first so many of the ways that a vertex has facts of. */
  public int[] waysOf(int vertex, int most) {
    int[] ways = new int[(int) Math.min(Math.min(most, ways()), end(vertex) - start(vertex))];
    int count = 0;
    for (long at = start(vertex), end = end(vertex);
        at < end && count < ways.length;
        at = seek(at + 1, end, ways[count++] + 1, 0)) {
      ways[count] = wayAt(at);
    }
    return Arrays.copyOf(ways, count);
  }

  /** Returns a vertex's facts as pairs of ints: up to so many of each way, spread evenly. */
  public int[] sample(int vertex, int mostOfWay) {
    IntStream.Builder pairs = IntStream.builder();
    for (int way : waysOf(vertex, Integer.MAX_VALUE)) {
      for (int other : others(vertex, way, mostOfWay)) {
        pairs.add(way).add(other);
      }
    }
    return pairs.build().toArray();
  }

  /** Returns for each way the vertices that it leads to, the commonest first. */
  public IntLists ends() {
    return ends;
  }

  public float total(int way, Count count) {
    long at = (long) way * COUNTS + count.ordinal();
    return at < counts.length() ? counts.get(at) : 0;
  }

  private void countWay(int way, int[] sources) {
    long at = (long) way * COUNTS;
    counts.set(
        at + Count.FACTS.ordinal(),
        (float) Arrays.stream(sources).mapToLong(vertex -> count(vertex, way)).sum());
    counts.set(
        at + Count.LOOPS.ordinal(),
        (float) Arrays.stream(sources).filter(vertex -> has(vertex, way, vertex)).count());
    counts.set(
        at + Count.SINGLES.ordinal(),
        (float) Arrays.stream(sources).filter(vertex -> count(vertex, way) == 1).count());
  }

  private long seek(long from, long to, int way, int other) {
    long low = from;
    for (long high = to; low < high; ) {
      long middle = (low + high) >>> 1;
      int found = wayAt(middle);
      if (found < way || (found == way && other > 0 && otherAt(middle) < other)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns some facts of a vertex together with those of some of its events. */
  private static int[] merge(Graph graph, int vertex, int[] old, int[] own) {
    Events events = Objects.requireNonNull(graph.events());
    Sides sides = graph.sides();
    long[] keys = new long[old.length / 2 + 2 * own.length];
    int count = 0;
    for (; count < old.length / 2; count++) {
      keys[count] = (long) old[2 * count] << 32 | old[2 * count + 1];
    }
    for (int event : own) {
      int other = events.other(event, vertex);
      boolean backwards =
          sides == null
              ? graph.isDirected() && events.target(event) == vertex
              : sides.of(vertex) == Side.RIGHT;
      keys[count++] = (2L * events.relation(event) + (backwards ? 1 : 0)) << 32 | other;
      if (other == vertex) {
        keys[count++] = ((2L * events.relation(event)) << 32) | other;
      }
    }
    Arrays.sort(keys, 0, count);
    int[] pairs = new int[2 * count];
    int size = 0;
    for (int i = 0; i < count; i++) {
      if (i == 0 || keys[i] != keys[i - 1]) {
        pairs[size++] = (int) (keys[i] >> 32);
        pairs[size++] = (int) keys[i];
      }
    }
    return Arrays.copyOf(pairs, size);
  }
}
