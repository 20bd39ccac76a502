package gosh.cli.local;

import static gosh.engine.train.TrainingOptions.ALPHA;
import static gosh.engine.train.TrainingOptions.DEVICE_MEMORY;
import static gosh.engine.train.TrainingOptions.DIMENSION;
import static gosh.engine.train.TrainingOptions.EPOCHS;
import static gosh.engine.train.TrainingOptions.EPOCH_UNIT;
import static gosh.engine.train.TrainingOptions.LEARNING_RATE;
import static gosh.engine.train.TrainingOptions.SEED;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.coarsen.Hierarchy;
import gosh.engine.evaluate.Evaluation;
import gosh.engine.evaluate.Evaluator;
import gosh.engine.evaluate.Exam;
import gosh.engine.graph.Graph;
import gosh.engine.train.EpochUnit;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Progress;
import gosh.engine.train.Resources;
import gosh.engine.train.Trainer;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.device.Device;
import gosh.kernels.device.DeviceException;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * Verifies and times a card: embeds one generated graph on the CPU and on the card, whole and in
 * parts, and compares how well the vectors predict new edges.
 *
 * <p>The graph is a weighted small world. Its vertices lie on a ring, and an edge's length is
 * uniform in its logarithm, so there is structure at every scale and no score reaches 100.
 *
 * <p>Such a graph has no hubs, and random pairs are easy to tell from its edges. So a second graph,
 * shaped like the web, is scored against pairs of vertices that are two hops apart.
 */
final class CardCheck {
  /** With fewer, the narrowest rows would fit in the smallest budget, and never be in parts. */
  static final int FEWEST_VERTICES = 3000;

  private static final int[] DIMENSIONS = {128, 16, 8};
  private static final int EDGES_OF_A_VERTEX = 8;
  private static final int TEST_PAIRS = 100_000;

  /** Enough to converge. Before that, the updates that a card's races lose show in the score. */
  private static final int EPOCH_COUNT = 500;

  /** How many points of AUC the card may score below the CPU. */
  private static final double TOLERANCE = 1.5;

  // The second graph: sites whose pages all link to the site's few hubs. Its size is fixed, because
  // the two-hop AUC and its spread depend on the size.
  private static final int SITES = 12;
  private static final int SITE_VERTICES = 2000;
  private static final int HUBS_OF_A_SITE = 8;

  /** The two-hop AUC moves by a few points from seed to seed, so it is a mean over several. */
  private static final int TWO_HOP_SEEDS = 5;

  private static final double TWO_HOP_TOLERANCE = 3;

  private final int vertices;
  private final PrintWriter out;
  private final TrainingOptions options =
      TrainingOptions.DEFAULTS.with(EPOCHS, EPOCH_COUNT).with(EPOCH_UNIT, EpochUnit.VERTICES);
  private final Workers workers = new Workers(options.threads());

  CardCheck(int vertices, PrintWriter out) {
    this.vertices = vertices;
    this.out = out;
  }

  /** Prints a table, and throws {@link DeviceException} if the card's vectors are worse. */
  void run(Device card) {
    requireWithin(TOLERANCE, compareAuc(card), "AUC");
    requireWithin(TWO_HOP_TOLERANCE, compareTwoHopAuc(card), "two-hop AUC");
    out.println(
        "passed: the GPU is at most %s AUC and %s two-hop AUC below the CPU"
            .formatted(TOLERANCE, TWO_HOP_TOLERANCE));
  }

  private static void requireWithin(double tolerance, double shortfall, String score) {
    if (shortfall > tolerance) {
      throw new DeviceException(
          String.format(
              Locale.ROOT,
              "the GPU scored %.2f %s below the CPU: use --device cpu",
              shortfall,
              score));
    }
  }

  /** Returns the most that the card scores below the CPU, at any dimension, whole or in parts. */
  private double compareAuc(Device card) {
    try (Graph graph = generate();
        Hierarchy hierarchy = Hierarchy.build(graph, options.coarsening(), workers);
        CpuDevice cpu = new CpuDevice()) {
      out.println();
      out.println(
          "A generated graph of " + vertices + " vertices, " + graph.edgeCount() + " edges");
      out.println("dimension  device  parts  seconds  M samples/s    AUC");
      double shortfall = 0;
      for (int dimension : DIMENSIONS) {
        cpu.warmUp(dimension);
        for (long budget : new long[] {Long.MAX_VALUE, Matrix.bytes(vertices, dimension) * 3 / 4}) {
          TrainingOptions run = options.with(DIMENSION, dimension).with(DEVICE_MEMORY, budget);
          double wanted = measure(hierarchy, run, cpu);
          shortfall = Math.max(shortfall, wanted - measure(hierarchy, run, card));
        }
      }
      return shortfall;
    }
  }

