package gosh.engine.train;

import static org.assertj.core.api.Assertions.assertThat;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.evaluate.Evaluator;
import gosh.engine.evaluate.Exam;
import gosh.engine.graph.Graph;
import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/**
 * Fails if the default's vectors get worse. The graph is sparse, has hubs, and a third of its edges
 * leave their small community, so no recipe comes near 100 and a weaker one shows.
 */
class DefaultQualityTest {
  private static final int VERTICES = 20_000;
  private static final int COMMUNITY = 40;
  private static final double FLOOR = 80.14;
  private static final Workers WORKERS = new Workers(2);
  private static final Graph GRAPH = generate();

  @Test
  void theDefaultReachesItsFloor() {
    assertThat(auc(TrainingOptions.DEFAULTS)).isGreaterThan(FLOOR);
  }

  @Test
  void theFloorIsBeyondAWeakerRecipe() {
    assertThat(auc(TrainingOptions.DEFAULTS.with(TrainingOptions.PRESET, "quick")))
        .isLessThan(FLOOR);
  }

  private static double auc(TrainingOptions options) {
    TrainingOptions seeded = options.with(TrainingOptions.REPRODUCIBLE, true);
    return Evaluator.evaluate(
            GRAPH,
            Exam.of(GRAPH, null),
            new Pipeline(seeded, Resources.unlimited(new CpuDevice()), WORKERS),
            Progress.Listener.NONE,
            _ -> {})
        .pairs()
        .auc();
  }

  private static Graph generate() {
    SplittableRandom random = new SplittableRandom(1);
    try (GraphBuilder builder = GraphBuilder.ofVertices(VERTICES, false, Space.unlimited())) {
      for (int vertex = 0; vertex < VERTICES; vertex++) {
        for (int edge = 0; edge < 4; edge++) {
          int among = random.nextInt(3) == 0 ? VERTICES : COMMUNITY;
          // Squaring favours the first vertices of a community, which become its hubs.
          int place = (int) (COMMUNITY * Math.pow(random.nextDouble(), 2));
          int community = (vertex - vertex % among + random.nextInt(among)) / COMMUNITY;
          builder.addEdge(vertex, (long) community * COMMUNITY + place);
        }
      }
      return builder.buildGraph(WORKERS);
    }
  }
}
