package gosh.engine.signal;

import java.util.function.IntPredicate;

/**
 * One family of evidence about the targets of a {@link Source}. It nominates the targets that it
 * favours, and describes any. The work of each method is bounded whatever the degrees. For one
 * thread.
 */
public interface Signals {
  /** Returns how many values describe a target. */
  int count();

  /** Returns the signals that also count relative to those of the source's other candidates. */
  int[] compared();

  /** Prepares for what the source has become. */
  void start();

  /** Adds its favourites among the links that the source lacks. */
  void nominate(Candidates candidates);

  /** Adds up to {@code count} further ones that are allowed, for a long or a filtered list. */
  void nominateMore(Candidates candidates, int count, IntPredicate allowed);

  /** Writes the signals of a target to the start of {@code values}. */
  void describe(int target, float[] values);
}
