package gosh.spark.train;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Something that a task sends to one partition. */
final class Parcel<T> implements Serializable {
  private static final long serialVersionUID = 1;

  final int sender;
  final int receiver;
  final T body;

  Parcel(int receiver, T body) {
    this.sender = TaskContext.getPartitionId();
    this.receiver = receiver;
    this.body = body;
  }

  /** Shuffles parcels. Each partition gets the list of its own, in the order of their senders. */
  static <T> JavaRDD<List<Parcel<T>>> deliver(JavaRDD<Parcel<T>> parcels, int partitions) {
    return parcels
        .mapToPair(parcel -> new Tuple2<>(parcel.receiver, parcel))
        .partitionBy(new HashPartitioner(partitions))
        .values()
        .glom()
        .map(
            received ->
                received.stream()
                    .sorted(Comparator.comparingInt(parcel -> parcel.sender))
                    .toList());
  }

  /** Returns, for each of so many receivers, the items from 0 up to {@code count} that go to it. */
  static int[][] byReceiver(int count, IntUnaryOperator receiverOf, int receivers) {
    int[] sizes = new int[receivers];
    for (int item = 0; item < count; item++) {
      sizes[receiverOf.applyAsInt(item)]++;
    }
    int[][] items = new int[receivers][];
    Arrays.setAll(items, receiver -> new int[sizes[receiver]]);
    for (int item = count - 1; item >= 0; item--) {
      int receiver = receiverOf.applyAsInt(item);
      items[receiver][--sizes[receiver]] = item;
    }
    return items;
  }

  /** Returns a parcel for each receiver that has items. */
  static <T> Iterator<Parcel<T>> toEach(int[][] items, Function<int[], T> body) {
    return IntStream.range(0, items.length)
        .filter(receiver -> items[receiver].length > 0)
        .mapToObj(receiver -> new Parcel<>(receiver, body.apply(items[receiver])))
        .iterator();
  }
}