  /** Returns how far the card scores below the CPU on the graph with hubs. */
  private double compareTwoHopAuc(Device card) {
    try (Graph graph = generateSites();
        CpuDevice cpu = new CpuDevice()) {
      out.println();
      out.println(
          "A generated graph with hubs, of %d vertices, %d edges"
              .formatted(graph.vertexCount(), graph.edgeCount()));
      double wanted = 0;
      double found = 0;
      int seeds = 0;
      // A card that is clearly ahead, or behind by what all seeds together allow, needs no more.
      while (seeds < TWO_HOP_SEEDS
          && found - wanted <= 2 * TWO_HOP_TOLERANCE
          && wanted - found <= TWO_HOP_SEEDS * TWO_HOP_TOLERANCE) {
        wanted += twoHopAuc(graph, cpu, ++seeds);
        found += twoHopAuc(graph, card, seeds);
      }
      out.println(
          String.format(
              Locale.ROOT,
              "two-hop AUC: %.2f on the CPU, %.2f on the GPU",
              wanted / seeds,
              found / seeds));
      return (wanted - found) / seeds;
    }
  }

  private double twoHopAuc(Graph graph, Device device, long seed) {
    // About the rate and the walks that the default preset gives a large web graph.
    TrainingOptions run =
        options.with(EPOCHS, 120).with(LEARNING_RATE, 0.14).with(ALPHA, 0.65).with(SEED, seed);
    Evaluation scores =
        Evaluator.evaluate(
            graph,
            Exam.of(graph, null),
            new Pipeline(run, Resources.unlimited(device), workers),
            Progress.Listener.NONE,
            _ -> {});
    return Objects.requireNonNull(Objects.requireNonNull(scores.pairs()).twoHopAuc());
  }

  private Graph generateSites() {
    int count = SITES * SITE_VERTICES;
    SplittableRandom random = new SplittableRandom(3);
    try (GraphBuilder builder = GraphBuilder.ofVertices(count, false, Space.unlimited())) {
      for (int site = 0; site < count; site += SITE_VERTICES) {
        for (int hub = site; hub < site + HUBS_OF_A_SITE; hub++) {
          builder.addEdge(hub, random.nextInt(count));
          for (int page = site + HUBS_OF_A_SITE; page < site + SITE_VERTICES; page++) {
            builder.addEdge(page, hub);
          }
        }
      }
      return builder.buildGraph(workers);
    }
  }

  private double measure(Hierarchy hierarchy, TrainingOptions run, Device device) {
    Trainer trainer = new Trainer(hierarchy, run, Resources.unlimited(device), workers);
    long started = System.nanoTime();
    try (Matrix rows = trainer.embed(Progress.Listener.NONE)) {
      double seconds = (double) (System.nanoTime() - started) / 1e9;
      double auc = auc(rows);
      out.println(
          String.format(
              Locale.ROOT,
              "%9d  %-6s  %5d  %7.2f  %11.2f  %5.2f",
              run.dimension(),
              device.usesHostMemory() ? "cpu" : "cuda",
              trainer.estimate().parts(),
              seconds,
              (double) trainer.samples() / seconds / 1e6,
              auc));
      return auc;
    }
  }

  private Graph generate() {
    SplittableRandom random = new SplittableRandom(1);
    try (GraphBuilder builder = GraphBuilder.ofVertices(vertices, false, Space.unlimited())) {
      for (int vertex = 0; vertex < vertices; vertex++) {
        for (int edge = 0; edge < EDGES_OF_A_VERTEX; edge++) {
          builder.addEdge(vertex, partnerOf(vertex, random), random.nextFloat(1, 4));
        }
      }
      return builder.buildGraph(workers);
    }
  }

  private int partnerOf(int vertex, SplittableRandom random) {
    long length = (long) Math.pow(vertices / 2.0, random.nextDouble());
    return (int) ((vertex + length) % vertices);
  }

  /** Returns how often, in percent, a new edge's dot product is above that of a random pair. */
  private double auc(Matrix rows) {
    SplittableRandom random = new SplittableRandom(2);
    int right = 0;
    for (int pair = 0; pair < TEST_PAIRS; pair++) {
      int source = random.nextInt(vertices);
      int partner = partnerOf(source, random);
      int stranger = random.nextInt(vertices);
      double lead = 0;
      for (int column = 0; column < rows.dimension(); column++) {
        lead += rows.get(source, column) * (rows.get(partner, column) - rows.get(stranger, column));
      }
      right += lead > 0 ? 1 : 0;
    }
    return 100.0 * right / TEST_PAIRS;
  }
}
