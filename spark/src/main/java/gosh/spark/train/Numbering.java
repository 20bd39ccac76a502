package gosh.spark.train;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.monotonically_increasing_id;

import com.google.common.collect.Iterators;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Gives each of the user's ids a number, which tells the block that holds the vertex. */
final class Numbering {
  /** Where Spark's monotonically increasing ids have the partition. */
  private static final int BLOCK_SHIFT = 33;

  private static final int EDGES_AT_ONCE = 1 << 18;

  // The columns id and vertex, as an RDD with a partition for each block and as a frame.
  private final JavaRDD<Row> kept;
  private final Dataset<Row> numbers;
  private final int blocks;

  /** Takes the columns of {@code EdgeColumns}. */
  Numbering(Dataset<Row> edges, int blocks) {
    // Hashed and sorted, an id gets the same number if its partition is computed again.
    Dataset<Row> numbered =
        ids(edges)
            .repartition(blocks, col("id"))
            .distinct()
            .sortWithinPartitions("id")
            .withColumn("vertex", monotonically_increasing_id());
    // Unlike a cached frame, an RDD is dropped when the result that needs it is.
    this.kept = numbered.toJavaRDD().persist(StorageLevel.DISK_ONLY());
    this.numbers = edges.sparkSession().createDataFrame(kept, numbered.schema());
    this.blocks = blocks;
  }

  /** Returns the column id, with every end of every edge. */
  static Dataset<Row> ids(Dataset<Row> edges) {
    return edges.select(explode(array("src", "dst")).as("id")).where(col("id").isNotNull());
  }

  static int blockOf(long vertex) {
    return (int) (vertex >>> BLOCK_SHIFT);
  }

  /** Returns level 0. */
  JavaRDD<Block> blocks(Dataset<Row> edges, boolean directed, boolean weighted) {
    int partitions = blocks;
    JavaRDD<ArcList> loops =
        numbers
            .select("vertex")
            .as(Encoders.LONG())
            .toJavaRDD()
            .mapPartitions(
                vertices ->
                    Iterators.transform(
                        Iterators.partition(vertices, EDGES_AT_ONCE), Numbering::loops));
    JavaRDD<ArcList> arcs =
        numbered(
                numbered(
                    edges.where(col("src").notEqual(col("dst")).and(col("weight").gt(0))), "src"),
                "dst")
            .select("src", "dst", "weight")
            .toJavaRDD()
            .mapPartitions(
                rows ->
                    Iterators.transform(
                        Iterators.partition(rows, EDGES_AT_ONCE), some -> arcs(some, directed)));
    return Block.collect(
        loops.union(arcs).flatMap(list -> list.sendToBlocks(partitions)), partitions, weighted);
  }

  /**
   * Returns the columns id and vector, given each part's vertices and their rows. The ids travel to
   * the rows, which are far larger.
   */
  Dataset<Row> named(JavaRDD<Tuple2<long[], float[]>> rows, int dimension) {
    JavaRDD<Tuple2<long[], Object[]>> held =
        kept.glom()
            .map(
                block ->
                    new Tuple2<>(
                        block.stream().mapToLong(row -> row.getLong(1)).toArray(),
                        block.stream().map(row -> row.get(0)).toArray()));
    JavaRDD<Object[]> ids = Lookup.inBlocks(rows.map(Tuple2::_1)).fetch(held, 1, Object[]::new);
    StructType columns =
        new StructType()
            .add(numbers.schema().apply("id"))
            .add("vector", DataTypes.createArrayType(DataTypes.FloatType, false));
    return numbers
        .sparkSession()
        .createDataFrame(
            ids.zip(rows).flatMap(part -> named(part._1(), part._2()._2(), dimension)), columns);
  }

  private static Iterator<Row> named(Object[] ids, float[] rows, int dimension) {
    return IntStream.range(0, ids.length)
        .mapToObj(
            i ->
                RowFactory.create(
                    ids[i], Arrays.copyOfRange(rows, i * dimension, (i + 1) * dimension)))
        .iterator();
  }

  /** The hint keeps Spark from collecting the ids on the driver, to broadcast them. */
  private Dataset<Row> numbered(Dataset<Row> edges, String end) {
    return edges
        .join(numbers.withColumnRenamed("id", end).hint("shuffle_hash"), end)
        .drop(end)
        .withColumnRenamed("vertex", end);
  }

  private static ArcList loops(List<Long> vertices) {
    ArcList list = new ArcList(vertices.size());
    vertices.forEach(vertex -> list.add(vertex, vertex, 1));
    return list;
  }

  private static ArcList arcs(List<Row> edges, boolean directed) {
    ArcList list = new ArcList(2 * edges.size());
    for (Row edge : edges) {
      list.add(edge.getLong(0), edge.getLong(1), edge.getFloat(2));
      list.add(edge.getLong(1), directed ? ~edge.getLong(0) : edge.getLong(0), edge.getFloat(2));
    }
    return list;
  }
}
