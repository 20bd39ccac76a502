package gosh.server.cli;

import gosh.client.GoshClient;
import gosh.client.RemoteEmbedding;
import gosh.client.RemoteJob;
import gosh.v1.TrainingOptions;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Adds edges and vertices to a server's embedding, without retraining it.")
final class ExtendCommand extends JobCommand {
  @Parameters(index = "0", paramLabel = "EMBEDDING", description = "The embedding's name.")
  private String embedding = "";

  @Parameters(
      index = "1",
      paramLabel = "EDGES",
      description = "A graph file with the additions, or - for standard input.")
  private Path file;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Stores the result under this name, instead of replacing the embedding.")
  private String name = "";

  @Option(names = "--fine-tune", description = "Trains the old vectors too, from where they were.")
  private boolean fineTune;

  @Mixin ReadFlags reading;

  @Override
  RemoteJob<RemoteEmbedding> start(GoshClient client, TrainingOptions options) throws IOException {
    RemoteEmbedding old = client.embedding(embedding);
    RemoteJob<RemoteEmbedding> job =
        fineTune
            ? old.fineTune(name, source(file), options)
            : old.extend(name, source(file), options);
    job.describe().getNoticesList().forEach(spec.commandLine().getErr()::println);
    return job;
  }
}
