package gosh.server.train;

import gosh.engine.coarsen.Hierarchy;
import gosh.engine.extend.Alignment;
import gosh.engine.extend.Compaction;
import gosh.engine.extend.Embedded;
import gosh.engine.extend.Extender;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Survivors;
import gosh.engine.graph.VertexIds;
import gosh.engine.train.Checkpoint;
import gosh.engine.train.Estimate;
import gosh.engine.train.GraphSize;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Destination;
import gosh.server.catalog.Lease;
import gosh.server.derive.Derived;
import gosh.server.derive.Revisions;
import gosh.server.job.JobHandle;
import gosh.server.job.JobQueue;
import gosh.server.job.Work;
import gosh.server.wire.Names;
import gosh.server.wire.TrainingMessages;
import gosh.server.workspace.Workspace;
import gosh.v1.Embedding;
import gosh.v1.Job;
import gosh.v1.JobKind;
import gosh.v1.Movement;
import gosh.v1.RetrainRequest;
import io.grpc.Status;
import org.jspecify.annotations.Nullable;

/**
 * Queues the jobs that train an embedding again on all of its edges. Edits may pass such a job, and
 * it takes them in when its training has ended.
 */
public record Retraining(Workspace server, JobQueue jobs) {
  public Job retrain(RetrainRequest request) {
    Destination to =
        Destination.of(
            request.getOutputEmbedding(),
            Names.EMBEDDING,
            request.getEmbedding(),
            request.getReplace());
    try (Lease<Embedding> old = open(request)) {
      TrainingOptions options =
          server.options(Extensions.options(old.description(), request.getOptions()));
      to.check(server.catalog(), old.description());
      GraphSize size = GraphSize.of(old.contents().graph());
      long training =
          new Estimates(server)
              .toRun(Estimate.of(size, options, server.resources()), size.vertices(), options);
      // A second matrix is needed only to take in edits, and is reserved if it can be had.
      long rows = Matrix.bytes(size.vertices(), options.dimension());
      long saving =
          Math.min(2 * rows + Revisions.bytesToRewrite(old), server.memory().limit() / 10 * 9);
      return jobs.submit(
          JobKind.JOB_KIND_RETRAIN,
          to.name(),
          new Work(
              Math.max(training, saving),
              Effort.toTrain(size, options),
              Extensions.uses(old.description(), to, Work.Use.CATCH_UP),
              job ->
                  Training.made(
                      server.resumable(
                          to.id(), job, checkpoint -> run(request, to, checkpoint, job))),
              () -> {}));
    }
  }

  private Lease<Embedding> open(RetrainRequest request) {
    Lease<Embedding> embedding = server.embedding(request.getEmbedding());
    try {
      Derived.requireGraph(embedding.version(), "Retrain");
      return embedding;
    } catch (RuntimeException e) {
      embedding.close();
      throw e;
    }
  }

  private Embedding run(
      RetrainRequest request, Destination to, Checkpoint checkpoint, JobHandle job) {
    try (Lease<Embedding> start = open(request)) {
      gosh.v1.TrainingOptions given = Extensions.options(start.description(), request.getOptions());
      TrainingOptions options = server.options(given);
      Workers workers = job.workers(options.threads());
      job.stage("coarsening");
      try (Matrix rows = train(checkpoint, start.contents().graph(), options, job, workers)) {
        job.stage("saving");
        return server
            .catalog()
            .embeddings()
            .edit(
                to.id(),
                () -> {
                  try (Lease<Embedding> now = open(request)) {
                    if (!now.description()
                        .getTrainedUid()
                        .equals(start.description().getTrainedUid())) {
                      throw Status.ABORTED
                          .withDescription(
                              now.description().getName() + " was replaced while it was retrained")
                          .asRuntimeException();
                    }
                    return store(to, start, rows, now, given, workers);
                  }
                });
      }
    }
  }

  private Matrix train(
      Checkpoint checkpoint, Graph graph, TrainingOptions options, JobHandle job, Workers workers) {
    try (Graph merged = merged(graph, workers);
        Hierarchy hierarchy =
            Hierarchy.build(
                merged == null ? graph : merged,
                options.coarsening(),
                server.coarsening(job, options))) {
      return server.trainer(hierarchy, options, job).embed(job, checkpoint);
    }
  }

  /**
   * Stores the graph as it is {@code now}, with the rows that were trained on that of {@code
   * start}.
   */
  private Embedding store(
      Destination to,
      Lease<Embedding> start,
      Matrix trained,
      Lease<Embedding> now,
      gosh.v1.TrainingOptions given,
      Workers workers) {
    TrainingOptions options = server.options(given);
    Embedded current = now.contents().embedded();
    Survivors kept = Survivors.between(start.contents().ids(), current.ids());
    boolean sameVertices = kept.areAll() && kept.count() == current.ids().size();
    try (Graph merged = merged(current.graph(), workers);
        VertexIds ids = current.ids().keep(new Survivors(current.ids().size()))) {
      Graph graph = merged == null ? current.graph() : merged;
      try (Matrix caughtUp =
          sameVertices ? null : Extender.catchUp(trained, kept, graph, options, workers)) {
        Matrix rows = caughtUp == null ? trained : caughtUp;
        Alignment moved = Alignment.apply(graph, rows, current.matrix(), workers);
        Embedding.Builder origin =
            to.following(now.description())
                .clearTrainedUid()
                .setOptions(TrainingMessages.describe(given, options))
                .setMovement(
                    Movement.newBuilder()
                        .setMeanCosine(moved.meanCosine())
                        .setRelativeDistance(moved.relativeDistance()));
        return new Revisions(server).storeWhole(to, now, graph, ids, rows, null, origin, workers);
      }
    }
  }

  /** Returns a copy of a graph that has a patch, and otherwise null. */
  private static @Nullable Graph merged(Graph graph, Workers workers) {
    return graph.patch() == null
        ? null
        : Compaction.of(graph, new Survivors(graph.vertexCount()), workers);
  }
}
