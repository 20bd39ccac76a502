package gosh.engine.search;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import gosh.engine.graph.Origins;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An approximate index for all metrics: an inverted file over k-means clusters, with a byte for
 * each component. It is immutable and thread-safe, and reads its matrix for as long as it is used.
 *
 * <p>It tunes itself to find 96.5% of the true neighbours of a sample of vertices. The scores that
 * it returns are exact. Rows that were added after it was built are scanned.
 */
public final class NeighbourIndex implements AutoCloseable {
  private static final StoredHeader HEADER = new StoredHeader("index", 0x46564947, 1);
  // The header is followed by the number of clusters and the tuning, and then by the file.
  private static final int TUNING_AT = StoredHeader.BYTES + Integer.BYTES;
  private static final int FILE_AT = 64;
  private static final int MIN_ROWS = 20_000;

  private final Matrix matrix;
  private final MemorySegment segment;
  private final @Nullable Arena owner;
  private final InvertedFile file;
  private final ProbeTuning tuning;
  private final int[] addedRows;

  private NeighbourIndex(Matrix matrix, int rows, MemorySegment segment, @Nullable Arena owner) {
    this.addedRows = IntStream.range(rows, matrix.rows()).toArray();
    int clusters = segment.get(JAVA_INT_UNALIGNED, StoredHeader.BYTES);
    this.matrix = matrix;
    this.segment = segment;
    this.owner = owner;
    this.file = new InvertedFile(segment.asSlice(FILE_AT), rows, matrix.dimension(), clusters);
    this.tuning =
        new ProbeTuning(new Ints(segment.asSlice(TUNING_AT, ProbeTuning.BYTES)), clusters);
  }

  /** Returns whether a matrix is large enough for an index to pay. */
  public static boolean suits(Matrix matrix) {
    return matrix.rows() >= MIN_ROWS;
  }

  /** Builds the index of a matrix that {@link #suits}. */
  public static NeighbourIndex build(Matrix matrix, Workers workers) {
    if (!suits(matrix)) {
      throw new IllegalArgumentException(matrix.rows() + " rows are too few for an index");
    }
    return create(
        matrix,
        clusters(matrix.rows()),
        workers.space(),
        index -> {
          index.file.fill(matrix, workers);
          index.tuning.measure(matrix, index.file, workers);
        });
  }

  /**
   * Returns an index with the same clusters, which is much quicker than to build one.
   *
   * @param unmoved for each row the one here that has about the same vector, if any
   */
  public NeighbourIndex carriedTo(Matrix later, Origins unmoved, Workers workers) {
    return create(
        later,
        file.clusters,
        workers.space(),
        index -> {
          index.file.fill(later, file, unmoved, workers);
          index.tuning.table().segment().copyFrom(tuning.table().segment());
        });
  }

  /**
   * Returns whether the rows have grown or shrunk by about a third since the clusters were found.
   */
  public boolean isOutgrown() {
    return Math.abs(clusters(matrix.rows()) - file.clusters) > 0.15 * file.clusters;
  }

  /** Returns a view of this index over a matrix that has more rows after the indexed ones. */
  public NeighbourIndex over(Matrix longer) {
    return new NeighbourIndex(longer, file.rows(), segment, null);
  }

  private static NeighbourIndex create(
      Matrix matrix, int clusters, Space space, Consumer<NeighbourIndex> fill) {
    Arena owner = space.arena();
    try {
      MemorySegment segment =
          NativeMemory.allocate(owner, bytes(matrix.rows(), matrix.dimension(), clusters));
      HEADER.write(segment, matrix);
      segment.set(JAVA_INT_UNALIGNED, StoredHeader.BYTES, clusters);
      NeighbourIndex index = new NeighbourIndex(matrix, matrix.rows(), segment, owner);
      fill.accept(index);
      return index;
    } catch (RuntimeException | Error e) {
      owner.close();
      throw e;
    }
  }

  /** Uses a copy of an index's {@link #segment} in place. The caller still owns it. */
  public static NeighbourIndex wrap(MemorySegment segment, Matrix matrix) {
    HEADER.check(segment, matrix);
    HEADER.require(segment.byteSize() > FILE_AT, "is cut short");
    int clusters = segment.get(JAVA_INT_UNALIGNED, StoredHeader.BYTES);
    HEADER.require(
        segment.byteSize() == bytes(matrix.rows(), matrix.dimension(), clusters),
        "has the wrong size");
    return new NeighbourIndex(matrix, matrix.rows(), segment, null);
  }

  /** Returns the bytes to store. */
  public MemorySegment segment() {
    return segment;
  }

  /**
   * Returns whether the index answers a search itself. It does not if there is a candidate list,
   * which is quickly scanned, or if its recall would take too many of the clusters.
   */
  public boolean serves(Search search) {
    return reach(search) > 0;
  }

  /** Answers a search, with the exact scan unless the index {@link #serves} it. */
  public Rankings find(Search search, Workers workers) {
    if (serves(search)) {
      Rankings found = ClusterScan.find(matrix, file, search, reach(search), workers);
      // The clusters near a query may hold too few vertices of the side that was asked for.
      if (found.vertices().length == (long) search.k * search.queries.count()) {
        return addedRows.length == 0
            ? found
            : found.mergedWith(
                ExactSearch.find(matrix, search.among(addedRows), workers),
                search.k,
                search.metric);
      }
    }
    return ExactSearch.find(matrix, search, workers);
  }

  /** Frees an index that was built, and does nothing to one that was wrapped. */
  @Override
  public void close() {
    if (owner != null) {
      owner.close();
    }
  }

  private int reach(Search search) {
    return search.needsScan(file.rows()) || search.depth(file.rows()) >= file.rows()
        ? 0
        : tuning.reach(search.metric, search.depth(file.rows()));
  }

  private static int clusters(int rows) {
    return (int) Math.min(6 * Math.sqrt(rows), InvertedFile.MAX_CLUSTERS);
  }

  private static long bytes(int rows, int dimension, int clusters) {
    return FILE_AT + InvertedFile.bytes(rows, dimension, clusters);
  }
}
