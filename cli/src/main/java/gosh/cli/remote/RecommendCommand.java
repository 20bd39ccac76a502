package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.cli.console.ProgressPrinter;
import gosh.cli.flags.QuestionFlags;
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
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Asks a server for the likeliest new links of some vertices, of a visitor, or of all vertices. */
@Command(description = "Lists the likeliest next links, from a server or straight from a file.")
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

  @Option(
      names = "--popular",
      description = "In place of ids: lists what is popular, lately if there are times.")
  private boolean popular;

  @Option(
      names = "--related",
      description = "Takes the ids for items, and lists what those who took each also took.")
  private boolean related;

  @Option(
      names = "--fallback",
      paramLabel = "popular",
      description = "Answers an unknown id with what is popular.")
  private @Nullable Fallback fallback;

  @Mixin private QuestionFlags question;

  private enum Fallback {
    POPULAR
  }

  private @Nullable List<Link> excluded;

  @Override
  boolean needsVectors(boolean ofEvents) {
    return !ofEvents;
  }

  @Override
  @Nullable Path output() {
    return output;
  }

  @Override
  void run(GoshClient client) throws IOException {
    if (output != null) {
      export(client, output);
    } else if (popular && (hasQueries() || basket || related)) {
      throw new GoshException(
          Kind.BAD_OPTION, "--popular takes no ids, --from, --basket or --related");
    } else if (popular) {
      RemoteEmbedding embedding = asked(client);
      printRanking("popular", embedding.popular(recommendation(embedding, _ -> true)));
    } else if (basket) {
      RemoteEmbedding embedding = asked(client);
      List<String> linked =
          queries(embedding, side(embedding) == Side.SIDE_RIGHT ? Side.SIDE_LEFT : Side.SIDE_RIGHT);
      printRanking("visitor", embedding.recommendFor(linked, recommendation(embedding, _ -> true)));
    } else {
      super.run(client);
    }
  }

  @Override
  List<List<Neighbor>> rank(RemoteEmbedding embedding, List<String> batch) {
    Recommendation recommendation = recommendation(embedding, Set.copyOf(batch)::contains);
    return related
        ? batch.stream().map(item -> embedding.related(item, recommendation)).toList()
        : embedding.recommend(batch, recommendation);
  }

  private void export(GoshClient client, Path output) throws IOException {
    if (hasQueries() || basket || popular || related || !fields.isEmpty()) {
      throw new GoshException(
          Kind.BAD_OPTION,
          "--output is for all vertices, and takes no ids, --from, --basket, --popular, --related or --field");
    }
    RemoteEmbedding embedding = asked(client);
    try (ProgressPrinter progress = new ProgressPrinter(err())) {
      embedding.exportRecommendations(
          output,
          recommendation(embedding, _ -> true),
          done -> progress.onShare("recommending", done));
    }
    String stored = embedding.description().getName();
    print(
        new Json().put("name", stored).put("output", output),
        "wrote the recommendations to " + output);
  }

  private Recommendation recommendation(RemoteEmbedding embedding, Predicate<String> asked) {
    Side side = side(embedding);
    Recommendation all =
        question.applyTo(
            Recommendation.top(k).excluding(exclusions).side(side).where(where()).fields(fields));
    all = fallback == null ? all : all.orPopular();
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
