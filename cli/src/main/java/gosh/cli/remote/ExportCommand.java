package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.client.GoshClient;
import gosh.client.RemoteEmbedding;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes a server's embedding to a file. */
@Command(description = "Writes a server's embedding to a file.")
public final class ExportCommand extends RemoteCommand {

  @Parameters(index = "0", paramLabel = "EMBEDDING", description = "The embedding's name.")
  private String name;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      required = true,
      description = "Its extension picks the format: .bin, .txt, .npz, .csv, .tsv or .parquet.")
  private Path output;

  @Option(
      names = "--changed-since",
      paramLabel = "EARLIER",
      description = "Writes only the vectors that were added or have moved since this embedding.")
  private @Nullable String earlier;

  @Mixin private final ToleranceFlag tolerance = new ToleranceFlag();

  @Override
  void run(GoshClient client) throws IOException {
    RemoteEmbedding embedding = client.embedding(name);
    if (earlier == null) {
      embedding.export(output);
    } else {
      embedding.exportChanges(output, client.embedding(earlier), tolerance.value);
    }
    String stored = embedding.description().getName();
    print(
        new Json().put("name", stored).put("output", output), "wrote " + stored + " to " + output);
  }
}
