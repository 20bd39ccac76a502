package gosh.server.wire;

import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.nearby.Question;
import org.jspecify.annotations.Nullable;

/** Questions on their way to the engine. */
public final class Questions {
  private Questions() {}

  public static Question of(gosh.v1.Question asked, Graph graph) {
    return Question.of(
        graph,
        asked.hasRelation() ? asked.getRelation() : null,
        asked.getInward(),
        asked.getRepeats());
  }

  /**
   * Returns the side that asks: the one that is named, or the right for links that lead to it, or
   * else the left.
   */
  public static Side askingSide(@Nullable Side named, gosh.v1.Question asked) {
    return named != null ? named : asked.getInward() ? Side.RIGHT : Side.LEFT;
  }
}
