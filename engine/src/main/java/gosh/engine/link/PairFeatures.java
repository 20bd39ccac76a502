package gosh.engine.link;

import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.nearby.Activity;
import gosh.engine.nearby.Neighbourhoods;
import gosh.engine.nearby.Question;
import gosh.engine.nearby.Separation;
import gosh.engine.nearby.SharedNeighbours;
import gosh.engine.nearby.Timeline;
import gosh.engine.signal.Evidence;
import gosh.engine.signal.GraphSignals;
import gosh.engine.signal.Source;
import gosh.engine.signal.Walks;
import java.util.Arrays;

/**
 * Describes any pair of vertices for the scorer. Unless direction counts, the order of a pair makes
 * no difference. For one thread.
 */
public final class PairFeatures {
  // Stored models refer to features by these numbers. Those of GraphSignals come first.
  private static final int SHARED = GraphSignals.COUNT;
  private static final int SAME_COMPONENT = SHARED + SharedNeighbours.COUNT;
  private static final int SEPARATION = SAME_COMPONENT + 1;
  private static final int ACTIVITY = SEPARATION + Separation.FEATURES;

  // A recommendation shares its first two steps among hundreds of targets. A pair pays alone.
  private static final int MOST_NEIGHBOURS = 64;
  private static final Walks.Budget BUDGET = new Walks.Budget(2048, 256);

  private final Evidence evidence;
  private final GraphSignals features;
  private final SharedNeighbours shared;
  private final Separation separation;
  private final Source from;
  private final float[] values;
  private int started = -1;

  public PairFeatures(Evidence evidence) {
    Neighbourhoods neighbourhoods = evidence.neighbourhoods();
    this.evidence = evidence;
    this.from = new Source(evidence, MOST_NEIGHBOURS);
    this.values = new float[count(evidence)];
    this.features = new GraphSignals(evidence, from, BUDGET);
    this.shared =
        new SharedNeighbours(
            neighbourhoods.links(),
            neighbourhoods.undirected(),
            evidence.vectors(),
            evidence.dotScale());
    this.separation = new Separation(neighbourhoods);
  }

  public static int count(Evidence evidence) {
    return ACTIVITY + (evidence.timeline() == null ? 0 : 2 * Activity.SIGNALS);
  }

  /** Returns the features of a pair, in an array that the next call overwrites. */
  public float[] of(int first, int second) {
    int source = startsAt(first, second) ? first : second;
    int target = source == first ? second : first;
    if (source != started) {
      from.become(source, Question.PLAIN);
      features.start();
      started = source;
    }
    features.describe(target, values);
    System.arraycopy(shared.of(source, target), 0, values, SHARED, SharedNeighbours.COUNT);
    boolean connected = evidence.profiles().shareComponent(source, target);
    values[SAME_COMPONENT] = connected ? 1 : 0;
    if (connected && values[Walks.PEER_SHARE] == 0) {
      separation.describe(source, target, values, SEPARATION);
    } else {
      Arrays.fill(values, SEPARATION, ACTIVITY, 0);
    }
    Timeline timeline = evidence.timeline();
    if (timeline != null) {
      Activity.describe(timeline, evidence.neighbourhoods(), source, values, ACTIVITY);
      Activity.describe(
          timeline, evidence.neighbourhoods(), target, values, ACTIVITY + Activity.SIGNALS);
    }
    return values;
  }

  /** Walks start at the source of an arc, on the left side, or else where they cost least. */
  private boolean startsAt(int first, int second) {
    Neighbourhoods neighbourhoods = evidence.neighbourhoods();
    Sides sides = evidence.graph().sides();
    if (sides != null && sides.of(first) != sides.of(second)) {
      return sides.of(first) == Side.LEFT || sides.of(second) == Side.RIGHT;
    }
    int more = neighbourhoods.degree(second) - neighbourhoods.degree(first);
    return neighbourhoods.isOriented() || more > 0 || (more == 0 && first < second);
  }
}
