package gosh.engine.train;

import gosh.engine.coarsen.Coarsening;
import gosh.engine.option.Option;
import gosh.engine.option.Settings;
import gosh.kernels.memory.Matrix;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How to train. Each option is declared here alone, with its range, default and help: the command
 * line makes a flag of each of {@link #ALL}, and the server reads the gRPC field of the same name.
 * What has no default comes from the preset, once the graph is known.
 */
public record TrainingOptions(Settings settings) {
  public static final TrainingOptions DEFAULTS = new TrainingOptions(Settings.NONE);

  public static final Option<String> PRESET =
      Option.text(
              "preset",
              "NAME",
              "quick, balanced or best; or the paper's paper-fast, paper-normal, paper-slow or paper-flat.",
              Preset::named)
          .byDefault("balanced");
  public static final Option<Integer> DIMENSION =
      Option.integer("dimension", 1, Matrix.MAX_DIMENSION, "The length of each vector.")
          .byDefault(128);
  public static final Option<Long> SEED =
      Option.of("seed", Long.class, "N", "Seeds every random choice.").byDefault(1L);
  public static final Option<Integer> THREADS =
      Option.integer(
          "threads", 1, 1024, "The number of threads, which otherwise is that of the cores.");
  public static final Option<Boolean> REPRODUCIBLE =
      Option.truth("reproducible", "Makes one seed give the same bytes with any number of threads.")
          .byDefault(false);
  public static final Option<Integer> EPOCHS =
      Option.integer(
          "epochs", 0, 1_000_000, "The epochs of all levels together. With 0 nothing is sampled.");
  public static final Option<Integer> LEVEL_EPOCHS =
      Option.integer(
          "level_epochs",
          0,
          1_000_000,
          "The epochs of each level, in place of its share of `epochs`.");
  public static final Option<EpochUnit> EPOCH_UNIT =
      Option.of(
          "epoch_unit",
          EpochUnit.class,
          "UNIT",
          "What an epoch has one sample for each of: vertices (the default) or edges.");
  public static final Option<Double> LEARNING_RATE =
      Option.number("learning_rate", 1e-6, 100, "The rate at which each level starts.");
  public static final Option<Double> SMOOTHING_RATIO =
      Option.number(
          "smoothing_ratio",
          0,
          1,
          "The share of the epochs that is spread evenly. The rest favours coarse levels.");
  public static final Option<Integer> NEGATIVE_SAMPLES =
      Option.integer("negative_samples", 1, 64, "The negative samples for each positive one.");
  public static final Option<Double> ALPHA =
      Option.number(
          "alpha",
          0,
          0.99,
          "The chance that the walk to a positive sample goes on. 0 samples neighbours.");
  public static final Option<Double> COARSE_ALPHA =
      Option.number(
          "coarse_alpha",
          0,
          0.99,
          "The same on the levels above 0, which otherwise follow `alpha` if that is given.");
  public static final Option<Double> SHRINK =
      Option.number(
          "shrink", 0.01, 1, "Multiplies the vectors when they are handed down to a finer level.");
  public static final Option<Integer> COARSENING_THRESHOLD =
      Option.integer(
              "coarsening_threshold",
              1,
              Integer.MAX_VALUE,
              "Coarsening stops at this many vertices.")
          .byDefault(100);
  public static final Option<Integer> MAX_LEVELS =
      Option.integer("max_levels", 1, 64, "The most levels, the graph itself included.")
          .byDefault(64);
  public static final Option<Boolean> NO_COARSENING =
      Option.truth("no_coarsening", "Trains on the graph itself alone.").byDefault(false);
  public static final Option<Long> DEVICE_MEMORY =
      Option.size(
          "device_memory_bytes",
          64 << 10,
          "The device's budget, such as 64M. A level that does not fit is trained in parts.");
  public static final Option<Integer> RESIDENT_PARTS =
      Option.integer("resident_parts", 2, 64, "The parts on the device at once.").byDefault(3);
  public static final Option<Integer> SAMPLE_POOLS =
      Option.integer("sample_pools", 1, 64, "The sample pools on the device at once.").byDefault(4);
  public static final Option<Integer> BATCH_SIZE =
      Option.integer("batch_size", 1, 1000, "The most samples for each vertex in a pool.")
          .byDefault(5);

  public static final List<Option<?>> ALL =
      List.of(
          PRESET,
          DIMENSION,
          SEED,
          THREADS,
          REPRODUCIBLE,
          EPOCHS,
          LEVEL_EPOCHS,
          EPOCH_UNIT,
          LEARNING_RATE,
          SMOOTHING_RATIO,
          NEGATIVE_SAMPLES,
          ALPHA,
          COARSE_ALPHA,
          SHRINK,
          COARSENING_THRESHOLD,
          MAX_LEVELS,
          NO_COARSENING,
          DEVICE_MEMORY,
          RESIDENT_PARTS,
          SAMPLE_POOLS,
          BATCH_SIZE);

  /** Returns these options with one set, or throws if the value is out of its range. */
  public <T> TrainingOptions with(Option<T> option, T value) {
    return new TrainingOptions(settings.with(option, value));
  }

  public String preset() {
    return settings.get(PRESET);
  }

  public int dimension() {
    return settings.get(DIMENSION);
  }

  public long seed() {
    return settings.get(SEED);
  }

  public int threads() {
    return settings.get(THREADS, Runtime.getRuntime().availableProcessors());
  }

  public boolean reproducible() {
    return settings.get(REPRODUCIBLE);
  }

  /** Returns what decides the hierarchy, so equal values can share one. */
  public Coarsening coarsening() {
    boolean flat = settings.get(NO_COARSENING) || Preset.named(preset()) == Preset.PAPER_FLAT;
    return new Coarsening(settings.get(COARSENING_THRESHOLD), flat ? 1 : settings.get(MAX_LEVELS));
  }

  long deviceMemory() {
    return settings.get(DEVICE_MEMORY, Long.MAX_VALUE);
  }

  int residentParts() {
    return settings.get(RESIDENT_PARTS);
  }

  int samplePools() {
    return settings.get(SAMPLE_POOLS);
  }

  int batchSize() {
    return settings.get(BATCH_SIZE);
  }

  /**
   * Returns whether other options would learn something else, and not only learn it in another way.
   */
  public boolean learnsOtherThan(TrainingOptions other) {
    List<Option<?>> ways =
        List.of(THREADS, REPRODUCIBLE, DEVICE_MEMORY, RESIDENT_PARTS, SAMPLE_POOLS, BATCH_SIZE);
    return ALL.stream()
        .filter(option -> !ways.contains(option))
        .anyMatch(option -> !Objects.equals(valueOf(option), other.valueOf(option)));
  }

  /** Returns these options with all that a recipe has chosen. They give that recipe again. */
  TrainingOptions resolvedBy(Recipe recipe) {
    TrainingOptions chosen =
        with(EPOCHS, (int) Math.min(recipe.epochs(), 1_000_000))
            .with(EPOCH_UNIT, recipe.epochUnit())
            .with(SMOOTHING_RATIO, recipe.smoothingRatio())
            .with(LEARNING_RATE, recipe.learningRate())
            .with(NEGATIVE_SAMPLES, recipe.negativeSamples())
            .with(ALPHA, recipe.alpha())
            .with(COARSE_ALPHA, recipe.coarseAlpha())
            .with(SHRINK, recipe.shrink())
            .with(THREADS, threads());
    Settings all = chosen.settings;
    for (Option<?> option : ALL) {
      Object value = chosen.valueOf(option);
      all = value == null ? all : all.withAny(option, value);
    }
    return new TrainingOptions(all);
  }

  private @Nullable Object valueOf(Option<?> option) {
    Object given = settings.given(option);
    return given == null ? option.fallback() : given;
  }

  Recipe recipe(List<GraphSize> levels) {
    Recipe preset = Preset.named(preset()).recipe(levels);
    Integer each = settings.given(LEVEL_EPOCHS);
    Integer epochs = each == null ? settings.given(EPOCHS) : Integer.valueOf(each * levels.size());
    return new Recipe(
        epochs == null ? preset.epochs() : epochs,
        settings.get(EPOCH_UNIT, preset.epochUnit()),
        each != null ? 1 : settings.get(SMOOTHING_RATIO, preset.smoothingRatio()),
        settings.get(LEARNING_RATE, preset.learningRate()),
        settings.get(NEGATIVE_SAMPLES, preset.negativeSamples()),
        settings.get(ALPHA, preset.alpha()),
        settings.get(COARSE_ALPHA, settings.get(ALPHA, preset.coarseAlpha())),
        settings.get(SHRINK, preset.shrink()),
        preset.style());
  }
}
