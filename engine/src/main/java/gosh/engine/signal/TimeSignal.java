package gosh.engine.signal;

/**
 * What the order of events tells of a target. The source's <em>history</em> is its own events, and
 * a <em>peer</em> is another vertex that took the same. Stored models refer to these by ordinal.
 */
public enum TimeSignal {
  /** How often peers took it straight after the last vertex of the history. */
  NEXT,
  /** How often within ten places after that one, the nearer the more. */
  AFTER_LAST,
  BEFORE_LAST,
  /** The same for the last few, the later the more. */
  AFTER_LATEST,
  BEFORE_LATEST,
  /** The same either way, for the whole history alike. */
  NEAR_HISTORY,
  /** The most that one vertex of the history gives. */
  NEAR_ONE,
  /** What is near to what is near to the last few. */
  TWO_MOVES,
  /** What the peers by recent events took lately. */
  PEERS_LATELY,
  /** How much of a peer it is itself. */
  PEER,
  /** The history's events with it: how many, and faded at three rates. */
  OWN_COUNT,
  OWN_BRIEFLY,
  OWN_LATELY,
  OWN_BY_PLACE,
  /** One less the age of the latest of those. */
  OWN_RECENCY,
  /** The same for the events that came from it, where direction counts. */
  ANSWERED_COUNT,
  ANSWERED_LATELY,
  ANSWERED_BY_PLACE,
  ANSWERED_RECENCY,
  // The signals above are sums. These follow from them.
  /** Four of the above, relative to how common the target is. */
  LATEST_LIFT,
  HISTORY_LIFT,
  TWO_MOVES_LIFT,
  PEERS_LIFT;

  static final int SUMS = LATEST_LIFT.ordinal();
}
