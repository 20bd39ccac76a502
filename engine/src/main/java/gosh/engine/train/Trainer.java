package gosh.engine.train;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.assembly.GraphBuilder;
import gosh.engine.coarsen.Hierarchy;
import gosh.engine.feature.FeatureFusion;
import gosh.engine.finish.DegreeWeighting;
import gosh.engine.graph.Features;
import gosh.engine.graph.Graph;
import gosh.engine.parts.Rotation;
import gosh.engine.train.CheckpointFile.Mark;
import gosh.kernels.device.Device;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Algorithm 2: trains a hierarchy from its coarsest level down to the graph itself.
 *
 * <p>A trainer closes nothing that it is given. The caller owns the matrices that it returns, in
 * which row {@code v} belongs to vertex {@code v} of the level.
 */
public final class Trainer {
  private final Hierarchy hierarchy;
  private final TrainingOptions options;
  private final Workers workers;
  private final Plan plan;
  private final Recipe recipe;
  private final Projection projection;
  private final RunDigest digest;
  private final List<RunReport.Level> trained = new ArrayList<>();

  /** Where a level's first rows come from. */
  private sealed interface Start {
    /**
     * The rows of a level, or random ones if there are none.
     *
     * @param consume whether to close them, as soon as they have been read
     */
    record From(@Nullable Matrix rows, int level, boolean consume) implements Start {}

    record Resumed(Checkpoint checkpoint, Mark mark) implements Start {}
  }

  /**
   * Plans a run.
   *
   * @throws GoshException if it cannot fit in {@code resources}
   */
  public Trainer(
      Hierarchy hierarchy, TrainingOptions options, Resources resources, Workers workers) {
    this.hierarchy = hierarchy;
    this.options = options;
    this.workers = workers;
    this.plan = new Plan(Plan.sizesOf(hierarchy), options, beside(hierarchy.level(0), resources));
    this.recipe = plan.recipe();
    this.projection = new Projection(options.dimension(), workers);
    this.digest = new RunDigest(hierarchy, plan, options);
    plan.estimate().requireFit();
    workers.space().requireDisk(plan.trainingFileBytes());
    plan.reportFallback();
  }

  /** A plan takes a large graph to be in a file, so one that is in memory has to be set aside. */
  private static Resources beside(Graph graph, Resources resources) {
    boolean uncounted =
        !graph.targets().segment().isMapped() && graph.bytes() > resources.keptInMemory();
    return uncounted ? resources.reserving(graph.bytes()) : resources;
  }

  public Estimate estimate() {
    return plan.estimate();
  }

  /** Returns the device that trains, which is the CPU for a reproducible run or a full card. */
  public Device device() {
    return plan.device();
  }

  /** Returns whether the same seed could give other vectors with another amount of memory. */
  public boolean dependsOnMemory() {
    return plan.dependsOnMemory();
  }

  /** Returns how many positive samples {@link #embed} trains. */
  public long samples() {
    return samples(0, hierarchy.depth() - 1);
  }

  /** Returns what this trainer has done so far. */
  public RunReport report() {
    return new RunReport(options.resolvedBy(recipe), List.copyOf(trained), device().description());
  }

  /** Trains every level, and returns the rows of level 0. */
  public Matrix embed(Progress.Listener listener) {
    return embed(listener, null);
  }

  /** Likewise, but goes on from a checkpoint of this run if there is one, and keeps it current. */
  public Matrix embed(Progress.Listener listener, @Nullable Checkpoint checkpoint) {
    ProgressMeter meter = new ProgressMeter(listener, hierarchy.depth(), samples());
    int level = hierarchy.depth() - 1;
    Start start = new Start.From(null, level + 1, true);
    Mark mark = checkpoint == null ? null : checkpoint.find(digest, workers).orElse(null);
    if (checkpoint != null && mark != null) {
      level = mark.level();
      start = new Start.Resumed(checkpoint, mark);
      meter.skip(
          samples(level + 1, hierarchy.depth() - 1)
              + Math.round(plan.samples(level) * firstRound(start, level) / plan.rounds(level)));
    }
    Matrix rows = step(level, start, checkpoint, meter);
    for (; level > 0; level--) {
      rows = step(level - 1, new Start.From(rows, level, true), checkpoint, meter);
    }
    if (checkpoint != null) {
      checkpoint.finish();
    }
    meter.finish();
    listener.onEnd(report());
    return rows;
  }

  /**
   * Trains one level. Stepping down through all of them does just what {@link #embed} does.
   *
   * @param previous null to start from random rows, or else the rows of {@code previousLevel}: a
   *     coarser level to project from, or this one to continue. They are only read.
   */
  public Matrix trainLevel(
      int level, @Nullable Matrix previous, int previousLevel, Progress.Listener listener) {
    int top = previous == null ? hierarchy.depth() - 1 : previousLevel;
    if (level < 0 || level > top) {
      throw new GoshException(
          Kind.BAD_OPTION, "level must be from 0 to " + top + ", but is " + level);
    }
    if (previous != null && previous.dimension() != options.dimension()) {
      throw new GoshException(
          Kind.BAD_OPTION,
          "dimension must stay " + previous.dimension() + ", but is " + options.dimension());
    }
    ProgressMeter meter = new ProgressMeter(listener, hierarchy.depth(), samples(level, level));
    Matrix rows = step(level, new Start.From(previous, previousLevel, false), null, meter);
    meter.finish();
    listener.onEnd(report());
    return rows;
  }

