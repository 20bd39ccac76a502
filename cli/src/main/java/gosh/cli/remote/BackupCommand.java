package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.client.GoshClient;
import gosh.engine.ByteSizes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Copies all that a running server stores into one file. */
@Command(description = "Copies all that a running server stores into one file, for gosh restore.")
public final class BackupCommand extends RemoteCommand {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      required = true,
      description = "It is replaced only once the whole backup has arrived.")
  private Path output;

  @Override
  void run(GoshClient client) throws IOException {
    client.backup(output);
    client
        .info()
        .getLostNamesList()
        .forEach(name -> notice("not in the backup, as it is damaged: " + name));
    long bytes = Files.size(output);
    print(
        new Json().put("output", output).put("bytes", bytes),
        "wrote " + ByteSizes.format(bytes) + " to " + output);
  }
}
