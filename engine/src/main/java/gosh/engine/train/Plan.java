package gosh.engine.train;

import gosh.engine.coarsen.Hierarchy;
import gosh.engine.finish.Blending;
import gosh.engine.parts.Rotation;
import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.device.Device;
import gosh.kernels.device.PartLayout;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.select.AutoDevice;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where each level of a run goes: its rows in memory or in a file, its graph whole or thinned, and
 * its training resident or in parts. Runs and estimates share this, so they cannot disagree.
 */
final class Plan {
  /** A rotation visits the square of this many pairs, so more would never end. */
  private static final int MOST_PARTS = 512;

  /** A budget for the CPU does not send a smaller matrix to a file: that saves too little. */
  private static final long WORTH_A_FILE = 256L << 20;

  /**
   * Negatives come from the positive's part. If a part this small were one neighbourhood, they
   * would push apart what belongs together, so its vertices are scattered instead.
   */
  private static final int SMALL_PART = 8192;

  // A level with far more arcs than samples never uses most of them. If it is too large for the
  // cache, it is thinned to one arc for each sample, but not below so many for the mean vertex.
  private static final long WORTH_THINNING = 1 << 23;
  private static final int ENOUGH_ARCS = WalkGraph.USUALLY_KEPT + 4;

  /** Each round of a thinned level reads its whole graph. */
  private static final int MOST_ROUNDS = 16;

  /** What matching and contraction take for each vertex. */
  private static final int COARSENING_BYTES = 32;

  private final List<LevelSize> levels;
  private final TrainingOptions options;
  private final Resources resources;
  private final Recipe recipe;
  private final boolean graphsHeld;
  private final long graphFileBytes;
  private final long fixedBytes;

  // Only the constructor changes these, when it gives up a card for the CPU.
  private Device device;
  private long deviceBudget;
  private Optional<String> fallbackNotice = Optional.empty();

  Plan(List<GraphSize> sizes, TrainingOptions options, Resources resources) {
    this.options = options;
    this.resources = resources;
    // Warps race with one another, so only the CPU can be reproducible.
    this.device =
        options.reproducible() && !resources.device().usesHostMemory()
            ? new CpuDevice()
            : resources.device();
    this.recipe = options.recipe(sizes);
    boolean symmetric = sizes.getFirst().directed() && recipe.style().symmetric();
    this.levels =
        sizes.stream().map(size -> new LevelSize(size, symmetric, options.dimension())).toList();
    long available = device.availableBytes();
    this.deviceBudget = Math.min(options.deviceMemory(), available);
    long graphs = sizes.stream().mapToLong(GraphSize::bytes).sum();
    long kept = resources.keptInMemory();
    long held = sizes.getFirst().bytes() > kept ? 0 : Math.min(graphs, kept);
    this.graphsHeld = held == graphs;
    this.graphFileBytes = graphsHeld ? 0 : graphs;
    long parents = sizes.stream().mapToLong(GraphSize::vertices).sum() - sizes.getLast().vertices();
    this.fixedBytes =
        resources.reservedBytes()
            + held
            + parents * Integer.BYTES
            + sizes.getFirst().featureBytes();
    if (device instanceof AutoDevice card) {
      // The user's own budget binds the CPU too, so one that is too small remains an error.
      fallbackNotice = card.fallbackNotice(available, estimate().deviceBytes());
      if (fallbackNotice.isPresent()) {
        device = new CpuDevice();
        deviceBudget = options.deviceMemory();
      }
    }
  }

  /** Tells the user if the run is on the CPU because the card has no room. */
  void reportFallback() {
    if (resources.device() instanceof AutoDevice card) {
      fallbackNotice.ifPresent(card::report);
    }
  }

  static List<GraphSize> sizesOf(Hierarchy hierarchy) {
    List<GraphSize> sizes = new ArrayList<>();
    for (int level = 0; level < hierarchy.depth(); level++) {
      sizes.add(GraphSize.of(hierarchy.level(level)));
    }
    return sizes;
  }

  Recipe recipe() {
    return recipe;
  }

  Device device() {
    return device;
  }

  /** Returns whether the graph is directed, and trained as if it were not. */
  boolean symmetric() {
    return levels.getFirst().symmetric();
  }

  double samples(int level) {
    return recipe.samplesOf(level, levels.size(), levels.get(level).graph());
  }

  /** Returns zeroed rows for a level. */
  Matrix allocate(int level, Space space) {
    return Matrix.allocate(
        levels.get(level).rows(),
        options.dimension(),
        inFile(level) ? space.inFiles() : space.arena());
  }

  /** Returns the space for a level's undirected copy and its samples, before it has its rows. */
  Space space(int level, Space whole) {
    return whole.keepingNothing(roomOf(level) - heldBytes(level + 1));
  }

