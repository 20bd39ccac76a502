package gosh.client;

import gosh.v1.RetrainRequest;
import gosh.v1.TrainingOptions;

/** How to train an embedding again. Each method returns a changed copy. */
public final class Retraining {
  private final RetrainRequest request;

  private Retraining(RetrainRequest.Builder request) {
    this.request = request.build();
  }

  /** Names the result, or with "" has it replace the embedding. */
  public static Retraining into(String output) {
    return new Retraining(RetrainRequest.newBuilder().setOutputEmbedding(output));
  }

  /**
   * Trains on a stored graph, in place of the embedding's own edges. Vertices that it lacks are
   * gone.
   */
  public Retraining on(RemoteGraph graph) {
    return new Retraining(request().setGraph(graph.reference()));
  }

  /** Moves all vectors, and only turns them towards the earlier ones. */
  public Retraining fresh() {
    return new Retraining(request().setFresh(true));
  }

  /** Overrides the embedding's options. Options that learn something else move all vectors. */
  public Retraining options(TrainingOptions overrides) {
    return new Retraining(request().setOptions(overrides));
  }

  /** Allows the result to take the place of edits that it lacks. */
  public Retraining replacing() {
    return new Retraining(request().setReplace(true));
  }

  RetrainRequest.Builder request() {
    return request.toBuilder();
  }
}
