package gosh.engine.extend;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.assembly.FeatureBuilder;
import gosh.engine.assembly.GraphBuilder;
import gosh.engine.coarsen.Hierarchy;
import gosh.engine.feature.FeaturePlacement;
import gosh.engine.graph.Events;
import gosh.engine.graph.Features;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Selection;
import gosh.engine.graph.Sides;
import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Progress;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Makes a larger embedding from an old one and some additions. It closes neither. */
public final class Extender {
  private static final int CHUNK_ROWS = 1 << 13;
  private static final int SCALE_SAMPLE = 1024;

  private final Embedded old;
  private final Graph added;
  private final VertexIds addedIds;
  private final Workers workers;
  private final int firstNew;
  // What each vertex of the additions is in the result.
  private final int[] numbers;
  private int vertexCount;

  private Extender(Embedded old, Graph added, VertexIds addedIds, Workers workers) {
    this.old = old;
    this.added = added;
    this.addedIds = addedIds;
    this.workers = workers;
    this.firstNew = old.ids().size();
    this.numbers = new int[addedIds.size()];
    this.vertexCount = firstNew;
    workers.forEach(numbers.length, CHUNK_ROWS, (_, from, to) -> lookUp((int) from, (int) to));
    for (int i = 0; i < numbers.length; i++) {
      if (numbers[i] < 0) {
        numbers[i] = vertexCount++;
      }
    }
  }

  /**
   * Returns the union of the two graphs with its vectors, which the caller closes. Old vertices
   * keep their numbers, and the new ones follow. The additions must keep to any two sides. Unless
   * it is fine-tuned, the result is a patch of {@code old}, which must stay open as long.
   *
   * @param fineTune false to keep the old vectors bit for bit, and true to go on to train all of
   *     them as the finest level of a run does
   */
  public static Embedded extend(
      Embedded old,
      Graph added,
      VertexIds addedIds,
      boolean fineTune,
      Pipeline pipeline,
      Progress.Listener listener) {
    TrainingOptions options = pipeline.options();
    Workers workers = pipeline.workers();
    if (added.isDirected() != old.graph().isDirected()) {
      throw new GoshException(
          Kind.BAD_OPTION,
          "the additions must be %s, as the embedding's graph is"
              .formatted(old.graph().isDirected() ? "directed" : "undirected"));
    }
    if (options.dimension() != old.matrix().dimension()) {
      throw new GoshException(
          Kind.BAD_OPTION,
          "dimension must stay " + old.matrix().dimension() + ", but is " + options.dimension());
    }
    Embedded frozen = new Extender(old, added, addedIds, workers).run(options);
    if (!fineTune) {
      return frozen;
    }
    try (frozen) {
      Survivors all = new Survivors(frozen.ids().size());
      Graph graph = new Selection(all).copy(frozen.graph(), workers);
      try (Hierarchy hierarchy = pipeline.coarsen(graph)) {
        Matrix rows = pipeline.plan(hierarchy).trainLevel(0, frozen.matrix(), 0, listener);
        return new Embedded(graph, frozen.ids().keep(all, workers.space()), rows);
      } catch (RuntimeException | Error e) {
        graph.close();
        throw e;
      }
    }
  }

  /**
   * Returns vectors for a later state of a graph, which the caller closes: the given ones for the
   * vertices that it has kept, and new ones for those that follow.
   */
  public static Matrix catchUp(
      Matrix rows, Survivors kept, Graph later, TrainingOptions options, Workers workers) {
    Matrix all = new Selection(kept).copy(rows, later.vertexCount(), workers);
    try (Graph undirected =
        later.isDirected() ? GraphBuilder.withoutDirection(later, workers) : null) {
      placeNew(later, undirected == null ? later : undirected, all, kept.count(), options, workers);
      return all;
    } catch (RuntimeException | Error e) {
      all.close();
      throw e;
    }
  }

