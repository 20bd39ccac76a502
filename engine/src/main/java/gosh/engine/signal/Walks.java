package gosh.engine.signal;

import static gosh.engine.nearby.Neighbourhoods.IN;
import static gosh.engine.nearby.Neighbourhoods.OUT;

import gosh.engine.nearby.NeighbourSample;
import gosh.engine.nearby.Neighbourhoods;
import gosh.engine.nearby.VertexSlots;
import java.util.Arrays;

/**
 * The walks of two and of three steps from one source. It takes two steps outwards once, and then
 * describes any target by one step back from that. Neighbours are sampled wherever the budget
 * requires, so the work is bounded whatever the degrees. For one thread.
 *
 * <p>A <em>peer</em> is a vertex two steps from the source: one that shares a neighbour with it.
 */
public final class Walks {
  // What is known of a peer. The first eight are also features of a target that is one.
  /** The common neighbours. */
  static final int COMMON = 0;

  /** Those, each divided by its degree: the resource allocation index. */
  public static final int ALLOCATION = 1;

  /** Those, each divided by the root of its degree. */
  static final int DAMPED = 2;

  /** The directions of the edge between the source and this vertex, or 0. */
  static final int ADJACENT = 3;

  /** The four motifs of two arcs, as {@link #DAMPED}: out-out, out-in, in-out and in-in. */
  static final int MOTIFS = 4;

  static final int OUT_IN = MOTIFS + 1;
  private static final int PEER_FLOATS = 8;

  // What a peer passes on to its neighbours. Their sums are the next features of a target.
  static final int WALK = 0;
  static final int PATHS = 1;
  static final int SIMILAR = 2;
  static final int DAMPED_PATHS = 3;
  static final int COMMUNITY = 4;
  static final int FOLLOWED = 5;
  static final int FOLLOWED_WALK = 6;
  static final int CHAIN = 7;
  private static final int PASSED_FLOATS = 8;

  static final int THIRD_STEP = PEER_FLOATS;
  static final int NEAREST_PEER = THIRD_STEP + PASSED_FLOATS;
  public static final int PEER_SHARE = NEAREST_PEER + 1;
  static final int COVERAGE = PEER_SHARE + 1;
  static final int FEATURES = COVERAGE + 1;

  /**
   * How much work is allowed.
   *
   * @param arcs for the second step
   * @param targetNeighbours for the step back from each target
   */
  public record Budget(int arcs, int targetNeighbours) {}

  private static final int MOST_NEIGHBOURS = 4096;

  private final Neighbourhoods neighbourhoods;
  private final Budget budget;
  private final VertexSlots peers;
  private final NeighbourSample sample;
  private final int[] found;
  private int[] degrees = new int[0];
  private float[] known = new float[0];
  private float[] passed = new float[0];
  // Bit i of a peer's mask tells that it is next to a neighbour of the source whose place is i,
  // modulo 64.
  private long[] masks = new long[0];
  private int sourceBits;

  Walks(Neighbourhoods neighbourhoods, Budget budget) {
    this.neighbourhoods = neighbourhoods;
    this.budget = budget;
    this.peers = new VertexSlots(neighbourhoods.undirected().vertexCount());
    this.sample = new NeighbourSample(Math.min(budget.arcs, MOST_NEIGHBOURS));
    this.found = new int[budget.targetNeighbours + 1];
  }

  /** Takes the two steps from a source. */
  void start(Source source) {
    NeighbourSample first = source.neighbours;
    if (degrees.length < first.count) {
      degrees = new int[first.vertices.length];
    }
    long arcs = 0;
    for (int i = 0; i < first.count; i++) {
      degrees[i] = neighbourhoods.degree(first.vertices[i]);
      arcs += degrees[i];
    }
    int most = arcs <= budget.arcs ? Integer.MAX_VALUE : evenShare(first.count);
    clear(Math.min(arcs, budget.arcs) + first.count);
    for (int i = 0; i < first.count; i++) {
      known[PEER_FLOATS * peers.add(first.vertices[i]) + ADJACENT] = first.directions[i];
      neighbourhoods.read(first.vertices[i], most, sample);
      spread(
          source.weights[i] * first.scale * sample.scale, degrees[i], first.directions[i], 1L << i);
    }
    sourceBits = Math.clamp(first.count, 1, Long.SIZE);
    for (int slot = 1; slot < peers.end(); slot++) {
      derive(source, slot);
    }
  }

  /** Returns the peers, the source's neighbours and the source itself. */
  VertexSlots peers() {
    return peers;
  }

  float known(int slot, int what) {
    return known[PEER_FLOATS * slot + what];
  }

  float passed(int slot, int what) {
    return passed[PASSED_FLOATS * slot + what];
  }

  /** Writes the {@link #FEATURES} of a target to the start of {@code values}. */
  void describe(int target, float[] values) {
    System.arraycopy(known, PEER_FLOATS * peers.find(target), values, 0, PEER_FLOATS);
    neighbourhoods.read(target, budget.targetNeighbours, sample);
    int count = 0;
    for (int i = 0; i < sample.count; i++) {
      int slot = peers.find(sample.vertices[i]);
      // The lowest bit is set if the peer has an arc to the target.
      found[count] = 2 * slot + (sample.directions[i] >> 1);
      count += -slot >>> 31;
    }
    sumPassed(count, values);
    for (int i = THIRD_STEP; i < NEAREST_PEER; i++) {
      values[i] *= sample.scale;
    }
    values[PEER_SHARE] = (float) count / Math.max(sample.count, 1);
  }

