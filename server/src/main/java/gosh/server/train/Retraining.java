package gosh.server.train;

import gosh.engine.GoshException;
import gosh.engine.extend.Alignment;
import gosh.engine.extend.Embedded;
import gosh.engine.extend.Extender;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Origins;
import gosh.engine.graph.Selection;
import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.engine.train.Checkpoint;
import gosh.engine.train.GraphSize;
import gosh.engine.train.Pipeline;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Destination;
import gosh.server.catalog.Lease;
import gosh.server.context.ServerContext;
import gosh.server.derive.Derived;
import gosh.server.derive.Revisions;
import gosh.server.job.JobHandle;
import gosh.server.job.JobQueue;
import gosh.server.job.Task;
import gosh.server.job.Work;
import gosh.server.wire.Names;
import gosh.server.wire.ReadMessages;
import gosh.server.wire.TrainingMessages;
import gosh.v1.Embedding;
import gosh.v1.Job;
import gosh.v1.JobKind;
import gosh.v1.Movement;
import gosh.v1.RetrainRequest;
import java.lang.foreign.Arena;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Queues the jobs that train an embedding again, on its own edges or on a new upload. A whole run
 * is trained, and each vector moves towards the result as far as the graph around it has
 * {@linkplain Drift drifted}. Edits may pass a job on the embedding's own edges, and it takes them
 * in when its training has ended.
 */
public record Retraining(ServerContext server, JobQueue jobs) {
  public Job retrain(RetrainRequest request) {
    Destination to =
        Destination.of(
            request.getOutputEmbedding(),
            Names.EMBEDDING,
            request.getEmbedding(),
            request.getReplace());
    try (Lease<Embedding> old = open(request);
        Lease<gosh.v1.Graph> upload =
            request.getGraph().isEmpty() ? null : server.graph(request.getGraph())) {
      TrainingOptions options = server.options(options(old.description(), request));
      check(to, old.description(), upload);
      GraphSize size = GraphSize.of((upload == null ? old : upload).contents().graph());
      long bytes = new Estimates(server).toRun(size, options);
      boolean dropsEdits = upload != null && to.name().equals(old.description().getName());
      Lease<gosh.v1.Graph> held = upload == null ? null : upload.again();
      return jobs.submit(
          JobKind.JOB_KIND_RETRAIN,
          to.name(),
          new Work(
              bytes,
              Effort.toTrain(size, options),
              Extensions.uses(
                  old.description(), to, dropsEdits ? Task.Use.ALONE : Task.Use.CATCH_UP),
              job ->
                  Training.made(
                      server.resumable(
                          to.id(), job, checkpoint -> run(request, to, held, checkpoint, job))),
              held == null ? () -> {} : held::close));
    }
  }

  private Lease<Embedding> open(RetrainRequest request) {
    Lease<Embedding> embedding = server.embedding(request.getEmbedding());
    try {
      if (request.getGraph().isEmpty() || embedding.description().getLevel() > 0) {
        Derived.requireGraph(embedding.version(), "Retrain");
      }
      return embedding;
    } catch (RuntimeException e) {
      embedding.close();
      throw e;
    }
  }

  /** An upload holds none of the edits that a name has had. */
  private void check(Destination to, Embedding old, @Nullable Lease<gosh.v1.Graph> upload) {
    if (upload != null) {
      Training.refuseRowsWithoutEdges(upload.description());
    }
    to.check(
        server.catalog(),
        upload != null && to.name().equals(old.getName()) ? Embedding.getDefaultInstance() : old);
  }

  private static gosh.v1.TrainingOptions options(Embedding old, RetrainRequest request) {
    return Extensions.options(
        old.toBuilder()
            .mergeOptions(
                gosh.v1.TrainingOptions.newBuilder().setDimension(old.getDimension()).build())
            .build(),
        request.getOptions());
  }

  private Embedding run(
      RetrainRequest request,
      Destination to,
      @Nullable Lease<gosh.v1.Graph> upload,
      Checkpoint checkpoint,
      JobHandle job) {
    try (Lease<Embedding> start = open(request)) {
      check(to, start.description(), upload);
      gosh.v1.TrainingOptions given = options(start.description(), request);
      Pipeline pipeline = server.pipeline(job, server.options(given));
      job.stage("coarsening");
      try (Matrix rows =
          pipeline.embed((upload == null ? start : upload).contents().graph(), job, checkpoint)) {
        job.stage("saving");
        Result result =
            new Result(
                to,
                pipeline,
                request.getFresh() || movesAll(start, request.getOptions()),
                Embedding.newBuilder()
                    .setOptions(TrainingMessages.describe(given, pipeline.options()))
                    .setRun(job.run())
                    .build());
        return upload != null
            ? storeUpload(result, start, rows, upload)
            : server
                .catalog()
                .embeddings()
                .edit(
                    to.id(),
                    () -> {
                      try (Lease<Embedding> now = open(request)) {
                        if (!now.description()
                            .getTrainedUid()
                            .equals(start.description().getTrainedUid())) {
                          throw new GoshException(
                              GoshException.Kind.ABORTED,
                              now.description().getName() + " was replaced while it was retrained");
                        }
                        return storeCaughtUp(result, start, rows, now);
                      }
                    });
      }
    }
  }

