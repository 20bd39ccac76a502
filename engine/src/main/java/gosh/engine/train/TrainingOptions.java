package gosh.engine.train;

import static java.util.Objects.requireNonNullElse;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.coarsen.Coarsening;
import gosh.kernels.memory.Matrix;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to train. The defaults and the allowed ranges are here alone, for the command line and for
 * gRPC. What is not set comes from the preset, once the graph is known.
 */
public final class TrainingOptions {
  private static final int MOST_LEVELS = 64;
  private static final long LEAST_DEVICE_MEMORY = 64 << 10;

  private final Builder values;

  private TrainingOptions(Builder values) {
    this.values = values;
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Returns a builder that starts from these options. */
  public Builder toBuilder() {
    return values.clone();
  }

  public String preset() {
    return values.preset.label();
  }

  public int dimension() {
    return values.dimension;
  }

  public long seed() {
    return values.seed;
  }

  public int threads() {
    return values.threads;
  }

  public boolean reproducible() {
    return values.reproducible;
  }

  /** Returns what decides the hierarchy, so equal values can share one. */
  public Coarsening coarsening() {
    boolean flat = values.noCoarsening || values.preset == Preset.PAPER_FLAT;
    return new Coarsening(values.coarseningThreshold, flat ? 1 : values.maxLevels);
  }

  /** Returns a rough measure of a run's work: its operations on rows, as if of 128 values each. */
  public double work(GraphSize graph) {
    Recipe recipe = recipe(List.of(graph));
    double training = 2 * recipe.samplesOf(0, 1, graph) * (1 + recipe.negativeSamples());
    long finishing = recipe.style().finished() ? graph.arcs() + 10 * graph.vertices() : 0;
    // At that length, fetching a row costs as much as the arithmetic.
    return (training + (double) (finishing + graph.vertices())) * (128 + values.dimension) / 256;
  }

  long deviceMemory() {
    return values.deviceMemory;
  }

  int residentParts() {
    return values.residentParts;
  }

  int samplePools() {
    return values.samplePools;
  }

  int batchSize() {
    return values.batchSize;
  }

  Recipe recipe(List<GraphSize> levels) {
    Recipe preset = values.preset.recipe(levels);
    return new Recipe(
        values.epochs == null ? preset.epochs() : values.epochs,
        requireNonNullElse(values.epochUnit, preset.epochUnit()),
        requireNonNullElse(values.smoothingRatio, preset.smoothingRatio()),
        requireNonNullElse(values.learningRate, preset.learningRate()),
        requireNonNullElse(values.negativeSamples, preset.negativeSamples()),
        requireNonNullElse(values.alpha, preset.alpha()),
        requireNonNullElse(values.alpha, preset.coarseAlpha()),
        requireNonNullElse(values.shrink, preset.shrink()),
        preset.style());
  }

  /** Each method rejects a bad value at once, with the allowed range in the message. */
  public static final class Builder implements Cloneable {
    private Preset preset = Preset.BALANCED;
    private long seed = 1;
    private @Nullable EpochUnit epochUnit;
    private boolean noCoarsening;
    private boolean reproducible;
    private long deviceMemory = Long.MAX_VALUE;
    private int dimension = 128;
    private int threads = Runtime.getRuntime().availableProcessors();
    private @Nullable Integer epochs;
    private @Nullable Double learningRate;
    private @Nullable Double smoothingRatio;
    private @Nullable Integer negativeSamples;
    private @Nullable Double alpha;
    private @Nullable Double shrink;
    private int coarseningThreshold = 100;
    private int maxLevels = MOST_LEVELS;
    private int residentParts = 3;
    private int samplePools = 4;
    private int batchSize = 5;

    private Builder() {}

    public Builder preset(String name) {
      preset = Preset.named(name);
      return this;
    }

    public Builder seed(long value) {
      seed = value;
      return this;
    }

    public Builder epochUnit(EpochUnit value) {
      epochUnit = value;
      return this;
    }

    public Builder noCoarsening(boolean value) {
      noCoarsening = value;
      return this;
    }

    public Builder reproducible(boolean value) {
      reproducible = value;
      return this;
    }

    public Builder deviceMemory(long bytes) {
      if (bytes < LEAST_DEVICE_MEMORY) {
        throw new GoshException(
            Kind.BAD_OPTION,
            "device memory must be at least " + LEAST_DEVICE_MEMORY + " bytes, but is " + bytes);
      }
      deviceMemory = bytes;
      return this;
    }

    public Builder dimension(int value) {
      dimension = (int) within("dimension", value, 1, Matrix.MAX_DIMENSION);
      return this;
    }

    public Builder threads(int value) {
      threads = (int) within("threads", value, 1, 1024);
      return this;
    }

    public Builder epochs(int value) {
      epochs = (int) within("epochs", value, 0, 1_000_000);
      return this;
    }

    public Builder learningRate(double value) {
      learningRate = within("learning rate", value, 1e-6, 100);
      return this;
    }

    public Builder smoothingRatio(double value) {
      smoothingRatio = within("smoothing ratio", value, 0, 1);
      return this;
    }

    public Builder negativeSamples(int value) {
      negativeSamples = (int) within("negative samples", value, 1, 64);
      return this;
    }

    public Builder alpha(double value) {
      alpha = within("alpha", value, 0, 0.99);
      return this;
    }

    public Builder shrink(double value) {
      shrink = within("shrink", value, 0.01, 1);
      return this;
    }

    public Builder coarseningThreshold(int value) {
      coarseningThreshold = (int) within("coarsening threshold", value, 1, Integer.MAX_VALUE);
      return this;
    }

    public Builder maxLevels(int value) {
      maxLevels = (int) within("max levels", value, 1, MOST_LEVELS);
      return this;
    }

    public Builder residentParts(int value) {
      residentParts = (int) within("resident parts", value, 2, 64);
      return this;
    }

    public Builder samplePools(int value) {
      samplePools = (int) within("sample pools", value, 1, 64);
      return this;
    }

    public Builder batchSize(int value) {
      batchSize = (int) within("batch size", value, 1, 1000);
      return this;
    }

    public TrainingOptions build() {
      return new TrainingOptions(clone());
    }

    @Override
    protected Builder clone() {
      try {
        return (Builder) super.clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }

    private static double within(String name, double value, double least, double most) {
      if (value >= least && value <= most) {
        return value;
      }
      throw new GoshException(
          Kind.BAD_OPTION,
          "%s must be from %s to %s, but is %s"
              .formatted(name, plain(least), plain(most), plain(value)));
    }

    private static String plain(double value) {
      return Math.abs(value) < 1e12
          ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
          : String.valueOf(value);
    }
  }
}
