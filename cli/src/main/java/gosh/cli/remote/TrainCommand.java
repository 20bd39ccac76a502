package gosh.cli.remote;

import gosh.cli.flags.TrainingFlags;
import gosh.client.GoshClient;
import gosh.client.RemoteEmbedding;
import gosh.client.RemoteJob;
import gosh.v1.TrainingOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Embeds a graph that is stored on a server. */
@Command(description = "Embeds a graph that is stored on a server.")
public final class TrainCommand extends JobCommand {

  @Parameters(index = "0", paramLabel = "GRAPH", description = "The graph's name.")
  private String graph;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Replaces any unedited embedding of this name. Default: the graph's name.")
  private String name = "";

  @Mixin private ReplaceFlag replace;
  @Mixin private TrainingFlags training;

  @Override
  RemoteJob<RemoteEmbedding> start(GoshClient client) {
    TrainingOptions options = training.toMessage();
    return client.graph(graph).embed(name, options, replace.given);
  }
}
