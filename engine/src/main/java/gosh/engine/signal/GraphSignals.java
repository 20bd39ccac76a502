package gosh.engine.signal;

import gosh.engine.graph.Side;
import gosh.engine.nearby.Factors;
import gosh.engine.nearby.Profiles;
import gosh.kernels.memory.Matrix;
import gosh.kernels.scan.ScanKernel;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Describes the targets that one source might link to, by walks, vectors, factors and profiles. For
 * one thread.
 */
public final class GraphSignals implements Signals {
  // Stored models refer to features by these numbers. Those of Walks come first.
  public static final int COSINE = Walks.FEATURES;
  static final int DOT = COSINE + 1;
  static final int SURROUNDINGS = DOT + 1;
  static final int FACTORS = SURROUNDINGS + 1;
  static final int FACTORS_BOTH_WAYS = FACTORS + 1;
  static final int PEER_COSINE = FACTORS_BOTH_WAYS + 1;
  static final int PEER_OVERLAP = PEER_COSINE + 1;
  static final int WALK_CHANCE = PEER_OVERLAP + 1;
  public static final int DISCOUNTED_WALK = WALK_CHANCE + 1;
  static final int WALK_BACK = DISCOUNTED_WALK + 1;
  static final int NORMALISED_PATHS = WALK_BACK + 1;
  static final int NORMALISED_SIMILAR = NORMALISED_PATHS + 1;
  static final int NORMALISED_FOLLOWED = NORMALISED_SIMILAR + 1;
  static final int PATH_DENSITY = NORMALISED_FOLLOWED + 1;
  static final int SOURCE_DEGREE = PATH_DENSITY + 1;
  static final int SOURCE_OUT_DEGREE = SOURCE_DEGREE + 1;
  static final int TARGET_DEGREE = SOURCE_OUT_DEGREE + 1;
  static final int TARGET_OUT_DEGREE = TARGET_DEGREE + 1;
  static final int USUAL_DEGREE_RATIO = TARGET_OUT_DEGREE + 1;
  static final int TOWARDS_LEFT = USUAL_DEGREE_RATIO + 1;
  static final int SOURCE_PROFILE = TOWARDS_LEFT + 1;
  static final int TARGET_PROFILE = SOURCE_PROFILE + Profiles.FEATURES;
  public static final int COUNT = TARGET_PROFILE + Profiles.FEATURES;

  private static final ScanKernel KERNEL = ScanKernel.best();

  private final Source source;
  private final Walks walks;
  private @Nullable GraphCandidates nominator;

  private final Evidence evidence;
  private final int[] row = new int[1];
  private final float[] dot = new float[1];
  private final float[] square = new float[1];
  private final boolean heedsVectors;
  private float perLength;
  private float perSurroundingsLength;

  public GraphSignals(Evidence evidence, Source source, Walks.Budget budget) {
    this.evidence = evidence;
    this.heedsVectors = evidence.heedsVectors();
    this.source = source;
    this.walks = new Walks(evidence.neighbourhoods(), budget);
  }

  @Override
  public int count() {
    return COUNT;
  }

  @Override
  public int[] compared() {
    return new int[] {
      Walks.ALLOCATION,
      Walks.OUT_IN,
      Walks.THIRD_STEP + Walks.WALK,
      Walks.THIRD_STEP + Walks.SIMILAR,
      Walks.THIRD_STEP + Walks.COMMUNITY,
      Walks.THIRD_STEP + Walks.FOLLOWED,
      Walks.THIRD_STEP + Walks.CHAIN,
      Walks.NEAREST_PEER,
      Walks.COVERAGE,
      COSINE,
      SURROUNDINGS,
      FACTORS,
      DISCOUNTED_WALK,
      WALK_BACK,
      NORMALISED_PATHS,
      NORMALISED_SIMILAR,
      NORMALISED_FOLLOWED
    };
  }

