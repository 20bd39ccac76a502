package gosh.engine.signal;

import gosh.engine.nearby.Factors;
import gosh.engine.nearby.NeighbourSample;
import gosh.engine.nearby.Neighbourhoods;
import gosh.engine.nearby.Popularity;
import gosh.engine.nearby.Shortlist;
import gosh.engine.nearby.VertexSlots;
import gosh.kernels.memory.Matrix;
import gosh.kernels.scan.ScanKernel;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Finds the targets that are worth describing for one source. Each of several cheap scores
 * nominates its best, and it is for the ranker to learn which of them suits the graph. The work is
 * bounded whatever the degrees. For one thread.
 */
public final class GraphCandidates {
  // How many each score nominates.
  private static final int BY_WALK = 70;
  private static final int BY_SIMILAR = 50;
  private static final int BY_TWO_STEPS = 50;
  private static final int BY_MOTIF = 25;
  private static final int BY_VECTOR = 20;
  private static final int BY_FACTORS = 50;
  private static final int BY_POPULARITY = 10;

  /** The vertices that the vectors and the factors choose from. */
  private static final int POOL = 150;

  private static final int MOST_PEERS = 100;
  private static final int THIRD_STEP_ARCS = 8192;
  private static final int MOST_NEIGHBOURS = 1024;
  private static final int EXPLORED_AT_ONCE = 16;
  private static final int EXPLORED_NEIGHBOURS = 16;
  private static final int MOST_EXPLORATIONS = 4;
  private static final int POOL_ROOM = 3 * POOL + EXPLORED_AT_ONCE * EXPLORED_NEIGHBOURS;
  private static final ScanKernel KERNEL = ScanKernel.best();

  private final Evidence evidence;
  private final Neighbourhoods neighbourhoods;
  private final Source source;
  private final Walks walks;
  private final NeighbourSample sample = new NeighbourSample(MOST_NEIGHBOURS);
  private final VertexSlots reached;
  private final VertexSlots pool;

  private final Shortlist shortlist = new Shortlist();
  // For each vertex that the third step has reached, the sum of walks and that of similar peers.
  private float[] sums = new float[0];
  // For each slot of the pool.
  private final float[] nearness = new float[POOL_ROOM + 1];
  private final int[] rows = new int[POOL_ROOM];
  private final float[] dots = new float[POOL_ROOM];
  private final float[] squares = new float[POOL_ROOM];

  GraphCandidates(Evidence evidence, Source source, Walks walks) {
    int vertices = evidence.graph().vertexCount();
    this.evidence = evidence;
    this.neighbourhoods = evidence.neighbourhoods();
    this.source = source;
    this.walks = walks;
    this.reached = new VertexSlots(vertices);
    this.pool = new VertexSlots(vertices);
  }

  /** Chooses the standard candidates, which depend on the source alone. */
  void chooseStandard(Candidates chosen) {
    pool.reset(POOL_ROOM);
    takeThirdStep();
    IntPredicate lacks = source::lacks;
    int[] walked = bestWalked(POOL, lacks);
    chosen.addAll(walked, BY_WALK);
    addAll(pool, walked, POOL);
    shortlist.fill(reached.end(), slot -> sums[2 * slot + 1]);
    chosen.addAll(best(reached, BY_SIMILAR, lacks), BY_SIMILAR);
    if (source.targetSide == null) {
      int[] near = bestPeers(Walks.ALLOCATION, POOL / 2, lacks);
      chosen.addAll(near, BY_TWO_STEPS);
      addAll(pool, near, POOL);
    }
    if (neighbourhoods.isOriented()) {
      // The arcs that would return one, and then each motif of two arcs.
      for (int motif = Walks.ADJACENT; motif < Walks.MOTIFS + 4; motif++) {
        chosen.addAll(bestPeers(motif, BY_MOTIF, lacks), BY_MOTIF);
      }
    }
    nominatePopular(chosen);
    if (evidence.heedsVectors()) {
      nominateNear(chosen);
    }
    nominateByFactors(chosen);
  }

  /** Adds up to {@code count} more that two or three steps reach, and that are {@code allowed}. */
  void chooseDeeper(Candidates chosen, int count, IntPredicate allowed) {
    IntPredicate fresh =
        vertex -> !chosen.contains(vertex) && allowed.test(vertex) && source.lacks(vertex);
    int before = chosen.count();
    if (source.targetSide == null) {
      chosen.addAll(bestPeers(Walks.ALLOCATION, count / 2, fresh), count);
    }
    chosen.addAll(bestWalked(count - (chosen.count() - before), fresh), count);
  }

