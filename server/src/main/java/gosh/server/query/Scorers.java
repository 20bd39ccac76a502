package gosh.server.query;

import gosh.engine.GoshException;
import gosh.engine.link.LinkModel;
import gosh.engine.link.Recommender;
import gosh.engine.pair.LinkScorer;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Lease;
import gosh.server.catalog.Version;
import gosh.server.derive.Builds;
import gosh.server.derive.Derivatives;
import gosh.server.derive.Derived;
import gosh.server.wire.Statuses;
import gosh.v1.Embedding;
import gosh.v1.Scorer;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Chooses an embedding's link scorer, and waits for it if it has not been fitted yet. */
record Scorers(Builds builds) {
  /** Returns the scorer that answers when {@code asked} is asked for. */
  static Scorer choose(Version<Embedding> version, Scorer asked) {
    boolean combinable = Derivatives.LINK_MODEL.isWanted(version);
    if (asked == Scorer.SCORER_COMBINED && !combinable) {
      Derived.requireGraph(version, "the combined scorer");
      throw new GoshException(
          GoshException.Kind.UNSUPPORTED,
          "the graph of %s has too few edges for the combined scorer: use the Hadamard scorer"
              .formatted(version.description().getName()));
    }
    return switch (asked) {
      case SCORER_UNSPECIFIED -> combinable ? Scorer.SCORER_COMBINED : Scorer.SCORER_HADAMARD;
      case SCORER_COMBINED, SCORER_HADAMARD -> asked;
      case UNRECOGNIZED -> throw Statuses.invalid("scorer must be COMBINED or HADAMARD");
    };
  }

  LinkScorer get(Lease<Embedding> embedding, Scorer chosen, BooleanSupplier cancelled) {
    Contents contents = embedding.contents();
    if (chosen == Scorer.SCORER_COMBINED) {
      return linkModel(embedding, cancelled);
    }
    while (contents.hadamard().isEmpty()) {
      builds.await(embedding, Derivatives.HADAMARD, cancelled);
    }
    return contents.hadamard().orElseThrow();
  }

  /**
   * Returns what gives the recommender once the query has its workers. Walks stand in where the
   * graph is too small for a link model.
   */
  Function<Workers, Recommender> recommender(
      Lease<Embedding> embedding, BooleanSupplier cancelled) {
    if (!Derivatives.LINK_MODEL.isWanted(embedding.version())) {
      return embedding.contents()::walks;
    }
    Recommender learnt = linkModel(embedding, cancelled).recommender();
    return _ -> learnt;
  }

  private LinkModel linkModel(Lease<Embedding> embedding, BooleanSupplier cancelled) {
    Contents contents = embedding.contents();
    while (contents.linkModel().isEmpty()) {
      builds.await(embedding, Derivatives.LINK_MODEL, cancelled);
    }
    return contents.linkModel().orElseThrow();
  }
}
