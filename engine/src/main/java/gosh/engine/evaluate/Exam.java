package gosh.engine.evaluate;

import gosh.engine.GoshException;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.nearby.Question;
import org.jspecify.annotations.Nullable;

/**
 * What an evaluation is to measure.
 *
 * @param k the length of the lists that are judged, or null for none
 * @param side whom they are for, if there are sides
 * @param labels if not null, the whole graph is embedded too, and they are predicted from that
 */
public record Exam(
    Holdout holdout, @Nullable Integer k, Side side, Question question, @Nullable Labels labels) {
  /** Refuses a length of lists that makes no sense, before any work is done. */
  public Exam {
    if (k != null && k < 1) {
      throw new GoshException(GoshException.Kind.BAD_OPTION, "k must be at least 1, but is " + k);
    } else if (k == null && !question.equals(Question.PLAIN)) {
      throw new GoshException(
          GoshException.Kind.BAD_OPTION,
          "`repeats`, `relation` and `direction` are about lists, so give their length `k` too");
    }
  }

  /** Returns the exam of a graph's vectors, and of lists if they have a length. */
  public static Exam of(Graph graph, @Nullable Integer k) {
    return new Exam(Holdout.of(graph, ""), k, Side.LEFT, Question.PLAIN, null);
  }
}
