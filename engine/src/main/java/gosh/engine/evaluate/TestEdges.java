package gosh.engine.evaluate;

import gosh.engine.GoshException;
import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Selection;
import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.engine.link.Split;
import gosh.engine.nearby.Question;
import gosh.engine.signal.Links;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.Objects;
import java.util.stream.IntStream;

/** Turns a user's test edges into a {@link Split} of a graph. */
final class TestEdges {
  private TestEdges() {}

  static Split split(Graph graph, VertexIds ids, Graph test, VertexIds testIds, Workers workers) {
    int[] numbers =
        IntStream.range(0, testIds.size())
            .map(vertex -> ids.vertexOf(testIds.id(vertex)))
            .toArray();
    Events events = graph.events();
    Graph hidden =
        (events == null
                ? ofArcs(graph, test, numbers, workers)
                : ofEvents(graph, events, test, numbers, workers))
            .withSides(graph.sides());
    try (Arena scratch = workers.space().arena()) {
      Links links = Links.of(hidden, scratch, workers);
      Graph kept =
          events == null
              ? new Selection(
                      new Survivors(graph.vertexCount()),
                      (source, target) -> !hidden.hasArc(source, target))
                  .copy(graph, workers)
              : GraphBuilder.keeping(
                  graph,
                  event ->
                      events.isTimed()
                          || !links.has(
                              events.source(event),
                              new Question(events.relation(event), false, false),
                              events.target(event)),
                  workers);
      return new Split(
          kept, hidden, Split.actors(test).map(actor -> numbers[actor] >>> 31).average().orElse(0));
    } catch (RuntimeException | Error e) {
      hidden.close();
      throw e;
    }
  }

  private static Graph ofArcs(Graph graph, Graph test, int[] numbers, Workers workers) {
    try (GraphBuilder builder =
        GraphBuilder.ofVertices(graph.vertexCount(), graph.isDirected(), workers.space())) {
      for (int source = 0; source < numbers.length; source++) {
        for (long arc = test.start(source); numbers[source] >= 0 && arc < test.end(source); arc++) {
          if (numbers[test.target(arc)] >= 0) {
            builder.addEdge(numbers[source], numbers[test.target(arc)]);
          }
        }
      }
      return builder.buildGraph(workers);
    }
  }

  private static Graph ofEvents(
      Graph graph, Events events, Graph test, int[] numbers, Workers workers) {
    Events given = Objects.requireNonNull(test.events());
    int[] relations =
        events.relations().isEmpty()
            ? new int[Math.max(given.relations().size(), 1)]
            : given.relations().stream().mapToInt(events.relations()::indexOf).toArray();
    if (relations.length == 0) {
      throw new GoshException(
          GoshException.Kind.BAD_INPUT, "the graph has relations, so its test edges need them too");
    }
    int[] known =
        IntStream.range(0, given.count())
            .filter(
                event ->
                    (numbers[given.source(event)]
                            | numbers[given.target(event)]
                            | relations[given.relation(event)])
                        >= 0)
            .toArray();
    try (Arena scratch = workers.space().arena()) {
      Events mapped =
          Events.allocate(known.length, Events.Clock.NONE, events.relations(), false, scratch);
      for (int i = 0; i < known.length; i++) {
        mapped.set(
            i,
            numbers[given.source(known[i])],
            numbers[given.target(known[i])],
            0,
            relations[given.relation(known[i])],
            1);
      }
      return GraphBuilder.ofEvents(mapped, graph.vertexCount(), graph.isDirected(), workers);
    }
  }
}
