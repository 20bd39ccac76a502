package gosh.cli.remote;

import picocli.CommandLine.Command;
import gosh.client.GoshClient;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import gosh.client.RemoteEmbedding;
import gosh.client.RemoteJob;

/** Swaps an embedding with the version that it replaced. */
@Command(description = "Swaps an embedding with the version that it replaced.")
public final class RollbackCommand extends JobCommand {
@Parameters(index = "0", paramLabel = "EMBEDDING", description = "The embedding's name.") private String embedding;

@Mixin private ReplaceFlag replace;

@Override RemoteJob<RemoteEmbedding> start(GoshClient client) { return client.embedding(embedding).rollback(replace.given); }
}
