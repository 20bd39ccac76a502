package gosh.cli.flags;

import gosh.client.Recommendation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what kind of link is sought. */
public final class QuestionFlags {
  private enum Direction {
    OUT,
    IN
  }

  @Option(names = "--relation", paramLabel = "NAME", description = "Only links of this relation.")
  public @Nullable String relation;

  @Option(
      names = "--direction",
      paramLabel = "WAY",
      description = "out (the default), or in for the links that lead to a vertex.")
  private Direction direction = Direction.OUT;

  @Option(
      names = "--repeats",
      description = "Lets what a vertex has already come again. It needs times.")
  public boolean repeats;

  public boolean isInward() {
    return direction == Direction.IN;
  }

  /** Returns a recommendation of this kind. */
  public Recommendation applyTo(Recommendation plain) {
    Recommendation related = relation == null ? plain : plain.relation(relation);
    Recommendation turned = isInward() ? related.inward() : related;
    return repeats ? turned.repeats() : turned;
  }
}
