package gosh.engine.train;

import gosh.engine.option.Option;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The named recipes. Each follows from the sizes of a graph's levels alone. */
enum Preset {
  QUICK,
  BALANCED,
  BEST,
  PAPER_FAST,
  PAPER_NORMAL,
  PAPER_SLOW,
  PAPER_FLAT;

  /** From this many vertices on, table 3 of the paper has fewer epochs. */
  private static final long PAPER_LARGE = 10_000_000;

  private static final int NEGATIVE_SAMPLES = 3;
  private static final int BEST_NEGATIVE_SAMPLES = 8;

  static Preset named(String name) {
    for (Preset preset : values()) {
      if (preset.label().equals(name)) {
        return preset;
      }
    }
    String known = Arrays.stream(values()).map(Preset::label).collect(Collectors.joining(", "));
    throw Option.refusal("preset", "one of " + known, "'" + name + "'");
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  Recipe recipe(List<GraphSize> levels) {
    boolean large = levels.getFirst().vertices() >= PAPER_LARGE;
    return switch (this) {
      case QUICK -> tuned(levels, 0.2);
      case BALANCED -> tuned(levels, 1);
      case BEST -> best(levels);
      case PAPER_FAST -> paper(large ? 100 : 600, 0.1, 0.050);
      case PAPER_NORMAL -> paper(large ? 200 : 1000, 0.3, 0.035);
      case PAPER_SLOW -> paper(large ? 300 : 1400, 0.5, 0.025);
      case PAPER_FLAT -> paper(large ? 200 : 1000, 1, 0.045);
    };
  }

  /**
   * More samples alone soon stop helping: with three negatives, a vector is never told apart from
   * the many vertices that are near it and not linked. So the best recipe also has more negatives.
   *
   * <p>In a two-sided graph, half of them fall on the source's own side, and so does the end of
   * every walk of even length. Neither helps to rank the other side, so there it takes twice the
   * negatives, only neighbours as positives, and the default's bolder rate.
   */
  private static Recipe best(List<GraphSize> levels) {
    Recipe longer = tuned(levels, 4);
    boolean twoSided = levels.getFirst().twoSided();
    return new Recipe(
        longer.epochs(),
        longer.epochUnit(),
        longer.smoothingRatio(),
        (twoSided ? tuned(levels, 1) : longer).learningRate(),
        (twoSided ? 2 : 1) * BEST_NEGATIVE_SAMPLES,
        twoSided ? 0 : longer.alpha(),
        longer.coarseAlpha(),
        longer.shrink(),
        longer.style());
  }

  private static Recipe paper(int epochs, double smoothingRatio, double learningRate) {
    return new Recipe(
        epochs,
        EpochUnit.VERTICES,
        smoothingRatio,
        learningRate,
        NEGATIVE_SAMPLES,
        /* alpha= */ 0,
        /* coarseAlpha= */ 0,
        /* shrink= */ 1,
        Recipe.Style.PAPER);
  }

  /**
   * Returns Gosh's own recipe, with {@code effort} times the samples of the default.
   *
   * <p>The budget counts edges as well as vertices, or a dense graph would learn little but its
   * degrees. A small graph gets more than its share, since that costs little. The more samples a
   * vertex gets, the gentler each can be. Walks are shorter in a dense graph, where a few steps
   * lead anywhere, and may be longer in a small one, which has the samples to cover them. So they
   * may where vertices have under four edges, as on a road map, since a walk there mostly retraces
   * its steps, on the coarse levels too.
   */
  private static Recipe tuned(List<GraphSize> levels, double effort) {
    double vertices = (double) levels.getFirst().vertices();
    double edges = (double) levels.getFirst().edges();
    double share = 10 * vertices + 5 * edges;
    double floor = Math.min(8e6, 800 * vertices);
    double samples = effort * Math.max(share, floor);
    double degree = 2 * edges / vertices;
    double thinness = Math.clamp((4 - degree) / 2, 0, 1);
    double longest = Math.max(floor > share ? 0.8 : 0.65, 0.65 + 0.25 * thinness);
    double alpha = Math.clamp(0.95 - 0.1 * StrictMath.log(degree), 0.45, longest);
    double rate = Math.clamp(0.66 * StrictMath.pow(samples / vertices, -0.4), 0.03, 0.4);
    double smoothingRatio = 0.4;
    double samplesPerEpoch = 0;
    for (int level = 0; level < levels.size(); level++) {
      GraphSize size = levels.get(level);
      double epochs = Recipe.share(level, levels.size(), smoothingRatio);
      samplesPerEpoch += size.edges() == 0 ? 0 : epochs * (double) size.vertices();
    }
    return new Recipe(
        edges == 0 ? 0 : Math.clamp(Math.round(samples / samplesPerEpoch), 1, 1_000_000),
        EpochUnit.VERTICES,
        smoothingRatio,
        rate,
        NEGATIVE_SAMPLES,
        alpha,
        /* coarseAlpha= */ thinness * alpha,
        /* shrink= */ 0.7,
        Recipe.Style.TUNED);
  }
}
