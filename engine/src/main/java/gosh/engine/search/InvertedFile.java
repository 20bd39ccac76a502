package gosh.engine.search;

import static java.lang.foreign.ValueLayout.JAVA_CHAR_UNALIGNED;

import gosh.engine.graph.Origins;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.scan.Codes;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;

/**
 * The rows of a matrix, sorted by cluster and compressed, as arrays in one segment.
 *
 * <p>A row is its length times the sum of its cluster's centre and a residual. Rounding only the
 * residual keeps the error small where rows lie close together.
 */
final class InvertedFile {
  /** A cluster's number is a {@code char}. */
  static final int MAX_CLUSTERS = Character.MAX_VALUE;

  static final int LISTED_CLUSTERS = 16;
  private static final long LIST_BYTES = Character.BYTES * LISTED_CLUSTERS;

  final int clusters;

  /** Unit vectors, and then the same rounded. */
  final Matrix centres;

  final Codes centreCodes;

  /** The mean length of each cluster's rows. */
  final Floats centreLengths;

  // These three go by position.
  final Codes residuals;
  final Floats lengths;
  final Ints vertices;

  /** The first position of each cluster, and then the number of rows. */
  private final Ints starts;

  /** For each vertex, the clusters nearest to it by cosine. The first is its own. */
  private final MemorySegment lists;

  InvertedFile(MemorySegment segment, int rows, int dimension, int clusters) {
    long meansEnd = Matrix.bytes(clusters, dimension);
    long centresEnd = meansEnd + Codes.bytes(clusters, dimension);
    long codesEnd = centresEnd + Codes.bytes(rows, dimension);
    long listsEnd = codesEnd + LIST_BYTES * rows;
    long clustersEnd = listsEnd + 8L * clusters + 4;
    this.clusters = clusters;
    this.centres = new Matrix(clusters, dimension, segment, Arena.global());
    this.centreCodes = new Codes(segment.asSlice(meansEnd, centresEnd - meansEnd), dimension);
    this.residuals = new Codes(segment.asSlice(centresEnd, codesEnd - centresEnd), dimension);
    this.lists = segment.asSlice(codesEnd, listsEnd - codesEnd);
    this.centreLengths = new Floats(segment.asSlice(listsEnd, 4L * clusters));
    this.starts = new Ints(segment.asSlice(listsEnd + 4L * clusters, 4L * clusters + 4));
    this.lengths = new Floats(segment.asSlice(clustersEnd, 4L * rows));
    this.vertices = new Ints(segment.asSlice(clustersEnd + 4L * rows, 4L * rows));
  }

  static long bytes(int rows, int dimension, int clusters) {
    long byCluster =
        Matrix.bytes(clusters, dimension) + Codes.bytes(clusters, dimension) + 8L * clusters;
    return byCluster + 4 + Codes.bytes(rows, dimension) + (LIST_BYTES + 8) * rows;
  }

  int rows() {
    return (int) vertices.length();
  }

  int start(int cluster) {
    return starts.get(cluster);
  }

  int end(int cluster) {
    return starts.get(cluster + 1L);
  }

  int clusterOf(int vertex) {
    return lists.get(JAVA_CHAR_UNALIGNED, vertex * LIST_BYTES);
  }

  void readList(int vertex, char[] list) {
    MemorySegment.copy(lists, JAVA_CHAR_UNALIGNED, vertex * LIST_BYTES, list, 0, LISTED_CLUSTERS);
  }

  void writeList(char[] list, int vertex) {
    MemorySegment.copy(list, 0, lists, JAVA_CHAR_UNALIGNED, vertex * LIST_BYTES, LISTED_CLUSTERS);
  }

  /** Fills the arrays, which must be zero. */
  void fill(Matrix matrix, Workers workers) {
    Clustering.run(matrix, this, workers);
    encodeAll(matrix, workers);
  }

  /**
   * Likewise, with the clusters of an earlier file, and its lists for the rows that have not moved.
   */
  void fill(Matrix matrix, InvertedFile earlier, Origins unmoved, Workers workers) {
    centres.segment().copyFrom(earlier.centres.segment());
    centreCodes.segment().copyFrom(earlier.centreCodes.segment());
    char[] list = new char[LISTED_CLUSTERS];
    IntStream.Builder others = IntStream.builder();
    for (int vertex = 0; vertex < matrix.rows(); vertex++) {
      int origin = unmoved.of(vertex);
      if (origin >= 0 && origin < earlier.rows()) {
        earlier.readList(origin, list);
        writeList(list, vertex);
      } else {
        others.add(vertex);
      }
    }
    int[] moved = others.build().toArray();
    Clustering.assign(matrix, this, moved.length, i -> moved[i], workers);
    encodeAll(matrix, workers);
  }

  private void encodeAll(Matrix matrix, Workers workers) {
    sortByCluster();
    workers.forEach(clusters, 1, (_, cluster, _) -> encode(matrix, (int) cluster));
  }

  private void sortByCluster() {
    int[] next = new int[clusters];
    for (int vertex = 0; vertex < vertices.length(); vertex++) {
      next[clusterOf(vertex)]++;
    }
    for (int cluster = 0; cluster < clusters; cluster++) {
      starts.set(cluster + 1L, starts.get(cluster) + next[cluster]);
      next[cluster] = starts.get(cluster);
    }
    for (int vertex = 0; vertex < vertices.length(); vertex++) {
      vertices.set(next[clusterOf(vertex)]++, vertex);
    }
  }

  private void encode(Matrix matrix, int cluster) {
    float[] centre = new float[matrix.dimension()];
    float[] row = new float[centre.length];
    centres.read(cluster, centre);
    int start = start(cluster);
    int end = end(cluster);
    double total = 0;
    for (int position = start; position < end; position++) {
      matrix.read(vertices.get(position), row);
      float length = Metric.normalise(row);
      for (int i = 0; i < row.length; i++) {
        row[i] -= centre[i];
      }
      residuals.write(position, row);
      lengths.set(position, length);
      total += length;
    }
    centreLengths.set(cluster, (float) (total / Math.max(end - start, 1)));
  }
}
