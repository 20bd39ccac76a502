package gosh.kernels.cuda;

import static gosh.kernels.cuda.Problems.WORKERS;
import static gosh.kernels.cuda.Problems.distance;
import static gosh.kernels.cuda.Problems.matrixOf;
import static gosh.kernels.cuda.Problems.randomRows;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.cuda.StandIn.Variable;
import gosh.kernels.device.Device;
import gosh.kernels.device.LevelTask;
import gosh.kernels.device.Objective;
import gosh.kernels.device.PartBins;
import gosh.kernels.device.PartLayout;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.sample.Positives;
import gosh.kernels.sample.SplitMix;
import gosh.kernels.sample.Walker;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import jcuda.driver.CUevent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the kernels compute, through JCuda and the stand-in driver. */
@ExtendWith(StandIn.class)
class KernelsTest {
  private static final Objective OBJECTIVE = new Objective(3, 1, 4.5f);
  private static final Objective NO_NEGATIVES = new Objective(0, 1, 0);
  private static final double ROUNDING = 1e-4;

  /** Algorithm 1. */
  private static void update(float[] source, float[] target, int label, float bias, float rate) {
    double dot = 0;
    for (int i = 0; i < source.length; i++) {
      dot += source[i] * target[i];
    }
    double error = label - 1 / (1 + Math.exp(bias - dot));
    if (Math.abs(error) > 1 / (1 + Math.exp(Objective.CUTOFF))) {
      for (int i = 0; i < source.length; i++) {
        float s = source[i];
        float t = target[i];
        source[i] = (float) (s + rate * error * t);
        target[i] = (float) (t + rate * error * s);
      }
    }
  }

  /**
   * The body of Algorithm 3, with the random numbers that the device gives sample {@code index} of
   * {@code count}.
   */
  private static void sample(
      float[] source,
      float[][] targets,
      int positive,
      float rate,
      long seed,
      int index,
      int count) {
    update(source, targets[positive], 1, OBJECTIVE.positiveBias(), rate);
    long ofBatch = SplitMix.at(seed, ~(index / Walker.BATCH));
    int candidates = OBJECTIVE.candidates(Math.min(count, Walker.BATCH));
    for (int k = 0; k < OBJECTIVE.negativeSamples(); k++) {
      int candidate = SplitMix.below(SplitMix.at(SplitMix.at(seed, index), k), candidates);
      int negative = SplitMix.below(SplitMix.at(ofBatch, candidate), targets.length);
      update(source, targets[negative], 0, OBJECTIVE.negativeBias(), rate);
    }
  }

  // So few rows get one team, which makes the order of updates that of the plain loop.
  @ParameterizedTest
  @ValueSource(ints = {1, 8, 9, 16, 17, 100, 128, 129, 256, 257, 1024})
  void aLevelMatchesThePlainKernel(int dimension) {
    int vertices = 7;
    float[][] expected = randomRows(vertices, dimension);
    LevelTask task = new LevelTask(Problems.ring(vertices).scaled(50), 3, 0.05f, OBJECTIVE, 42);
    try (Device device = CudaDevice.open();
        Matrix rows = matrixOf(expected)) {
      device.train(task, rows, WORKERS, _ -> {});

      for (int pass = 0; pass < task.passes(); pass++) {
        for (int i = 0; i < 50 * vertices; i++) {
          int next = (i / 50 + 1) % vertices;
          long seed = SplitMix.at(42, pass);
          sample(expected[i / 50], expected, next, task.rate(pass), seed, i, 50 * vertices);
        }
      }
      assertThat(distance(rows, expected)).isLessThan(ROUNDING);
    }
  }

  @ParameterizedTest
  @CsvSource({"8,2,1", "16,3,4", "100,3,4", "100,2,2", "1024,3,1"})
  void partsMatchThePlainKernelInAnyOrderOfCalls(int dimension, int binCount, int pools) {
    int parts = 5;
    int size = 7;
    float[][] expected = randomRows(parts * size, dimension);
    int[] held = new int[binCount];
    Random random = new Random(1);
    try (Device device = CudaDevice.open();
        Matrix rows = matrixOf(expected);
        PartBins bins =
            device.openBins(rows, new PartLayout(binCount, size, pools, 20), OBJECTIVE, WORKERS)) {
      for (int bin = 0; bin < binCount; bin++) {
        held[bin] = bin;
        bins.load(bin, bin * size, size);
      }
      for (int call = 0; call < 120; call++) {
        int from = random.nextInt(binCount);
        int to = random.nextInt(binCount);
        int part = random.nextInt(parts);
        if (Arrays.stream(held).noneMatch(other -> other == part)) {
          held[from] = part;
          bins.load(from, part * size, size);
          continue;
        }
        int[] pool = random.ints(2L * random.nextInt(21), 0, size).toArray();
        bins.train(from, to, Problems.ints(pool), 0.05f, call);
        float[][] targets = Arrays.copyOfRange(expected, held[to] * size, (held[to] + 1) * size);
        for (int i = 0; i < pool.length / 2; i++) {
          float[] source = expected[held[from] * size + pool[2 * i]];
          sample(source, targets, pool[2 * i + 1], 0.05f, call, i, pool.length / 2);
        }
        Arrays.fill(pool, -7);
      }
      bins.flush();

      assertThat(distance(rows, expected)).isLessThan(ROUNDING);
    }
  }

