package gosh.server.train;

import gosh.engine.evaluate.Classification;
import gosh.engine.evaluate.Evaluator;
import gosh.engine.evaluate.Exam;
import gosh.engine.evaluate.Holdout;
import gosh.engine.evaluate.Labels;
import gosh.engine.train.Estimate;
import gosh.engine.train.GraphSize;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.memory.Matrix;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Lease;
import gosh.server.context.ServerContext;
import gosh.server.ingest.LabelUploads;
import gosh.server.job.JobHandle;
import gosh.server.job.JobQueue;
import gosh.server.job.Work;
import gosh.server.wire.EvaluationMessages;
import gosh.server.wire.IdLookup;
import gosh.server.wire.Questions;
import gosh.server.wire.ReadMessages;
import gosh.server.wire.Statuses;
import gosh.v1.Embedding;
import gosh.v1.EvaluateRequest;
import gosh.v1.Evaluation;
import gosh.v1.Graph;
import gosh.v1.Job;
import gosh.v1.JobKind;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Checks and queues the jobs that measure how good vectors are. */
public final class Evaluations {
  private static final int CLASSIFYING_PASSES = 50;

  private final ServerContext server;
  private final JobQueue jobs;

  public Evaluations(ServerContext server, JobQueue jobs) {
    this.server = server;
    this.jobs = jobs;
  }

  public Job evaluate(EvaluateRequest request) {
    TrainingOptions options = server.options(request.getOptions());
    return switch (request.getSubjectCase()) {
      case GRAPH -> ofGraph(request, options);
      case EMBEDDING -> ofEmbedding(request, options);
      case SUBJECT_NOT_SET -> throw Statuses.invalid("give either a graph or an embedding");
    };
  }

  private Job ofGraph(EvaluateRequest request, TrainingOptions options) {
    if (!request.getTestGraph().isEmpty() && !request.getHoldout().isEmpty()) {
      throw Statuses.invalid("give either `holdout` or test edges");
    }
    try (Lease<Graph> lease = server.graph(request.getGraph());
        Lease<Graph> test =
            request.getTestGraph().isEmpty() ? null : server.graph(request.getTestGraph())) {
      String name = lease.description().getName();
      Labels labels =
          request.hasLabels()
              ? labels(
                  request, lease, ReadMessages.originIn(lease.description()).setName(name).build())
              : null;
      gosh.engine.graph.Graph graph = lease.contents().graph();
      long memoryBytes = Estimate.of(GraphSize.of(graph), options, server.resources()).hostBytes();
      if (request.hasK()) {
        server.limits().checkRankings(1, request.getK(), graph.vertexCount());
      }
      Contents contents = lease.contents();
      Exam exam =
          new Exam(
              test == null
                  ? Holdout.of(graph, request.getHoldout())
                  : Holdout.ofTest(
                      graph, contents.ids(), test.contents().graph(), test.contents().ids()),
              request.hasK() ? request.getK() : null,
              Questions.askingSide(
                  new IdLookup(name, contents.ids(), contents::sides).side(request.getSide()),
                  request.getQuestion()),
              Questions.of(request.getQuestion(), graph),
              labels);
      return submit(
          name,
          test == null ? List.of(lease) : List.of(lease, test),
          memoryBytes,
          // Labels take a second run, and recommendations several more.
          Effort.toTrain(GraphSize.of(graph), options)
              * (1 + (labels == null ? 0 : 1) + (request.hasK() ? 4 : 0)),
          job ->
              EvaluationMessages.describe(
                  Evaluator.evaluate(graph, exam, server.pipeline(job, options), job, job::stage)));
    }
  }

  private Job ofEmbedding(EvaluateRequest request, TrainingOptions options) {
    try (Lease<Embedding> lease = server.embedding(request.getEmbedding())) {
      if (request.hasK()) {
        throw Statuses.invalid("evaluating recommendations hides edges, so with k give a graph");
      } else if (!request.hasLabels()) {
        throw Statuses.invalid("evaluating an embedding needs labels; for an AUC, give its graph");
      }
      String name = lease.description().getName();
      Labels labels = labels(request, lease, lease.description());
      int count =
          Math.max(
              request.getLabels().getClassesCount(), request.getLabels().getTable().getRowCount());
      Matrix rows = lease.contents().vectors();
      return submit(
          name,
          List.of(lease),
          0,
          Effort.toCopy(CLASSIFYING_PASSES * Matrix.bytes(count, rows.dimension())),
          job -> {
            job.stage("classifying");
            return EvaluationMessages.describe(
                Classification.score(rows, labels, job.workers(options.threads())));
          });
    }
  }

  /** Queues a job, which keeps its subjects open until it has run. */
  private Job submit(
      String name,
      List<Lease<?>> subjects,
      long memoryBytes,
      double seconds,
      Function<JobHandle, Evaluation> body) {
    List<? extends Lease<?>> held = subjects.stream().map(Lease::again).toList();
    return jobs.submit(
        JobKind.JOB_KIND_EVALUATE,
        name,
        new Work(
            memoryBytes,
            seconds,
            Map.of(),
            job -> Job.newBuilder().setEvaluation(body.apply(job)).build(),
            () -> held.forEach(Lease::close)));
  }

  private Labels labels(EvaluateRequest request, Lease<?> subject, Embedding owner) {
    var pairs = LabelUploads.read(server, request.getLabels(), owner, subject.contents());
    return Labels.of(pairs.vertices(), pairs.classes());
  }
}
