package gosh.engine.link;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Events;
import gosh.engine.graph.Features;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Selection;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.ids.Survivors;
import gosh.kernels.memory.Ints;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A graph's edges in two graphs of the same vertices: those that may be learnt from, and those that
 * are to be predicted. Closing it closes both.
 *
 * @param strangers the share of the edges to predict that come from no vertex at all, and so are in
 *     neither
 */
public record Split(Graph kept, Graph hidden, double strangers) implements AutoCloseable {
  /**
   * Hides each edge with probability {@code share}. With relations, each fact is an edge.
   *
   * @param fold splits that differ in this alone hide no edge twice
   */
  public static Split atRandom(Graph graph, double share, int fold, long seed, Workers workers) {
    long mixed = SplitMix.at(seed, -2);
    boolean byArc = graph.isDirected();
    LongPredicate hides = key -> (int) (SplitMix.fraction(SplitMix.at(mixed, key)) / share) == fold;
    Events events = graph.events();
    if (events != null) {
      IntPredicate hidden =
          event ->
              hides.test(
                  key(events.source(event), events.target(event), byArc)
                      + SplitMix.at(0, events.relation(event)));
      return ofEvents(graph, hidden.negate(), hidden, workers);
    }
    Survivors all = new Survivors(graph.vertexCount());
    return of(
        new Selection(all, (source, target) -> !hides.test(key(source, target, byArc)))
            .copy(graph, workers),
        () ->
            new Selection(all, (source, target) -> hides.test(key(source, target, byArc)))
                .copy(graph.without(Features.NAME), workers));
  }

  /** Keeps the first so many events, and hides those that follow, up to {@code end}. */
  public static Split byTime(Graph graph, int cut, int end, Workers workers) {
    return ofEvents(graph, event -> event < cut, event -> event >= cut && event < end, workers);
  }

  /**
   * Hides an event of each vertex that has an earlier one, and drops its later ones.
   *
   * @param back 0 for its last event, 1 for the one before, and so on
   */
  public static Split lastOfEach(Graph graph, int back, Workers workers) {
    Events events = Objects.requireNonNull(graph.events());
    try (Arena scratch = workers.space().arena()) {
      // For each vertex, how many events it has had, and which of them is hidden.
      Ints seen = Ints.allocate(scratch, graph.vertexCount());
      Ints cuts = Ints.allocate(scratch, graph.vertexCount());
      for (int event = events.count() - 1; event >= 0; event--) {
        int actor = actor(graph, events, event);
        cuts.set(actor, seen.get(actor) == back ? event : cuts.get(actor));
        seen.set(actor, seen.get(actor) + 1);
      }
      IntUnaryOperator cut =
          event ->
              seen.get(actor(graph, events, event)) > back + 1
                  ? cuts.get(actor(graph, events, event))
                  : Integer.MAX_VALUE;
      return ofEvents(
          graph,
          event -> event < cut.applyAsInt(event),
          event -> event == cut.applyAsInt(event),
          workers);
    }
  }

  /**
   * Returns whether a graph's times order only each vertex's own events: if those stand together,
   * or if each vertex counts them from the same start. The latest events of all then mean nothing.
   */
  public static boolean hasPrivateOrder(Graph graph) {
    Events events = Objects.requireNonNull(graph.events());
    BitSet actors = new BitSet();
    long returns = 0;
    long atStart = 0;
    for (int event = 0; event < events.count(); event++) {
      int actor = actor(graph, events, event);
      returns += actors.get(actor) && actor != actor(graph, events, event - 1) ? 1 : 0;
      atStart += !actors.get(actor) && events.time(event) == events.time(0) ? 1 : 0;
      actors.set(actor);
    }
    return returns < actors.cardinality() / 20
        || (events.clock() == Events.Clock.ORDER && atStart > 0.9 * actors.cardinality());
  }

  /** Returns who acted in each of a graph's events, or else edges. */
  public static IntStream actors(Graph graph) {
    Events events = graph.events();
    return events != null
        ? IntStream.range(0, events.count()).map(event -> actor(graph, events, event))
        : IntStream.range(0, graph.vertexCount())
            .filter(vertex -> acts(graph, vertex))
            .flatMap(vertex -> IntStream.range(0, graph.degree(vertex)).map(_ -> vertex));
  }

  /** Returns who acted in an event: its end on the left, or else its source. */
  private static int actor(Graph graph, Events events, int event) {
    return acts(graph, events.source(event)) ? events.source(event) : events.target(event);
  }

  /** Returns whether a vertex is on the side that acts, if there are sides. */
  public static boolean acts(Graph graph, int vertex) {
    Sides sides = graph.sides();
    return sides == null || sides.of(vertex) != Side.RIGHT;
  }

  @Override
  public void close() {
    kept.close();
    hidden.close();
  }

  /** Returns the split of a graph's events by two tests. Those that pass neither are dropped. */
  private static Split ofEvents(
      Graph graph, IntPredicate kept, IntPredicate hidden, Workers workers) {
    return of(
        GraphBuilder.keeping(graph, kept, workers),
        () -> GraphBuilder.keeping(graph.without(Features.NAME), hidden, workers));
  }

  /** Returns a split of two graphs, and closes the first if the second cannot be made. */
  private static Split of(Graph kept, Supplier<Graph> hidden) {
    try {
      return new Split(kept, hidden.get(), 0);
    } catch (RuntimeException | Error e) {
      kept.close();
      throw e;
    }
  }

  private static long key(int source, int target, boolean byArc) {
    return byArc || source < target ? (long) source << 32 | target : (long) target << 32 | source;
  }
}
