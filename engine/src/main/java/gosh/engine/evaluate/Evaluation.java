package gosh.engine.evaluate;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How well a graph's hidden edges are predicted. All figures are in percent, and of one split.
 *
 * @param split says which edges were hidden
 * @param trainEdges the edges that were trained on
 * @param unknownShare of the hidden events, those from vertices that had none before
 * @param pairs null if no hidden edge is new between two known vertices
 * @param f1 null unless labels were given
 * @param ranking null unless it was asked for
 * @param facts all relations together and then each, or nothing if there are none
 */
public record Evaluation(
    String split,
    long trainEdges,
    double unknownShare,
    @Nullable OfPairs pairs,
    @Nullable F1 f1,
    @Nullable OfLists ranking,
    List<OfFacts> facts) {
  /**
   * How well the vectors tell hidden edges from other pairs.
   *
   * @param auc against random non-edges
   * @param error its standard error
   * @param degreeAuc the same for the product of the degrees alone
   * @param twoHopAuc against non-edges two hops apart, or null if there are none
   * @param edges the hidden edges that were scored
   */
  public record OfPairs(
      double auc, double error, double degreeAuc, @Nullable Double twoHopAuc, long edges) {}

  /** What makes the lists that are compared. */
  public enum Method {
    GOSH,
    POPULARITY,
    THREE_STEP_WALK,
    POPULAR_LATELY,
    OWN_HISTORY
  }

  /**
   * How many hidden edges are among each vertex's first {@code k} recommendations.
   *
   * @param queries the vertices that were recommended for
   * @param methods those that apply to the graph, in their order
   */
  public record OfLists(int k, int queries, Map<Method, Quality> methods) {}

  /**
   * Means over the queries.
   *
   * @param recall the share of a vertex's hidden edges that are in its list
   * @param error its standard error
   * @param ndcg the normalised discounted cumulative gain, which also rewards an early place
   */
  public record Quality(double recall, double error, double ndcg) {}

  /**
   * How high the hidden ends of facts are ranked, when the other true ends are skipped.
   *
   * @param relation null for all together
   * @param commonest for the commonest ends of each relation
   */
  public record OfFacts(@Nullable String relation, int answers, Ranks gosh, Ranks commonest) {}

  /**
   * The mean reciprocal rank with its standard error, and the shares that are first and among the
   * first ten.
   */
  public record Ranks(double mrr, double error, double hitsAt1, double hitsAt10) {}
}
