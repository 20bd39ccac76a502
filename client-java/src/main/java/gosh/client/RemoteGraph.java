package gosh.client;

import gosh.v1.CoarsenRequest;
import gosh.v1.DeleteGraphRequest;
import gosh.v1.EmbedRequest;
import gosh.v1.EstimateRequest;
import gosh.v1.EstimateResponse;
import gosh.v1.EvaluateRequest;
import gosh.v1.Evaluation;
import gosh.v1.Graph;
import gosh.v1.GraphServiceGrpc;
import gosh.v1.Hierarchy;
import gosh.v1.Job;
import gosh.v1.StreamEdgesRequest;
import gosh.v1.StreamMappingRequest;
import gosh.v1.TrainLevelRequest;
import gosh.v1.TrainingOptions;
import gosh.v1.TrainingServiceGrpc;
import gosh.v1.UploadGraphHeader;
import java.io.IOException;
import java.nio.LongBuffer;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * A graph on the server. One from an upload stands for that upload, and its calls fail once another
 * has taken the name. One from {@link GoshClient#graph} follows the name.
 */
public final class RemoteGraph {
  private final Calls calls;
  private final Graph description;
  private final String name;

  RemoteGraph(Calls calls, Graph description) {
    this(calls, description, description.getName() + "@" + description.getUid());
  }

  RemoteGraph(Calls calls, Graph description, String name) {
    this.calls = calls;
    this.name = name;
    this.description = description;
  }

  /** Returns the graph's counts and how it was read, as of when this object was made. */
  public Graph description() {
    return description;
  }

  /** Starts training with the default preset. */
  public RemoteJob<RemoteEmbedding> embed(String embedding) {
    return embed(embedding, TrainingOptions.getDefaultInstance());
  }

  /** Starts training. The result replaces any embedding of that name that has not been edited. */
  public RemoteJob<RemoteEmbedding> embed(String embedding, TrainingOptions options) {
    return embed(embedding, options, false);
  }

  /** Likewise. With {@code replace} it also replaces an edited one, whose edits are then lost. */
  public RemoteJob<RemoteEmbedding> embed(
      String embedding, TrainingOptions options, boolean replace) {
    EmbedRequest request =
        EmbedRequest.newBuilder()
            .setGraph(name)
            .setEmbedding(embedding)
            .setReplace(replace)
            .setOptions(options)
            .build();
    return RemoteEmbedding.job(calls, calls.write(TrainingServiceGrpc.getEmbedMethod(), request));
  }

  /** Starts building the hierarchy that a run with these options trains on. */
  public RemoteJob<Hierarchy> coarsen(TrainingOptions options) {
    CoarsenRequest request = CoarsenRequest.newBuilder().setGraph(name).setOptions(options).build();
    Job job = calls.write(GraphServiceGrpc.getCoarsenMethod(), request);
    return new RemoteJob<>(calls, job, Job::getHierarchy);
  }

  /**
   * Starts training one level of the hierarchy: from random rows if there is no such embedding, or
   * else from its rows, which are of this level or a coarser one.
   */
  public RemoteJob<RemoteEmbedding> trainLevel(
      String embedding, int level, TrainingOptions options) {
    TrainLevelRequest request =
        TrainLevelRequest.newBuilder()
            .setGraph(name)
            .setEmbedding(embedding)
            .setLevel(level)
            .setOptions(options)
            .build();
    Job job = calls.write(TrainingServiceGrpc.getTrainLevelMethod(), request);
    return RemoteEmbedding.job(calls, job);
  }

  /**
   * Starts a job that hides some edges, the latest if there are times, embeds the rest and scores
   * the hidden ones.
   */
  public RemoteJob<Evaluation> evaluate(TrainingOptions options) {
    return evaluate(options, Map.of());
  }

  /** Like {@link #evaluate(TrainingOptions)}, and adds the F1 of predicting vertices' classes. */
  public RemoteJob<Evaluation> evaluate(
      TrainingOptions options, Map<String, ? extends Collection<String>> classesById) {
    return evaluate(EvaluateRequest.newBuilder(), options, classesById);
  }

  /**
   * Like {@link #evaluate(TrainingOptions, Map)}, and adds the recall and NDCG of lists of {@code
   * k} recommendations, beside two baselines. There need be no classes.
   */
  public RemoteJob<Evaluation> evaluate(
      TrainingOptions options, Map<String, ? extends Collection<String>> classesById, int k) {
    return evaluate(EvaluateRequest.newBuilder().setK(k), options, classesById);
  }

  /** Like the others, with any of a request's settings, such as its holdout, side and question. */
  public RemoteJob<Evaluation> evaluate(EvaluateRequest request) {
    return evaluate(request.toBuilder(), request.getOptions(), Map.of());
  }

  /** Likewise, on the caller's own test edges. */
  public RemoteJob<Evaluation> evaluate(EvaluateRequest request, GraphSource test)
      throws IOException {
    String held = "test-" + UUID.randomUUID();
    GoshClient.upload(calls, UploadGraphHeader.newBuilder().setName(held).setLikeGraph(name), test);
    try {
      return evaluate(request.toBuilder().setTestGraph(held).build());
    } finally {
      calls.write(
          GraphServiceGrpc.getDeleteGraphMethod(),
          DeleteGraphRequest.newBuilder().setName(held).build());
    }
  }

  private RemoteJob<Evaluation> evaluate(
      EvaluateRequest.Builder request,
      TrainingOptions options,
      Map<String, ? extends Collection<String>> classesById) {
    request.setGraph(name).setOptions(options);
    if (!classesById.isEmpty()) {
      request.setLabels(Wire.labels(classesById));
    }
    Job job = calls.write(TrainingServiceGrpc.getEvaluateMethod(), request.build());
    return new RemoteJob<>(calls, job, Job::getEvaluation);
  }

  /** Tells what memory {@link #embed} would need, without running it. */
  public EstimateResponse estimate(TrainingOptions options) {
    return calls.read(
        TrainingServiceGrpc.getEstimateMethod(),
        EstimateRequest.newBuilder().setGraph(name).setOptions(options).build());
  }

  /** Streams the edges of a level, an undirected one once. Level 0 is the graph itself. */
  public void forEachEdge(int level, Consumer<Edge> action) {
    forEachEdge(calls, StreamEdgesRequest.newBuilder().setGraph(name).setLevel(level), action);
  }

  /**
   * Streams the rows behind the edges, with their repeats, times and relations, in order of time.
   */
  public void forEachEvent(Consumer<Event> action) {
    forEachEvent(calls, StreamEdgesRequest.newBuilder().setGraph(name).setEvents(true), action);
  }

  static void forEachEdge(Calls calls, StreamEdgesRequest.Builder request, Consumer<Edge> action) {
    forEachEvent(
        calls,
        request,
        event -> action.accept(new Edge(event.source(), event.target(), event.weight())));
  }

  static void forEachEvent(
      Calls calls, StreamEdgesRequest.Builder request, Consumer<Event> action) {
    calls.download(
        GraphServiceGrpc.getStreamEdgesMethod(),
        request.build(),
        chunk -> {
          List<String> sources = Wire.ids(chunk.getSources());
          List<String> targets = Wire.ids(chunk.getTargets());
          float[] weights = Wire.floats(chunk.getWeights());
          LongBuffer times = Wire.buffer(chunk.getTimes()).asLongBuffer();
          for (int i = 0; i < sources.size(); i++) {
            long time = times.hasRemaining() ? times.get() : Long.MIN_VALUE;
            action.accept(
                new Event(
                    sources.get(i),
                    targets.get(i),
                    time == Long.MIN_VALUE ? null : Instant.EPOCH.plusNanos(time),
                    chunk.getRelationsCount() == 0 ? null : chunk.getRelations(i),
                    weights.length == 0 ? 1 : weights[i]));
          }
        });
  }

  /** Streams each vertex of a level with the vertex of the next coarser level that it went into. */
  public void forEachParent(int level, BiConsumer<String, String> action) {
    calls.download(
        GraphServiceGrpc.getStreamMappingMethod(),
        StreamMappingRequest.newBuilder().setGraph(name).setLevel(level).build(),
        chunk -> {
          List<String> vertices = Wire.ids(chunk.getVertices());
          List<String> parents = Wire.ids(chunk.getParents());
          for (int i = 0; i < vertices.size(); i++) {
            action.accept(vertices.get(i), parents.get(i));
          }
        });
  }

  @Override
  public String toString() {
    return "%s: %d vertices, %d edges"
        .formatted(description.getName(), description.getVertexCount(), description.getEdgeCount());
  }

  String reference() {
    return name;
  }
}
