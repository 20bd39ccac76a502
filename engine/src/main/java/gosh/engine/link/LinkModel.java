package gosh.engine.link;

import gosh.engine.fact.Facts;
import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Patch;
import gosh.engine.learn.Forest;
import gosh.engine.pair.LinkScorer;
import gosh.engine.pair.Pairs;
import gosh.engine.search.StoredHeader;
import gosh.engine.signal.Evidence;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Progress;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What has been learnt about a graph's missing links: one forest that scores any pair, and others
 * that rank a vertex's candidates. It is immutable, and reads its graph and matrix for as long as
 * it is used.
 *
 * <p>A pair's score is the probability that it is a link that the graph lacks, given that it was
 * drawn from a mix of three parts such links, two parts random non-edges and one part {@linkplain
 * PairSampler#nearNonEdges near} ones. An edge of the graph scores 1. A vertex with itself scores
 * 0, and so do two vertices of one side.
 */
public final class LinkModel implements LinkScorer, AutoCloseable {
  // The sections are the header, fittedEdges, the three forests, and then those of the evidence.
  private static final StoredHeader HEADER = new StoredHeader("link model", 0x4B4E4C47, 3);
  private static final int EVIDENCE_AT = 5;
  private static final int FEWEST_EDGES = 200;

  /**
   * What a model has learnt, which holds for later states of its graph too.
   *
   * @param repeater ranks where links may come again. It has no trees if none ever did.
   */
  record Forests(Forest scorer, Forest ranker, Forest repeater) {}

  private final Evidence evidence;
  private final Forests forests;
  private final Recommender recommender;
  private final @Nullable Arena owner;

  // The edges of the graph that the forests were fitted to, or 0 if its vectors or sides were
  // others.
  private final long fittedEdges;

  private LinkModel(Evidence evidence, Forests forests, long fittedEdges, @Nullable Arena owner) {
    this.fittedEdges = fittedEdges;
    this.evidence = evidence;
    this.forests = forests;
    this.recommender =
        new Recommender(evidence, new Ranker(forests.ranker, forests.repeater, this));
    this.owner = owner;
  }

  /** Returns whether a graph has enough edges to hide some and learn from them. */
  public static boolean suits(Graph graph) {
    return graph.edgeCount() >= FEWEST_EDGES;
  }

  /**
   * Fits a model for a graph that {@link #suits}. Without times or relations, that embeds it again
   * with some edges hidden.
   *
   * @param pipeline has the options that {@code matrix} was trained with
   * @param progress is told the share of the work that is done
   */
  public static LinkModel fit(
      Graph graph, Matrix matrix, Pipeline pipeline, DoubleConsumer progress) {
    return fit(
        graph,
        matrix,
        kept -> pipeline.embed(kept, Progress.Listener.NONE),
        pipeline.options().seed(),
        progress,
        pipeline.workers());
  }

  static LinkModel fit(
      Graph graph,
      Matrix matrix,
      Function<Graph, Matrix> embedder,
      long seed,
      DoubleConsumer progress,
      Workers workers) {
    // Beside large vectors, training needs all the memory.
    Arena owner =
        workers.space().inOrder(graph.bytes() + Matrix.bytes(matrix.rows(), matrix.dimension()));
    try (LinkFitting fitting = new LinkFitting(graph, matrix, workers)) {
      Evidence evidence = fitting.run(embedder, seed, owner, progress);
      return new LinkModel(
          evidence,
          new Forests(fitting.scorer(), fitting.ranker(false), fitting.ranker(true)),
          graph.edgeCount(),
          owner);
    } catch (RuntimeException | Error e) {
      owner.close();
      throw e;
    }
  }

  /** Uses a copy of a model's {@link #sections} in place. The caller still owns them. */
  public static LinkModel wrap(List<MemorySegment> sections, Graph graph, Matrix matrix) {
    HEADER.check(sections.getFirst(), matrix);
    return new LinkModel(
        Evidence.wrap(graph, matrix, sections.subList(EVIDENCE_AT, sections.size())),
        new Forests(
            Forest.read(sections.get(2)),
            Forest.read(sections.get(3)),
            Forest.read(sections.get(4))),
        new Longs(sections.get(1)).get(0),
        null);
  }

  /**
   * Returns a view of this model that sees the patch that its graph has got, if any. That takes as
   * long as to read the patch, and the view can be used until {@code patchOwner} closes.
   */
  public LinkModel over(Graph changed, Matrix matrix, Arena patchOwner, Workers workers) {
    Patch patch = changed.patch();
    return patch == null
        ? this
        : new LinkModel(
            evidence.patched(changed, patch, matrix, patchOwner, workers),
            forests,
            fittedEdges,
            null);
  }

  /**
   * Returns whether a graph has times and relations just where this model's has, so that it can be
   * carried there.
   */
  public boolean fits(Graph later) {
    Events events = later.events();
    return suits(later)
        && Facts.areIn(later) == (evidence.knowledge() != null)
        && (events != null && events.isTimed()) == (evidence.timeline() != null);
  }

  /**
   * Returns what has been learnt, for a later state of the graph that has no patch. That is much
   * quicker than to fit a model. The caller closes the result.
   *
   * @param origins what each vertex was in this model's graph, or -1
   * @param retrained whether the old vertices have new vectors
   */
  public LinkModel carriedTo(
      Graph later, Matrix matrix, IntUnaryOperator origins, boolean retrained, Workers workers) {
    boolean alike = !retrained && (later.sides() == null) == (evidence.graph().sides() == null);
    Arena arena = workers.space().arena();
    try {
      return new LinkModel(
          Evidence.build(
              later, matrix, evidence.factors() != null, evidence, origins, arena, workers),
          forests,
          alike ? fittedEdges : 0,
          arena);
    } catch (RuntimeException | Error e) {
      arena.close();
      throw e;
    }
  }

  /** Returns whether it was fitted to other vectors, or to a fifth more or fewer edges. */
  public boolean isOutgrown() {
    return Math.abs(evidence.graph().edgeCount() - fittedEdges) > fittedEdges / 5;
  }

  /** Returns what there is to store. */
  public List<MemorySegment> sections() {
    MemorySegment head = MemorySegment.ofArray(new byte[StoredHeader.BYTES]);
    HEADER.write(head, evidence.vectors());
    return Stream.concat(
            Stream.of(
                head,
                MemorySegment.ofArray(new long[] {fittedEdges}),
                forests.scorer.segment(),
                forests.ranker.segment(),
                forests.repeater.segment()),
            evidence.sections().stream())
        .toList();
  }

  @Override
  public float[] logOdds(Pairs pairs, Workers workers) {
    return new ForestScorer(
            forests.scorer,
            PairFeatures.count(evidence),
            evidence.neighbourhoods().links(),
            () -> new PairFeatures(evidence)::of)
        .logOdds(pairs, workers);
  }

  /** Returns the recommender that ranks as this model has learnt to. */
  public Recommender recommender() {
    return recommender;
  }

  /** Frees a model that was fitted, and does nothing to one that was wrapped. */
  @Override
  public void close() {
    if (owner != null) {
      owner.close();
    }
  }
}