  private void sumPassed(int count, float[] values) {
    float walk = 0;
    float paths = 0;
    float similar = 0;
    float dampedPaths = 0;
    float community = 0;
    float followed = 0;
    float followedWalk = 0;
    float chain = 0;
    // Floats that are not negative compare as their bits do, which is quicker.
    int nearest = 0;
    long mask = 0;
    for (int i = 0; i < count; i++) {
      int slot = found[i] >> 1;
      float inward = found[i] & 1;
      int at = PASSED_FLOATS * slot;
      walk += passed[at + WALK];
      paths += passed[at + PATHS];
      similar += passed[at + SIMILAR];
      dampedPaths += passed[at + DAMPED_PATHS];
      community += passed[at + COMMUNITY];
      followed += inward * passed[at + FOLLOWED];
      followedWalk += inward * passed[at + FOLLOWED_WALK];
      chain += inward * passed[at + CHAIN];
      nearest = Math.max(nearest, Float.floatToRawIntBits(passed[at + SIMILAR]));
      mask |= masks[slot];
    }
    values[THIRD_STEP + WALK] = walk;
    values[THIRD_STEP + PATHS] = paths;
    values[THIRD_STEP + SIMILAR] = similar;
    values[THIRD_STEP + DAMPED_PATHS] = dampedPaths;
    values[THIRD_STEP + COMMUNITY] = community;
    values[THIRD_STEP + FOLLOWED] = followed;
    values[THIRD_STEP + FOLLOWED_WALK] = followedWalk;
    values[THIRD_STEP + CHAIN] = chain;
    values[NEAREST_PEER] = Float.intBitsToFloat(nearest);
    values[COVERAGE] = (float) Long.bitCount(mask) / sourceBits;
  }

  /** Credits the sampled neighbours of one of the source's neighbours. */
  private void spread(float scale, int degree, int direction, long bit) {
    float allocation = scale / degree;
    float damped = scale / (float) Math.sqrt(degree);
    boolean oriented = neighbourhoods.isOriented();
    float out = (direction & OUT) == 0 ? 0 : damped;
    float in = (direction & IN) == 0 ? 0 : damped;
    for (int i = 0; i < sample.count; i++) {
      int slot = peers.add(sample.vertices[i]);
      int at = PEER_FLOATS * slot;
      known[at + COMMON] += scale;
      known[at + ALLOCATION] += allocation;
      known[at + DAMPED] += damped;
      masks[slot] |= bit;
      if (oriented) {
        float onward = sample.directions[i] & OUT;
        float back = sample.directions[i] >> 1;
        known[at + MOTIFS] += out * onward;
        known[at + MOTIFS + 1] += out * back;
        known[at + MOTIFS + 2] += in * onward;
        known[at + MOTIFS + 3] += in * back;
      }
    }
  }

  private void derive(Source source, int slot) {
    int peer = peers.vertex(slot);
    int at = PEER_FLOATS * slot;
    int to = PASSED_FLOATS * slot;
    if (peer == source.vertex) {
      Arrays.fill(passed, to, to + PASSED_FLOATS, 0);
      masks[slot] = 0;
      return;
    }
    float degree = Math.max(neighbourhoods.degree(peer), 1);
    float perRoot = 1 / (float) Math.sqrt(degree);
    float common = known[at + COMMON];
    float damped = known[at + DAMPED] * perRoot;
    float cosine = common * perRoot / (float) Math.sqrt(source.degree);
    passed[to + WALK] = known[at + ALLOCATION] * perRoot * perRoot;
    passed[to + PATHS] = common;
    passed[to + SIMILAR] = cosine * cosine * cosine;
    passed[to + DAMPED_PATHS] = damped;
    // A common neighbour counts more if its own edges stay among the source's neighbours.
    passed[to + COMMUNITY] =
        known[at + ADJACENT] == 0 ? 0 : (common + 1) / Math.max(degree - common, 1);
    if (neighbourhoods.isOriented()) {
      float perOut = 1 / (float) Math.max(neighbourhoods.outDegree(peer), 1);
      float alike = known[at + OUT_IN];
      passed[to + FOLLOWED] = alike * alike * perOut;
      passed[to + FOLLOWED_WALK] = alike * perOut;
      passed[to + CHAIN] = known[at + MOTIFS] * perOut;
    } else {
      passed[to + FOLLOWED] = damped * damped * damped;
      passed[to + FOLLOWED_WALK] = known[at + ALLOCATION] * known[at + ALLOCATION] * perRoot;
      float square = cosine * cosine;
      passed[to + CHAIN] = square * square * square;
    }
  }

  /** Returns how many arcs each neighbour may have, once the smaller ones have had all theirs. */
  private int evenShare(int count) {
    int[] sorted = Arrays.copyOf(degrees, count);
    Arrays.sort(sorted);
    int left = budget.arcs;
    int whole = 0;
    while (sorted[whole] <= left / (count - whole)) {
      left -= sorted[whole++];
    }
    return left / (count - whole);
  }

  private void clear(long most) {
    int used = Math.min(peers.end(), masks.length);
    int room = peers.reset(most);
    if (room > masks.length) {
      int slots = Math.max(room, masks.length + masks.length / 2);
      known = new float[PEER_FLOATS * slots];
      passed = new float[PASSED_FLOATS * slots];
      masks = new long[slots];
    } else {
      Arrays.fill(known, 0, PEER_FLOATS * used, 0);
      Arrays.fill(masks, 0, used, 0);
    }
  }
}