  @ParameterizedTest
  @CsvSource({"8,4", "16,2", "100,1"})
  void teamsShareAWarpAndKeepTheirRowsApart(int dimension, int teamsOfAWarp) {
    int vertices = 4096;
    float[][] expected = randomRows(vertices, dimension);
    Positives couples = Problems.graph(vertices, v -> v % 2 == 0 ? new int[] {v + 1} : new int[0]);
    try (Device device = CudaDevice.open();
        Matrix rows = matrixOf(expected)) {
      Variable.SHUFFLES.set(0);
      device.train(new LevelTask(couples, 1, 0.3f, NO_NEGATIVES, 1), rows, WORKERS, _ -> {});

      for (int source = 0; source < vertices; source += 2) {
        update(expected[source], expected[source + 1], 1, NO_NEGATIVES.positiveBias(), 0.3f);
      }
      assertThat(distance(rows, expected)).isLessThan(ROUNDING);
      // Two shuffles hand a sample round, and the others sum its dot product.
      int shuffles = 2 + Integer.numberOfTrailingZeros(32 / teamsOfAWarp);
      double turnsOfWarps = (double) Variable.SHUFFLES.get() / shuffles;
      assertThat(vertices / turnsOfWarps).isCloseTo(teamsOfAWarp, within(0.05 * teamsOfAWarp));
    }
  }

  @ParameterizedTest
  @CsvSource({"false,0,20,0", "true,0,20,0", "false,0.7,0.4,9.3", "true,0.85,0,11.5"})
  void drawsPositivesAsTheCpuDoes(boolean weighted, float alpha, float perVertex, float perArc) {
    int[][] arcs = {{1, 2, 3, 5}, {0, 2}, {0}, {}, {}, {0, 1, 6}, {5}};
    Positives graph = Problems.graph(arcs.length, vertex -> arcs[vertex]);
    Positives positives =
        new Positives(
            graph.offsets(),
            graph.targets(),
            weighted ? Problems.aliases(graph, 8, 1, 2, 0.5f, 1, 5, 3, 1, 1, 9, 2) : null,
            perVertex,
            perArc,
            alpha);
    try (Device gpu = CudaDevice.open();
        Device cpu = new CpuDevice(0)) {
      double[][] drawn = countMeetings(gpu, positives);
      double[][] wanted = countMeetings(cpu, positives);

      assertThat(wanted[0][1]).isGreaterThan(1000);
      for (int u = 0; u < arcs.length; u++) {
        for (int v = 0; v < u; v++) {
          assertThat(drawn[u][v]).isCloseTo(wanted[u][v], within(5 + 5 * Math.sqrt(wanted[u][v])));
        }
      }
    }
  }

  /** Starts from unit vectors, so that each positive leaves a tiny mark in its partner's column. */
  private static double[][] countMeetings(Device device, Positives positives) {
    int vertices = positives.vertexCount();
    float[][] units = new float[vertices][vertices];
    for (int vertex = 0; vertex < vertices; vertex++) {
      units[vertex][vertex] = 1;
    }
    float rate = 1e-7f;
    Objective alwaysWrong = new Objective(0, 20, 0);
    try (Matrix rows = matrixOf(units)) {
      for (int seed = 0; seed < 10; seed++) {
        LevelTask task = new LevelTask(positives.scaled(30), 1, rate, alwaysWrong, seed);
        device.train(task, rows, WORKERS, _ -> {});
      }
      double[][] counts = new double[vertices][vertices];
      for (int cell = 0; cell < vertices * vertices; cell++) {
        counts[cell / vertices][cell % vertices] =
            rows.get(cell / vertices, cell % vertices) / rate;
      }
      return counts;
    }
  }