  /** Returns the trained rows of a level. */
  private Matrix step(
      int level, Start start, @Nullable Checkpoint checkpoint, ProgressMeter meter) {
    long began = System.nanoTime();
    Matrix consumed = start instanceof Start.From from && from.consume() ? from.rows() : null;
    boolean scattered =
        start instanceof Start.Resumed resumed ? resumed.mark().scattered() : plan.scatters(level);
    boolean finished = level == 0 && recipe.style().finished();
    Matrix rows = null;
    try (ClusterOrder order = new ClusterOrder(hierarchy, level, scattered, workers.space())) {
      meter.startLevel(level);
      try (LevelTraining training =
          new LevelTraining(
              plan, level, hierarchy.level(level), order, options.reproducible(), workers)) {
        rows = plan.allocate(level, workers.space());
        long seed = fill(level, rows, order, start);
        closeIfOpen(consumed);
        int rounds = plan.rounds(level);
        for (int round = firstRound(start, level);
            round < rounds && plan.samples(level) > 0;
            round++) {
          training.train(round, rows, seed, meter);
          int done = round + 1;
          if (checkpoint != null) {
            checkpoint.offer(
                () -> new Mark(digest.getAsLong(), level, scattered, done, rounds),
                rows,
                diskAfter(level),
                workers);
          }
        }
        if (finished) {
          training.blend(rows, projection.mean(rows), seed);
        }
      }
      if (plan.inFile(level) && !order.isIdentity()) {
        try (Matrix trained = rows) {
          rows = plan.allocate(level, workers.space());
          projection.reorder(trained, order::vertexAt, rows, plan.slabRows(level));
        }
      } else {
        order.restore(rows, workers);
      }
      if (finished) {
        DegreeWeighting.apply(DegreeWeighting.degreesOf(hierarchy.level(0)), rows, workers);
      }
      projection.requireSound(rows, level, recipe.learningRate());
      if (level == 0) {
        fuseFeatures(rows);
      }
      Graph graph = hierarchy.level(level);
      Rotation rotation = plan.rotation(level);
      trained.add(
          new RunReport.Level(
              level,
              graph.vertexCount(),
              graph.edgeCount(),
              samples(level, level),
              (double) (System.nanoTime() - began) / 1e9,
              rotation == null ? 1 : rotation.partition().count()));
      return rows;
    } catch (RuntimeException | Error e) {
      closeIfOpen(rows);
      closeIfOpen(consumed);
      throw e;
    }
  }

  /** An earlier attempt with other memory may have cut the level into other rounds. */
  private int firstRound(Start start, int level) {
    return start instanceof Start.Resumed(Checkpoint _, Mark mark)
        ? (int) ((long) mark.roundsDone() * plan.rounds(level) / mark.rounds())
        : 0;
  }

  /** Returns the disk that the run has yet to take after a round of a level, with its result. */
  private long diskAfter(int level) {
    long result = Matrix.bytes(hierarchy.level(0).vertexCount(), options.dimension());
    long taken = level == 0 && plan.inFile(0) ? result : 0;
    return Math.max(result, plan.trainingFileBytes() - taken);
  }

  /** Gives a level its first rows, and returns the seed to train them with. */
  private long fill(int level, Matrix rows, ClusterOrder order, Start start) {
    long seed = SplitMix.at(SplitMix.at(options.seed(), 0), level);
    switch (start) {
      case Start.Resumed resumed -> resumed.checkpoint().readRows(rows, workers);
      case Start.From(Matrix previous, int previousLevel, boolean _) -> {
        if (previous == null) {
          projection.randomize(rows, recipe.style().initialNorm(), ~seed);
        } else if (previousLevel == level) {
          projection.reorder(previous, order::positionOf, rows, plan.slabRows(level));
          if (level == 0 && recipe.style().finished()) {
            IntUnaryOperator degrees = DegreeWeighting.degreesOf(hierarchy.level(0));
            DegreeWeighting.undo(i -> degrees.applyAsInt(order.vertexAt(i)), rows, workers);
          }
          // A continued level must not see the same samples again.
          return SplitMix.at(seed, Float.floatToIntBits(rows.get(0, 0)));
        } else {
          projection.expand(
              previous,
              position -> hierarchy.ancestor(level, order.vertexAt(position), previousLevel),
              rows,
              recipe.style().centred() ? projection.mean(previous) : new float[rows.dimension()],
              (float) recipe.shrink(),
              recipe.style().noiseNorm(),
              ~seed,
              plan.slabRows(previousLevel));
        }
      }
    }
    return seed;
  }

  private void fuseFeatures(Matrix rows) {
    Graph graph = hierarchy.level(0);
    Features features = graph.features();
    if (features != null) {
      try (Graph undirected =
          graph.isDirected() ? GraphBuilder.withoutDirection(graph, workers) : null) {
        FeatureFusion.apply(
            undirected == null ? graph : undirected, features, rows, options.seed(), workers);
      }
    }
  }

  private static void closeIfOpen(@Nullable Matrix rows) {
    if (rows != null && rows.segment().scope().isAlive()) {
      rows.close();
    }
  }

  private long samples(int finest, int coarsest) {
    double total = 0;
    for (int level = finest; level <= coarsest; level++) {
      total += plan.samples(level);
    }
    return Math.round(total);
  }
}
