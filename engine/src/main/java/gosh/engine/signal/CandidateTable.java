package gosh.engine.signal;

import gosh.engine.fact.Facts;
import gosh.engine.fact.Knowledge;
import gosh.engine.learn.Forest;
import gosh.engine.nearby.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The candidates of one source, with a column for each signal that the ranker sees: those of each
 * family in turn, and then the compared ones. The same class serves for fitting and for answering,
 * so the ranker meets what it has learnt from. For one thread.
 */
public final class CandidateTable {
  private static final int MOST_NEIGHBOURS = 1024;

  public final Source source;
  public final Candidates candidates;

  private final List<Signals> families = new ArrayList<>();
  private final @Nullable TimeSignals times;
  private final int[] compared;
  private final int plain;
  private final float[] row;
  private float[][] columns;

  // The standard candidates come first. Of those, the links that the source lacks come first.
  private int fresh;
  private int standard;

  public CandidateTable(Evidence evidence) {
    Timeline timeline = evidence.timeline();
    Facts facts = evidence.links().facts();
    Knowledge knowledge = evidence.knowledge();
    this.source = new Source(evidence, MOST_NEIGHBOURS);
    this.candidates = new Candidates(evidence.graph().vertexCount());
    this.times = timeline == null ? null : new TimeSignals(evidence, timeline, source);
    // Where there are other families, walks count for less and may cost less.
    families.add(
        new GraphSignals(
            evidence,
            source,
            evidence.graph().events() == null
                ? new Walks.Budget(1 << 17, MOST_NEIGHBOURS)
                : new Walks.Budget(1 << 14, 256)));
    if (times != null) {
      families.add(times);
    }
    if (facts != null && knowledge != null) {
      families.add(new RelationSignals(facts, knowledge, source));
    }
    IntStream.Builder all = IntStream.builder();
    int count = 0;
    for (Signals family : families) {
      for (int signal : family.compared()) {
        all.add(count + signal);
      }
      count += family.count();
    }
    this.compared = all.build().toArray();
    this.plain = count;
    this.row = new float[count];
    this.columns = Forest.columns(width(), 0);
  }

  /** Returns the number of columns. */
  public int width() {
    return plain + compared.length;
  }

  /** Returns the columns that are log-odds already. */
  public int[] guides() {
    int first = plain - RelationSignal.values().length;
    return families.getLast() instanceof RelationSignals
        ? new int[] {
          first + RelationSignal.FACTOR_CHANCE.ordinal(),
          first + RelationSignal.FACTOR_BACK.ordinal()
        }
        : new int[0];
  }

  /**
   * Chooses the standard candidates of what {@link #source} has become, which depend on that alone.
   */
  public void start() {
    candidates.clear();
    for (Signals family : families) {
      family.start();
      family.nominate(candidates);
    }
    fresh = candidates.count();
    if (times != null && source.question.repeats()) {
      times.nominateRepeats(candidates);
    }
    standard = candidates.count();
  }

  /** Returns how many of the first candidates are standard ones. */
  public int standard() {
    return standard;
  }

  /** Adds about so many more that are allowed, as far as the families know of any. */
  public void deepen(int count, IntPredicate allowed) {
    families.forEach(
        family -> family.nominateMore(candidates, Math.ceilDiv(count, families.size()), allowed));
  }

  /** Returns signal {@code s} of candidate {@code i} at {@code [s][i]}, until the next call. */
  public float[][] describe() {
    int count = candidates.count();
    if (count > columns[0].length) {
      columns = Forest.columns(width(), count + count / 4);
    }
    int first = 0;
    for (Signals family : families) {
      for (int i = 0, signals = family.count(); i < count; i++) {
        family.describe(candidates.get(i), row);
        for (int signal = 0; signal < signals; signal++) {
          columns[first + signal][i] = row[signal];
        }
      }
      first += family.count();
    }
    for (int i = 0; i < compared.length; i++) {
      compare(columns[compared[i]], columns[plain + i], count);
    }
    return columns;
  }

  /**
   * Returns how strongly the compared signals, on average, speak for a described candidate: 0 to 1.
   */
  public double promise(int candidate) {
    double sum = 0;
    for (int signal = plain; signal < columns.length; signal++) {
      float share = Math.clamp(columns[signal][candidate], 0, 1);
      sum += share * share;
    }
    return sum / compared.length;
  }

  /**
   * Returns what the families beyond the first say for a described candidate, where nothing was
   * learnt.
   */
  public double vote(int candidate) {
    double sum =
        times == null
            ? 0
            : 4 * columns[GraphSignals.COUNT + TimeSignal.OWN_LATELY.ordinal()][candidate];
    for (int i = 0; i < compared.length; i++) {
      sum +=
          compared[i] < GraphSignals.COUNT
              ? 0
              : Math.clamp(columns[plain + i][candidate], 0, 1) / 4;
    }
    return sum;
  }

  /**
   * Only new standard candidates set the measure, so no score depends on what else was asked for.
   */
  private void compare(float[] values, float[] shares, int count) {
    float measure = 0;
    for (int i = 0; i < fresh; i++) {
      measure += values[i] * values[i];
    }
    float scale = measure < Float.MIN_NORMAL ? 0 : 1 / (float) Math.sqrt(measure);
    for (int i = 0; i < count; i++) {
      shares[i] = values[i] * scale;
    }
  }
}