  /** Walks on from the peers that pass on the most, by either of two measures. */
  private void takeThirdStep() {
    int similar = neighbourhoods.isOriented() ? Walks.FOLLOWED : Walks.SIMILAR;
    VertexSlots peers = walks.peers();
    int[][] lists = {strongestPeers(Walks.WALK), strongestPeers(similar)};
    int used = 2 * reached.end();
    int room = 2 * reached.reset(THIRD_STEP_ARCS + MOST_NEIGHBOURS);
    if (room > sums.length) {
      sums = new float[room];
    } else {
      Arrays.fill(sums, 0, used, 0);
    }
    boolean[] taken = new boolean[peers.end()];
    for (int turn = 0, arcs = 0; turn < 2 * MOST_PEERS && arcs < THIRD_STEP_ARCS; turn++) {
      int[] list = lists[turn % 2];
      if (turn / 2 < list.length && !taken[list[turn / 2]]) {
        int slot = list[turn / 2];
        taken[slot] = true;
        neighbourhoods.read(peers.vertex(slot), MOST_NEIGHBOURS, sample);
        passOn(walks.passed(slot, Walks.WALK), walks.passed(slot, similar));
        arcs += sample.count;
      }
    }
  }

  private void passOn(float walk, float similar) {
    for (int i = 0; i < sample.count; i++) {
      int at = 2 * reached.add(sample.vertices[i]);
      sums[at] += walk;
      sums[at + 1] += similar * (sample.directions[i] & Neighbourhoods.OUT);
    }
  }

  private int[] strongestPeers(int what) {
    shortlist.fill(walks.peers().end(), slot -> walks.passed(slot, what));
    return shortlist.best(MOST_PEERS, _ -> true);
  }

  /** Ranks by the three-step walk, divided by a small power of the degree as in RP3beta. */
  private int[] bestWalked(int count, IntPredicate allowed) {
    shortlist.fill(
        reached.end(),
        slot -> {
          int degree = neighbourhoods.degree(reached.vertex(slot));
          return sums[2 * slot] / (float) Math.sqrt((float) Math.sqrt(degree));
        });
    return best(reached, count, allowed);
  }

  private int[] bestPeers(int what, int count, IntPredicate allowed) {
    shortlist.fill(walks.peers().end(), slot -> walks.known(slot, what));
    return best(walks.peers(), count, allowed);
  }

  private void nominatePopular(Candidates chosen) {
    Popularity popularity = evidence.popularity();
    int looks = Math.min(popularity.count(source.targetSide), POOL);
    for (int rank = 0, found = 0; rank < looks && found < 3 * BY_POPULARITY; rank++) {
      int vertex = popularity.vertex(source.targetSide, rank);
      if (source.lacks(vertex)) {
        pool.add(vertex);
        if (found++ < BY_POPULARITY) {
          chosen.add(vertex);
        }
      }
    }
  }

  /**
   * Nominates by the vectors. Where walks have left the pool small, as in a road map, a greedy
   * search goes on along the edges of the vertices whose vectors are nearest.
   */
  private void nominateNear(Candidates chosen) {
    int scored = 1;
    for (int round = 0; ; round++) {
      int first = scored;
      scored = pool.end();
      multiply(evidence.vectors(), source.vector, first);
      for (int slot = first; slot < scored; slot++) {
        float square = Math.max(squares[slot - first], Float.MIN_NORMAL);
        nearness[slot] = dots[slot - first] / (float) Math.sqrt(square);
      }
      if (round == MOST_EXPLORATIONS || scored > POOL || scored == first) {
        break;
      }
      shortlist.fill(scored, slot -> slot < first ? 0 : nearness[slot]);
      for (int vertex : best(pool, EXPLORED_AT_ONCE, _ -> true)) {
        neighbourhoods.read(vertex, EXPLORED_NEIGHBOURS, sample);
        addAll(pool, sample.vertices, sample.count);
      }
    }
    shortlist.fill(pool.end(), slot -> nearness[slot]);
    chosen.addAll(best(pool, BY_VECTOR, source::lacks), BY_VECTOR);
  }

  private void nominateByFactors(Candidates chosen) {
    Factors factors = evidence.factors();
    if (factors != null) {
      multiply(factors.targets(), source.sourceFactors, 1);
      shortlist.fill(pool.end(), slot -> dots[slot - 1]);
      chosen.addAll(best(pool, BY_FACTORS, source::lacks), BY_FACTORS);
    }
  }

  /** Fills {@link #dots} and {@link #squares} for the pool from slot {@code first} on. */
  private void multiply(Matrix matrix, float[] vector, int first) {
    for (int slot = first; slot < pool.end(); slot++) {
      rows[slot - first] = pool.vertex(slot);
    }
    KERNEL.dots(matrix, rows, pool.end() - first, vector, dots, squares);
  }

  /** Returns, in order, the allowed vertices whose keys on the shortlist are highest. */
  private int[] best(VertexSlots slots, int count, IntPredicate allowed) {
    int[] best = shortlist.best(count, slot -> allowed.test(slots.vertex(slot)));
    Arrays.setAll(best, rank -> slots.vertex(best[rank]));
    return best;
  }

  private static void addAll(VertexSlots slots, int[] vertices, int most) {
    for (int i = 0; i < Math.min(most, vertices.length); i++) {
      slots.add(vertices[i]);
    }
  }
}
