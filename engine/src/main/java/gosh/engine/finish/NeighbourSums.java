package gosh.engine.finish;

import gosh.engine.graph.Graph;
import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Matrix;

/**
 * Adds up the rows of each vertex's neighbours, for {@link Blending}. A neighbour counts by its
 * weight over the root of its degree, since a hub says little about any one of its neighbours.
 *
 * <p>Arcs are taken a batch at a time, whichever vertices they leave, so that the cache misses of
 * each short loop overlap. It is one thread's scratch space.
 */
final class NeighbourSums {
  private static final int BATCH = 1024;

  private final Graph graph;
  private final Matrix rows;
  private final RowMath math;

  // One entry for each arc of the batch.
  private final int[] sumRows = new int[BATCH];
  private final int[] targets = new int[BATCH];
  private final float[] factors = new float[BATCH];
  private final long[] starts = new long[BATCH];
  private final long[] ends = new long[BATCH];

  NeighbourSums(Graph graph, Matrix rows) {
    this.graph = graph;
    this.rows = rows;
    this.math = new RowMath(rows.dimension());
  }

  /**
   * Adds to {@code count} rows of {@code sums}, from {@code firstRow} on, for the vertices from
   * {@code firstVertex} on, their neighbours from {@code low} up to {@code high}. Only the
   * direction of a sum has a meaning.
   */
  void add(Matrix sums, int firstRow, int firstVertex, int count, int low, int high) {
    long firstArc = graph.start(firstVertex);
    long arc = firstArc;
    for (int i = 0; i < count; i++) {
      long end = graph.end(firstVertex + i);
      float heaviest = graph.isWeighted() ? heaviest(arc, end) : 1;
      for (; arc < end; arc++) {
        if (arc - firstArc == BATCH) {
          addBatch(sums, firstArc, BATCH, low, high);
          firstArc = arc;
        }
        sumRows[(int) (arc - firstArc)] = firstRow + i;
        factors[(int) (arc - firstArc)] = graph.weight(arc) / heaviest;
      }
    }
    addBatch(sums, firstArc, (int) (arc - firstArc), low, high);
  }

  private float heaviest(long start, long end) {
    float heaviest = 0;
    for (long arc = start; arc < end; arc++) {
      heaviest = Math.max(heaviest, graph.weight(arc));
    }
    return heaviest;
  }

  private void addBatch(Matrix sums, long firstArc, int arcs, int low, int high) {
    graph.targets().read(firstArc, targets, 0, arcs);
    int count = high - low == rows.rows() ? arcs : keepWithin(arcs, low, high);
    graph.offsets().gatherPairs(targets, count, starts, ends);
    discountHubs(count);
    math.addAll(sums, sumRows, factors, rows, targets, count);
  }

  private int keepWithin(int arcs, int low, int high) {
    int count = 0;
    for (int i = 0; i < arcs; i++) {
      int target = targets[i];
      targets[count] = target;
      sumRows[count] = sumRows[i];
      factors[count] = factors[i];
      count += (~(target - low) & (target - high)) >>> 31;
    }
    return count;
  }

  private void discountHubs(int count) {
    for (int i = 0; i < count; i++) {
      factors[i] /= (float) Math.sqrt(Math.max((int) (ends[i] - starts[i]), 1));
    }
  }
}
