package gosh.bench.kernel;

import com.sun.management.ThreadMXBean;
import gosh.engine.coarsen.Coarsening;
import gosh.engine.coarsen.Hierarchy;
import gosh.engine.graph.Graph;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.graph.GraphReader;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.device.LevelTask;
import gosh.kernels.device.PartBins;
import gosh.kernels.device.PartLayout;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.Positives;
import gosh.kernels.sample.Walker;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Prints the time for each sample on a graph's finest level, beside the baselines. */
public final class KernelBenchmark {
  private static final int ROUNDS = 7;
  private static final Workers ONE = new Workers(1);
  private static final Workers TWO = new Workers(2);
  private static final CpuDevice CPU = new CpuDevice();

  private KernelBenchmark() {}

  /**
   * Takes a graph file, and then either a dimension, to print only its three times, or nothing, to
   * run every comparison at 128.
   */
  public static void main(String[] args) {
    Coarsening limits = TrainingOptions.DEFAULTS.coarsening();
    try (LoadedGraph loaded = GraphReader.read(Path.of(args[0]), ReadOptions.DEFAULTS, TWO);
        Hierarchy hierarchy = Hierarchy.build(loaded.graph(), limits, TWO)) {
      Graph graph = loaded.graph();
      boolean brief = args.length > 1;
      int dimension = brief ? Integer.parseInt(args[1]) : 128;
      FinestLevel.visit(hierarchy, dimension, (task, rows) -> measure(graph, task, rows, brief));
      if (!brief) {
        double[] nanos =
            medians(
                () -> {},
                () -> Hierarchy.build(graph, limits, ONE).close(),
                () -> Hierarchy.build(graph, limits, TWO).close());
        print("coarsening, ms", "1 thread", nanos[0] / 1e6, "2 threads", nanos[1] / 1e6);
      }
    }
  }

  private static LevelTask withoutWalks(LevelTask task) {
    Positives walks = task.positives();
    Positives neighbours =
        new Positives(
            walks.offsets(),
            walks.targets(),
            walks.aliases(),
            walks.perVertex(),
            walks.perArc(),
            0);
    return new LevelTask(
        neighbours, task.passes(), task.learningRate(), task.objective(), task.seed());
  }

  private static void measure(Graph graph, LevelTask task, Matrix rows, boolean brief) {
    Ints pool = draw(task);
    double drawn = (double) pool.length() / 2;
    double trained = drawn * task.passes();
    try (Matrix start = Matrix.allocate(rows.rows(), rows.dimension(), Space.unlimited());
        PartBins bins =
            CPU.openBins(rows, new PartLayout(1, rows.rows(), 1, 0), task.objective(), TWO)) {
      start.segment().copyFrom(rows.segment());
      Runnable reset = () -> rows.segment().copyFrom(start.segment());
      bins.load(0, 0, rows.rows());
      Runnable kernel = () -> bins.train(0, 0, pool, task.rate(0), 1);
      Runnable level = () -> CPU.train(task, rows, TWO, _ -> {});
      if (brief) {
        Runnable adjacent = () -> CPU.train(withoutWalks(task), rows, TWO, _ -> {});
        double[] nanos = medians(reset, kernel, adjacent, level);
        System.out.println(nanos[0] / drawn + " " + nanos[1] / trained + " " + nanos[2] / trained);
        return;
      }
      System.out.println(CPU.description());
      float[][] plainRows = new float[rows.rows()][128];
      for (int row = 0; row < plainRows.length; row++) {
        rows.read(row, plainRows[row]);
      }
      double[] nanos =
          medians(
              reset,
              level,
              kernel,
              () -> CPU.train(task, rows, ONE, _ -> {}),
              () -> Baselines.plainEpoch(graph, plainRows, task, TWO),
              () -> Baselines.touch(rows, pool, task.objective().negativeSamples(), TWO));
      double tuned = nanos[0] / trained;
      print("ns a sample", "plain", nanos[3] / rows.rows(), "with sampling", tuned);
      print("ns a sample", "1 thread", nanos[2] / trained, "2 threads", tuned);
      print("ns a sample", "kernel", nanos[1] / drawn, "memory alone", nanos[4] / drawn);
      reset.run();
      System.out.printf(
          "  bytes allocated by the kernel for %.0f samples: %d%n",
          drawn, allocated(task, rows, pool));
    }
  }

  private static long allocated(LevelTask task, Matrix rows, Ints pool) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (PartBins bins =
        CPU.openBins(rows, new PartLayout(1, rows.rows(), 1, 0), task.objective(), ONE)) {
      bins.load(0, 0, rows.rows());
      long before = threads.getCurrentThreadAllocatedBytes();
      bins.train(0, 0, pool, task.rate(0), 1);
      return threads.getCurrentThreadAllocatedBytes() - before;
    }
  }

  /** Returns the samples of one sweep as a pool. */
  private static Ints draw(LevelTask task) {
    IntStream.Builder samples = IntStream.builder();
    new Walker()
        .draw(
            task.positives(),
            0,
            task.positives().vertexCount(),
            1,
            (sources, positives, count, _) -> {
              for (int i = 0; i < count; i++) {
                samples.add(sources[i]).add(positives[i]);
              }
            });
    int[] values = samples.build().toArray();
    Ints pool = Ints.allocate(Arena.global(), values.length);
    pool.segment().copyFrom(MemorySegment.ofArray(values));
    return pool;
  }

  /** Runs the jobs in turn, so that they share the machine's moods, after a round to warm up. */
  private static double[] medians(Runnable reset, Runnable... jobs) {
    double[][] nanos = new double[jobs.length][ROUNDS];
    for (int round = -2; round < ROUNDS; round++) {
      for (int job = 0; job < jobs.length; job++) {
        reset.run();
        long start = System.nanoTime();
        jobs[job].run();
        nanos[job][Math.max(round, 0)] = (double) (System.nanoTime() - start);
      }
    }
    return Arrays.stream(nanos)
        .mapToDouble(times -> Arrays.stream(times).sorted().toArray()[ROUNDS / 2])
        .toArray();
  }

  private static void print(String unit, String first, double a, String second, double b) {
    System.out.printf("  %s: %s %.1f, %s %.1f, ratio %.2f%n", unit, first, a, second, b, a / b);
  }
}
