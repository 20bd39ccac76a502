package gosh.engine.train;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.finish.Blending;
import gosh.engine.graph.Graph;
import gosh.engine.parts.DrawnRotation;
import gosh.engine.parts.Rotation;
import gosh.engine.parts.Tournament;
import gosh.kernels.device.LevelTask;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The training of one level in its {@link ClusterOrder}, a round at a time. */
final class LevelTraining implements AutoCloseable {
  private final Plan plan;
  private final int level;
  private final ClusterOrder order;
  private final Workers workers;
  private final boolean reproducible;
  private final Graph graph;

  // The last round's, which stays for blending unless the rows need its memory.
  private @Nullable Graph walks;

  /** Prepares a level. Call it before the level has rows, since it may need their memory. */
  LevelTraining(
      Plan plan,
      int level,
      Graph graph,
      ClusterOrder order,
      boolean reproducible,
      Workers workers) {
    this.plan = plan;
    this.level = level;
    this.order = order;
    this.workers = workers;
    this.reproducible = reproducible;
    if (plan.symmetric()) {
      Space space =
          plan.holdsUndirected(level) ? workers.space() : plan.space(level, workers.space());
      this.graph = GraphBuilder.withoutDirection(graph, workers.within(space));
    } else {
      this.graph = graph;
    }
  }

  /** Trains one of the level's {@linkplain Plan#rounds rounds}. */
  void train(int round, Matrix rows, long seed, LongConsumer progress) {
    Rotation rotation = plan.rotation(level);
    Workers team = reproducible ? workers.withThreads(1) : workers;
    if (rotation != null && plan.inFile(level)) {
      try (DrawnRotation drawn = draw(rotation, round, seed)) {
        closeWalks();
        drawn.train(plan.device(), rows, team, progress);
      }
      return;
    }
    try (Arena scratch = workers.space().arena()) {
      LevelTask task = task(round, seed, scratch);
      if (rotation != null) {
        rotation.train(plan.device(), task, rows, team, progress);
      } else if (reproducible) {
        Tournament.train(plan.device(), task, rows, workers, progress);
      } else {
        plan.device().train(task, rows, workers, progress);
      }
    }
  }

  /** Ends level 0 with {@link Blending}. */
  void blend(Matrix rows, float[] mean, long seed) {
    Graph links = walks;
    if (links == null) {
      long arcs = plan.inFile(level) ? plan.blendingArcs() : plan.walkArcs(level);
      links = newWalks(arcs, plan.rounds(level) - 1, seed);
    }
    Blending.blend(links, rows, mean, plan.blendingTiles(), workers);
  }

  @Override
  public void close() {
    closeWalks();
    if (plan.symmetric()) {
      graph.close();
    }
  }

  private DrawnRotation draw(Rotation rotation, int round, long seed) {
    try (Arena scratch = workers.space().arena()) {
      return new DrawnRotation(rotation, task(round, seed, scratch), workers);
    }
  }

  private LevelTask task(int round, long seed, Arena scratch) {
    Graph links = newWalks(plan.walkArcs(level), round, seed);
    return plan.recipe()
        .task(level, links, links.buildAliases(scratch, workers), plan.samples(level), seed)
        .round(round, plan.rounds(level));
  }

  private Graph newWalks(long mostArcs, int round, long seed) {
    closeWalks();
    walks = WalkGraph.of(graph, order, mostArcs, SplitMix.at(seed, ~round), workers);
    return walks;
  }

  private void closeWalks() {
    if (walks != null) {
      walks.close();
      walks = null;
    }
  }
}
