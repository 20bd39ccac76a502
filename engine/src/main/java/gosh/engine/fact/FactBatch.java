package gosh.engine.fact;

import gosh.engine.graph.IntLists;
import gosh.engine.learn.Products;
import gosh.engine.learn.QuickMath;
import gosh.engine.nearby.VertexSlots;
import gosh.kernels.sample.SplitMix;
import java.math.BigInteger;
import java.util.Arrays;

/**
 * One step of a {@link FactorTrainer}: some facts of one way, each of whose answers must beat the
 * others' and some random vertices in a softmax. The others' answers are of the right kind, and so
 * are hard to beat.
 */
public final class FactBatch {
  static final int FACTS = 128;
  static final int MOST_DIMENSIONS = 256;
  private static final int STRANGERS = 32;
  private static final float LEARNING_RATE = 0.3f;
  private static final float PENALTY = 0.06f;

  private final Facts facts;
  private final RelationFactors factors;
  private final IntLists byWay;
  private final int dimension;
  private final VertexSlots slots;
  private final int[] sources = new int[FACTS];
  private final int[] answers = new int[FACTS];
  private final float[] corrections = new float[FACTS + STRANGERS];
  private final float[][] errors = new float[FACTS][FACTS + STRANGERS];
  private final float[][] sourceRows;
  private final float[][] queries;
  private final float[][] targetRows;
  private final float[][] sourceSteps;
  private final float[][] targetSteps;
  private final float[] wayRow;
  private final float[] wayStep;
  private final float[] scratch;
  private int way;
  private int count;

  FactBatch(Facts facts, RelationFactors factors, IntLists byWay) {
    this.facts = facts;
    this.factors = factors;
    this.byWay = byWay;
    this.dimension = factors.rows().dimension();
    this.slots = new VertexSlots(facts.vertexCount());
    this.sourceRows = new float[FACTS][dimension];
    this.queries = new float[FACTS][dimension];
    this.sourceSteps = new float[FACTS][dimension];
    this.targetRows = new float[FACTS + STRANGERS][dimension];
    this.targetSteps = new float[FACTS + STRANGERS][dimension];
    this.wayRow = new float[dimension];
    this.wayStep = new float[dimension];
    this.scratch = new float[dimension];
  }

  /** Returns how many batches so many facts of one way make. */
  static int count(int facts) {
    return Math.ceilDiv(facts, FACTS);
  }

  /** Works out the gradients of one of a way's batches, and only reads the factors. */
  void differentiate(int chosen, int batch, long seed, Products products) {
    way = chosen;
    draw(batch, seed);
    int targets = slots.end() - 1;
    factors.rows().read(way, wayRow);
    for (int i = 0; i < count; i++) {
      factors.rows().read(factors.rowOf(sources[i]), sourceRows[i]);
      RelationFactors.multiply(sourceRows[i], wayRow, 1, queries[i]);
    }
    Products.Operand asked = new Products.Operand(queries, count, dimension);
    Products.Operand offered = new Products.Operand(targetRows, targets, dimension);
    Products.Operand wrong = new Products.Operand(errors, count, targets);
    products.multiply(asked, offered.transpose(), errors);
    int[] uses = new int[targets];
    for (int i = 0; i < count; i++) {
      toErrors(errors[i], targets, answers[i]);
      uses[answers[i]]++;
    }
    products.multiply(wrong.transpose(), asked, targetSteps);
    products.multiply(wrong, offered, queries);
    Arrays.fill(wayStep, 0);
    penalise(wayRow, count, wayStep);
    for (int i = 0; i < count; i++) {
      RelationFactors.multiply(queries[i], wayRow, -1, sourceSteps[i]);
      penalise(sourceRows[i], 1, sourceSteps[i]);
      RelationFactors.multiply(queries[i], sourceRows[i], -1, scratch);
      for (int j = 0; j < dimension; j++) {
        wayStep[j] += scratch[j];
      }
    }
    for (int target = 0; target < targets; target++) {
      penalise(targetRows[target], uses[target], targetSteps[target]);
    }
  }

