package gosh.cli.remote;

import gosh.client.Neighbor;
import gosh.client.RemoteEmbedding;
import gosh.client.Similarity;
import gosh.engine.search.Metric;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Finds the nearest vertices in a server's embedding. */
@Command(description = "Finds the nearest vertices in a server's embedding.")
public final class SimilarCommand extends RankingCommand {

  @Option(
      names = "--metric",
      paramLabel = "NAME",
      description = "cosine (the default), dot or euclidean.")
  private Metric metric = Metric.COSINE;

  @Option(names = "--exact", description = "Scans every vector instead of asking the index.")
  private boolean exact;

  @Override
  List<List<Neighbor>> rank(RemoteEmbedding embedding, List<String> batch) {
    Similarity similarity =
        Similarity.top(k)
            .metric(gosh.v1.Metric.valueOf("METRIC_" + metric))
            .side(side(embedding))
            .excluding(exclusions)
            .where(where())
            .fields(fields);
    if (!candidates.isEmpty()) {
      similarity = similarity.among(candidates);
    }
    return embedding.mostSimilar(batch, exact ? similarity.exact() : similarity);
  }
}
