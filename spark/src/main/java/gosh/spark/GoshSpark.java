package gosh.spark;

import gosh.engine.assembly.SideRule;
import gosh.engine.io.table.ColumnNames;
import gosh.spark.train.ClusterTraining;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Trains Gosh's vectors on the executors of a Spark cluster. */
public final class GoshSpark {
  private static final int JAVA = 25;
  private static final int MOST_PARTS = 10_000;

  /** Without it, Java 25's compiler can lose a live variable. */
  private static final String VITAL_FLAG = "-XX:-ReduceAllocationMerges";

  private GoshSpark() {}

  /** Embeds the edges in the columns src and dst, with the default options. */
  public static Dataset<Row> embed(Dataset<Row> edges) {
    return embed(edges, Map.of());
  }

  /**
   * Embeds a graph now, and returns the columns id and vector, with one row for each vertex.
   *
   * @param options src, dst and weight name columns. There are also weighted, directed and parts,
   *     and the training options preset, dimension, seed, epochs, learning_rate, smoothing_ratio,
   *     negative_samples, alpha and shrink.
   * @throws IllegalArgumentException for a missing column or a bad option, before any job
   * @throws IllegalStateException if the driver or an executor cannot run Gosh, before any work
   */
  public static Dataset<Row> embed(Dataset<Row> edges, Map<String, String> options) {
    Map<String, String> left = new HashMap<>(options);
    EdgeColumns columns = EdgeColumns.of(edges, left);
    String parts = left.remove("parts");
    if (parts != null
        && (!parts.matches("[1-9]\\d{0,8}") || Integer.parseInt(parts) > MOST_PARTS)) {
      throw new IllegalArgumentException(
          "`parts` must be from 1 to %d, but is %s".formatted(MOST_PARTS, parts));
    }
    requireJava("the driver", Runtime.version().feature());
    if (EdgeColumns.truth(left, "bipartite", true)) {
      refuseSharedIds(columns);
    }
    return ClusterTraining.embed(
        columns.filled(),
        columns.directed(),
        columns.weighted(),
        parts == null ? null : Integer.valueOf(parts),
        left,
        () -> taskHeap(edges.sparkSession()));
  }

  /** The result has one column of ids, in which user 5 and item 5 could not be told apart. */
  private static void refuseSharedIds(EdgeColumns columns) {
    if (ColumnNames.sides(columns.source(), columns.target()) != SideRule.PREFIX_IF_SHARED) {
      return;
    }
    for (Row shared :
        columns
            .rows()
            .select("src")
            .intersect(columns.rows().select("dst"))
            .na()
            .drop()
            .takeAsList(1)) {
      throw new IllegalArgumentException(
          "the columns %s and %s share ids such as %s, which would be one vertex: put a prefix before each column's ids, or if they are one, set `bipartite` to false"
              .formatted(columns.source(), columns.target(), shared.get(0)));
    }
  }

  /** Asks an executor what it runs on, and returns the heap that falls to one of its tasks. */
  private static long taskHeap(SparkSession spark) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    long[] found =
        context
            .parallelize(List.of(0), 1)
            .map(
                unused ->
                    new long[] {
                      Runtime.version().feature(),
                      ManagementFactory.getRuntimeMXBean().getInputArguments().contains(VITAL_FLAG)
                          ? 1
                          : 0,
                      Runtime.getRuntime().maxMemory(),
                      Runtime.getRuntime().availableProcessors()
                    })
            .first();
    requireJava("an executor", found[0]);
    if (found[1] == 0) {
      throw new IllegalStateException(
          "the executors' JVM lacks Gosh's flags, such as "
              + VITAL_FLAG
              + ": start Spark through gosh.spark.configure, or with the flags in the manual");
    }
    SparkConf conf = context.getConf();
    long cores =
        conf.getLong("spark.executor.cores", Math.min(found[3], context.defaultParallelism()));
    return found[2] / Math.max(1, (long) ((double) cores / conf.getDouble("spark.task.cpus", 1)));
  }

  private static void requireJava(String who, long version) {
    if (version < JAVA) {
      throw new IllegalStateException(
          "training on Spark needs Java %d, which Spark 4.2 and later allow, but %s runs Java %d: set JAVA_HOME, or upload the edges to a Gosh server"
              .formatted(JAVA, who, version));
    }
  }
}
