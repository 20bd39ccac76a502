package gosh.cli.remote;

import gosh.client.GoshClient;
import gosh.client.RemoteEmbedding;
import gosh.client.RemoteJob;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Swaps an embedding with the version that it replaced. */
@Command(description = "Swaps an embedding with the version that it replaced.")
public final class RollbackCommand extends JobCommand {
  @Parameters(index = "0", paramLabel = "EMBEDDING", description = "The embedding's name.")
  private String embedding;

  @Mixin private ReplaceFlag replace;

  @Override
  RemoteJob<RemoteEmbedding> start(GoshClient client) {
    return client.embedding(embedding).rollback(replace.given);
  }
}