  /** Returns whether a level's undirected copy fits in memory beside everything else. */
  boolean holdsUndirected(int level) {
    LevelSize size = levels.get(level);
    long beside = Math.max(heldBytes(level + 1), size.walkBytes(size.arcs()));
    return !inFile(level) && size.matrixBytes() + size.undirectedBytes() + beside <= roomOf(level);
  }

  /** Returns how many of a level's rows may be in memory while they are projected or reordered. */
  int slabRows(int level) {
    LevelSize size = levels.get(level);
    if (!inFile(level)) {
      return size.rows();
    }
    long room = Math.min(roomOf(Math.max(level - 1, 0)), cpuBudget());
    return size.rowsIn(room, Math.ceilDiv(size.rows(), MOST_PARTS));
  }

  /** Returns the most arcs of a level's {@link WalkGraph}. */
  long walkArcs(int level) {
    LevelSize size = levels.get(level);
    long beside =
        heldBytes(level)
            + (size.symmetric() && holdsUndirected(level) ? size.undirectedBytes() : 0);
    boolean usedAsItIs = level == levels.size() - 1 && graphsHeld && !size.symmetric();
    long fitting =
        usedAsItIs && beside + size.aliasBytes() <= roomOf(level)
            ? size.arcs()
            : size.arcsIn(roomOf(level) - beside - sampleBytes(level));
    return Math.min(usefulArcs(level), fitting);
  }

  /** Returns in how many rounds a level is trained, each with a new {@link WalkGraph}. */
  int rounds(int level) {
    LevelSize size = levels.get(level);
    Rotation rotation = rotation(level);
    if (rotation != null && inFile(level)) {
      return rotation.rotations(samples(level) / size.rows());
    }
    long arcs = walkArcs(level);
    return arcs == usefulArcs(level)
        ? 1
        : Math.clamp((long) Math.ceil(samples(level) / (double) arcs), 1, MOST_ROUNDS);
  }

  /** Returns the most arcs that level 0 is blended with, if its rows are in a file. */
  long blendingArcs() {
    return Math.min(usefulArcs(0), levels.getFirst().arcsIn(roomOf(0) / 2));
  }

  Blending.Tiles blendingTiles() {
    LevelSize size = levels.getFirst();
    if (!inFile(0)) {
      return Blending.Tiles.inMemory(size.rows(), options.dimension());
    }
    long room = Math.min(roomOf(0) - size.walkBytes(blendingArcs()), cpuBudget());
    int least = Math.ceilDiv(size.rows(), MOST_PARTS);
    return new Blending.Tiles(size.rowsIn(room / 2, least), size.rowsIn(room / 2, least));
  }

  /** Returns whether a level is trained in random order, instead of by its clusters. */
  boolean scatters(int level) {
    Rotation rotation = rotation(level);
    return rotation != null && rotation.partition().partRows() < SMALL_PART;
  }

  /**
   * Returns the rotation with the fewest parts that fit, or null if the level is resident. If none
   * fits it is the smallest, and the estimate says so.
   */
  @Nullable Rotation rotation(int level) {
    boolean inFile = inFile(level);
    if (!inFile && residentBytes(level) <= deviceBudget) {
      return null;
    }
    // The CPU copies no part while it trains another, so spare bins would only make parts smaller.
    boolean lean = inFile && device.usesHostMemory();
    for (int parts = 2; ; parts++) {
      Rotation rotation =
          Rotation.of(
              levels.get(level).rows(),
              parts,
              lean ? 2 : options.residentParts(),
              lean ? 1 : options.samplePools(),
              options.batchSize());
      long bytes = rotation.layout().bytes(options.dimension());
      if ((bytes <= deviceBudget && (!inFile || bytes <= roomOf(level))) || parts == MOST_PARTS) {
        return rotation;
      }
    }
  }

  Estimate estimate() {
    long host = coarseningBytes();
    long onDevice = 0;
    for (int level = 0; level < levels.size(); level++) {
      Rotation rotation = rotation(level);
      long training = Math.max(projectionBytes(level), trainingBytes(level, rotation));
      host = Math.max(host, orderBytes(level) + training);
      onDevice =
          Math.max(
              onDevice,
              rotation == null
                  ? residentBytes(level)
                  : rotation.layout().bytes(options.dimension()));
    }
    LevelSize first = levels.getFirst();
    if (first.graph().fusionBytes() > 0) {
      host = Math.max(host, first.graph().fusionBytes() + heldBytes(0) + first.undirectedBytes());
    }
    Rotation finest = rotation(0);
    return new Estimate(
        fixedBytes + host,
        resources.hostBytes(),
        onDevice,
        deviceBudget,
        // Edges that are read, or arcs that are merged, lie beside the graphs for a while.
        graphFileBytes + Math.max(trainingFileBytes(), graphsHeld ? 0 : first.graph().bytes()),
        finest == null ? 1 : finest.partition().count());
  }

