package gosh.server.train;

import gosh.engine.GoshException;
import gosh.engine.extend.Alignment;
import gosh.engine.extend.Embedded;
import gosh.engine.extend.Extender;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Selection;
import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.engine.train.Checkpoint;
import gosh.engine.train.GraphSize;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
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
import gosh.server.wire.TrainingMessages;
import gosh.v1.Embedding;
import gosh.v1.Job;
import gosh.v1.JobKind;
import gosh.v1.Movement;
import gosh.v1.RetrainRequest;
import org.jspecify.annotations.Nullable;

/**
 * Queues the jobs that train an embedding again on all of its edges. Edits may pass such a job, and
 * it takes them in when its training has ended.
 */
public record Retraining(ServerContext server, JobQueue jobs) {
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

      return jobs.submit(
          JobKind.JOB_KIND_RETRAIN,
          to.name(),
          new Work(
              new Estimates(server).toRun(size, options),
              Effort.toTrain(size, options),
              Extensions.uses(old.description(), to, Task.Use.CATCH_UP),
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
      try (Matrix rows =
          server.pipeline(job, options).embed(start.contents().graph(), job, checkpoint)) {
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
                      throw new GoshException(
                          GoshException.Kind.ABORTED,
                          now.description().getName() + " was replaced while it was retrained");
                    }
                    return store(to, start, rows, now, given, workers);
                  }
                });
      }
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
        VertexIds ids = current.ids().keep(new Survivors(current.ids().size()), workers.space())) {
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
        : new Selection(new Survivors(graph.vertexCount())).copy(graph, workers);
  }
}
