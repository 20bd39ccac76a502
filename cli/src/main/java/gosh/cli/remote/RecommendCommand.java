package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.cli.console.ProgressPrinter;
import gosh.client.GoshClient;
import gosh.client.Link;
import gosh.client.Neighbor;
import gosh.client.Recommendation;
import gosh.client.RemoteEmbedding;
import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.v1.Side;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Asks a server for the likeliest new links of some vertices, of a visitor, or of all vertices. */
@Command(description = "Asks a server for the likeliest links that do not exist yet.")
public final class RecommendCommand extends RankingCommand {

  @Option(
      names = "--basket",
      description = "Recommends for one visitor, who is not in the graph and links to the ids.")
  private boolean basket;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "In place of ids: writes every vertex's list to a .csv, .tsv or .parquet file.")
  private @Nullable Path output;

  @Option(
      names = "--exclude-pairs",
      paramLabel = "FILE",
      description = "Pairs that are never recommended, in the columns of the graph's edges.")
  private @Nullable Path excludedPairs;

  private @Nullable List<Link> excluded;

  @Override
  void run(GoshClient client) throws IOException {
    if (output != null) {
      export(client, output);
    } else if (basket) {
      RemoteEmbedding embedding = embedding(client);
      List<String> linked =
          queries(embedding, side(embedding) == Side.SIDE_RIGHT ? Side.SIDE_LEFT : Side.SIDE_RIGHT);
      printRanking("visitor", embedding.recommendFor(linked, recommendation(embedding, _ -> true)));
    } else {
      super.run(client);
    }
  }

  @Override
  List<List<Neighbor>> rank(RemoteEmbedding embedding, List<String> batch) {
    return embedding.recommend(batch, recommendation(embedding, Set.copyOf(batch)::contains));
  }

  private void export(GoshClient client, Path output) throws IOException {
    if (hasQueries() || basket) {
      throw new GoshException(
          Kind.BAD_OPTION, "--output is for all vertices, and takes no ids, --from or --basket");
    }
    RemoteEmbedding embedding = embedding(client);
    try (ProgressPrinter progress = new ProgressPrinter(err())) {
      embedding.exportRecommendations(
          output,
          recommendation(embedding, _ -> true),
          done -> progress.onShare("recommending", done));
    }
    String stored = embedding.description().getName();
    print(
        new Json().put("name", stored).put("output", output),
        "wrote the recommendations of " + stored + " to " + output);
  }

  private Recommendation recommendation(RemoteEmbedding embedding, Predicate<String> asked) {
    Side side = side(embedding);
    Recommendation all = Recommendation.top(k).excluding(exclusions).side(side);
    if (excludedPairs != null) {
      excluded = excluded == null ? readPairs(excludedPairs, embedding) : excluded;
      all =
          all.excludingPairs(
              excluded.stream()
                  .map(
                      pair ->
                          side == Side.SIDE_RIGHT ? new Link(pair.target(), pair.source()) : pair)
                  .filter(pair -> asked.test(pair.source()))
                  .toList());
    }
    return !candidates.isEmpty() ? all.among(candidates) : all;
  }
}
