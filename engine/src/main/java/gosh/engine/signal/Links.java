package gosh.engine.signal;

import gosh.engine.fact.Facts;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.nearby.Neighbourhoods;
import gosh.engine.nearby.Question;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The links that a graph has, as a {@link Question} sees them.
 *
 * @param facts null unless the graph has relations
 */
public record Links(Neighbourhoods neighbourhoods, @Nullable Facts facts) {
  /** Returns the links of a graph, which live until {@code owner} closes. */
  public static Links of(Graph graph, Arena owner, Workers workers) {
    return new Links(
        Neighbourhoods.build(graph, owner, workers),
        Facts.areIn(graph) ? Facts.build(graph, owner, workers) : null);
  }

  /** Returns the side that a vertex's links lead to, or null in a graph without sides. */
  public @Nullable Side targetSide(int vertex) {
    Sides sides = neighbourhoods.undirected().sides();
    return sides == null ? null : sides.of(vertex) == Side.RIGHT ? Side.LEFT : Side.RIGHT;
  }

  /** Returns whether the question about a vertex is answered by {@code other} already. */
  public boolean has(int vertex, Question question, int other) {
    if (facts != null && question.relation() != Question.ANY) {
      return facts.has(vertex, facts.way(question, targetSide(vertex)), other);
    }
    return question.inward()
        ? neighbourhoods.links(other, vertex)
        : neighbourhoods.links(vertex, other);
  }

  /** Returns all such answers, in ascending order. */
  public int[] answers(int vertex, Question question) {
    if (facts != null && question.relation() != Question.ANY) {
      return facts.others(vertex, facts.way(question, targetSide(vertex)), Integer.MAX_VALUE);
    }
    Graph around = question.inward() ? neighbourhoods.undirected() : neighbourhoods.links();
    int[] others = new int[around.degree(vertex)];
    around.readTargets(around.start(vertex), others.length, others);
    return question.inward()
        ? Arrays.stream(others).filter(other -> has(vertex, question, other)).toArray()
        : others;
  }

  /** Returns each question with a relation that a vertex has an answer to. */
  public List<Question> questions(int vertex) {
    return facts == null
        ? List.of()
        : Arrays.stream(facts.waysOf(vertex, Integer.MAX_VALUE))
            .mapToObj(
                way -> new Question(way / 2, way % 2 == 1 && neighbourhoods.isOriented(), false))
            .toList();
  }
}
