package gosh.engine.signal;

import gosh.engine.fact.Facts;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.nearby.Factors;
import gosh.engine.nearby.NeighbourSample;
import gosh.engine.nearby.Neighbourhoods;
import gosh.engine.nearby.Profiles;
import gosh.engine.nearby.Question;
import gosh.engine.search.VertexFilter;
import gosh.kernels.memory.Matrix;
import gosh.kernels.scan.ScanKernel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Whom links are sought for: a vertex, or a visitor who is not in the graph and is known only by a
 * basket of neighbours. One instance becomes each source in turn. For one thread.
 */
public final class Source {
  public static final int VISITOR = -1;

  private static final ScanKernel KERNEL = ScanKernel.best();

  final NeighbourSample neighbours;
  final float[] profile = new float[Profiles.FEATURES];
  public final float[] vector;

  /** The sum of the neighbours' vectors, in which hubs count less. */
  final float[] surroundings;

  final float[] sourceFactors = new float[Factors.RANK];
  final float[] targetFactors = new float[Factors.RANK];

  /** How much each of the {@link #neighbours} counts: 1 but in a basket with weights. */
  final float[] weights;

  public Question question = Question.PLAIN;

  /** A neighbour that it is taken not to have, or -1. */
  int omitted = -1;

  /** What a visitor has taken. */
  Basket basket = Basket.of();

  /** The way that the question asks along, or -1 for any. */
  public int way;

  public int vertex;
  public int degree;
  public int outDegree;

  /** The side that its links lead to, or null in a graph without sides. */
  public @Nullable Side targetSide;

  private final Evidence evidence;
  private final float[] shares;
  private int[] taken = new int[0];

  /** Creates the buffers. Of a source with more than {@code mostNeighbours}, a sample is used. */
  public Source(Evidence evidence, int mostNeighbours) {
    this.evidence = evidence;
    this.neighbours = new NeighbourSample(mostNeighbours);
    this.weights = new float[mostNeighbours];
    this.shares = new float[mostNeighbours];
    this.vector = new float[Matrix.stride(evidence.vectors().dimension())];
    this.surroundings = new float[vector.length];
  }

  public void become(int member, Question asked) {
    become(member, asked, -1);
  }

  /** Becomes a vertex, as it would be without its edges to {@code without}. */
  public void become(int member, Question asked, int without) {
    Neighbourhoods neighbourhoods = evidence.neighbourhoods();
    vertex = member;
    omitted = without;
    ask(asked, evidence.links().targetSide(member));
    degree = neighbourhoods.degree(member);
    outDegree = neighbourhoods.outDegree(member);
    neighbourhoods.read(member, Integer.MAX_VALUE, neighbours);
    if (without >= 0) {
      neighbours.remove(without);
    }
    Arrays.fill(weights, 0, neighbours.count, 1);
    evidence.profiles().read(member, profile, 0);
    evidence.vectors().read(member, vector);
    sumSurroundings();
    Factors factors = evidence.factors();
    if (factors != null) {
      factors.sources().read(member, sourceFactors);
      factors.targets().read(member, targetFactors);
      if (without >= 0 || evidence.graph().slotOf(member) >= 0) {
        factors.foldIn(neighbours, targetSide == Side.LEFT ? Side.RIGHT : Side.LEFT, sourceFactors);
      }
    }
  }

  /**
   * Becomes a visitor, whose links lead to the side of its basket, or to {@code side} if that is
   * empty.
   */
  public void becomeVisitor(Basket visit, Side side, Question asked) {
    int[] linked = VertexFilter.sortedSet(visit.vertices());
    Neighbourhoods neighbourhoods = evidence.neighbourhoods();
    Sides sides = evidence.graph().sides();
    vertex = VISITOR;
    omitted = -1;
    basket = visit;
    taken = linked;
    degree = linked.length;
    outDegree = degree;
    ask(
        asked,
        sides == null
            ? null
            : degree == 0
                ? side
                : Arrays.stream(linked).anyMatch(member -> sides.of(member) == Side.LEFT)
                    ? Side.LEFT
                    : Side.RIGHT);
    if (degree == 0) {
      return;
    }
    neighbours.count = Math.min(degree, neighbours.vertices.length);
    neighbours.scale = (float) degree / neighbours.count;
    for (int i = 0; i < neighbours.count; i++) {
      neighbours.vertices[i] = linked[(int) ((long) i * degree / neighbours.count)];
    }
    weighBasket();
    if (neighbourhoods.isOriented()) {
      Arrays.fill(
          neighbours.directions, (byte) (asked.inward() ? Neighbourhoods.IN : Neighbourhoods.OUT));
    }
    Profiles.describe(neighbourhoods.undirected(), neighbours, profile);
    profile[Profiles.COMPONENT_SHARE] =
        evidence.profiles().get(linked[0], Profiles.COMPONENT_SHARE);
    sumSurroundings();
    System.arraycopy(surroundings, 0, vector, 0, vector.length);
    Factors factors = evidence.factors();
    if (factors != null) {
      Arrays.fill(sourceFactors, 0);
      Arrays.fill(targetFactors, 0);
      factors.foldIn(neighbours, targetSide == Side.LEFT ? Side.RIGHT : Side.LEFT, sourceFactors);
      if (sides == null && !neighbourhoods.isOriented()) {
        factors.foldIn(neighbours, Side.RIGHT, targetFactors);
      }
    }
  }

  /** Returns whether a link to {@code target} is possible, and does not exist yet. */
  public boolean lacks(int target) {
    return admits(target)
        && (vertex == VISITOR
            ? Arrays.binarySearch(taken, target) < 0
            : !evidence.links().has(vertex, question, target));
  }

  /** Returns whether {@code target} may be in the answer. */
  public boolean wants(int target) {
    return question.repeats() ? admits(target) : lacks(target);
  }

  /** A vertex is its own answer only by a relation that has loops. */
  public boolean admits(int target) {
    Sides sides = evidence.graph().sides();
    Facts facts = evidence.links().facts();
    return target == vertex
        ? way >= 0 && facts != null && facts.total(way, Facts.Count.LOOPS) > 0
        : sides == null || sides.of(target) == targetSide;
  }

  private void ask(Question asked, @Nullable Side towards) {
    Facts facts = evidence.links().facts();
    question = asked;
    targetSide = towards;
    way = facts == null ? -1 : facts.way(asked, towards);
  }

  /** The heaviest vertex counts as an edge does. */
  private void weighBasket() {
    Arrays.fill(weights, 0, neighbours.count, 0);
    for (int i = 0; i < basket.vertices().length; i++) {
      int at = Arrays.binarySearch(neighbours.vertices, 0, neighbours.count, basket.vertices()[i]);
      if (at >= 0) {
        weights[at] = Math.max(weights[at], basket.weights()[i]);
      }
    }
  }

  private void sumSurroundings() {
    if (!evidence.heedsVectors() && evidence.graph().features() == null) {
      return;
    }
    float total = Float.MIN_NORMAL;
    for (int i = 0; i < neighbours.count; i++) {
      int around = evidence.neighbourhoods().degree(neighbours.vertices[i]);
      shares[i] = weights[i] / (float) Math.sqrt(around + 1);
      total += shares[i];
    }
    for (int i = 0; i < neighbours.count; i++) {
      shares[i] /= total;
    }
    Arrays.fill(surroundings, 0);
    KERNEL.addRows(evidence.vectors(), neighbours.vertices, shares, neighbours.count, surroundings);
  }
}
