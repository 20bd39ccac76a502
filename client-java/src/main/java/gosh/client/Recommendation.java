package gosh.client;

import gosh.v1.Edges;
import gosh.v1.ExportRecommendationsRequest;
import gosh.v1.RecommendLinksRequest;
import gosh.v1.Side;
import java.util.Collection;

/** What may be recommended, and how much of it. Each method returns a changed copy. */
public final class Recommendation {
  private final RecommendLinksRequest request;

  private Recommendation(RecommendLinksRequest.Builder request) {
    this.request = request.build();
  }

  /** Asks for the k likeliest links that do not exist yet. */
  public static Recommendation top(int k) {
    return new Recommendation(RecommendLinksRequest.newBuilder().setK(k));
  }

  /** Recommends only these vertices. */
  public Recommendation among(Collection<String> candidates) {
    return new Recommendation(request().setCandidates(Wire.ids(candidates)));
  }

  /** Never recommends these vertices. */
  public Recommendation excluding(Collection<String> exclusions) {
    return new Recommendation(request().setExclusions(Wire.ids(exclusions)));
  }

  /** Never recommends the target of one of these pairs for its source. */
  public Recommendation excludingPairs(Collection<Link> pairs) {
    return new Recommendation(
        request()
            .setExcludedPairs(
                Edges.newBuilder()
                    .setSources(Wire.ids(pairs.stream().map(Link::source).toList()))
                    .setTargets(Wire.ids(pairs.stream().map(Link::target).toList()))));
  }

  /** Names the side of a two-sided graph that is recommended for, which otherwise is the left. */
  public Recommendation side(Side side) {
    return new Recommendation(request().setSide(side));
  }

  RecommendLinksRequest.Builder request() {
    return request.toBuilder();
  }

  ExportRecommendationsRequest.Builder exportRequest() {
    ExportRecommendationsRequest.Builder export =
        ExportRecommendationsRequest.newBuilder()
            .setK(request.getK())
            .setExclusions(request.getExclusions())
            .setExcludedPairs(request.getExcludedPairs())
            .setSide(request.getSide());
    return request.hasCandidates() ? export.setCandidates(request.getCandidates()) : export;
  }
}
