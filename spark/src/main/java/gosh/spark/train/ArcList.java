package gosh.spark.train;

import java.io.Serializable;
import java.util.Iterator;
import java.util.function.IntUnaryOperator;

/**
 * Arcs on their way to a {@link Block}. A loop only says that its vertex exists, and its weight is
 * then that vertex's {@linkplain Block#sizes size}.
 */
final class ArcList implements Serializable {
  private static final long serialVersionUID = 1;

  final long[] sources;

  /** Complemented where the arc is the reverse of a directed edge. */
  final long[] targets;

  final float[] weights;
  private int size;

  ArcList(int capacity) {
    sources = new long[capacity];
    targets = new long[capacity];
    weights = new float[capacity];
  }

  void add(long source, long target, float weight) {
    sources[size] = source;
    targets[size] = target;
    weights[size++] = weight;
  }

  int size() {
    return size;
  }

  /** Cuts the list up by the partition that each arc, given by its index, goes to. */
  Iterator<Parcel<ArcList>> send(IntUnaryOperator receiverOf, int partitions) {
    return Parcel.toEach(
        Parcel.byReceiver(size, receiverOf, partitions),
        arcs -> {
          ArcList some = new ArcList(arcs.length);
          for (int arc : arcs) {
            some.add(sources[arc], targets[arc], weights[arc]);
          }
          return some;
        });
  }

  Iterator<Parcel<ArcList>> sendToBlocks(int partitions) {
    return send(arc -> Numbering.blockOf(sources[arc]), partitions);
  }
}
