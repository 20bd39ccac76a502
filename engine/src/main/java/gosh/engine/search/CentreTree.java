package gosh.engine.search;

import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.parallel.Workers;
import gosh.kernels.scan.Codes;
import gosh.kernels.scan.RoundedVector;
import gosh.kernels.scan.ScanKernel;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the centres nearest to a vector without looking at all of them, so that clustering n rows
 * takes time in proportion to n log n.
 *
 * <p>The centres are themselves clustered into groups, and each belongs to the few groups nearest
 * to it. A vector meets the centres of its nearest groups, which are found in the same way if they
 * are many. The nearest centre is missed now and then, mostly by rows that are near to none.
 */
final class CentreTree {
  /** So many centres are one group. */
  private static final int FLAT = 2048;

  private static final int CENTRES_A_GROUP = 20;
  private static final int GROUPS_A_CENTRE = 3;
  private static final int GROUPS_SEARCHED = 16;
  private static final ScanKernel KERNEL = ScanKernel.best();

  private final int centreCount;
  private final @Nullable CentreTree above;

  // For each group its centres, and where their codes start.
  private final int[][] members;
  private final int[] starts;
  private final Codes codes;

  /** Takes unit vectors. The tree lives until {@code owner} closes. */
  CentreTree(Matrix centres, Arena owner, Workers workers) {
    centreCount = centres.rows();
    if (centreCount <= FLAT) {
      above = null;
      members = new int[][] {IntStream.range(0, centreCount).toArray()};
    } else {
      try (Matrix groups =
          Matrix.allocate(centreCount / CENTRES_A_GROUP, centres.dimension(), workers.space())) {
        Clustering.findCentres(centres, groups, workers);
        above = new CentreTree(groups, owner, workers);
      }
      members = group(centres, above, workers);
    }
    starts = new int[members.length + 1];
    for (int group = 0; group < members.length; group++) {
      int blocks = Math.ceilDiv(members[group].length, Codes.BLOCK_ROWS);
      starts[group + 1] = starts[group] + blocks * Codes.BLOCK_ROWS;
    }
    int dimension = centres.dimension();
    codes =
        new Codes(
            NativeMemory.allocate(owner, Codes.bytes(starts[members.length], dimension)),
            dimension);
    float[] centre = new float[dimension];
    for (int group = 0; group < members.length; group++) {
      for (int i = 0; i < members[group].length; i++) {
        centres.read(members[group][i], centre);
        codes.write(starts[group] + i, centre);
      }
    }
  }

  /**
   * Hands over about the nearest centres of each of the rows {@code row(0)} to {@code row(count -
   * 1)}, the nearest first.
   */
  void rank(
      Matrix matrix,
      int count,
      IntUnaryOperator row,
      int wanted,
      ObjIntConsumer<char[]> found,
      Workers workers) {
    Descent[] descents = new Descent[workers.threads()];
    Arrays.setAll(descents, _ -> new Descent(this));
    workers.forEach(
        count,
        256,
        (worker, from, to) -> {
          float[] vector = new float[matrix.dimension()];
          for (int i = (int) from; i < to; i++) {
            matrix.read(row.applyAsInt(i), vector);
            found.accept(
                descents[worker].nearest(new RoundedVector(vector, vector.length), wanted), i);
          }
        });
  }

  private static int[][] group(Matrix centres, CentreTree groups, Workers workers) {
    char[][] nearest = new char[centres.rows()][];
    groups.rank(
        centres,
        nearest.length,
        i -> i,
        GROUPS_A_CENTRE,
        (found, i) -> nearest[i] = found,
        workers);
    IntStream.Builder[] members = new IntStream.Builder[groups.centreCount];
    Arrays.setAll(members, _ -> IntStream.builder());
    for (int centre = 0; centre < nearest.length; centre++) {
      for (char group : nearest[centre]) {
        members[group].add(centre);
      }
    }
    return Arrays.stream(members).map(group -> group.build().toArray()).toArray(int[][]::new);
  }

  /** One thread's way through a tree. */
  private static final class Descent {
    private final CentreTree tree;
    private final @Nullable Descent above;
    private final float[] keys;

    // For each centre, the last search that met it in one of its groups.
    private final int[] met;
    private int search;

    Descent(CentreTree tree) {
      this.tree = tree;
      this.above = tree.above == null ? null : new Descent(tree.above);
      this.keys = new float[tree.centreCount + Codes.BLOCK_ROWS];
      this.met = new int[tree.centreCount];
    }

    char[] nearest(RoundedVector vector, int count) {
      TopK best = new TopK(count);
      search++;
      if (above != null) {
        for (char group : above.nearest(vector, GROUPS_SEARCHED)) {
          scan(group, vector, best);
        }
      }
      for (int group = 0; group < tree.members.length && best.size() < count; group++) {
        scan(group, vector, best);
      }
      return CentreRanking.inOrder(best);
    }

    private void scan(int group, RoundedVector vector, TopK best) {
      int[] centres = tree.members[group];
      int end = centres.length;
      KERNEL.dots(tree.codes, tree.starts[group], end, vector, keys);
      for (int i = KERNEL.nextReaching(keys, 0, end, best.floor());
          i < end;
          i = KERNEL.nextReaching(keys, i + 1, end, best.floor())) {
        if (met[centres[i]] != search) {
          met[centres[i]] = search;
          best.offer(centres[i], keys[i]);
        }
      }
    }
  }
}
