package gosh.engine.train;

import gosh.engine.coarsen.Hierarchy;
import gosh.engine.finish.Blending;
import gosh.engine.finish.DegreeWeighting;
import gosh.engine.graph.Graph;
import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.device.Device;
import gosh.kernels.device.LevelTask;
import gosh.kernels.device.PartBins;
import gosh.kernels.device.PartLayout;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.Positives;
import gosh.kernels.sample.SplitMix;
import gosh.kernels.sample.Walker;
import java.lang.foreign.Arena;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * The steps of {@link Trainer}, for a graph that no one process holds. Every process makes the same
 * trainer from the sizes of all levels, and applies it to its own part of a level.
 *
 * <p>A part's graph and rows begin with its own vertices. Its <em>guests</em> follow: the vertices
 * of other parts that those link to. The caller throws the guests' rows away after each step.
 */
public final class PartTrainer {
  private final List<GraphSize> levels;
  private final TrainingOptions options;
  private final Recipe recipe;
  private final Projection projection;
  private final Workers workers;
  private final Device device = new CpuDevice();

  /** Takes the sizes of the levels without their direction, from level 0 on. */
  public PartTrainer(List<GraphSize> levels, TrainingOptions options, Workers workers) {
    this.levels = levels;
    this.options = options;
    this.recipe = options.recipe(levels);
    this.projection = new Projection(options.dimension(), workers);
    this.workers = workers;
  }

  /**
   * Trains a hierarchy that is all the levels from {@code first} on, and returns the rows of its
   * finest.
   */
  public Matrix trainWhole(Hierarchy top, int first) {
    return trainWhole(top, 0, first);
  }

  /** Fills a part's rows at random. {@code part} tells its draws from those of the others. */
  public void randomize(int level, int part, Matrix rows) {
    projection.randomize(rows, recipe.style().initialNorm(), ~seed(level, part));
  }

  /** Fills a part's rows from those of their parents, given the mean row of the parents' level. */
  public void project(
      int level, int part, Matrix coarse, IntUnaryOperator parents, float[] mean, Matrix rows) {
    projection.expand(
        coarse,
        parents,
        rows,
        mean,
        (float) recipe.shrink(),
        recipe.style().noiseNorm(),
        ~seed(level, part),
        coarse.rows());
  }

  /**
   * Trains one of so many rounds of a part, of whose vertices the first {@code own} are no guests.
   */
  public void train(int level, int part, Graph graph, int own, Matrix rows, int round, int rounds) {
    if (graph.arcCount() == 0 || samples(level) == 0) {
      return;
    }
    GraphSize size = levels.get(level);
    PartLayout layout = new PartLayout(1, rows.rows(), 1, Walker.BATCH);
    try (Arena scratch = workers.space().arena()) {
      LevelTask task =
          recipe
              .task(
                  level,
                  graph,
                  graph.buildAliases(scratch, workers),
                  samples(level),
                  seed(level, part),
                  size.vertices(),
                  size.vertices(),
                  size.arcs())
              .round(round, rounds);
      Positives ofOwn = task.positives();
      // A guest has only some of its edges here, so all its samples go by their number.
      float perArc =
          (float)
              (ofOwn.perArc()
                  + ofOwn.perVertex() * (double) size.vertices() / (double) size.arcs());
      Positives ofGuests =
          new Positives(
              ofOwn.offsets(), ofOwn.targets(), ofOwn.aliases(), 0, perArc, ofOwn.alpha());
      Ints pool = Ints.allocate(scratch, 2L * Walker.BATCH);
      Walker walker = new Walker();
      try (PartBins bins = device.openBins(rows, layout, task.objective(), workers)) {
        bins.load(0, 0, rows.rows());
        for (int pass = 0; pass < task.passes(); pass++) {
          float rate = task.rate(pass);
          Walker.Sink sink =
              (sources, positives, count, seed) ->
                  bins.train(0, 0, pairs(sources, positives, count, pool), rate, seed);
          walker.draw(ofGuests, own, graph.vertexCount(), SplitMix.at(task.seed(), pass), sink);
          walker.draw(ofOwn, 0, own, SplitMix.at(task.seed(), pass), sink);
        }
        bins.flush();
      }
    }
    projection.requireSound(rows, level, recipe.learningRate());
  }

  /** Does the {@link Blending} of a part of level 0, given the mean row of all parts. */
  public void blend(Graph graph, Matrix rows, float[] mean) {
    Blending.blend(
        graph, rows, mean, Blending.Tiles.inMemory(rows.rows(), rows.dimension()), workers);
  }

  /**
   * Does the {@link DegreeWeighting} of a part of level 0, given a sample of the rows of all parts.
   */
  public void weigh(
      IntUnaryOperator degrees, Matrix rows, IntUnaryOperator sampleDegrees, Matrix sample) {
    DegreeWeighting.apply(degrees, rows, sampleDegrees, sample, workers);
  }

  private Matrix trainWhole(Hierarchy top, int index, int first) {
    int level = first + index;
    Graph graph = top.level(index);
    Matrix rows = Matrix.allocate(graph.vertexCount(), options.dimension(), workers.space());
    try {
      if (index == top.depth() - 1) {
        randomize(level, 0, rows);
      } else {
        try (Matrix coarse = trainWhole(top, index + 1, first)) {
          project(level, 0, coarse, top.parents(index)::get, projection.mean(coarse), rows);
        }
      }
      train(level, 0, graph, graph.vertexCount(), rows, 0, 1);
      return rows;
    } catch (RuntimeException | Error e) {
      rows.close();
      throw e;
    }
  }

  private static Ints pairs(int[] sources, int[] positives, int count, Ints pool) {
    for (int i = 0; i < count; i++) {
      pool.set(2L * i, sources[i]);
      pool.set(2L * i + 1, positives[i]);
    }
    return new Ints(pool.segment().asSlice(0, (long) count * PartLayout.SAMPLE_BYTES));
  }

  private double samples(int level) {
    return recipe.samplesOf(level, levels.size(), levels.get(level));
  }

  private long seed(int level, int part) {
    return SplitMix.at(SplitMix.at(options.seed(), level), part);
  }
}
