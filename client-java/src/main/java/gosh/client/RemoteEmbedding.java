package gosh.client;

import gosh.v1.AnalyseRequest;
import gosh.v1.Baseline;
import gosh.v1.BuildState;
import gosh.v1.Embedding;
import gosh.v1.EmbeddingServiceGrpc;
import gosh.v1.EvaluateRequest;
import gosh.v1.Evaluation;
import gosh.v1.ExplainLinkRequest;
import gosh.v1.ExportEmbeddingRequest;
import gosh.v1.ExportRecommendationsRequest;
import gosh.v1.ExtendHeader;
import gosh.v1.ExtendRequest;
import gosh.v1.FindSimilarRequest;
import gosh.v1.FindUnknownIdsRequest;
import gosh.v1.GetEmbeddingRequest;
import gosh.v1.GetVectorsRequest;
import gosh.v1.Job;
import gosh.v1.LayoutRequest;
import gosh.v1.PromoteRequest;
import gosh.v1.QueryServiceGrpc;
import gosh.v1.RecommendLinksRequest;
import gosh.v1.RemoveRequest;
import gosh.v1.RollbackRequest;
import gosh.v1.ScoreLinksRequest;
import gosh.v1.Scorer;
import gosh.v1.Side;
import gosh.v1.StreamChangesRequest;
import gosh.v1.StreamEdgesRequest;
import gosh.v1.StreamRowsRequest;
import gosh.v1.TrainingOptions;
import gosh.v1.TrainingServiceGrpc;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An embedding on the server. One from training or an import stands for that result, through its
 * own edits and retrainings, and its calls fail once something else has taken the name. One from
 * {@link GoshClient#embedding} follows the name, so a service can keep it whatever is stored there.
 *
 * <p>Cancelling the future of an asynchronous query cancels the call. The future completes on a
 * thread of gRPC, and fails with a {@link GoshClientException}.
 */
public final class RemoteEmbedding {
  private final Calls calls;
  private final Embedding description;
  private final String name;
  private final boolean skipsUnknown;
  private final BiConsumer<String, Long> onAnswer;

  RemoteEmbedding(Calls calls, Embedding description) {
    this(calls, description, description.getName() + "@" + description.getLineageUid());
  }

  RemoteEmbedding(Calls calls, Embedding description, String name) {
    this(calls, description, name, false, (uid, version) -> {});
  }

  private RemoteEmbedding(
      Calls calls,
      Embedding description,
      String name,
      boolean skipsUnknown,
      BiConsumer<String, Long> onAnswer) {
    this.skipsUnknown = skipsUnknown;
    this.onAnswer = onAnswer;
    this.calls = calls;
    this.description = description;
    this.name = name;
  }

  static RemoteJob<RemoteEmbedding> job(Calls calls, Job job) {
    return new RemoteJob<>(calls, job, done -> new RemoteEmbedding(calls, done.getEmbedding()));
  }

  /** A result under this embedding's own name follows the name if this object does. */
  private RemoteJob<RemoteEmbedding> change(Job job) {
    return job.getTarget().equals(description.getName())
        ? new RemoteJob<>(calls, job, done -> new RemoteEmbedding(calls, done.getEmbedding(), name))
        : job(calls, job);
  }

  /** Returns the version's size and options, as of when this object was made. */
  public Embedding description() {
    return description;
  }

  /**
   * Returns the side of a name: "left", "right", or that of the graph's column, in any case and
   * with or without its "id".
   *
   * @throws IllegalArgumentException if the name is none of those
   */
  public Side side(String name) {
    List<String> names =
        List.of("left", "right", description.getSourceColumn(), description.getTargetColumn());
    for (int i = 0; i < names.size(); i++) {
      if (!name.isEmpty() && plain(names.get(i)).equals(plain(name))) {
        return i % 2 == 0 ? Side.SIDE_LEFT : Side.SIDE_RIGHT;
      }
    }
    throw new IllegalArgumentException(
        "`side` must be one of %s, but is %s"
            .formatted(
                names.stream().filter(each -> !each.isEmpty()).collect(Collectors.joining(", ")),
                name));
  }

  /** Returns this embedding with another deadline for each call. */
  public RemoteEmbedding withDeadline(Duration deadline) {
    return new RemoteEmbedding(
        calls.withDeadline(deadline), description, name, skipsUnknown, onAnswer);
  }

  /**
   * Returns this embedding, but an unknown id gets a vector or a score of NaN, or an empty list,
   * instead of failing the call. Among candidates, exclusions and baskets it is ignored.
   */
  public RemoteEmbedding skippingUnknown() {
    return new RemoteEmbedding(calls, description, name, true, onAnswer);
  }

  /** Makes one query, such as {@code e -> e.vectors(ids)}, and tells which version answered it. */
  public <T> Answer<T> answer(Function<RemoteEmbedding, T> query) {
    return Calls.await(
        answerAsync(embedding -> CompletableFuture.completedFuture(query.apply(embedding))));
  }

  /** Like {@link #answer}, for a query that does not block. */
  public <T> CompletableFuture<Answer<T>> answerAsync(
      Function<RemoteEmbedding, CompletableFuture<T>> query) {
    AtomicReference<Map.Entry<String, Long>> answered = new AtomicReference<>();
    return query
        .apply(
            new RemoteEmbedding(
                calls,
                description,
                name,
                skipsUnknown,
                (uid, version) -> answered.set(Map.entry(uid, version))))
        .thenApply(
            value -> {
              Map.Entry<String, Long> version =
                  Objects.requireNonNull(answered.get(), "no query was made");
              return new Answer<>(value, version.getKey(), version.getValue());
            });
  }

  /**
   * Waits for the index and the link model, and returns this embedding as it is then. Queries work
   * without this, but the first may be slow.
   */
  public RemoteEmbedding awaitReady(Duration timeout) {
    long end = System.nanoTime() + timeout.toNanos();
    while (true) {
      Embedding now =
          calls.read(
              EmbeddingServiceGrpc.getGetEmbeddingMethod(),
              GetEmbeddingRequest.newBuilder().setName(name).build());
      List<BuildState> states = List.of(now.getIndexState(), now.getLinkModelState());
      if (states.contains(BuildState.BUILD_STATE_FAILED)) {
        throw GoshClientException.of(
            Status.Code.INTERNAL,
            "a build for " + now.getName() + " failed, and the server's log says why",
            null);
      } else if (!states.contains(BuildState.BUILD_STATE_PENDING)) {
        return new RemoteEmbedding(calls, now, name, skipsUnknown, onAnswer);
      } else if (System.nanoTime() - end > 0) {
        throw GoshClientException.of(
            Status.Code.DEADLINE_EXCEEDED,
            now.getName() + " was not ready within " + timeout,
            null);
      }
      Calls.await(
          new CompletableFuture<Boolean>().completeOnTimeout(true, 50, TimeUnit.MILLISECONDS));
    }
  }

  /** Returns the vector of a vertex. */
  public float[] vector(String id) {
    return vectors(List.of(id))[0];
  }

  /** Returns one vector for each id, in the order given. */
  public float[][] vectors(List<String> ids) {
    return Calls.await(vectorsAsync(ids));
  }

  /** Likewise, for the own ids of one side of a graph whose two sides share ids. */
  public float[][] vectors(List<String> ids, Side side) {
    return Calls.await(vectorsAsync(ids, side));
  }

  /** Like {@link #vectors(List)}, without blocking. */
  public CompletableFuture<float[][]> vectorsAsync(List<String> ids) {
    return vectorsAsync(ids, Side.SIDE_UNSPECIFIED);
  }

  /** Like {@link #vectors(List, Side)}, without blocking. */
  public CompletableFuture<float[][]> vectorsAsync(List<String> ids, Side side) {
    return calls.read(
        EmbeddingServiceGrpc.getGetVectorsMethod(),
        GetVectorsRequest.newBuilder()
            .setSkipUnknown(skipsUnknown)
            .setEmbedding(name)
            .setIds(Wire.ids(ids))
            .setSide(side)
            .build(),
        response -> {
          onAnswer.accept(response.getEmbeddingUid(), response.getEmbeddingVersion());
          return Wire.vectors(response.getVectors());
        });
  }

  /** Returns those of some ids that the embedding does not have, in the order given. */
  public List<String> unknown(List<String> ids, Side side) {
    return Calls.await(
        calls.read(
            EmbeddingServiceGrpc.getFindUnknownIdsMethod(),
            FindUnknownIdsRequest.newBuilder()
                .setEmbedding(name)
                .setIds(Wire.ids(ids))
                .setSide(side)
                .build(),
            response -> response.getPositionsList().stream().map(ids::get).toList()));
  }

  /** Returns the cosine of two vertices' vectors, or 0 if one of them is zero. */
  public double similarity(String first, String second) {
    float[][] pair = vectors(List.of(first, second));
    double lengths = Math.sqrt(dot(pair[0], pair[0]) * dot(pair[1], pair[1]));
    return lengths == 0 ? 0 : dot(pair[0], pair[1]) / lengths;
  }

  /** Returns the k vertices nearest to a vertex by cosine, the nearest first. */
  public List<Neighbor> mostSimilar(String id, int k) {
    return mostSimilar(List.of(id), Similarity.top(k)).get(0);
  }

  /** Returns one ranking for each id. No vertex is its own neighbour. */
  public List<List<Neighbor>> mostSimilar(List<String> ids, Similarity similarity) {
    return Calls.await(mostSimilarAsync(ids, similarity));
  }

  /** Returns one ranking for each vector. */
  public List<List<Neighbor>> mostSimilar(float[][] vectors, Similarity similarity) {
    return Calls.await(mostSimilarAsync(vectors, similarity));
  }

  /** Like {@link #mostSimilar(List, Similarity)}, without blocking. */
  public CompletableFuture<List<List<Neighbor>>> mostSimilarAsync(
      List<String> ids, Similarity similarity) {
    return find(similarity.request().setIds(Wire.ids(ids)));
  }

  /** Like {@link #mostSimilar(float[][], Similarity)}, without blocking. */
  public CompletableFuture<List<List<Neighbor>>> mostSimilarAsync(
      float[][] vectors, Similarity similarity) {
    return find(similarity.request().setVectors(Wire.vectors(List.of(vectors))));
  }

  /** Returns the probability of each link, by the best scorer that the embedding has. */
  public float[] scoreLinks(List<Link> links) {
    return scoreLinks(links, Scorer.SCORER_UNSPECIFIED);
  }

  /** Returns the probability of each link, by the given scorer. */
  public float[] scoreLinks(List<Link> links, Scorer scorer) {
    return Calls.await(scoreLinksAsync(links, scorer));
  }

  /** Like {@link #scoreLinks(List)}, without blocking. */
  public CompletableFuture<float[]> scoreLinksAsync(List<Link> links) {
    return scoreLinksAsync(links, Scorer.SCORER_UNSPECIFIED);
  }

  /** Like {@link #scoreLinks(List, Scorer)}, without blocking. */
  public CompletableFuture<float[]> scoreLinksAsync(List<Link> links, Scorer scorer) {
    return score(links, ScoreLinksRequest.newBuilder().setScorer(scorer));
  }

  /**
   * Returns the score that {@code recommend} gives each link by one relation, or 1 if it is a fact.
   */
  public float[] scoreFacts(List<Link> links, String relation) {
    return Calls.await(score(links, ScoreLinksRequest.newBuilder().setRelation(relation)));
  }

  private CompletableFuture<float[]> score(List<Link> links, ScoreLinksRequest.Builder request) {
    request.setEmbedding(name).setSkipUnknown(skipsUnknown);
    for (Link link : links) {
      request.getSourcesBuilder().addTexts(link.source());
      request.getTargetsBuilder().addTexts(link.target());
    }
    return calls.read(
        QueryServiceGrpc.getScoreLinksMethod(),
        request.build(),
        response -> {
          onAnswer.accept(response.getEmbeddingUid(), response.getEmbeddingVersion());
          return Wire.floats(response.getProbabilities());
        });
  }

  /** Returns the k likeliest links that a vertex does not have yet. */
  public List<Neighbor> recommend(String id, int k) {
    return recommend(List.of(id), k).get(0);
  }

  /** Returns one ranking of new links for each id. */
  public List<List<Neighbor>> recommend(List<String> ids, int k) {
    return Calls.await(recommendAsync(ids, k));
  }

  /** Returns one ranking for each id, of the new links that {@code recommendation} allows. */
  public List<List<Neighbor>> recommend(List<String> ids, Recommendation recommendation) {
    return Calls.await(recommendAsync(ids, recommendation));
  }

  /** Like {@link #recommend(List, int)}, without blocking. */
  public CompletableFuture<List<List<Neighbor>>> recommendAsync(List<String> ids, int k) {
    return recommendAsync(ids, Recommendation.top(k));
  }

  /** Like {@link #recommend(List, Recommendation)}, without blocking. */
  public CompletableFuture<List<List<Neighbor>>> recommendAsync(
      List<String> ids, Recommendation recommendation) {
    return links(recommendation.request().setIds(Wire.ids(ids)));
  }

  /**
   * Recommends for a visitor who is not in the graph, and links to the vertices of a basket in
   * their order.
   */
  public List<Neighbor> recommendFor(Collection<String> basket, Recommendation recommendation) {
    return Calls.await(recommendForAsync(List.of(basket), recommendation)).get(0);
  }

  /** Likewise, for a basket whose vertices have weights above 0. */
  public List<Neighbor> recommendFor(Map<String, Float> basket, Recommendation recommendation) {
    return Calls.await(
            links(
                recommendation
                    .request()
                    .addBaskets(Wire.ids(basket.keySet()))
                    .addAllBasketWeights(basket.values())))
        .get(0);
  }

  /** Returns what those who took an item also took. */
  public List<Neighbor> related(String item, Recommendation recommendation) {
    return recommendFor(List.of(item), recommendation);
  }

  /** Returns what is popular, lately if there are times, each with its share of the links. */
  public List<Neighbor> popular(Recommendation recommendation) {
    return recommendFor(List.of(), recommendation.orPopular());
  }

  /**
   * Tells why a target is recommended for a source. The recommendation gives the kind of link, and
   * how many reasons.
   */
  public Explanation explain(String source, String target, Recommendation recommendation) {
    RecommendLinksRequest.Builder asked = recommendation.request();
    return Calls.await(
        calls.read(
            QueryServiceGrpc.getExplainLinkMethod(),
            ExplainLinkRequest.newBuilder()
                .setEmbedding(name)
                .setSource(source)
                .setTarget(target)
                .setK(asked.getK())
                .setSide(asked.getSide())
                .setQuestion(asked.getQuestion())
                .build(),
            response -> {
              onAnswer.accept(response.getEmbeddingUid(), response.getEmbeddingVersion());
              return Explanation.of(response);
            }));
  }

  /** Returns the way to its vertices' attributes. */
  public RemoteAttributes attributes() {
    return new RemoteAttributes(calls, name, skipsUnknown);
  }

  /** Returns the way to its classes, communities and odd edges. */
  public RemoteAnalyses analyses() {
    return new RemoteAnalyses(
        calls, AnalyseRequest.newBuilder().setEmbedding(name), progress -> {});
  }

  /**
   * Like {@link #recommendFor(Collection, Recommendation)}, for any number of visitors and without
   * blocking.
   */
  public CompletableFuture<List<List<Neighbor>>> recommendForAsync(
      List<? extends Collection<String>> baskets, Recommendation recommendation) {
    RecommendLinksRequest.Builder request = recommendation.request();
    baskets.forEach(basket -> request.addBaskets(Wire.ids(basket)));
    return links(request);
  }

  /**
   * Writes the recommendations for every vertex, or in a two-sided graph for every vertex of one
   * side, as .csv, .tsv or .parquet.
   *
   * @param progress is told now and then which share is done, from 0 to 1
   */
  public void exportRecommendations(
      Path file, Recommendation recommendation, DoubleConsumer progress) throws IOException {
    ExportRecommendationsRequest request =
        recommendation
            .exportRequest()
            .setSkipUnknown(skipsUnknown)
            .setEmbedding(name)
            .setFileName(String.valueOf(file.getFileName()))
            .build();
    FileChunks.write(
        file,
        false,
        write ->
            calls.download(
                QueryServiceGrpc.getExportRecommendationsMethod(),
                request,
                piece -> {
                  write.accept(piece.getFile());
                  progress.accept(
                      (double) piece.getDoneCount() / Math.max(piece.getTotalCount(), 1));
                }));
  }

  /** Streams every id and vector of one version. The action may keep the array. */
  public void forEachRow(BiConsumer<String, float[]> action) {
    forEach(StreamRowsRequest.newBuilder(), action);
  }

  /**
   * Streams the rows from {@code first} up to {@code end}, and fails unless the version is still
   * that of {@link #description}.
   */
  public void forEachRow(long first, long end, BiConsumer<String, float[]> action) {
    forEach(
        StreamRowsRequest.newBuilder()
            .setFirstRow(first)
            .setEndRow(end)
            .setEmbeddingUid(description.getUid()),
        action);
  }

  /** Starts a job that gives each vertex a place on a map, unless this version has one. */
  public RemoteJob<RemoteEmbedding> layout() {
    LayoutRequest request = LayoutRequest.newBuilder().setEmbedding(name).build();
    return change(calls.write(TrainingServiceGrpc.getLayoutMethod(), request));
  }

  /** Streams every id with the two coordinates that {@link #layout} found. */
  public void forEachPlace(BiConsumer<String, float[]> action) {
    forEach(StreamRowsRequest.newBuilder().setLayout(true), action);
  }

  private void forEach(StreamRowsRequest.Builder request, BiConsumer<String, float[]> action) {
    calls.download(
        EmbeddingServiceGrpc.getStreamRowsMethod(),
        request.setEmbedding(name).build(),
        chunk -> {
          List<String> ids = Wire.ids(chunk.getRows().getIds());
          float[][] vectors = Wire.vectors(chunk.getRows().getVectors());
          for (int i = 0; i < vectors.length; i++) {
            action.accept(ids.get(i), vectors[i]);
          }
        });
  }

  /** Writes ids and vectors as .bin or .txt (word2vec), .npz, .csv, .tsv or .parquet. */
  public void export(Path file) throws IOException {
    export(file, ExportEmbeddingRequest.newBuilder());
  }

  /** Likewise, but only those that {@link #changes} calls added or moved. */
  public void exportChanges(Path file, @Nullable RemoteEmbedding since, double tolerance)
      throws IOException {
    export(file, ExportEmbeddingRequest.newBuilder().setChangedSince(baseline(since, tolerance)));
  }

  /**
   * Streams the ids that were added, removed and moved since an earlier embedding.
   *
   * @param since null for the version that {@link #rollback} would return to
   * @param tolerance a vector has moved if its cosine with the earlier one is under 1 less this
   */
  public void changes(
      @Nullable RemoteEmbedding since, double tolerance, BiConsumer<Change, String> action) {
    calls.download(
        EmbeddingServiceGrpc.getStreamChangesMethod(),
        StreamChangesRequest.newBuilder()
            .setEmbedding(name)
            .setSince(baseline(since, tolerance))
            .build(),
        chunk -> {
          Wire.ids(chunk.getAdded()).forEach(id -> action.accept(Change.ADDED, id));
          Wire.ids(chunk.getRemoved()).forEach(id -> action.accept(Change.REMOVED, id));
          Wire.ids(chunk.getMoved()).forEach(id -> action.accept(Change.MOVED, id));
        });
  }

  /** Streams its edges with all edits, an undirected one once. */
  public void forEachEdge(Consumer<Edge> action) {
    RemoteGraph.forEachEdge(calls, StreamEdgesRequest.newBuilder().setEmbedding(name), action);
  }

  /** Streams the rows behind its edges with all edits, in order of time. */
  public void forEachEvent(Consumer<Event> action) {
    RemoteGraph.forEachEvent(
        calls, StreamEdgesRequest.newBuilder().setEmbedding(name).setEvents(true), action);
  }

  /**
   * Starts to store this embedding under a served name too, once its index and link model are
   * ready. What had the name is kept for {@link #rollback}.
   *
   * @param replace allows that to have edits which this one never saw
   */
  public RemoteJob<RemoteEmbedding> promote(String served, boolean replace) {
    return job(
        calls,
        calls.write(
            TrainingServiceGrpc.getPromoteMethod(),
            PromoteRequest.newBuilder()
                .setEmbedding(name)
                .setOutputEmbedding(served)
                .setReplace(replace)
                .build()));
  }

  public RemoteJob<RemoteEmbedding> promote(String served) {
    return promote(served, false);
  }

  /**
   * Starts to swap this embedding with the version that it replaced, with {@code replace} as for
   * {@code promote}.
   */
  public RemoteJob<RemoteEmbedding> rollback(boolean replace) {
    Job job =
        calls.write(
            TrainingServiceGrpc.getRollbackMethod(),
            RollbackRequest.newBuilder().setEmbedding(name).setReplace(replace).build());
    return name.contains("@") ? job(calls, job) : change(job);
  }

  public RemoteJob<RemoteEmbedding> rollback() {
    return rollback(false);
  }

  /**
   * Sends more edges and vertices, and starts a job that trains the new vertices against the old
   * ones, whose vectors stay bit for bit. The output may have this embedding's own name.
   */
  public RemoteJob<RemoteEmbedding> extend(
      String output, GraphSource additions, TrainingOptions overrides) throws IOException {
    return extend(output, additions, overrides, false);
  }

  /**
   * Likewise. With {@code replace}, the output may be another embedding whose edits are then lost.
   */
  public RemoteJob<RemoteEmbedding> extend(
      String output, GraphSource additions, TrainingOptions overrides, boolean replace)
      throws IOException {
    return grow(ExtendHeader.newBuilder().setReplace(replace), output, additions, overrides);
  }

  /** Like {@link #extend}, but trains the old vectors too, from where they were. */
  public RemoteJob<RemoteEmbedding> fineTune(
      String output, GraphSource additions, TrainingOptions overrides) throws IOException {
    return fineTune(output, additions, overrides, false);
  }

  /** Likewise, with {@code replace} as for {@code extend}. */
  public RemoteJob<RemoteEmbedding> fineTune(
      String output, GraphSource additions, TrainingOptions overrides, boolean replace)
      throws IOException {
    return grow(
        ExtendHeader.newBuilder().setFineTune(true).setReplace(replace),
        output,
        additions,
        overrides);
  }

  /**
   * Starts to replace this embedding with one that lacks some vertices and edges. The other vectors
   * stay as they are. An unknown id is an error, and nothing is removed.
   *
   * @param side whose ids the vertices are, in a graph whose two sides share ids
   */
  public RemoteJob<RemoteEmbedding> remove(
      Collection<String> vertices, Side side, Collection<Link> edges) {
    return remove(RemoveRequest.newBuilder().setVertices(Wire.ids(vertices)).setSide(side), edges);
  }

  /** Likewise, for only the facts of one relation between some pairs. */
  public RemoteJob<RemoteEmbedding> removeFacts(Collection<Link> edges, String relation) {
    return remove(RemoveRequest.newBuilder().setRelation(relation), edges);
  }

  private RemoteJob<RemoteEmbedding> remove(RemoveRequest.Builder chosen, Collection<Link> edges) {
    RemoveRequest request =
        chosen
            .setEmbedding(name)
            .setSources(Wire.ids(edges.stream().map(Link::source).toList()))
            .setTargets(Wire.ids(edges.stream().map(Link::target).toList()))
            .build();
    return change(calls.write(TrainingServiceGrpc.getRemoveMethod(), request));
  }

  /**
   * Starts to move each vector as far as its part of the graph has changed. The result's
   * description tells how far they moved.
   *
   * @param output the name of the result, or "" to replace this embedding
   */
  public RemoteJob<RemoteEmbedding> retrain(String output, TrainingOptions overrides) {
    return retrain(output, overrides, false);
  }

  /** Likewise, with {@code replace} as for {@code extend}. */
  public RemoteJob<RemoteEmbedding> retrain(
      String output, TrainingOptions overrides, boolean replace) {
    Retraining retraining = Retraining.into(output).options(overrides);
    return retrain(replace ? retraining.replacing() : retraining);
  }

  /** Likewise, on a new upload or afresh. */
  public RemoteJob<RemoteEmbedding> retrain(Retraining retraining) {
    return change(
        calls.write(
            TrainingServiceGrpc.getRetrainMethod(),
            retraining.request().setEmbedding(name).build()));
  }

  /** Starts a job that measures how well these vectors predict the classes of vertices. */
  public RemoteJob<Evaluation> evaluate(Map<String, ? extends Collection<String>> classesById) {
    EvaluateRequest request =
        EvaluateRequest.newBuilder().setEmbedding(name).setLabels(Wire.labels(classesById)).build();
    Job job = calls.write(TrainingServiceGrpc.getEvaluateMethod(), request);
    return new RemoteJob<>(calls, job, Job::getEvaluation);
  }

  @Override
  public String toString() {
    return "%s: %d vertices, %d dimensions"
        .formatted(description.getName(), description.getVertexCount(), description.getDimension());
  }

  private void export(Path file, ExportEmbeddingRequest.Builder request) throws IOException {
    request.setEmbedding(name).setFileName(String.valueOf(file.getFileName()));
    FileChunks.write(
        file,
        false,
        write ->
            calls.download(
                EmbeddingServiceGrpc.getExportEmbeddingMethod(), request.build(), write));
  }

  /** An earlier version of this very name can only be the one that is kept. */
  private Baseline.Builder baseline(@Nullable RemoteEmbedding since, double tolerance) {
    Baseline.Builder baseline = Baseline.newBuilder().setTolerance(tolerance);
    if (since == null) {
      return baseline;
    }
    boolean replaced =
        since.description.getName().equals(description.getName())
            && !since.description.getUid().equals(description.getUid());
    return replaced
        ? baseline.setUid(since.description.getUid())
        : baseline.setEmbedding(since.name);
  }

  private CompletableFuture<List<List<Neighbor>>> find(FindSimilarRequest.Builder request) {
    return calls.read(
        QueryServiceGrpc.getFindSimilarMethod(),
        request.setEmbedding(name).setSkipUnknown(skipsUnknown).build(),
        response -> {
          onAnswer.accept(response.getEmbeddingUid(), response.getEmbeddingVersion());
          return Wire.rankings(response.getRankings());
        });
  }

  private CompletableFuture<List<List<Neighbor>>> links(RecommendLinksRequest.Builder request) {
    return calls.read(
        QueryServiceGrpc.getRecommendLinksMethod(),
        request.setEmbedding(name).setSkipUnknown(skipsUnknown).build(),
        response -> {
          onAnswer.accept(response.getEmbeddingUid(), response.getEmbeddingVersion());
          return Wire.rankings(response.getRankings());
        });
  }

  private RemoteJob<RemoteEmbedding> grow(
      ExtendHeader.Builder header, String output, GraphSource additions, TrainingOptions overrides)
      throws IOException {
    header
        .setEmbedding(name)
        .setOutputEmbedding(output)
        .setReadOptions(additions.options())
        .setOptions(overrides);
    Job job =
        calls.upload(
            TrainingServiceGrpc.getExtendMethod(),
            ExtendRequest.newBuilder().setHeader(header).build(),
            additions.chunks(),
            chunk -> ExtendRequest.newBuilder().setChunk(chunk).build());
    return change(job);
  }

  private static double dot(float[] x, float[] y) {
    return IntStream.range(0, x.length).mapToDouble(i -> (double) x[i] * y[i]).sum();
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[\\s_]|id$", "");
  }
}
