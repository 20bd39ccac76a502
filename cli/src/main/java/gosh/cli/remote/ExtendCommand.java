package gosh.cli.remote;

import gosh.cli.flags.ReadFlags;
import gosh.cli.flags.TrainingFlags;
import gosh.client.GoshClient;
import gosh.client.RemoteEmbedding;
import gosh.client.RemoteJob;
import gosh.v1.Embedding;
import gosh.v1.TrainingOptions;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Adds edges and vertices to a server's embedding, without retraining it. */
@Command(description = "Adds edges and vertices to a server's embedding, without retraining it.")
public final class ExtendCommand extends JobCommand {

  @Parameters(
      index = "0",
      paramLabel = "EMBEDDING",
      description =
          "The embedding's name. Its own training options take the place of the defaults below.")
  private String embedding;

  @Parameters(
      index = "1",
      paramLabel = "EDGES",
      arity = "0..1",
      description =
          "A graph file with the additions, or - for standard input. With --features it may be left out.")
  private @Nullable Path file;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "Stores the result under this name, instead of replacing the embedding.")
  private String name = "";

  @Option(names = "--fine-tune", description = "Trains the old vectors too, from where they were.")
  private boolean fineTune;

  @Mixin private ReplaceFlag replace;
  @Mixin private TrainingFlags training;
  @Mixin private ReadFlags reading;

  @Override
  RemoteJob<RemoteEmbedding> start(GoshClient client) throws IOException {
    TrainingOptions options = training.toMessage();
    RemoteEmbedding old = client.embedding(embedding);
    return fineTune
        ? old.fineTune(name, reading.source(file), options, replace.given)
        : old.extend(name, reading.source(file), options, replace.given);
  }

  @Override
  void report(Embedding made) {
    err().println(made.getReadSummary());
    print(made);
  }
}