  @ParameterizedTest
  @CsvSource({"false,1", "false,3", "false,20", "true,3"})
  void aHubMeetsAsFewDifferentNegativesAsOnTheCpu(boolean inParts, int negatives) {
    try (Device gpu = CudaDevice.open();
        Device cpu = new CpuDevice(0)) {
      long wanted = countNegativesOfAHub(cpu, inParts, negatives);
      assertThat(wanted).isBetween(400L, 4096L * negatives / 8);
      assertThat(countNegativesOfAHub(gpu, inParts, negatives))
          .isCloseTo(wanted, withinPercentage(5));
    }
  }

  /** Makes row 0 the source of every sample. The others start as zero, and a negative falls. */
  private static long countNegativesOfAHub(Device device, boolean inParts, int negatives) {
    int vertices = 50_000;
    int samples = 4096;
    Objective objective = new Objective(negatives, 0, 0);
    try (Matrix rows = Matrix.allocate(vertices, 1, Space.unlimited())) {
      rows.write(0, new float[] {1});
      if (inParts) {
        PartLayout layout = new PartLayout(2, vertices, 1, samples);
        try (PartBins bins = device.openBins(rows, layout, objective, WORKERS)) {
          bins.load(0, 0, vertices);
          int[] pool = IntStream.range(0, 2 * samples).map(i -> i % 2).toArray();
          bins.train(0, 0, Problems.ints(pool), 1e-6f, 1);
          bins.flush();
        }
      } else {
        Positives arc = Problems.graph(vertices, v -> v == 0 ? new int[] {1} : new int[0]);
        Positives hub = new Positives(arc.offsets(), arc.targets(), null, 0, samples, 0);
        device.train(new LevelTask(hub, 1, 1e-6f, objective, 1), rows, WORKERS, _ -> {});
      }
      return IntStream.range(0, vertices).filter(row -> rows.get(row, 0) < 0).count();
    }
  }

  @Test
  void quotasBelowOneSampleAreRoundedAtRandom() {
    int vertices = 8;
    Positives couples = Problems.graph(vertices, v -> v % 2 == 0 ? new int[] {v + 1} : new int[0]);
    float[][] start = new float[vertices][];
    Arrays.setAll(start, vertex -> new float[] {vertex % 2});
    LevelTask task = new LevelTask(couples.scaled(0.25f), 1000, 1e-6f, new Objective(0, 20, 0), 1);
    try (Device device = CudaDevice.open();
        Matrix rows = matrixOf(start)) {
      device.train(task, rows, WORKERS, _ -> {});

      for (int source = 0; source < vertices; source += 2) {
        // A quarter of the passes, at half the first rate on average.
        assertThat(rows.get(source, 0) / 1e-6).isCloseTo(125, within(30.0));
      }
    }
  }

  /** The blocks are 16 GiB and 8 GiB, but only their ends are touched. */
  @Test
  void offsetsOfRowsAndArcsPassThirtyTwoBits() {
    Variable.MEMORY.set(32L << 30);
    long firstArc = (1L << 31) + 5;
    int target = (1 << 25) + 3;
    long rowBytes = Matrix.bytes(1, 128);
    float[][] expected = randomRows(2, 128);
    try (Context context = new Context();
        LevelResources workspace = new LevelResources(context, WORKERS);
        Matrix ends = matrixOf(expected)) {
      Transfers transfers = new Transfers(workspace, rowBytes);
      TrainingKernel kernel = new TrainingKernel(workspace, "trainLevel", 128, NO_NEGATIVES, 1);
      DevicePointer rows = workspace.allocate((target + 1) * rowBytes);
      DevicePointer offsets = workspace.allocate(2 * Long.BYTES);
      DevicePointer targets = workspace.allocate((firstArc + 1) * Integer.BYTES);
      MemorySegment last = ends.segment().asSlice(rowBytes);
      transfers.upload(ends.segment().asSlice(0, rowBytes), rows);
      transfers.upload(last, rows.withByteOffset(target * rowBytes));
      transfers.upload(MemorySegment.ofArray(new long[] {firstArc, firstArc + 1}), offsets);
      transfers.upload(Problems.ints(target).segment(), targets.withByteOffset(4 * firstArc));
      transfers.precede(kernel.stream());
      kernel.train(
          1,
          1,
          0.3f,
          1,
          own ->
              own.add(rows)
                  .add(offsets)
                  .add(targets)
                  .add(0L)
                  .add(1L << 24)
                  .add(0L)
                  .add(0L)
                  .add(1)
                  .add(0f),
          _ -> {});
      CUevent done = workspace.newEvent();
      kernel.mark(done);
      workspace.await(done);
      transfers.download(rows.withByteOffset(target * rowBytes), last);

      update(expected[0], expected[1], 1, NO_NEGATIVES.positiveBias(), 0.3f);
      assertThat(last.toArray(JAVA_FLOAT_UNALIGNED)).containsExactly(expected[1], within(1e-5f));
    }
  }
}
