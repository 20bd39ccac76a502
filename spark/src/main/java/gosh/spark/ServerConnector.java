package gosh.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.spark.sql.functions.col;

import com.google.common.collect.Iterators;
import gosh.client.Edge;
import gosh.client.GoshClient;
import gosh.client.GraphSource;
import gosh.client.Link;
import gosh.client.Neighbor;
import gosh.client.PartedUpload;
import gosh.client.Recommendation;
import gosh.client.RemoteEmbedding;
import gosh.client.Similarity;
import gosh.v1.Embedding;
import gosh.v1.ReadOptions;
import gosh.v1.Side;
import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Moves frames between a Spark cluster and a Gosh server, which every executor must be able to
 * reach. A frame that it returns belongs to the version that the embedding had then, and fails once
 * that has been replaced.
 */
public final class ServerConnector implements Serializable {
  private static final long serialVersionUID = 1;

  private static final int FLOATS_A_TASK = 1 << 24;
  private static final int IDS_A_CALL = 1000;

  private final String address;
  private final @Nullable String token;
  private final @Nullable String certificates;
  private final boolean insecure;

  @FunctionalInterface
  private interface Question extends Serializable {
    List<List<Neighbor>> ask(RemoteEmbedding embedding, List<String> ids);
  }

  /**
   * Takes a server's {@code HOST:PORT}, for calls without TLS, with the default token of {@link
   * GoshClient}.
   */
  public ServerConnector(String address) {
    this(address, null, null);
  }

  /**
   * Takes a server's {@code HOST:PORT}.
   *
   * @param token goes to the executors with each task, or is null
   * @param certificates null without TLS, the text of a PEM file to trust, or empty to trust what
   *     the JVM does
   */
  public ServerConnector(String address, @Nullable String token, @Nullable String certificates) {
    this(address, token, certificates, false);
  }

  /**
   * Likewise. If {@code insecure}, the token may go unencrypted to the server and to the executors.
   */
  public ServerConnector(
      String address, @Nullable String token, @Nullable String certificates, boolean insecure) {
    this.insecure = insecure;
    this.address = address;
    this.token = token;
    this.certificates = certificates;
  }

  /**
   * Stores edges as a graph, in place of any of that name. The partitions are sent side by side,
   * and nothing is published unless all arrive.
   *
   * @param options src, dst and weight name columns. There are also weighted, directed and
   *     bipartite.
   */
  public void upload(String name, Dataset<Row> edges, Map<String, String> options) {
    checkCluster(edges.sparkSession());
    Map<String, String> left = new HashMap<>(options);
    EdgeColumns columns = EdgeColumns.of(edges, left);
    ReadOptions.Builder reading =
        ReadOptions.newBuilder()
            .setDirected(columns.directed())
            .setSourceColumn(columns.source())
            .setTargetColumn(columns.target());
    if (left.containsKey("bipartite")) {
      reading.setBipartite(EdgeColumns.truth(left, "bipartite", false));
    }
    boolean bipartite = reading.getBipartite();
    if (!left.isEmpty()) {
      throw new IllegalArgumentException(
          "an upload has no option `%s`".formatted(left.keySet().iterator().next()));
    }
    boolean weighted = columns.weighted();
    Dataset<Row> given = columns.rows();
    JavaRDD<Row> rows =
        given
            .select(
                EdgeColumns.asText(given, "src"), EdgeColumns.asText(given, "dst"), col("weight"))
            .toJavaRDD();
    try (GoshClient client = connect();
        PartedUpload upload = client.beginUpload(name, reading.build())) {
      String id = upload.id();
      rows.foreachPartition(part -> send(id, part, weighted, bipartite));
      upload.finish(rows.getNumPartitions());
    }
  }

