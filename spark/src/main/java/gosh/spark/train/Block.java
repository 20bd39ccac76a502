package gosh.spark.train;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** Some vertices of a level, with all their edges. An edge is an arc at each of its ends. */
final class Block implements Serializable {
  private static final long serialVersionUID = 1;

  /** Ascending, as is {@link #touched}. */
  final long[] vertices;

  /** The vertices, and all that their arcs lead to. */
  final long[] touched;

  // The arcs of vertex i are those from offsets[i] up to offsets[i + 1]. A target is an index of
  // touched.
  final int[] offsets;
  final int[] targets;
  final float @Nullable [] weights;

  /** How much of level 0 each stands for. All vertices together count as much as all arcs. */
  final float[] sizes;

  /** How many directed edges arrive at each. */
  final int[] arriving;

  private Block(List<ArcList> lists, boolean weighted) {
    vertices =
        distinct(lists.stream().flatMapToLong(list -> Arrays.stream(list.sources)).toArray());
    touched =
        distinct(
            lists.stream()
                .flatMapToLong(list -> Arrays.stream(list.targets))
                .map(Block::plain)
                .toArray());
    sizes = new float[vertices.length];
    arriving = new int[vertices.length];
    offsets = new int[vertices.length + 1];
    long[] keys = keysOf(lists);
    long[] marked = distinct(Arrays.stream(keys).filter(key -> key >= 0).toArray());
    for (long key : marked) {
      arriving[(int) (key >>> 32)] += (int) (key & 1);
    }
    long[] arcs = distinct(Arrays.stream(marked).map(key -> key & ~1L).toArray());
    targets = Arrays.stream(arcs).mapToInt(arc -> (int) arc >>> 1).toArray();
    for (long arc : arcs) {
      offsets[(int) (arc >>> 32) + 1]++;
    }
    for (int i = 0; i < vertices.length; i++) {
      offsets[i + 1] += offsets[i];
    }
    weights = weighted ? sumWeights(lists, keys, arcs) : null;
  }

  /** Shuffles arcs into blocks. Duplicates become one arc, with the sum of their weights. */
  static JavaRDD<Block> collect(JavaRDD<Parcel<ArcList>> arcs, int partitions, boolean weighted) {
    return Parcel.deliver(arcs, partitions)
        .map(
            received -> new Block(received.stream().map(letter -> letter.body).toList(), weighted));
  }

  int degree(int vertex) {
    return offsets[vertex + 1] - offsets[vertex];
  }

  float weight(int arc) {
    return weights == null ? 1 : weights[arc];
  }

  /**
   * Lists the arcs under other names for the vertices and the touched, each vertex's after a loop.
   *
   * @param sizeOfAnArc is added to a vertex's size for each of its arcs
   */
  ArcList renamed(long[] newVertices, long[] newTouched, float sizeOfAnArc) {
    ArcList list = new ArcList(vertices.length + targets.length);
    for (int i = 0; i < vertices.length; i++) {
      list.add(newVertices[i], newVertices[i], sizes[i] + sizeOfAnArc * degree(i));
      for (int arc = offsets[i]; arc < offsets[i + 1]; arc++) {
        if (newTouched[targets[arc]] != newVertices[i]) {
          list.add(newVertices[i], newTouched[targets[arc]], weight(arc));
        }
      }
    }
    return list;
  }

  static int indexOf(long[] ascending, long vertex) {
    int index = Arrays.binarySearch(ascending, vertex);
    if (index < 0) {
      throw new IllegalStateException(
          "the edges changed while they were read again: cache them, or read them from a file");
    }
    return index;
  }

  /** Sorts an array, and returns its distinct values. */
  static long[] distinct(long[] values) {
    Arrays.sort(values);
    int count = 0;
    for (long value : values) {
      if (count == 0 || value != values[count - 1]) {
        values[count++] = value;
      }
    }
    return Arrays.copyOf(values, count);
  }

  /**
   * Returns each arc's source, target and whether it is a reverse, or -1 for a loop. It adds up the
   * sizes.
   */
  private long[] keysOf(List<ArcList> lists) {
    long[] keys = new long[lists.stream().mapToInt(ArcList::size).sum()];
    int next = 0;
    for (ArcList list : lists) {
      for (int i = 0; i < list.size(); i++) {
        int source = indexOf(vertices, list.sources[i]);
        long target = list.targets[i];
        if (target == list.sources[i]) {
          sizes[source] += list.weights[i];
          keys[next++] = -1;
        } else {
          keys[next++] =
              (long) source << 32 | (long) indexOf(touched, plain(target)) << 1 | target >>> 63;
        }
      }
    }
    return keys;
  }

  private static float[] sumWeights(List<ArcList> lists, long[] keys, long[] arcs) {
    // In doubles, the order in which duplicates arrive does not show in the rounded sum.
    double[] sums = new double[arcs.length];
    int next = 0;
    for (ArcList list : lists) {
      for (float weight : list.weights) {
        long key = keys[next++];
        if (key >= 0) {
          sums[indexOf(arcs, key & ~1L)] += weight;
        }
      }
    }
    float[] rounded = new float[sums.length];
    for (int arc = 0; arc < sums.length; arc++) {
      rounded[arc] = (float) Math.min(sums[arc], Float.MAX_VALUE);
    }
    return rounded;
  }

  private static long plain(long target) {
    return target < 0 ? ~target : target;
  }
}
