package gosh.engine.train;

import static gosh.engine.train.TrainingOptions.ALPHA;
import static gosh.engine.train.TrainingOptions.DEVICE_MEMORY;
import static gosh.engine.train.TrainingOptions.DIMENSION;
import static gosh.engine.train.TrainingOptions.EPOCHS;
import static gosh.engine.train.TrainingOptions.EPOCH_UNIT;
import static gosh.engine.train.TrainingOptions.LEARNING_RATE;
import static gosh.engine.train.TrainingOptions.NO_COARSENING;
import static gosh.engine.train.TrainingOptions.PRESET;
import static gosh.engine.train.TrainingOptions.REPRODUCIBLE;
import static gosh.engine.train.TrainingOptions.SEED;
import static gosh.engine.train.TrainingOptions.THREADS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import gosh.engine.GoshException;
import gosh.engine.assembly.GraphBuilder;
import gosh.engine.coarsen.Hierarchy;
import gosh.engine.graph.Graph;
import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrainerTest {
  private static final Resources CPU = Resources.unlimited(new CpuDevice());
  private static final Graph GRAPH = Communities.byEdges(2400, false);

  private static TrainingOptions options() {
    return TrainingOptions.DEFAULTS.with(DIMENSION, 32).with(EPOCHS, 120).with(THREADS, 2);
  }

  private static Matrix embed(Graph graph, TrainingOptions options, Resources resources) {
    return new Pipeline(options, resources, new Workers(options.threads()))
        .embed(graph, Progress.Listener.NONE);
  }

  private static double recovered(Graph graph, TrainingOptions options) {
    try (Matrix rows = embed(graph, options, CPU)) {
      return Communities.recovered(rows);
    }
  }

  private static byte[] bytes(Matrix rows) {
    try (rows) {
      return rows.segment().toArray(JAVA_BYTE);
    }
  }

  private static byte[] bytes(TrainingOptions options) {
    return bytes(embed(GRAPH, options, CPU));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "quick",
        "balanced",
        "best",
        "paper-fast",
        "paper-normal",
        "paper-slow",
        "paper-flat"
      })
  void everyPresetRecoversPlantedCommunities(String preset) {
    try (Graph graph = Communities.byEdges(400, false)) {
      assertThat(
              recovered(graph, TrainingOptions.DEFAULTS.with(DIMENSION, 32).with(PRESET, preset)))
          .isGreaterThan(0.9);
    }
  }

  @Test
  void directionAndWeightsAreLearnedFrom() {
    try (Graph directed = Communities.byEdges(2400, true);
        Graph weighted = Communities.byWeights(2400)) {
      assertThat(recovered(directed, options())).isGreaterThan(0.9);
      assertThat(recovered(weighted, options())).isGreaterThan(0.9);
    }
  }

  @Test
  void withoutEpochsTheRandomRowsAreStillBlendedWithTheirNeighbours() {
    TrainingOptions untrained =
        options().with(DIMENSION, 128).with(EPOCHS, 0).with(NO_COARSENING, true);
    assertThat(recovered(GRAPH, untrained.with(PRESET, "paper-flat"))).isLessThan(0.55);
    assertThat(recovered(GRAPH, untrained.with(PRESET, "quick"))).isGreaterThan(0.6);
  }

  @Test
  void partsAndReproducibleRunsLearnAsWell() {
    assertThat(recovered(GRAPH, options().with(DEVICE_MEMORY, 100_000L))).isGreaterThan(0.9);
    assertThat(recovered(GRAPH, options().with(REPRODUCIBLE, true))).isGreaterThan(0.9);
  }

  @Test
  void oneSeedOnOneThreadGivesTheSameBytes() {
    byte[] first = bytes(options().with(THREADS, 1).with(SEED, 5L));
    assertThat(bytes(options().with(THREADS, 1).with(SEED, 5L))).isEqualTo(first);
    assertThat(bytes(options().with(THREADS, 1).with(SEED, 6L))).isNotEqualTo(first);
  }

  @ParameterizedTest
  @ValueSource(longs = {Long.MAX_VALUE, 100_000})
  void aReproducibleRunGivesTheSameBytesOnAnyNumberOfThreads(long deviceMemory) {
    TrainingOptions options = options().with(REPRODUCIBLE, true).with(DEVICE_MEMORY, deviceMemory);
    byte[] first = bytes(options.with(THREADS, 1));
    assertThat(bytes(options.with(THREADS, 2))).isEqualTo(first);
    assertThat(bytes(options.with(THREADS, 7))).isEqualTo(first);
  }

  @Test
  void steppingThroughTheLevelsGivesTheSameBytesAsEmbedding() {
    TrainingOptions options = options().with(THREADS, 1);
    try (Hierarchy hierarchy = Hierarchy.build(GRAPH, options.coarsening(), new Workers(1))) {
      Trainer trainer = new Trainer(hierarchy, options, CPU, new Workers(1));
      assertThat(hierarchy.depth()).isGreaterThan(2);
      Matrix rows = null;
      for (int level = hierarchy.depth() - 1; level >= 0; level--) {
        try (Matrix above = rows) {
          rows = trainer.trainLevel(level, above, level + 1, Progress.Listener.NONE);
        }
      }
      try (Matrix continued = trainer.trainLevel(0, rows, 0, Progress.Listener.NONE)) {
        assertThat(Communities.recovered(continued)).isGreaterThan(0.9);
        assertThat(continued.segment().mismatch(rows.segment())).isNotNegative();
      }
      assertThat(bytes(rows)).isEqualTo(bytes(trainer.embed(Progress.Listener.NONE)));
    }
  }

  @Test
  void continuingTheFinestLevelDoesNotInflateItsRows() {
    TrainingOptions options =
        options().with(EPOCHS, 1).with(LEARNING_RATE, 1e-6).with(NO_COARSENING, true);
    try (Hierarchy flat = Hierarchy.build(GRAPH, options.coarsening(), new Workers(1));
        Matrix first = embed(GRAPH, options(), CPU);
        Matrix second =
            new Trainer(flat, options, CPU, new Workers(1))
                .trainLevel(0, first, 0, Progress.Listener.NONE)) {
      RowMath math = new RowMath(32);
      assertThat(math.squaredLength(second, 7) / math.squaredLength(first, 7))
          .isCloseTo(1, within(0.01f));
    }
  }

  @Test
  void rowsThatDoNotFitInMemoryGoToAFileThatLeavesNoTrace(@TempDir Path folder) {
    Resources tight = new Resources(new CpuDevice(), 1_200_000);
    try (Matrix rows = embed(GRAPH, options().with(DIMENSION, 256), tight)) {
      assertThat(rows.segment().isMapped()).isTrue();
      assertThat(Communities.recovered(rows)).isGreaterThan(0.9);
    }
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void rowsInAFileAreBlendedAndLearnFromDirectionAndWeights(
      boolean directed, @TempDir Path folder) {
    Resources tight = new Resources(new CpuDevice(), 7_000_000);
    TrainingOptions wide = options().with(DIMENSION, 1024);
    try (Graph graph = directed ? Communities.byEdges(2400, true) : Communities.byWeights(2400);
        Matrix trained = embed(graph, wide, tight);
        Matrix blended = embed(graph, wide.with(EPOCHS, 0).with(NO_COARSENING, true), tight)) {
      assertThat(List.of(trained, blended)).allMatch(rows -> rows.segment().isMapped());
      assertThat(Communities.recovered(trained)).isGreaterThan(0.9);
      // Random rows score below 0.55.
      assertThat(Communities.recovered(blended)).isGreaterThan(0.6);
    }
  }

  @Test
  void aGraphThatDoesNotFitBesideItsRowsIsTrainedInThinnedRounds(@TempDir Path folder) {
    try (Graph graph = Communities.byWeights(2400);
        Hierarchy hierarchy = Hierarchy.build(graph, options().coarsening(), new Workers(1))) {
      TrainingOptions longer = options().with(EPOCHS, 600);
      // Room for the levels as they are, and for a megabyte more.
      long memory = (graph.bytes() + hierarchy.bytes() + 1_000_000) * 10 / 9;
      Resources tight = new Resources(new CpuDevice(), memory);
      Plan plan = new Plan(Plan.sizesOf(hierarchy), longer, tight);
      assertThat(plan.inFile(0)).isFalse();
      assertThat(plan.walkArcs(0)).isLessThan(graph.arcCount() / 2);
      assertThat(plan.rounds(0)).isGreaterThan(1);
      try (Matrix rows = embed(graph, longer, tight)) {
        assertThat(Communities.recovered(rows)).isGreaterThan(0.9);
      }
    }
  }

  @Test
  void aRunThatCannotFitIsRefusedWithWhatItNeedsAndWhatThereIs(@TempDir Path folder) {
    assertThatThrownBy(() -> embed(GRAPH, options(), new Resources(new CpuDevice(), 2048)))
        .isInstanceOf(GoshException.class)
        .hasMessageMatching(
            "this run needs at least [0-9.]+ KiB of host memory, but may use 2.0 KiB.*");
  }

  @Test
  void divergenceSaysWhatToLower() {
    assertThatThrownBy(() -> embed(GRAPH, options().with(LEARNING_RATE, 50.0), CPU))
        .isInstanceOf(GoshException.class)
        .hasMessageContaining("lower the learning rate, which is 50");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 500})
  void starsAndIsolatedVerticesGetRowsOfTheirOwn(int leaves) {
    try (GraphBuilder builder = GraphBuilder.ofVertices(leaves + 2, false, Space.unlimited())) {
      for (int leaf = 1; leaf <= leaves; leaf++) {
        builder.addEdge(0, leaf);
      }
      try (Graph star = builder.buildGraph(new Workers(1));
          Matrix rows = embed(star, options(), CPU)) {
        assertThat(List.of(rows.get(0, 0), rows.get(leaves + 1, 0), 0f)).doesNotHaveDuplicates();
      }
    }
  }

  @Test
  void progressRunsDownTheLevelsToTheTotalAndCancellationStopsIt() {
    List<Progress> heard = new ArrayList<>();
    new Pipeline(options(), CPU, new Workers(2)).embed(GRAPH, heard::add).close();
    assertThat(heard).isSortedAccordingTo(Comparator.comparingLong(Progress::samplesDone));
    assertThat(heard.getFirst().level()).isEqualTo(heard.getFirst().depth() - 1);
    assertThat(heard.getLast().samplesDone()).isEqualTo(heard.getLast().samplesTotal());

    AtomicBoolean cancelled = new AtomicBoolean();
    Progress.Listener cancel = progress -> cancelled.set(progress.samplesDone() > 0);
    TrainingOptions endless = options().with(EPOCHS, 1_000_000);
    assertThatThrownBy(
            () -> new Pipeline(endless, CPU, new Workers(2, cancelled::get)).embed(GRAPH, cancel))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void epochsAreSpreadAsInThePaper() {
    GraphSize size = new GraphSize(1000, 5000, false, false);
    TrainingOptions normal = TrainingOptions.DEFAULTS.with(PRESET, "paper-normal");
    Recipe recipe = normal.recipe(List.of(size, size, size));
    // 300 epochs evenly, and 700 in the ratio 1 : 2 : 4.
    assertThat(recipe.epochsOf(0, 3)).isCloseTo(200, within(1e-9));
    assertThat(recipe.epochsOf(2, 3)).isCloseTo(500, within(1e-9));
    assertThat(recipe.samplesOf(1, 3, size)).isCloseTo(300 * 1000, within(1e-6));
    assertThat(normal.with(EPOCH_UNIT, EpochUnit.EDGES).recipe(List.of(size)).samplesOf(1, 3, size))
        .isCloseTo(300 * 5000, within(1e-6));
  }

  @Test
  void aBadOptionIsNamedWithItsRange() {
    assertThatThrownBy(() -> options().with(DIMENSION, 0))
        .hasMessage("`dimension` must be from 1 to 1024, but is 0");
    assertThatThrownBy(() -> options().with(ALPHA, Double.NaN))
        .hasMessage("`alpha` must be from 0 to 0.99, but is NaN");
    assertThatThrownBy(() -> options().with(PRESET, "fast"))
        .hasMessageContaining("quick, balanced, best");
  }

  @Test
  void arcsThatOnlyArriveTellWhereAVertexBelongs() {
    Random random = new Random(1);
    try (GraphBuilder builder = GraphBuilder.ofVertices(2400, true, Space.unlimited())) {
      // The second half of the vertices has no arc that leaves, and one that arrives.
      for (int v = 0; v < 1200; v++) {
        builder.addEdge(v, v + 1200L);
        for (int arc = 0; arc < 6; arc++) {
          builder.addEdge(
              v,
              (long) Communities.COUNT * random.nextInt(1200 / Communities.COUNT)
                  + v % Communities.COUNT);
        }
      }
      try (Graph graph = builder.buildGraph(new Workers(2))) {
        assertThat(recovered(graph, options())).isGreaterThan(0.95);
      }
    }
  }
}
