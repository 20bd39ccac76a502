package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.cli.flags.TrainingFlags;
import gosh.client.GoshClient;
import gosh.client.RemoteEmbedding;
import gosh.client.RemoteJob;
import gosh.client.Retraining;
import gosh.v1.Embedding;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Moves the vectors of a server's embedding as far as its graph has changed. */
@Command(description = "Moves the vectors of a server's embedding as far as its graph has changed.")
public final class RetrainCommand extends JobCommand {
  @Parameters(
      index = "0",
      paramLabel = "EMBEDDING",
      description =
          "The embedding's name. Its own training options take the place of the defaults below.")
  private String embedding;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Stores the result under this name, instead of replacing the embedding.")
  private String name = "";

  @Option(
      names = "--graph",
      paramLabel = "GRAPH",
      description = "Trains on this uploaded graph, in place of the embedding's own edges.")
  private @Nullable String graph;

  @Option(
      names = "--fresh",
      description = "Moves all vectors, and only turns them towards the old ones.")
  private boolean fresh;

  @Mixin private ReplaceFlag replace;
  @Mixin private TrainingFlags training;

  @Override
  RemoteJob<RemoteEmbedding> start(GoshClient client) {
    Retraining how = Retraining.into(name).options(training.toMessage());
    how = graph == null ? how : how.on(client.graph(graph));
    how = fresh ? how.fresh() : how;
    return client.embedding(embedding).retrain(replace.given ? how.replacing() : how);
  }

  @Override
  void report(Embedding made) {
    double cosine = Json.round(made.getMovement().getMeanCosine(), 3);
    double distance = Json.round(made.getMovement().getRelativeDistance(), 3);
    print(
        fields(made).put("mean_cosine", cosine).put("relative_distance", distance),
        "%s; mean cosine with the earlier vectors %s, relative distance %s"
            .formatted(line(made), cosine, distance));
  }
}