  /** Moves the rows that fall to one of so many shares, which may be applied at once. */
  void apply(int share, int shares) {
    float[] row = new float[dimension];
    for (int i = -1; i < count + slots.end() - 1; i++) {
      int at = i < 0 ? way : factors.rowOf(i < count ? sources[i] : slots.vertex(i - count + 1));
      if (at / 16 % shares == share) {
        float[] step = i < 0 ? wayStep : i < count ? sourceSteps[i] : targetSteps[i - count];
        float squares = factors.squares().get(at) + meanSquare(step);
        float rate = LEARNING_RATE / (float) Math.sqrt(squares + 1e-10f);
        factors.squares().set(at, squares);
        factors.rows().read(at, row);
        for (int j = 0; j < dimension; j++) {
          row[j] -= rate * step[j];
        }
        factors.rows().write(at, row);
      }
    }
  }

  private void draw(int batch, long seed) {
    int total = byWay.size(way) / 2;
    int batches = count(total);
    slots.reset(FACTS + STRANGERS);
    count = 0;
    // A stride that shares no factor with their number shuffles the facts anew in each epoch.

    long stride = 1L + SplitMix.below(SplitMix.at(seed, way), 1 << 30);
    while (BigInteger.valueOf(stride).gcd(BigInteger.valueOf(total)).intValue() != 1) {
      stride++;
    }
    for (long i = (long) batch * total / batches; i < (batch + 1L) * total / batches; i++) {
      long at = byWay.start(way) + 2 * (i * stride % total);
      sources[count] = byWay.get(at);
      answers[count++] = slots.add(byWay.get(at + 1)) - 1;
    }
    for (int i = 0; i < STRANGERS; i++) {
      slots.add(
          SplitMix.below(
              SplitMix.at(SplitMix.at(~seed, way), (long) batch * STRANGERS + i),
              facts.vertexCount()));
    }
    for (int target = 0; target < slots.end() - 1; target++) {
      int vertex = slots.vertex(target + 1);
      factors.rows().read(factors.rowOf(vertex), targetRows[target]);
      // A vertex stands for the others that were as likely to be drawn.
      double draws =
          (double) facts.count(vertex, facts.inverse(way)) / batches
              + (double) STRANGERS / facts.vertexCount();
      corrections[target] = (float) -Math.log(-Math.expm1(-draws));
    }
  }

  /** Turns scores into the gradient of the softmax's loss. */
  private void toErrors(float[] scores, int targets, int answer) {
    for (int target = 0; target < targets; target++) {
      scores[target] += corrections[target];
    }
    scores[answer] -= corrections[answer];
    float own = scores[answer];
    float total = 0;
    for (int target = 0; target < targets; target++) {
      // Errors that are far smaller would end as subnormal numbers, which are slow.
      float lead = scores[target] - own;
      scores[target] = QuickMath.exp(lead > 20 ? 20 : lead < -20 ? -20 : lead);
      total += scores[target];
    }
    for (int target = 0; target < targets; target++) {
      scores[target] /= total;
    }
    scores[answer]--;
  }

  private void penalise(float[] row, int uses, float[] step) {
    int half = dimension / 2;
    float scale = 3 * PENALTY * uses;
    for (int i = 0; uses > 0 && i < half; i++) {
      scratch[i] = scale * (float) Math.sqrt(row[i] * row[i] + row[half + i] * row[half + i]);
    }
    System.arraycopy(scratch, 0, scratch, half, half);
    for (int i = 0; uses > 0 && i < dimension; i++) {
      step[i] += scratch[i] * row[i];
    }
  }

  /** Four sums do not wait for each other. */
  private static float meanSquare(float[] values) {
    float a = 0;
    float b = 0;
    float c = 0;
    float d = 0;
    for (int i = 0; i < values.length; i += 4) {
      a += values[i] * values[i];
      b += values[i + 1] * values[i + 1];
      c += values[i + 2] * values[i + 2];
      d += values[i + 3] * values[i + 3];
    }
    return (a + b + c + d) / values.length;
  }
}