  /** Returns an embedding as the columns id and vector. Each task reads a range of its rows. */
  public Dataset<Row> vectors(SparkSession spark, String embedding) {
    checkCluster(spark);
    Embedding version = describe(embedding);
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    long count = version.getVertexCount();
    int tasks =
        (int)
            Math.max(
                Math.min(context.defaultParallelism(), count),
                count * version.getDimension() / FLOATS_A_TASK + 1);
    boolean integers = version.getIntegerIds();
    String uid = version.getUid();
    JavaRDD<Row> rows =
        context
            .parallelize(IntStream.range(0, tasks).boxed().toList(), tasks)
            .flatMap(
                task -> {
                  List<Row> read = new ArrayList<>();
                  try (GoshClient client = connect()) {
                    sameVersion(client, embedding, uid)
                        .forEachRow(
                            count * task / tasks,
                            count * (task + 1) / tasks,
                            (id, vector) ->
                                read.add(RowFactory.create(typedId(id, integers), vector)));
                  }
                  return read.iterator();
                });
    return spark.createDataFrame(
        rows,
        new StructType()
            .add("id", idType(integers), false)
            .add("vector", DataTypes.createArrayType(DataTypes.FloatType, false), false));
  }

  /**
   * Returns the k nearest vertices to each id in a column, as the columns query, rank, id and
   * score.
   */
  public Dataset<Row> mostSimilar(String embedding, Dataset<Row> ids, String column, int k) {
    return mostSimilar(embedding, ids, column, k, null);
  }

  /** Likewise, with the ids and the answers on the side "left" or "right" of a two-sided graph. */
  public Dataset<Row> mostSimilar(
      String embedding, Dataset<Row> ids, String column, int k, @Nullable String side) {
    Side named = side(embedding, side);
    return rankings(
        embedding,
        ids,
        column,
        k,
        (remote, batch) -> remote.mostSimilar(batch, Similarity.top(k).side(named)));
  }

  /**
   * Returns the k likeliest new links of each id in a column, in the columns of {@code
   * mostSimilar}.
   */
  public Dataset<Row> recommend(String embedding, Dataset<Row> ids, String column, int k) {
    return recommend(embedding, ids, column, k, null);
  }

  /** Likewise for ids on the side "left" or "right" of a two-sided graph. */
  public Dataset<Row> recommend(
      String embedding, Dataset<Row> ids, String column, int k, @Nullable String side) {
    Side named = side(embedding, side);
    return rankings(
        embedding,
        ids,
        column,
        k,
        (remote, batch) -> remote.recommend(batch, Recommendation.top(k).side(named)));
  }

  private Side side(String embedding, @Nullable String name) {
    try (GoshClient client = connect()) {
      return name == null ? Side.SIDE_UNSPECIFIED : client.embedding(embedding).side(name);
    }
  }

  private Dataset<Row> rankings(
      String embedding, Dataset<Row> ids, String column, int k, Question question) {
    checkCluster(ids.sparkSession());
    StructField queries = EdgeColumns.field(ids, column, "column");
    gosh.v1.Limits limits;
    try (GoshClient client = connect()) {
      limits = client.info().getLimits();
    }
    if (k < 1 || k > limits.getK()) {
      throw new IllegalArgumentException(
          "`k` must be from 1 to %d, but is %d".formatted(limits.getK(), k));
    }
    int batch =
        (int)
            Math.max(
                1,
                Math.min(Math.min(IDS_A_CALL, limits.getBatchSize()), limits.getResultCount() / k));
    Embedding version = describe(embedding);
    boolean integers = version.getIntegerIds();
    String uid = version.getUid();
    Dataset<Row> present =
        ids.select(EdgeColumns.id(queries).as("query")).where(col("query").isNotNull());
    JavaRDD<Row> rows =
        present
            .select(col("query"), EdgeColumns.asText(present, "query"))
            .toJavaRDD()
            .mapPartitions(
                part -> {
                  GoshClient client = connect();
                  TaskContext.get()
                      .addTaskCompletionListener(
                          ended -> {
                            client.close();
                          });
                  RemoteEmbedding remote = client.embedding(embedding);
                  return Iterators.concat(
                      Iterators.transform(
                          Iterators.partition(part, batch),
                          asked -> {
                            List<List<Neighbor>> found =
                                question.ask(
                                    remote, asked.stream().map(row -> row.getString(1)).toList());
                            // A version never returns, so if it is still there, it has answered.
                            sameVersion(client, embedding, uid);
                            return ranked(asked, found, integers);
                          }));
                });
    return ids.sparkSession()
        .createDataFrame(
            rows,
            new StructType()
                .add("query", queries.dataType(), false)
                .add("rank", DataTypes.IntegerType, false)
                .add("id", idType(integers), false)
                .add("score", DataTypes.FloatType, false));
  }

