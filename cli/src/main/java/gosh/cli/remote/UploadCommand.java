package gosh.cli.remote;

import gosh.cli.flags.ReadFlags;
import gosh.client.GoshClient;
import gosh.v1.Graph;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Stores a graph on a server. */
@Command(description = "Stores a graph on a server.")
public final class UploadCommand extends RemoteCommand {

  @Parameters(index = "0", paramLabel = "NAME", description = "Replaces any graph of this name.")
  private String name;

  @Parameters(
      index = "1",
      paramLabel = "GRAPH",
      description =
          "A graph file, a folder that holds one table in several files, or - for standard input.")
  private Path file;

  @Mixin private ReadFlags reading;

  @Override
  void run(GoshClient client) throws IOException {
    Graph graph = client.upload(name, reading.source(file)).description();
    err().println(graph.getReport().getSummary());
    graph.getReport().getNoticesList().forEach(this::notice);
    print(graph);
  }
}
