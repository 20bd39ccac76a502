package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.client.RemoteAnalyses;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Divides the vertices into connected groups. */
@Command(description = "Divides the vertices into connected groups.")
public final class CommunitiesCommand extends AnalysisCommand {
  @Option(
      names = "--resolution",
      paramLabel = "X",
      description = "A higher one gives smaller groups. Default: 1.")
  private double resolution = 1;

  @Override
  boolean needsVectors(boolean ofEvents) {
    return false;
  }

  @Override
  void analyse(RemoteAnalyses analyses) {
    RemoteAnalyses.Communities found = analyses.communities(resolution);
    header("id", "community");
    found.byId().forEach((id, community) -> row(id, community));
    err()
        .println(
            Set.copyOf(found.byId().values()).size()
                + " communities, modularity "
                + Json.round(found.modularity(), 4));
  }
}
