package gosh.engine.pair;

import gosh.engine.learn.LogisticRegression;
import gosh.kernels.parallel.Workers;

/** Tells how likely pairs of vertices are to be links. Implementations are thread-safe. */
public interface LinkScorer {
  /** Returns the logarithm of the odds for each pair, which ranks without ever saturating. */
  float[] logOdds(Pairs pairs, Workers workers);

  /** Returns a probability for each pair. */
  default float[] score(Pairs pairs, Workers workers) {
    float[] scores = logOdds(pairs, workers);
    for (int i = 0; i < scores.length; i++) {
      scores[i] = (float) LogisticRegression.sigmoid(scores[i]);
    }
    return scores;
  }
}