  /**
   * Imported vectors have no graph to compare with, and up to format 4 the drift of edits was not
   * noted.
   */
  private boolean movesAll(Lease<Embedding> old, gosh.v1.TrainingOptions overrides) {
    Embedding before = old.description();
    gosh.v1.TrainingOptions used =
        before.getOptions().toBuilder().mergeFrom(before.getRun().getOptions()).build();
    return !Derived.hasGraph(old.version())
        || (before.getEdited() && !before.hasRun())
        || server
            .options(used)
            .learnsOtherThan(server.options(used.toBuilder().mergeFrom(overrides).build()));
  }

  /** How a finished run is to be stored, and what its description says of the training. */
  private record Result(Destination to, Pipeline pipeline, boolean movesAll, Embedding training) {}

  private Embedding storeUpload(
      Result result, Lease<Embedding> old, Matrix rows, Lease<gosh.v1.Graph> upload) {
    Workers workers = result.pipeline.workers();
    Contents tonight = upload.contents();
    try (Arena scratch = workers.space().arena()) {
      Origins origins =
          Origins.byIds(
              tonight.ids(),
              tonight.sides(),
              old.contents().ids(),
              old.contents().sides(),
              scratch,
              workers);
      Embedding.Builder origin =
          result
              .to
              .following(old.description())
              .clearEdited()
              .mergeFrom(ReadMessages.originIn(upload.description()).build());
      return store(
          result, old, new Embedded(tonight.graph(), tonight.ids(), rows), origins, upload, origin);
    }
  }

  /**
   * Stores the graph as it is {@code now}, with the rows that were trained on that of {@code
   * start}.
   */
  private Embedding storeCaughtUp(
      Result result, Lease<Embedding> start, Matrix trained, Lease<Embedding> now) {
    Workers workers = result.pipeline.workers();
    Embedded current = now.contents().embedded();
    Survivors kept = Survivors.between(start.contents().ids(), current.ids());
    Selection all = Selection.all(current.graph());
    try (Graph merged =
            current.graph().patch() == null ? null : all.copy(current.graph(), workers);
        VertexIds ids = current.ids().keep(all.vertices(), workers.space())) {
      Graph graph = merged == null ? current.graph() : merged;
      try (Matrix caughtUp =
          kept.areAll() && kept.count() == ids.size()
              ? null
              : Extender.catchUp(trained, kept, graph, result.pipeline.options(), workers)) {
        return store(
            result,
            now,
            new Embedded(graph, ids, caughtUp == null ? trained : caughtUp),
            vertex -> vertex,
            merged == null ? now : null,
            result.to.following(now.description()));
      }
    }
  }

  private Embedding store(
      Result result,
      Lease<Embedding> old,
      Embedded next,
      Origins origins,
      @Nullable Lease<?> holder,
      Embedding.Builder origin) {
    Workers workers = result.pipeline.workers();
    Contents before = old.contents();
    try (Arena scratch = workers.space().arena()) {
      IntToDoubleFunction moves =
          result.movesAll
              ? _ -> 1
              : before
                      .drift()
                      .after(
                          before.graph().base(),
                          next.graph(),
                          Revisions.inBase(origins, before.graph()),
                          scratch,
                          workers)
                      .moves(next.graph(), scratch, workers)
                  ::get;
      Alignment moved =
          Alignment.apply(next.graph(), next.matrix(), before.vectors(), origins, moves, workers);
      origin
          .clearTrainedUid()
          .setOptions(result.training.getOptions())
          .setRun(result.training.getRun())
          .setMovement(
              Movement.newBuilder()
                  .setMeanCosine(moved.meanCosine())
                  .setRelativeDistance(moved.relativeDistance()));
      return new Revisions(server)
          .storeWhole(
              result.to,
              new Derived.Change(old, next.graph(), next.matrix(), origins, null, moves),
              next.ids(),
              holder,
              origin,
              workers);
    }
  }
}
