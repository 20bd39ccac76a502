package gosh.cli.remote;

import gosh.client.GoshClient;
import gosh.client.RemoteEmbedding;
import gosh.client.RemoteJob;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Puts a finished embedding under a served name, and keeps what it replaces. */
@Command(description = "Puts a finished embedding under a served name, and keeps what it replaces.")
public final class PromoteCommand extends JobCommand {
  @Parameters(index = "0", paramLabel = "CANDIDATE", description = "The embedding's name.")
  private String candidate;

  @Parameters(index = "1", paramLabel = "NAME", description = "The name that is served.")
  private String served;

  @Mixin private ReplaceFlag replace;

  @Override
  RemoteJob<RemoteEmbedding> start(GoshClient client) {
    return client.embedding(candidate).promote(served, replace.given);
  }
}
