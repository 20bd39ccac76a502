package gosh.spark.train;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;

/** The RDDs that a run keeps on the executors' disks, which leaves their heaps to the tasks. */
final class PersistedRdds implements AutoCloseable {
  private final List<JavaRDD<?>> kept = new ArrayList<>();

  /** Keeps an RDD until it is dropped, or this closes. */
  <T> JavaRDD<T> keep(JavaRDD<T> rdd) {
    // What persist returns is another wrapper, which is not equal to the caller's.
    rdd.persist(StorageLevel.DISK_ONLY());
    kept.add(rdd);
    return rdd;
  }

  void drop(JavaRDD<?> rdd) {
    if (kept.remove(rdd)) {
      rdd.unpersist(false);
    }
  }

  /** Leaves an RDD to Spark, which drops it when nothing refers to it any more. */
  void handOver(JavaRDD<?> rdd) {
    kept.remove(rdd);
  }

  @Override
  public void close() {
    List.copyOf(kept).forEach(this::drop);
  }
}
