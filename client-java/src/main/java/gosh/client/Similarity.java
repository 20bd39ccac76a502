package gosh.client;

import gosh.v1.FindSimilarRequest;
import gosh.v1.Metric;
import gosh.v1.Side;
import gosh.v1.Structs;
import java.util.Collection;
import java.util.Map;

/** What to look for around a vertex or vector. Each method returns a changed copy. */
public final class Similarity {
  private final FindSimilarRequest request;

  private Similarity(FindSimilarRequest.Builder request) {
    this.request = request.build();
  }

  /** Asks for the k nearest vertices by cosine. */
  public static Similarity top(int k) {
    return new Similarity(FindSimilarRequest.newBuilder().setK(k));
  }

  /** Measures nearness by another metric. */
  public Similarity metric(Metric metric) {
    return new Similarity(request().setMetric(metric));
  }

  /** Scans every vector instead of asking the approximate index. */
  public Similarity exact() {
    return new Similarity(request().setExact(true));
  }

  /** Returns only these vertices. */
  public Similarity among(Collection<String> candidates) {
    return new Similarity(request().setCandidates(Wire.ids(candidates)));
  }

  /** Never returns these vertices. */
  public Similarity excluding(Collection<String> exclusions) {
    return new Similarity(request().setExclusions(Wire.ids(exclusions)));
  }

  /** Returns only vertices of one side of a two-sided graph, and seeks own ids there. */
  public Similarity side(Side side) {
    return new Similarity(request().setSide(side));
  }

  /** Returns only vertices whose attributes match. See {@link Recommendation#where}. */
  public Similarity where(Map<String, ?> filter) {
    return new Similarity(request().setWhere(Structs.write(filter)));
  }

  /** Has each {@link Neighbor} carry these attributes. */
  public Similarity fields(Collection<String> names) {
    return new Similarity(request().clearFields().addAllFields(names));
  }

  FindSimilarRequest.Builder request() {
    return request.toBuilder();
  }
}
