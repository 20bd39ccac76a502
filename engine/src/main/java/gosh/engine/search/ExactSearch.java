package gosh.engine.search;

import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;

/** Finds nearest neighbours by looking at every candidate. */
public final class ExactSearch {
  // A group of queries shares one pass over the rows, and should stay in the L2 cache meanwhile.
  private static final int GROUP_FLOATS = 1 << 16;
  private static final int GROUP_RESULTS = 1 << 18;
  private static final int MAX_GROUP = 512;
  private static final int CHUNK_ROWS = 128 * RowScan.BLOCK_ROWS;
  // How much longer than k a short list is, so that the kernels' rounding decides nothing.
  private static final int MARGIN = 4;

  private final Matrix matrix;
  private final Search search;
  private final int rows;
  private final int k;
  private final Rankings.Builder rankings;

  private ExactSearch(Matrix matrix, Search search) {
    this.matrix = matrix;
    this.search = search;
    this.rows = search.candidateCount(matrix.rows());
    this.k = Math.min(search.k, rows);
    this.rankings = new Rankings.Builder(search.queries.count(), k);
  }

  /** Answers a search. A list is shorter than k only if no more vertices are allowed. */
  public static Rankings find(Matrix matrix, Search search, Workers workers) {
    return new ExactSearch(matrix, search).run(workers);
  }

  private Rankings run(Workers workers) {
    int queries = search.queries.count();
    int fitting = Math.min(GROUP_FLOATS / matrix.dimension(), GROUP_RESULTS / Math.max(k, 1));
    int group = Integer.highestOneBit(Math.clamp(fitting, 1, MAX_GROUP));
    // Threads share out the groups if there are few rows, and otherwise the rows of each group.
    boolean byGroup = queries > group && rows < 4L * CHUNK_ROWS * workers.threads();
    Workers one = workers.withThreads(1);
    (byGroup ? workers : one)
        .forEach(
            queries,
            group,
            (_, from, to) -> findGroup((int) from, (int) (to - from), byGroup ? one : workers));
    return rankings.build();
  }

  private void findGroup(int first, int count, Workers workers) {
    QueryGroup group = new QueryGroup(matrix, search.queries, first, count);
    RowScan[] scans = new RowScan[workers.threads()];
    scans[0] = newScan(group);
    workers.forEach(
        rows,
        CHUNK_ROWS,
        (worker, from, to) -> {
          if (scans[worker] == null) {
            scans[worker] = newScan(group);
          }
          scans[worker].scan((int) from, (int) to);
        });
    for (int worker = 1; worker < scans.length; worker++) {
      if (scans[worker] != null) {
        scans[0].absorb(scans[worker]);
      }
    }
    FinalRanking ranking = new FinalRanking(matrix, search.metric, k);
    for (int query = 0; query < count; query++) {
      ranking.rank(first + query, group.vectors[query], scans[0].best(query), rankings);
    }
  }

  private RowScan newScan(QueryGroup group) {
    return new RowScan(matrix, search, group, k + MARGIN);
  }
}
