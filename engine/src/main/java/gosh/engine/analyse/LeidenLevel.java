package gosh.engine.analyse;

import gosh.engine.graph.Graph;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * One graph in a pass of the Leiden method (Traag and others, 2019), whose vertices are groups of
 * those of the level below. For one thread.
 *
 * <p>A vertex has two volumes: the weights of the edges at its members on the left side, and on the
 * right. Without sides each is half of the whole. That makes Newman's modularity and Barber's one
 * sum.
 */
final class LeidenLevel {
  private static final int RUN = 64;

  final Graph graph;

  /** Each vertex's community, numbered below the count of vertices. */
  final Ints communities;

  private final DoubleBuffer volumes;
  private final double cost;
  private final Arena owner;
  private final int size;

  // The weight of the present vertex's edges to each group, and the groups that it has any to.
  private final Floats ties;
  private int[] tied = new int[16];
  private int tiedCount;

  /** A community loses {@code cost} times the product of its two volumes. */
  LeidenLevel(Graph graph, DoubleBuffer volumes, Ints communities, double cost, Arena owner) {
    this.graph = graph;
    this.volumes = volumes;
    this.communities = communities;
    this.cost = cost;
    this.owner = owner;
    this.size = graph.vertexCount();
    this.ties = Floats.allocate(owner, size);
  }

  static DoubleBuffer pairs(int count, Arena owner) {
    return NativeMemory.allocate(owner, 2L * count * Double.BYTES)
        .asByteBuffer()
        .order(ByteOrder.nativeOrder())
        .asDoubleBuffer();
  }

  /** Returns the volumes of some groups. */
  DoubleBuffer volumesOf(Ints groups, int count) {
    DoubleBuffer sums = pairs(count, owner);
    for (int vertex = 0; vertex < size; vertex++) {
      shift(sums, groups.get(vertex), vertex, 1);
    }
    return sums;
  }

  /** Moves vertices to the communities that suit them best, until none would gain. */
  void move(long seed, Workers workers) {
    DoubleBuffer totals = volumesOf(communities, size);
    Ints queue = order(seed);
    BitSet settled = new BitSet(size);
    for (long head = 0, tail = size; head < tail; head++) {
      if (head % (1 << 16) == 0) {
        workers.checkCancelled();
      }
      int vertex = queue.get(head % size);
      int from = communities.get(vertex);
      settled.set(vertex);
      for (long arc = graph.start(vertex), end = graph.end(vertex); arc < end; arc++) {
        tie(communities.get(graph.target(arc)), graph.weight(arc));
      }
      shift(totals, from, vertex, -1);
      int to = best(vertex, from, totals);
      shift(totals, to, vertex, 1);
      communities.set(vertex, to);
      for (long arc = graph.start(vertex), end = to == from ? 0 : graph.end(vertex);
          arc < end;
          arc++) {
        int other = graph.target(arc);
        if (settled.get(other) && communities.get(other) != to) {
          settled.clear(other);
          queue.set(tail++ % size, other);
        }
      }
    }
  }

  /** Splits each community into connected groups, by letting lone vertices join others in it. */
  Ints refine(long seed) {
    Ints groups = Ints.allocate(owner, size);
    IntStream.range(0, size).forEach(vertex -> groups.set(vertex, vertex));
    DoubleBuffer totals = volumesOf(groups, size);
    BitSet joined = new BitSet(size);
    Ints order = order(seed);
    for (int i = 0; i < size; i++) {
      int vertex = order.get(i);
      if (!joined.get(vertex)) {
        for (long arc = graph.start(vertex), end = graph.end(vertex); arc < end; arc++) {
          if (communities.get(graph.target(arc)) == communities.get(vertex)) {
            tie(groups.get(graph.target(arc)), graph.weight(arc));
          }
        }
        shift(totals, vertex, vertex, -1);
        int to = best(vertex, vertex, totals);
        shift(totals, to, vertex, 1);
        groups.set(vertex, to);
        joined.set(to, to != vertex);
      }
    }
    return groups;
  }

  private void tie(int group, float weight) {
    float before = ties.get(group);
    if (tiedCount == tied.length) {
      tied = Arrays.copyOf(tied, 2 * tiedCount);
    }
    tied[tiedCount] = group;
    tiedCount += before == 0 ? 1 : 0;
    ties.set(group, before + weight);
  }

  /** Returns the tied group that gains most from a vertex, or its own, and forgets the ties. */
  private int best(int vertex, int own, DoubleBuffer totals) {
    double left = cost * volumes.get(2 * vertex);
    double right = cost * volumes.get(2 * vertex + 1);
    int best = own;
    // A move must gain more than rounding could, or two might undo each other for ever.
    double most =
        ties.get(own) * 1.00001 - left * totals.get(2 * own + 1) - right * totals.get(2 * own);
    for (int i = 0; i < tiedCount; i++) {
      int group = tied[i];
      double gain =
          ties.get(group) * 0.99999
              - left * totals.get(2 * group + 1)
              - right * totals.get(2 * group);
      ties.set(group, 0);
      if (gain > most) {
        most = gain;
        best = group;
      }
    }
    tiedCount = 0;
    return best;
  }

  private void shift(DoubleBuffer totals, int group, int vertex, int sign) {
    totals.put(2 * group, totals.get(2 * group) + sign * volumes.get(2 * vertex));
    totals.put(2 * group + 1, totals.get(2 * group + 1) + sign * volumes.get(2 * vertex + 1));
  }

  /**
   * Shuffles the vertices. A large graph keeps short runs of them together, which spares the cache.
   */
  private Ints order(long seed) {
    int run = size > RUN * RUN * 8 ? RUN : 1;
    int[] runs = IntStream.range(0, Math.ceilDiv(size, run)).toArray();
    ArrayUtils.shuffle(runs, new Random(seed));
    Ints order = Ints.allocate(owner, size);
    int at = 0;
    for (int first : runs) {
      for (int vertex = first * run; vertex < Math.min((first + 1L) * run, size); vertex++) {
        order.set(at++, vertex);
      }
    }
    return order;
  }
}
