package gosh.client;

import gosh.v1.Edges;
import gosh.v1.ExportRecommendationsRequest;
import gosh.v1.Question;
import gosh.v1.RecommendLinksRequest;
import gosh.v1.Side;
import gosh.v1.Structs;
import java.util.Collection;
import java.util.Map;
import java.util.function.UnaryOperator;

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

  /** Asks for links of one relation only. */
  public Recommendation relation(String relation) {
    return asking(question -> question.setRelation(relation));
  }

  /** Asks for the links that lead to a vertex, in a directed graph. */
  public Recommendation inward() {
    return asking(question -> question.setInward(true));
  }

  /** Lets what a vertex has already come again, in a graph with times. */
  public Recommendation repeats() {
    return asking(question -> question.setRepeats(true));
  }

  /**
   * Recommends only vertices whose attributes match, as in {@code Map.of("year", Map.of("$lt",
   * 1990))}.
   */
  public Recommendation where(Map<String, ?> filter) {
    return new Recommendation(request().setWhere(Structs.write(filter)));
  }

  /** Has each {@link Neighbor} carry these attributes. */
  public Recommendation fields(Collection<String> names) {
    return new Recommendation(request().clearFields().addAllFields(names));
  }

  /**
   * Answers an unknown id or an empty basket with what is popular, and says so in each {@link
   * Neighbor}.
   */
  public Recommendation orPopular() {
    return new Recommendation(request().setPopularFallback(true));
  }

  private Recommendation asking(UnaryOperator<Question.Builder> change) {
    return new Recommendation(
        request().setQuestion(change.apply(request.getQuestion().toBuilder())));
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
            .setSide(request.getSide())
            .setQuestion(request.getQuestion())
            .setWhere(request.getWhere());
    return request.hasCandidates() ? export.setCandidates(request.getCandidates()) : export;
  }
}