  /** Returns the most disk that training takes, beside the hierarchy. */
  long trainingFileBytes() {
    LevelSize size = levels.getFirst();
    long copy = size.symmetric() && !holdsUndirected(0) ? size.undirectedBytes() : 0;
    Rotation rotation = rotation(0);
    if (rotation == null || !inFile(0)) {
      return copy;
    }
    // At the end, the rows are copied from their positions to their vertices.
    long samples = rotation.sampleBytes(samples(0) / size.rows());
    return copy + size.matrixBytes() + Math.max(size.matrixBytes(), samples);
  }

  /** Returns whether another amount of memory could lead to other vectors. */
  boolean dependsOnMemory() {
    return IntStream.range(0, levels.size())
        .anyMatch(level -> inFile(level) || walkArcs(level) < usefulArcs(level));
  }

  /**
   * A level goes to a file unless it fits in memory beside the one above it, and beside the least
   * that it and the one below need for their graphs.
   */
  boolean inFile(int level) {
    long bytes = levels.get(level).matrixBytes();
    int below = Math.max(level - 1, 0);
    long above = level + 1 < levels.size() ? levels.get(level + 1).matrixBytes() : 0;
    LevelSize finer = levels.get(below);
    return bytes > Math.max(cpuBudget(), WORTH_A_FILE)
        || bytes + Math.max(above, finer.walkBytes(finer.leastArcs())) > roomOf(below);
  }

  private long cpuBudget() {
    return device.usesHostMemory() ? deviceBudget : Long.MAX_VALUE;
  }

  private long hostRoom() {
    return Resources.room(resources.hostBytes(), fixedBytes);
  }

  /** Returns the room beside a level's order. */
  private long roomOf(int level) {
    return hostRoom() - orderBytes(level);
  }

  private long orderBytes(int level) {
    return level == levels.size() - 1 ? 0 : levels.get(level).orderBytes();
  }

  /** Returns the size of a level's rows if there is such a level, and they are in memory. */
  private long heldBytes(int level) {
    return level == levels.size() || inFile(level) ? 0 : levels.get(level).matrixBytes();
  }

  private long usefulArcs(int level) {
    LevelSize size = levels.get(level);
    long enough = Math.max((long) samples(level), ENOUGH_ARCS * (long) size.rows());
    return recipe.style().thinned()
        ? Math.min(size.arcs(), Math.max(enough, WORTH_THINNING))
        : size.arcs();
  }

  /** Returns what the device holds for a resident level. The CPU needs no copy of the graph. */
  private long residentBytes(int level) {
    LevelSize size = levels.get(level);
    long graph = (size.symmetric() ? 2 : 1) * size.graph().bytes() + size.aliasBytes();
    return size.matrixBytes() + (device.usesHostMemory() ? 0 : graph);
  }

  /** Coarsening takes what room there is for the graph it reads and the one it makes. */
  private long coarseningBytes() {
    if (levels.size() == 1) {
      return 0;
    }
    GraphSize size = levels.getFirst().graph();
    long wanted =
        (graphsHeld ? 0 : size.bytes())
            + Math.max(levels.getFirst().undirectedBytes(), levels.get(1).graph().bytes());
    long least = size.vertices() * COARSENING_BYTES;
    return Math.max(least, Math.min(least + wanted, hostRoom()));
  }

  private long projectionBytes(int level) {
    boolean last = level == levels.size() - 1;
    return heldBytes(level) + (last ? 0 : Matrix.bytes(slabRows(level + 1), options.dimension()));
  }

  private long trainingBytes(int level, @Nullable Rotation rotation) {
    LevelSize size = levels.get(level);
    long arcs = walkArcs(level);
    boolean copied = level < levels.size() - 1 || !graphsHeld || arcs < size.arcs();
    long walks = copied ? size.walkBytes(arcs) : size.aliasBytes();
    if (rotation != null && inFile(level)) {
      long slab = Matrix.bytes(slabRows(level), options.dimension());
      return Math.max(Math.max(walks, slab), rotation.layout().bytes(options.dimension()));
    }
    long copy = size.symmetric() && holdsUndirected(level) ? size.undirectedBytes() : 0;
    return size.matrixBytes() + copy + walks + sampleBytes(level);
  }

  /** Returns the memory for samples that are drawn before they are trained. */
  private long sampleBytes(int level) {
    int rows = levels.get(level).rows();
    Rotation rotation = rotation(level);
    if (rotation != null) {
      return inFile(level) ? 0 : rotation.sampleBytes(samples(level) / rows);
    }
    double perPass = options.reproducible() ? recipe.style().epochsPerPass() : 0;
    return (long) (perPass * rows * PartLayout.SAMPLE_BYTES);
  }
}