  private static Iterator<Row> ranked(
      List<Row> asked, List<List<Neighbor>> found, boolean integers) {
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < asked.size(); i++) {
      int rank = 0;
      for (Neighbor neighbor : found.get(i)) {
        rows.add(
            RowFactory.create(
                asked.get(i).get(0), ++rank, typedId(neighbor.id(), integers), neighbor.score()));
      }
    }
    return rows.iterator();
  }

  private void send(String upload, Iterator<Row> rows, boolean weighted, boolean bipartite)
      throws IOException {
    // A row with one end gives a vertex. Those are sent last, when the edges have all been read.
    Set<String> lone = new LinkedHashSet<>();
    Iterator<Row> whole =
        Iterators.filter(
            rows,
            row -> {
              if (row.isNullAt(0) != row.isNullAt(1)) {
                int end = row.isNullAt(0) ? 1 : 0;
                lone.add((bipartite ? end == 0 ? "left:" : "right:" : "") + row.getString(end));
              }
              return !row.isNullAt(0) && !row.isNullAt(1);
            });
    GraphSource edges =
        weighted
            ? GraphSource.edges(
                () ->
                    Iterators.transform(
                        whole,
                        row -> new Edge(row.getString(0), row.getString(1), row.getFloat(2))))
            : GraphSource.links(
                () ->
                    Iterators.transform(
                        whole, row -> new Link(row.getString(0), row.getString(1))));
    try (GoshClient client = connect()) {
      client.uploadPart(
          upload,
          TaskContext.getPartitionId(),
          List.of(edges, GraphSource.links(List.of()).withVertices(lone)));
    }
  }

  private static RemoteEmbedding sameVersion(GoshClient client, String embedding, String uid) {
    RemoteEmbedding now = client.embedding(embedding);
    if (!now.description().getUid().equals(uid)) {
      throw new IllegalStateException(
          "the embedding '%s' has been replaced since this frame was made: make it again"
              .formatted(now.description().getName()));
    }
    return now;
  }

  private static DataType idType(boolean integers) {
    return integers ? DataTypes.LongType : DataTypes.StringType;
  }

  private static Object typedId(String id, boolean integers) {
    return integers ? Long.valueOf(id) : id;
  }

  private Embedding describe(String embedding) {
    try (GoshClient client = connect()) {
      return client.embedding(embedding).description();
    }
  }

  /** The token goes to the executors with each task, over Spark's own connections. */
  private void checkCluster(SparkSession spark) {
    SparkConf conf = spark.sparkContext().getConf();
    boolean guarded =
        spark.sparkContext().master().startsWith("local")
            || conf.getBoolean("spark.ssl.rpc.enabled", false)
            || (conf.getBoolean("spark.authenticate", false)
                && (conf.getBoolean("spark.network.crypto.enabled", false)
                    || conf.getBoolean("spark.authenticate.enableSaslEncryption", false)));
    if (token != null && !guarded && !insecure) {
      throw new IllegalArgumentException(
          "the token would go to the executors unencrypted: turn on spark.authenticate and spark.network.crypto.enabled, or allow that with insecure");
    }
  }

  private GoshClient connect() {
    // The first recommendation may wait for the link model, and finishing an upload builds the
    // graph.
    GoshClient.Builder builder =
        GoshClient.builder(address)
            .deadline(Duration.ofMinutes(15))
            .streamDeadline(Duration.ofHours(6));
    if (token != null) {
      builder.token(token);
    }
    if (insecure) {
      builder.insecure();
    }
    if (certificates != null) {
      return certificates.isEmpty()
          ? builder.tls().build()
          : builder.tls(certificates.getBytes(UTF_8)).build();
    }
    return builder.build();
  }
}
