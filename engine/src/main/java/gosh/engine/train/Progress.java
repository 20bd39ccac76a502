package gosh.engine.train;

/**
 * How far a run has come.
 *
 * @param level the level in training, which counts down to 0
 * @param depth the number of levels
 * @param samplesDone of all the levels of this run
 */
public record Progress(int level, int depth, long samplesDone, long samplesTotal) {
  /** Hears of progress a few times a second, and at each level. Calls never overlap. */
  @FunctionalInterface
  public interface Listener {
    Listener NONE = _ -> {};

    void onProgress(Progress progress);

    /** Hears what a run has done, when it has ended. */
    default void onEnd(RunReport report) {}
  }
}