  /**
   * Fills the rows from {@code firstNew} on, which are zero, and only reads the others.
   *
   * @param links undirected, with every edge of the new vertices
   */
  static void placeNew(
      Graph graph,
      Graph links,
      Matrix matrix,
      int firstNew,
      TrainingOptions options,
      Workers workers) {
    double meanSquare = firstNew == 0 ? 1 : meanSquare(matrix.first(firstNew));
    new Placement(links, matrix, firstNew, meanSquare, options.seed()).run(workers);
    Workers team = options.reproducible() ? workers.withThreads(1) : workers;
    NewRowTrainer.train(graph, matrix, firstNew, meanSquare, options.seed(), team);
    FeaturePlacement.placeNew(graph, firstNew, matrix, options.seed(), workers);
  }

  private Embedded run(TrainingOptions options) {
    List<Runnable> undo = new ArrayList<>();
    try (Arena scratch = workers.space().arena()) {
      Graph links = Patching.renumber(added, numbers, vertexCount, false, scratch, workers);
      Graph arcs =
          added.isDirected()
              ? Patching.renumber(added, numbers, vertexCount, true, scratch, workers)
              : links;
      int[] newcomers =
          IntStream.range(0, numbers.length).filter(i -> numbers[i] >= firstNew).toArray();
      VertexIds ids = idsWith(newcomers);
      undo.add(ids::close);
      Arena owner = workers.space().arena();
      undo.add(owner::close);
      Events events = old.graph().events();
      Graph union =
          Patching.add(old.graph(), arcs, owner)
              .with(
                  events == null
                      ? null
                      : events.followedBy(Objects.requireNonNull(added.events()), numbers, owner));
      Graph graph =
          withFeatures(ExtendedSides.apply(union, ids, old.graph(), added, numbers, links));
      int shared = sharedRows(old.matrix(), vertexCount);
      Matrix own = Matrix.allocate(vertexCount - shared, old.matrix().dimension(), workers.space());
      undo.add(own::close);
      Matrix matrix = shared == 0 ? own : old.matrix().followedBy(own);
      workers.forEach(
          firstNew - shared,
          CHUNK_ROWS,
          (_, from, to) ->
              own.segment()
                  .asSlice(from * own.rowBytes())
                  .copyFrom(old.matrix().slice(shared + (int) from, (int) (to - from))));
      placeNew(graph, links, matrix, firstNew, options, workers);
      return new Embedded(graph, ids, matrix);
    } catch (RuntimeException | Error e) {
      undo.forEach(Runnable::run);
      throw e;
    }
  }

  /** Gives the union the old features. A vertex that the additions describe gets those instead. */
  private Graph withFeatures(Graph union) {
    Features before = old.graph().features();
    Features given = added.features();
    if (before == null || given == null) {
      return union;
    }
    BitSet replaced = new BitSet();
    try (FeatureBuilder features = new FeatureBuilder(workers.space())) {
      given.described().forEach(vertex -> replaced.set(numbers[vertex]));
      features.addAll(before, vertex -> replaced.get(vertex) ? -1 : vertex);
      features.addAll(given, vertex -> numbers[vertex]);
      return Sides.placeByFeatures(features.attachTo(union));
    }
  }

  private void lookUp(int from, int to) {
    for (int i = from; i < to; i++) {
      numbers[i] =
          addedIds.allIntegers()
              ? old.ids().vertexOf(addedIds.integerId(i))
              : old.ids().vertexOf(addedIds.id(i));
    }
  }

  private VertexIds idsWith(int[] newcomers) {
    try (VertexIds none = VertexIds.range(0, workers.space())) {
      return old.ids()
          .withTail(old.ids().tail().orElse(none).followedBy(addedIds, newcomers, workers.space()));
    }
  }

  /**
   * Returns how many old rows stay where they are. Each extension copies the tail of the one
   * before, so once that would outgrow the first block, the two become one.
   */
  private static int sharedRows(Matrix old, long vertices) {
    int head = old.rows() - old.tail().map(Matrix::rows).orElse(0);
    return vertices - head <= head ? head : 0;
  }

  /** Returns the mean squared length of a sample of rows, or 1 if they are all zero. */
  private static double meanSquare(Matrix matrix) {
    double sum = 0;
    for (long i = 0; i < SCALE_SAMPLE; i++) {
      for (int column = 0; column < matrix.dimension(); column++) {
        double value = matrix.get((int) (i * matrix.rows() / SCALE_SAMPLE), column);
        sum += value * value;
      }
    }
    return sum == 0 ? 1 : sum / SCALE_SAMPLE;
  }
}
