package gosh.engine.extend;

import gosh.engine.graph.Graph;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import gosh.kernels.scan.ScanKernel;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * Gives new vertices their first vectors. Going outwards from the old vertices, each gets the mean
 * of its neighbours that have one. A component without old vertices starts from a random vector.
 */
final class Placement {
  // Noise, relative to a typical vector, parts vertices that have the same neighbours.
  private static final double NOISE = 0.05;

  private final Graph links;
  private final Matrix matrix;
  private final int firstNew;
  private final double typicalValue;
  private final SplittableRandom random;
  private final float[] row;
  private final BitSet queued = new BitSet();
  private final BitSet placed = new BitSet();
  private final int[] queue;
  private int head;
  private int tail;

  /**
   * Prepares to fill the rows from {@code firstNew} on.
   *
   * @param links undirected, with every edge of the new vertices
   * @param meanSquare the mean squared length of an old row
   */
  Placement(Graph links, Matrix matrix, int firstNew, double meanSquare, long seed) {
    this.links = links;
    this.matrix = matrix;
    this.firstNew = firstNew;
    this.typicalValue = Math.sqrt(meanSquare / matrix.dimension());
    // With the seed alone, each extension would hand out the vectors that the last one did.
    this.random = new SplittableRandom(SplitMix.at(seed, -firstNew));
    this.row = new float[Matrix.stride(matrix.dimension())];
    this.queue = new int[matrix.rows() - firstNew];
    queued.set(0, firstNew);
    placed.set(0, firstNew);
  }

  void run(Workers workers) {
    for (int vertex = firstNew; vertex < matrix.rows(); vertex++) {
      if (links.degree(vertex) > 0 && links.target(links.start(vertex)) < firstNew) {
        enqueue(vertex);
      }
    }
    for (int unreached = firstNew; head < queue.length; head++) {
      workers.checkCancelled();
      if (head == tail) {
        unreached = queued.nextClearBit(unreached);
        enqueue(unreached);
      }
      place(queue[head]);
    }
  }

  private void enqueue(int vertex) {
    if (!queued.get(vertex)) {
      queued.set(vertex);
      queue[tail++] = vertex;
    }
  }

  private void place(int vertex) {
    double total = 0;
    for (long arc = links.start(vertex); arc < links.end(vertex); arc++) {
      total += placed.get(links.target(arc)) ? links.weight(arc) : 0;
      enqueue(links.target(arc));
    }
    boolean startsComponent = total == 0 && links.degree(vertex) > 0;
    // Uniform values up to this bound have the variance that is wanted.
    float bound = (float) (Math.sqrt(3) * typicalValue * (startsComponent ? 1 : NOISE));
    long bits = 0;
    for (int i = 0, dimension = matrix.dimension(); i < dimension; i++) {
      bits = i % 4 == 0 ? random.nextLong() : bits >>> Short.SIZE;
      row[i] = bound * (short) bits * 0x1p-15f;
    }
    for (long arc = links.start(vertex); arc < links.end(vertex); arc++) {
      if (placed.get(links.target(arc))) {
        ScanKernel.best()
            .addRow(matrix, links.target(arc), (float) (links.weight(arc) / total), row);
      }
    }
    matrix.write(vertex, row);
    placed.set(vertex);
  }
}
