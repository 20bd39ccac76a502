package gosh.server.train;

import gosh.engine.GoshException;
import gosh.engine.coarsen.Hierarchy;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.train.Checkpoint;
import gosh.engine.train.Pipeline;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Destination;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.StoredHierarchy;
import gosh.server.context.ServerContext;
import gosh.server.derive.Publisher;
import gosh.server.job.JobHandle;
import gosh.server.job.JobQueue;
import gosh.server.job.Task;
import gosh.server.job.Work;
import gosh.server.wire.Names;
import gosh.server.wire.ReadMessages;
import gosh.server.wire.TrainingMessages;
import gosh.v1.CoarsenRequest;
import gosh.v1.EmbedRequest;
import gosh.v1.Embedding;
import gosh.v1.Graph;
import gosh.v1.Job;
import gosh.v1.JobKind;
import gosh.v1.TrainLevelRequest;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;

/** Checks and queues the jobs that coarsen and train a stored graph. */
public final class Training {
  private final ServerContext server;
  private final JobQueue jobs;
  private final Estimates estimates;

  public Training(ServerContext server, JobQueue jobs) {
    this.server = server;
    this.jobs = jobs;
    this.estimates = new Estimates(server);
  }

  public Job coarsen(CoarsenRequest request) {
    TrainingOptions options = server.options(request.getOptions());

    try (Lease<Graph> graph = server.graph(request.getGraph())) {
      return submit(
          JobKind.JOB_KIND_COARSEN,
          graph.description().getName(),
          graph,
          estimates.toCoarsen(graph.description(), options),
          Effort.toCoarsen(Estimates.size(graph.description())),
          (run, job) -> {
            var _ = run.hierarchy(server.pipeline(job, options));
            run.keepHierarchy();
            return Job.newBuilder().setHierarchy(run.describeHierarchy()).build();
          });
    }
  }

  public Job embed(EmbedRequest request) {
    Destination to =
        Destination.of(
            request.getEmbedding(), Names.GRAPH, request.getGraph(), request.getReplace());
    TrainingOptions options = server.options(request.getOptions());
    try (Lease<Graph> graph = server.graph(request.getGraph())) {
      refuseRowsWithoutEdges(graph.description());
      to.check(server.catalog());
      return submit(
          JobKind.JOB_KIND_EMBED,
          to.name(),
          graph,
          estimates.toEmbed(graph, options),
          Effort.toTrain(Estimates.size(graph.description()), options),
          (run, job) ->
              made(
                  server.resumable(
                      to.id(),
                      job,
                      checkpoint -> embed(run, to, request, options, checkpoint, job))));
    }
  }

  public Job trainLevel(TrainLevelRequest request) {
    Destination to =
        Destination.of(
            request.getEmbedding(), Names.GRAPH, request.getGraph(), request.getReplace());
    TrainingOptions options = server.options(request.getOptions());
    try (Lease<Graph> graph = server.graph(request.getGraph())) {
      boolean coarsened = graph.version().has(FileKind.HIERARCHY);
      if (!coarsened && request.getLevel() > 0) {
        throw StoredHierarchy.notCoarsened(graph.description().getName());
      }
      StoredHierarchy.checkLevel(
          request.getLevel(), coarsened ? graph.description().getHierarchy().getLevelsCount() : 1);
      to.check(server.catalog());
      if (request.getLevel() > 0
          && !request.getReplace()
          && server
              .catalog()
              .served(to.id())
              .filter(old -> old.description().getLevel() == 0)
              .isPresent()) {
        throw new GoshException(
            GoshException.Kind.UNSUPPORTED,
            "the embedding '%s' is being served, and a coarse level cannot answer for it: train under another name and promote that, or pass `replace=true`"
                .formatted(to.id()));
      }
      LevelStep step = new LevelStep(server, request, to, options);
      return submit(
          JobKind.JOB_KIND_TRAIN_LEVEL,
          to.name(),
          graph,
          estimates.toEmbed(graph, options),
          Effort.toTrain(Estimates.size(graph.description()), options),
          (run, job) -> made(step.run(run, job)));
    }
  }

  /** Vertices that a program listed without any edge are no misreading, and get their vectors. */
  static void refuseRowsWithoutEdges(Graph graph) {
    gosh.v1.ReadReport report = graph.getReport();
    boolean hadRows =
        !report.getFormat().isEmpty()
            || report.getHeader()
            || report.getLoopCount() > 0
            || report.getNoticesCount() > 0;
    if (graph.getEdgeCount() == 0 && hadRows) {
      throw LoadedGraph.noEdges(report.getLoopCount(), report.getNoticesList());
    }
  }

  static Job made(Embedding embedding) {
    return Job.newBuilder().setEmbedding(embedding).build();
  }

  private Embedding embed(
      GraphRun run,
      Destination to,
      EmbedRequest request,
      TrainingOptions options,
      Checkpoint checkpoint,
      JobHandle job) {
    // An edit that was ahead of this job in the queue shows only now.
    to.check(server.catalog());
    Pipeline pipeline = server.pipeline(job, options);
    Hierarchy hierarchy = run.hierarchy(pipeline);
    // A run without coarsening has nothing worth putting in the place of the graph's hierarchy.
    boolean keep = options.coarsening().maxLevels() > 1;
    // Storing it mostly waits for the disk, so training goes on meanwhile.
    CompletableFuture<?> storing = job.workers(1).start(keep ? run::keepHierarchy : () -> {});
    try (Matrix rows = pipeline.plan(hierarchy).embed(job, checkpoint)) {
      try {
        Workers.await(storing);
      } catch (GoshException e) {
        job.notice("the graph's hierarchy was not stored: " + e.getMessage());
      }
      job.stage("saving");
      Embedding.Builder origin =
          ReadMessages.originIn(run.graph().description())
              .setOptions(TrainingMessages.describe(request.getOptions(), options));
      return new Publisher(server, pipeline.workers())
          .ofGraph(to, origin.setRun(job.run()), rows, run.graph());
    } finally {
      storing.exceptionally(_ -> null).join();
    }
  }

  /** Queues a job on the graph as it is now, whatever becomes of its name while the job waits. */
  private Job submit(
      JobKind kind,
      String target,
      Lease<Graph> graph,
      long memoryBytes,
      double seconds,
      BiFunction<GraphRun, JobHandle, Job> body) {
    Map<String, Task.Use> uses = new HashMap<>(Map.of(target, Task.Use.ALONE));
    if (kind == JobKind.JOB_KIND_TRAIN_LEVEL) {
      uses.put(graph.description().getName(), Task.Use.ALONE);
    }

    Lease<Graph> held = graph.again();
    return jobs.submit(
        kind,
        target,
        new Work(
            memoryBytes,
            seconds,
            uses,
            job -> {
              try (GraphRun run = new GraphRun(server, held, job)) {
                return body.apply(run, job);
              }
            },
            held::close));
  }
}
