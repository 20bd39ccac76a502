package gosh.cli.remote;

import gosh.client.GoshClient;
import gosh.v1.Embedding;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Stores vectors that were made elsewhere on a server. */
@Command(description = "Stores vectors that were made elsewhere on a server.")
public final class ImportCommand extends RemoteCommand {

  @Parameters(
      index = "0",
      paramLabel = "NAME",
      description = "Replaces any unedited embedding of this name.")
  private String name;

  @Parameters(index = "1", paramLabel = "FILE", description = "Vectors, in a format of export.")
  private Path file;

  @Mixin private ReplaceFlag replace;

  @Override
  void run(GoshClient client) throws IOException {
    Embedding imported = client.importEmbedding(name, file, replace.given).description();
    err().println(imported.getReadSummary());
    print(imported);
  }
}
