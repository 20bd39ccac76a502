package gosh.engine.train;

import java.util.List;

/**
 * What a run of training did.
 *
 * @param options with all that the preset chose
 * @param levels those that were trained, the coarsest first
 */
public record RunReport(TrainingOptions options, List<Level> levels, String device) {
  /** The training of one level, from its projection to its finished rows. */
  public record Level(
      int level, long vertices, long edges, long samples, double seconds, int parts) {}
}
