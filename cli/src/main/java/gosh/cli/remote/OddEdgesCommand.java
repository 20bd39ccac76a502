package gosh.cli.remote;

import gosh.client.RemoteAnalyses;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Lists the edges that fit the rest of the graph least. */
@Command(description = "Lists the edges that fit the rest of the graph least.")
public final class OddEdgesCommand extends AnalysisCommand {
  @Option(
      names = {"-k", "--k"},
      paramLabel = "N",
      description = "How many. Default: 100.")
  private int k = 100;

  @Override
  boolean needsVectors(boolean ofEvents) {
    return false;
  }

  @Override
  void analyse(RemoteAnalyses analyses) {
    List<RemoteAnalyses.OddEdge> found = analyses.oddEdges(k);
    header("source", "target", "score");
    found.forEach(edge -> row(edge.source(), edge.target(), edge.score()));
  }
}
