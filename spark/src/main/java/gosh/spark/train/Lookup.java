package gosh.spark.train;

import com.google.common.collect.Iterators;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Brings each partition the values of the vertices that it wants, from the partitions that hold
 * them.
 */
final class Lookup {
  /** Makes an array, of primitives or of objects. */
  @FunctionalInterface
  interface ArrayFactory<A> extends Serializable {
    A make(int length);
  }

  // For each holder, who wants which of its vertices, and for which places in the answer.
  private final JavaRDD<List<Parcel<Tuple2<int[], long[]>>>> requests;

  /** Takes the vertices that each partition wants, and the partition that holds each of them. */
  Lookup(JavaRDD<Tuple2<long[], int[]>> wanted) {
    int partitions = wanted.getNumPartitions();
    this.requests =
        Parcel.deliver(
            wanted.flatMap(
                own ->
                    Parcel.toEach(
                        Parcel.byReceiver(own._1().length, i -> own._2()[i], partitions),
                        places ->
                            new Tuple2<>(
                                places,
                                Arrays.stream(places).mapToLong(i -> own._1()[i]).toArray()))),
            partitions);
  }

  /** Returns the lookup of vertices in their {@linkplain Numbering#blockOf blocks}. */
  static Lookup inBlocks(JavaRDD<long[]> wanted) {
    return new Lookup(
        wanted.map(
            ids -> new Tuple2<>(ids, Arrays.stream(ids).mapToInt(Numbering::blockOf).toArray())));
  }

  /** Fetches one number for each wanted vertex. */
  JavaRDD<long[]> fetch(JavaRDD<Tuple2<long[], long[]>> held) {
    return fetch(held, 1, long[]::new);
  }

  /**
   * Returns {@code width} values for each wanted vertex, in the order in which they were wanted.
   *
   * @param held each partition's vertices in ascending order, and their values
   */
  <A> JavaRDD<A> fetch(JavaRDD<Tuple2<long[], A>> held, int width, ArrayFactory<A> arrays) {
    JavaRDD<Parcel<Tuple2<int[], A>>> answers =
        requests
            .zip(held)
            .flatMap(
                pair -> {
                  // One at a time, as all answers together may be far larger than what is held.
                  Iterator<Parcel<Tuple2<int[], long[]>>> asked = pair._1().iterator();
                  return Iterators.transform(
                      asked, request -> answer(request, pair._2(), width, arrays));
                });
    return Parcel.deliver(answers, held.getNumPartitions())
        .map(received -> join(received, width, arrays));
  }

  private static <A> Parcel<Tuple2<int[], A>> answer(
      Parcel<Tuple2<int[], long[]>> request,
      Tuple2<long[], A> held,
      int width,
      ArrayFactory<A> arrays) {
    long[] ids = request.body._2();
    A values = arrays.make(Math.multiplyExact(ids.length, width));
    for (int i = 0; i < ids.length; i++) {
      System.arraycopy(
          held._2(), Block.indexOf(held._1(), ids[i]) * width, values, i * width, width);
    }
    return new Parcel<>(request.sender, new Tuple2<>(request.body._1(), values));
  }

  private static <A> A join(
      List<Parcel<Tuple2<int[], A>>> answers, int width, ArrayFactory<A> arrays) {
    int count = answers.stream().mapToInt(answer -> answer.body._1().length).sum();
    A all = arrays.make(Math.multiplyExact(count, width));
    for (Parcel<Tuple2<int[], A>> answer : answers) {
      int[] places = answer.body._1();
      for (int i = 0; i < places.length; i++) {
        System.arraycopy(answer.body._2(), i * width, all, places[i] * width, width);
      }
    }
    return all;
  }
}
