package gosh.engine.link;

import gosh.engine.graph.Graph;
import gosh.engine.graph.Patch;
import gosh.engine.learn.Boosting;
import gosh.engine.learn.Forest;
import gosh.engine.search.StoredHeader;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Progress;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What has been learnt about a graph's missing links: one forest that scores any pair, and one that
 * ranks a vertex's candidates. It is immutable, and reads its graph and matrix for as long as it is
 * used.
 *
 * <p>A pair's score is the probability that it is a link that the graph lacks, given that it was
 * drawn from a mix of three parts such links, two parts random non-edges and one part {@linkplain
 * PairSampler#nearNonEdges near} ones. An edge of the graph scores 1. A vertex with itself scores
 * 0, and so do two vertices of one side.
 */
public final class LinkModel implements LinkScorer, AutoCloseable {
  // The first section holds the header, the two forests' sizes, and the forests. The evidence
  // follows in sections of its own, and since format 4 one more holds fittedEdges.
  private static final StoredHeader HEADER = new StoredHeader("link model", 0x4B4E4C47, 2);
  private static final int FORESTS_AT = StoredHeader.BYTES + 2 * Integer.BYTES;
  private static final int FEWEST_EDGES = 200;

  private final Evidence evidence;
  private final Forest scorer;
  private final Forest ranker;
  private final Recommender recommender;
  private final @Nullable Arena owner;
  // The edges of the graph that the forests were fitted to, or 0 if its vectors or sides were
  // others.
  private final long fittedEdges;

  private LinkModel(
      Evidence evidence, Forest scorer, Forest ranker, long fittedEdges, @Nullable Arena owner) {
    this.fittedEdges = fittedEdges;
    this.evidence = evidence;
    this.scorer = scorer;
    this.ranker = ranker;
    this.recommender = new Recommender(evidence, ranker::predict);
    this.owner = owner;
  }

  /** Returns whether a graph has enough edges to hide some and learn from them. */
  public static boolean suits(Graph graph) {
    return graph.edgeCount() >= FEWEST_EDGES;
  }

  /**
   * Fits a model for a graph that {@link #suits}. That embeds it again, with some edges hidden.
   *
   * @param pipeline has the options that {@code matrix} was trained with
   */
  public static LinkModel fit(Graph graph, Matrix matrix, Pipeline pipeline) {
    return fit(
        graph,
        matrix,
        kept -> pipeline.embed(kept, Progress.Listener.NONE),
        pipeline.options().seed(),
        pipeline.workers());
  }

  static LinkModel fit(
      Graph graph, Matrix matrix, Function<Graph, Matrix> embedder, long seed, Workers workers) {
    // Beside large vectors, training needs all the memory.
    Arena owner =
        workers.space().inOrder(graph.bytes() + Matrix.bytes(matrix.rows(), matrix.dimension()));
    try {
      Evidence evidence = Evidence.build(graph, matrix, Factors.suit(graph), owner, workers);
      LinkFitting examples = new LinkFitting(evidence, embedder, seed, workers);
      return new LinkModel(
          evidence,
          Boosting.fit(examples.pairs, workers),
          Boosting.fit(examples.candidates, workers),
          graph.edgeCount(),
          owner);
    } catch (RuntimeException | Error e) {
      owner.close();
      throw e;
    }
  }

  /** Uses a copy of a model's {@link #sections} in place. The caller still owns them. */
  public static LinkModel wrap(List<MemorySegment> sections, Graph graph, Matrix matrix) {
    MemorySegment head = sections.getFirst();
    HEADER.check(head, matrix);
    HEADER.require(head.byteSize() > FORESTS_AT, "is cut short");
    ByteBuffer in = fields(head);
    int scorerTrees = in.getInt();
    int rankerTrees = in.getInt();
    List<MemorySegment> rest = sections.subList(1, sections.size());
    HEADER.require(
        head.byteSize() == FORESTS_AT + Forest.bytes(scorerTrees) + Forest.bytes(rankerTrees)
            && rest.size() >= Evidence.SECTIONS
            && Evidence.fit(graph, rest),
        "has the wrong size");
    return new LinkModel(
        Evidence.wrap(graph, matrix, rest),
        Forest.read(in, scorerTrees),
        Forest.read(in, rankerTrees),
        rest.size() == Evidence.SECTIONS ? graph.edgeCount() : new Longs(rest.getLast()).get(0),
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
            scorer,
            ranker,
            fittedEdges,
            null);
  }

  /**
   * Returns what has been learnt, for a later state of the graph that has no patch. That is much
   * quicker than to fit a model. The caller closes the result.
   *
   * @param retrained whether the old vertices have new vectors
   */
  public LinkModel carriedTo(Graph later, Matrix matrix, boolean retrained, Workers workers) {
    boolean alike = !retrained && (later.sides() == null) == (evidence.graph().sides() == null);
    Arena arena = workers.space().arena();
    try {
      return new LinkModel(
          Evidence.build(later, matrix, evidence.factors() != null, arena, workers),
          scorer,
          ranker,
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
    long bytes = FORESTS_AT + Forest.bytes(scorer.size()) + Forest.bytes(ranker.size());
    MemorySegment head = MemorySegment.ofArray(new byte[(int) bytes]);
    HEADER.write(head, evidence.vectors());
    ByteBuffer out = fields(head).putInt(scorer.size()).putInt(ranker.size());
    scorer.write(out);
    ranker.write(out);
    List<MemorySegment> sections = new ArrayList<>(List.of(head));
    sections.addAll(evidence.sections());
    sections.add(MemorySegment.ofArray(new long[] {fittedEdges}));
    return sections;
  }

  @Override
  public float[] logOdds(Pairs pairs, Workers workers) {
    return new ForestScorer(
            scorer,
            PairFeatures.COUNT,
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

  private static ByteBuffer fields(MemorySegment head) {
    return head.asSlice(StoredHeader.BYTES).asByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
  }
}
