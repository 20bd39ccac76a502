package gosh.server.train;

import gosh.engine.evaluate.Classification;
import gosh.engine.evaluate.Evaluator;
import gosh.engine.evaluate.F1;
import gosh.engine.evaluate.Labels;
import gosh.engine.evaluate.RankingEvaluation;
import gosh.engine.evaluate.RankingEvaluator;
import gosh.engine.train.Estimate;
import gosh.engine.train.GraphSize;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.memory.Matrix;
import gosh.server.catalog.Lease;
import gosh.server.context.ServerContext;
import gosh.server.job.JobHandle;
import gosh.server.job.JobQueue;
import gosh.server.job.Work;
import gosh.server.wire.ReadMessages;
import gosh.server.wire.Statuses;
import gosh.v1.Embedding;
import gosh.v1.EvaluateRequest;
import gosh.v1.Evaluation;
import gosh.v1.Graph;
import gosh.v1.Job;
import gosh.v1.JobKind;
import gosh.v1.RankingQuality;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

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
    try (Lease<Graph> lease = server.graph(request.getGraph())) {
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
      return submit(
          name,
          lease,
          memoryBytes,
          // Labels take a second run, and recommendations several more.
          Effort.toTrain(GraphSize.of(graph), options)
              * (1 + (labels == null ? 0 : 1) + (request.hasK() ? 4 : 0)),
          job -> {
            var found = Evaluator.evaluate(graph, server.pipeline(job, options), labels, job);
            Evaluation.Builder result =
                describe(found.f1())
                    .setAuc(found.auc())
                    .setTrainEdgeCount(found.trainEdges())
                    .setTestEdgeCount(found.testEdges());
            if (request.hasK()) {
              job.stage("recommending");
              result.setRanking(
                  describe(
                      RankingEvaluator.evaluate(
                          graph, request.getK(), server.pipeline(job, options))));
            }
            Double twoHopAuc = found.twoHopAuc();
            return twoHopAuc == null ? result : result.setTwoHopAuc(twoHopAuc);
          });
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
          lease,
          0,
          Effort.toCopy(CLASSIFYING_PASSES * Matrix.bytes(count, rows.dimension())),
          job -> {
            job.stage("classifying");
            return describe(Classification.score(rows, labels, job.workers(options.threads())));
          });
    }
  }

  /** Queues a job, which keeps {@code subject} open until it has run. */
  private Job submit(
      String name,
      Lease<?> subject,
      long memoryBytes,
      double seconds,
      Function<JobHandle, Evaluation.Builder> body) {
    return jobs.submit(
        JobKind.JOB_KIND_EVALUATE,
        name,
        new Work(
            memoryBytes,
            seconds,
            Map.of(),
            job -> Job.newBuilder().setEvaluation(body.apply(job)).build(),
            subject.again()::close));
  }

  private static Labels labels(EvaluateRequest request, Lease<?> subject, Embedding owner) {
    var pairs =
        ReadMessages.labels(
            request.getLabels(), owner, subject.contents().ids(), subject.contents()::sides);
    return Labels.of(pairs.vertices(), pairs.classes());
  }

  private static gosh.v1.RankingEvaluation describe(RankingEvaluation found) {
    return gosh.v1.RankingEvaluation.newBuilder()
        .setK(found.k())
        .setQueryCount(found.queries())
        .setGosh(describe(found.gosh()))
        .setPopularity(describe(found.popularity()))
        .setThreeStepWalk(describe(found.threeStepWalk()))
        .build();
  }

  private static RankingQuality describe(RankingEvaluation.Quality found) {
    return RankingQuality.newBuilder().setRecall(found.recall()).setNdcg(found.ndcg()).build();
  }

  private static Evaluation.Builder describe(@Nullable F1 f1) {
    Evaluation.Builder result = Evaluation.newBuilder();
    return f1 == null
        ? result
        : result
            .setMicroF1(f1.micro())
            .setMacroF1(f1.macro())
            .setFittedLabelCount(f1.fitted())
            .setTestedLabelCount(f1.tested());
  }
}
