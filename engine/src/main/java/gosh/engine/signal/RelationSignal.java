package gosh.engine.signal;

/**
 * What relations tell of a target, for the way that is asked. Stored models refer to these by
 * ordinal.
 */
public enum RelationSignal {
  /** The highest confidence of a {@link Rule} of one, two and three steps that reaches it. */
  BEST_OF_ONE,
  BEST_OF_TWO,
  BEST_OF_THREE,
  /** The highest of any length, and the next. */
  BEST,
  SECOND_BEST,
  /** The sums of the confidences of the shorter rules, and of the longest. */
  SUM_OF_SHORT,
  SUM_OF_THREE,
  /** Likewise, of how much flows to it along each rule, times the rule's precision. */
  FLOW_OF_SHORT,
  FLOW_OF_THREE,
  /**
   * Of the vertices that share one fact with the source, the highest share that has this answer.
   */
  BEST_SHARED,
  SUM_SHARED,
  /** Its place among the answers of the vertices whose facts are most like the source's. */
  NEIGHBOURS,
  /** The facts that join the two already. */
  FACTS_BETWEEN,
  // The signals above are sums. These follow from the target alone.
  /** The factors' score, and its logarithm of the chance among the way's usual answers. */
  FACTOR_SCORE,
  FACTOR_CHANCE,
  /** Their score for the source as the target's answer. */
  FACTOR_BACK,
  FACTOR_BOTH,
  /** The likeness of its factors to the source's, and to those of the answers that it has. */
  LIKE_SOURCE,
  LIKE_ANSWERS,
  /** How many it is the answer for, and as a share of the way's facts. */
  POPULARITY,
  POPULAR_SHARE,
  /** How well its other ways go with being an answer, at best and on average. */
  BEST_COMPANY,
  MEAN_COMPANY,
  IS_SOURCE,
  // These are the same for all targets.
  IS_ANY,
  IS_BACKWARDS,
  KNOWN_ANSWERS,
  WAY_FACTS,
  ANSWERS_PER_SOURCE,
  SOURCES_PER_ANSWER,
  SINGLE_ANSWERS,
  LOOP_SHARE;

  static final int SUMS = FACTOR_SCORE.ordinal();
}
