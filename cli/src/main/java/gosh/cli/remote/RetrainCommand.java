package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.cli.flags.TrainingFlags;
import gosh.client.GoshClient;
import gosh.client.RemoteEmbedding;
import gosh.client.RemoteJob;
import gosh.v1.Embedding;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Trains a server's embedding again on all of its edges, and turns the result onto the old one. */
@Command(
    description = "Trains a server's embedding again on all of its edges, those of extend too.")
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

  @Mixin private ReplaceFlag replace;
  @Mixin private TrainingFlags training;

  @Override
  RemoteJob<RemoteEmbedding> start(GoshClient client) {
    gosh.v1.TrainingOptions options = training.toMessage();
    return client.embedding(embedding).retrain(name, options, replace.given);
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
