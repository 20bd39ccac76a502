package gosh.cli.remote;

import gosh.client.GoshClient;
import gosh.v1.Side;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Removes vertices from a server's graph and from all its embeddings. */
@Command(description = "Removes vertices from a server's graph and from all its embeddings.")
public final class EraseCommand extends RemoteCommand {
  @Parameters(index = "0", paramLabel = "GRAPH", description = "The graph's name.")
  private String name;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "ID",
      description = "The vertices. Where two sides share ids, write left:ID or right:ID.")
  private List<String> ids = new ArrayList<>();

  @Override
  void run(GoshClient client) {
    print(client.erase(name, ids, Side.SIDE_UNSPECIFIED).await());
  }
}
