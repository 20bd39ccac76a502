package gosh.server.rpc;

import gosh.server.context.ServerContext;
import gosh.server.derive.Builds;
import gosh.server.job.JobQueue;
import gosh.server.train.Analyses;
import gosh.server.train.Erasures;
import gosh.server.train.Estimates;
import gosh.server.train.Evaluations;
import gosh.server.train.Extensions;
import gosh.server.train.Layouts;
import gosh.server.train.Promotions;
import gosh.server.train.Removals;
import gosh.server.train.Retraining;
import gosh.server.train.Training;
import gosh.v1.AnalyseRequest;
import gosh.v1.AnalyseResponse;
import gosh.v1.EmbedRequest;
import gosh.v1.EraseRequest;
import gosh.v1.EstimateRequest;
import gosh.v1.EstimateResponse;
import gosh.v1.EvaluateRequest;
import gosh.v1.ExtendRequest;
import gosh.v1.Job;
import gosh.v1.LayoutRequest;
import gosh.v1.PromoteRequest;
import gosh.v1.RemoveRequest;
import gosh.v1.RetrainRequest;
import gosh.v1.RollbackRequest;
import gosh.v1.TrainLevelRequest;
import gosh.v1.TrainingServiceGrpc;
import io.grpc.stub.StreamObserver;

/** Serves {@code gosh.v1.TrainingService}. */
public final class TrainingService extends TrainingServiceGrpc.TrainingServiceImplBase {
  private final Calls calls;
  private final Training training;
  private final Estimates estimates;
  private final Evaluations evaluations;
  private final Extensions extensions;
  private final Removals removals;
  private final Retraining retraining;
  private final Layouts layouts;
  private final Promotions promotions;
  private final Erasures erasures;
  private final Analyses analyses;

  public TrainingService(Calls calls, ServerContext server, JobQueue jobs, Builds builds) {
    this.erasures = new Erasures(server, jobs);
    this.analyses = new Analyses(server, jobs);
    this.promotions = new Promotions(server, jobs, builds);
    this.calls = calls;
    this.training = new Training(server, jobs);
    this.estimates = new Estimates(server);
    this.evaluations = new Evaluations(server, jobs);
    this.extensions = new Extensions(server, jobs);
    this.removals = new Removals(server, jobs);
    this.retraining = new Retraining(server, jobs);
    this.layouts = new Layouts(server, jobs);
  }

  @Override
  public void embed(EmbedRequest request, StreamObserver<Job> responses) {
    calls.unary(responses, () -> training.embed(request));
  }

  @Override
  public void trainLevel(TrainLevelRequest request, StreamObserver<Job> responses) {
    calls.unary(responses, () -> training.trainLevel(request));
  }

  @Override
  public void estimate(EstimateRequest request, StreamObserver<EstimateResponse> responses) {
    calls.unary(responses, () -> estimates.estimate(request));
  }

  @Override
  public void evaluate(EvaluateRequest request, StreamObserver<Job> responses) {
    calls.unary(responses, () -> evaluations.evaluate(request));
  }

  @Override
  public StreamObserver<ExtendRequest> extend(StreamObserver<Job> responses) {
    return calls.upload(
        responses,
        stream ->
            stream.send(
                extensions.extend(
                    stream.receiveHeader(ExtendRequest::hasHeader).getHeader(),
                    stream.rest(ExtendRequest::hasChunk, ExtendRequest::getChunk),
                    stream::isCancelled)));
  }

  @Override
  public void remove(RemoveRequest request, StreamObserver<Job> responses) {
    calls.unary(responses, () -> removals.remove(request));
  }

  @Override
  public void retrain(RetrainRequest request, StreamObserver<Job> responses) {
    calls.unary(responses, () -> retraining.retrain(request));
  }

  @Override
  public void layout(LayoutRequest request, StreamObserver<Job> responses) {
    calls.unary(responses, () -> layouts.layout(request));
  }

  @Override
  public void promote(PromoteRequest request, StreamObserver<Job> responses) {
    calls.unary(responses, () -> promotions.promote(request));
  }

  @Override
  public void rollback(RollbackRequest request, StreamObserver<Job> responses) {
    calls.unary(responses, () -> promotions.rollback(request));
  }

  @Override
  public void erase(EraseRequest request, StreamObserver<Job> responses) {
    calls.unary(responses, () -> erasures.erase(request));
  }

  @Override
  public void analyse(AnalyseRequest request, StreamObserver<AnalyseResponse> responses) {
    calls.download(
        responses, stream -> analyses.analyse(request, stream::isCancelled, stream::send));
  }
}