  @Override
  public void nominate(Candidates candidates) {
    nominator().chooseStandard(candidates);
  }

  @Override
  public void nominateMore(Candidates candidates, int count, IntPredicate allowed) {
    nominator().chooseDeeper(candidates, count, allowed);
  }

  @Override
  public void start() {
    walks.start(source);
    perLength = perLength(source.vector);
    perSurroundingsLength = perLength(source.surroundings);
  }

  @Override
  public void describe(int target, float[] values) {
    walks.describe(target, values);
    compareVectors(target, values);
    float degree = Math.max(evidence.neighbourhoods().degree(target), 1);
    float perRoot = 1 / (float) Math.sqrt(degree);
    float own = Math.max(source.degree, 1);
    float walk = values[Walks.THIRD_STEP + Walks.WALK];
    values[PEER_COSINE] = values[Walks.COMMON] * perRoot / (float) Math.sqrt(own);
    values[PEER_OVERLAP] = values[Walks.COMMON] / Math.min(degree, own);
    values[WALK_CHANCE] = walk / own;
    values[DISCOUNTED_WALK] = walk * (float) Math.sqrt(perRoot);
    values[WALK_BACK] = walk / degree;
    values[NORMALISED_PATHS] = values[Walks.THIRD_STEP + Walks.DAMPED_PATHS] * perRoot;
    values[NORMALISED_SIMILAR] = values[Walks.THIRD_STEP + Walks.SIMILAR] * perRoot;
    values[NORMALISED_FOLLOWED] = values[Walks.THIRD_STEP + Walks.FOLLOWED] * perRoot;
    values[PATH_DENSITY] = values[Walks.THIRD_STEP + Walks.PATHS] / degree / own;
    values[SOURCE_DEGREE] = source.degree;
    values[SOURCE_OUT_DEGREE] = source.outDegree;
    values[TARGET_DEGREE] = evidence.neighbourhoods().degree(target);
    values[TARGET_OUT_DEGREE] = evidence.neighbourhoods().outDegree(target);
    values[USUAL_DEGREE_RATIO] = degree / (source.profile[Profiles.MEAN_NEIGHBOUR_DEGREE] + 1);
    values[TOWARDS_LEFT] = source.targetSide == Side.LEFT ? 1 : 0;
    System.arraycopy(source.profile, 0, values, SOURCE_PROFILE, Profiles.FEATURES);
    evidence.profiles().read(target, values, TARGET_PROFILE);
  }

  private void compareVectors(int target, float[] values) {
    row[0] = target;
    if (heedsVectors) {
      float product = dot(evidence.vectors(), source.vector);
      float perTargetLength = square[0] < Float.MIN_NORMAL ? 0 : 1 / (float) Math.sqrt(square[0]);
      values[DOT] = product * evidence.dotScale();
      values[COSINE] = product * perLength * perTargetLength;
      values[SURROUNDINGS] =
          dot(evidence.vectors(), source.surroundings) * perSurroundingsLength * perTargetLength;
    }
    Factors factors = evidence.factors();
    if (factors != null) {
      values[FACTORS] = dot(factors.targets(), source.sourceFactors);
      values[FACTORS_BOTH_WAYS] =
          source.targetSide == null
              ? values[FACTORS] + dot(factors.sources(), source.targetFactors)
              : 0;
    }
  }

  /** The scorer of pairs never needs it. */
  private GraphCandidates nominator() {
    nominator = nominator == null ? new GraphCandidates(evidence, source, walks) : nominator;
    return nominator;
  }

  private float dot(Matrix matrix, float[] vector) {
    KERNEL.dots(matrix, row, 1, vector, dot, square);
    return dot[0];
  }

  private static float perLength(float[] vector) {
    float squared = 0;
    for (float value : vector) {
      squared += value * value;
    }
    return squared < Float.MIN_NORMAL ? 0 : 1 / (float) Math.sqrt(squared);
  }
}
