package gosh.server.rpc;

import gosh.server.query.Answers;
import gosh.server.query.Recommendations;
import gosh.v1.ExplainLinkRequest;
import gosh.v1.ExplainLinkResponse;
import gosh.v1.ExportRecommendationsRequest;
import gosh.v1.ExportRecommendationsResponse;
import gosh.v1.FindSimilarRequest;
import gosh.v1.FindSimilarResponse;
import gosh.v1.QueryServiceGrpc;
import gosh.v1.RecommendLinksRequest;
import gosh.v1.RecommendLinksResponse;
import gosh.v1.ScoreLinksRequest;
import gosh.v1.ScoreLinksResponse;
import io.grpc.stub.StreamObserver;

/** Serves {@code gosh.v1.QueryService}. */
public final class QueryService extends QueryServiceGrpc.QueryServiceImplBase {
  private final Calls calls;
  private final Answers answers;
  private final Recommendations recommendations;

  public QueryService(Calls calls, Answers answers, Recommendations recommendations) {
    this.calls = calls;
    this.answers = answers;
    this.recommendations = recommendations;
  }

  @Override
  public void findSimilar(
      FindSimilarRequest request, StreamObserver<FindSimilarResponse> responses) {
    calls.unary(responses, () -> answers.findSimilar(request, Calls.cancellation()));
  }

  @Override
  public void scoreLinks(ScoreLinksRequest request, StreamObserver<ScoreLinksResponse> responses) {
    calls.unary(responses, () -> answers.scoreLinks(request, Calls.cancellation()));
  }

  @Override
  public StreamObserver<ScoreLinksRequest> streamLinkScores(
      StreamObserver<ScoreLinksResponse> responses) {
    return calls.upload(
        responses,
        stream -> {
          ScoreLinksRequest before = ScoreLinksRequest.getDefaultInstance();
          for (ScoreLinksRequest next = stream.receive(); next != null; next = stream.receive()) {
            ScoreLinksRequest.Builder request = next.toBuilder();
            if (next.getEmbedding().isEmpty()) {
              request.setEmbedding(before.getEmbedding()).setScorerValue(before.getScorerValue());
              if (before.hasRelation() && !next.hasRelation()) {
                request.setRelation(before.getRelation());
              }
            }
            before = request.build();
            stream.send(answers.scoreLinks(before, stream::isCancelled));
          }
        });
  }

  @Override
  public void recommendLinks(
      RecommendLinksRequest request, StreamObserver<RecommendLinksResponse> responses) {
    calls.unary(responses, () -> recommendations.answer(request, Calls.cancellation()));
  }

  @Override
  public void exportRecommendations(
      ExportRecommendationsRequest request,
      StreamObserver<ExportRecommendationsResponse> responses) {
    calls.download(
        responses, stream -> recommendations.export(request, stream::isCancelled, stream::send));
  }

  @Override
  public void explainLink(
      ExplainLinkRequest request, StreamObserver<ExplainLinkResponse> responses) {
    calls.unary(responses, () -> recommendations.explain(request, Calls.cancellation()));
  }
}
