package gosh.engine.link;

import gosh.engine.learn.Forest;
import gosh.engine.pair.LinkScorer;
import gosh.engine.pair.Pairs;
import gosh.engine.signal.CandidateTable;
import gosh.engine.signal.GraphSignals;
import gosh.engine.signal.Source;
import gosh.engine.signal.Walks;
import gosh.kernels.parallel.Workers;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Ranks the candidates of a {@link CandidateTable}. Where a forest is absent or has no trees, the
 * signals simply vote.
 *
 * @param fresh for new links
 * @param repeater for links that may come again
 * @param scorer for the arcs into a vertex, which the forests learn only with relations
 */
record Ranker(@Nullable Forest fresh, @Nullable Forest repeater, @Nullable LinkScorer scorer) {
  static final Ranker UNLEARNT = new Ranker(null, null, null);

  /** Returns whether links can come again. They cannot if the graph shows that they never do. */
  boolean repeats() {
    return fresh == null || fresh.size() == 0 || (repeater != null && repeater.size() > 0);
  }

  /**
   * Returns for each candidate the logarithm of its chance to be the next link, if that is a
   * standard one.
   */
  float[] logChances(CandidateTable table, boolean oriented, Workers workers) {
    int count = table.candidates.count();
    Source source = table.source;
    Forest forest = source.question.repeats() ? repeater : fresh;
    float[] scores = new float[count];
    if (scorer != null
        && oriented
        && source.question.inward()
        && source.way < 0
        && source.vertex != Source.VISITOR
        && !source.question.repeats()) {
      scores =
          scorer.logOdds(
              new Pairs(
                  IntStream.range(0, count).map(table.candidates::get).toArray(),
                  IntStream.range(0, count).map(_ -> source.vertex).toArray()),
              workers);
    } else if (forest != null && forest.size() > 0) {
      scores = forest.predict(table.describe(), count);
    } else {
      float[][] columns = table.describe();
      for (int i = 0; i < count; i++) {
        // The vectors decide only among the vertices that no walk reaches.
        double walks = columns[Walks.ALLOCATION][i] + columns[GraphSignals.DISCOUNTED_WALK][i];
        scores[i] =
            (float) Math.log(walks + table.vote(i) + 1e-4 * (2 + columns[GraphSignals.COSINE][i]));
      }
    }
    double total = 1e-9;
    for (int i = 0; i < table.standard(); i++) {
      total += Math.exp(Math.min(scores[i], 100));
    }
    float normaliser = (float) Math.log(total);
    for (int i = 0; i < count; i++) {
      scores[i] -= normaliser;
    }
    return scores;
  }
}
