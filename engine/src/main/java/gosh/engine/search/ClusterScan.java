package gosh.engine.search;

import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.scan.Codes;
import gosh.kernels.scan.RoundedVector;
import gosh.kernels.scan.ScanKernel;
import java.util.Arrays;

/**
 * One thread's search of an inverted file for a group of queries. Each query first scans its
 * nearest cluster, whose rows leave few of the others a chance. Then each of the other clusters is
 * fetched from memory once for all who chose it.
 */
final class ClusterScan {
  private static final ScanKernel KERNEL = ScanKernel.best();
  private static final int MIN_GROUP = 8;
  private static final int MAX_GROUP = 512;
  private static final int GROUP_VISITS = 1 << 16;
  private static final int RUN_ROWS = 8 * Codes.BLOCK_ROWS;

  /** A query on its way, with the best rows so far. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Pending(int query, float[] vector, RoundedVector rounded, TopK shortList) {}

  private final Matrix matrix;
  private final InvertedFile file;
  private final Search search;
  private final Probes probes;
  private final float[] keys = new float[RUN_ROWS + Codes.BLOCK_ROWS];
  private final float[] scratch = new float[RUN_ROWS];

  // A visit holds a cluster and a query of the group in 16 bits each, and then the dot product of
  // the query and the centre.
  private long[] visits = new long[0];
  private int visitCount;

  private ClusterScan(Matrix matrix, InvertedFile file, Search search, int reach) {
    this.matrix = matrix;
    this.file = file;
    this.search = search;
    this.probes = new Probes(file, search, reach);
  }

  /** Answers a search from the clusters within {@code reach} of each query. */
  static Rankings find(
      Matrix matrix, InvertedFile file, Search search, int reach, Workers workers) {
    int[] order = byCluster(file, search.queries);
    Rankings.Builder rankings = new Rankings.Builder(order.length, search.k);
    int largest = Math.clamp(GROUP_VISITS / Math.max(reach, search.k), MIN_GROUP, MAX_GROUP);
    long groups =
        (long) workers.threads() * Math.ceilDiv(order.length + 1, largest * workers.threads());
    workers.forEach(
        order.length,
        Math.max(Math.ceilDiv(order.length, groups), MIN_GROUP),
        (_, from, to) ->
            new ClusterScan(matrix, file, search, reach)
                .answer(Arrays.copyOfRange(order, (int) from, (int) to), rankings));
    return rankings.build();
  }

  /** Orders the queries so that vertices of one cluster find it in the cache. */
  private static int[] byCluster(InvertedFile file, Queries queries) {
    long[] pairs = new long[queries.count()];
    for (int query = 0; query < pairs.length; query++) {
      int vertex = queries.vertex(query);
      pairs[query] =
          (vertex < 0 || vertex >= file.rows() ? 0 : (long) file.clusterOf(vertex) << 32) | query;
    }
    Arrays.sort(pairs);
    int[] order = new int[pairs.length];
    Arrays.setAll(order, i -> (int) pairs[i]);
    return order;
  }

  private void answer(int[] queries, Rankings.Builder rankings) {
    Pending[] group = new Pending[queries.length];
    Arrays.setAll(group, i -> begin(queries[i], i));
    Arrays.sort(visits, 0, visitCount);
    for (int i = 0; i < visitCount; i++) {
      long visit = visits[i];
      scan(group[(char) (visit >>> 32)], (int) (visit >>> 48), Float.intBitsToFloat((int) visit));
    }
    FinalRanking ranking = new FinalRanking(matrix, search.metric, search.k);
    for (Pending pending : group) {
      ranking.rank(pending.query, pending.vector, pending.shortList, rankings);
    }
  }

  /** Scans a query's nearest cluster, and plans its visits to the others. */
  private Pending begin(int query, long place) {
    float[] vector = new float[Matrix.stride(matrix.dimension())];
    search.queries.read(query, matrix, vector);
    // A little more than k makes up for the rounding.
    TopK shortList = new TopK(search.k + search.k / 4 + 2);
    Pending pending =
        new Pending(query, vector, new RoundedVector(vector, matrix.dimension()), shortList);
    probes.choose(query, vector, pending.rounded);
    scan(pending, probes.cluster(0), probes.dot(0));
    if (visitCount + probes.count() > visits.length) {
      visits = Arrays.copyOf(visits, 2 * (visitCount + probes.count()));
    }
    for (int probe = 1; probe < probes.count(); probe++) {
      long dot = Integer.toUnsignedLong(Float.floatToRawIntBits(probes.dot(probe)));
      visits[visitCount++] = (long) probes.cluster(probe) << 48 | place << 32 | dot;
    }
    return pending;
  }

  private void scan(Pending pending, int cluster, float centreDot) {
    int start = file.start(cluster);
    int end = file.end(cluster);
    file.residuals.touch(start);
    for (int first = start & -Codes.BLOCK_ROWS, count; first < end; first += count) {
      count = Math.min(RUN_ROWS, end - first);
      KERNEL.dots(file.residuals, first, count, pending.rounded, keys);
      for (int r = 0; r < count; r++) {
        keys[r] += centreDot;
      }
      search.metric.toKeys(keys, file.lengths, first, count, scratch);
      offer(pending, first, Math.max(start - first, 0), count);
    }
  }

  private void offer(Pending pending, int first, int from, int to) {
    TopK shortList = pending.shortList;
    for (int r = KERNEL.nextReaching(keys, from, to, shortList.floor());
        r < to;
        r = KERNEL.nextReaching(keys, r + 1, to, shortList.floor())) {
      int vertex = file.vertices.get(first + r);
      if (search.allows(pending.query, vertex)) {
        shortList.offer(vertex, keys[r]);
      }
    }
  }
}
