package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.client.GoshClient;
import gosh.client.Link;
import gosh.client.RemoteEmbedding;
import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.io.SafeText;
import gosh.v1.Scorer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Gatherers;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Asks a server how likely pairs of vertices are to link. */
@Command(description = "Asks a server how likely pairs of vertices are to link.")
public final class ScoreCommand extends RemoteCommand {

  private enum ScorerName {
    COMBINED,
    HADAMARD
  }

  @Parameters(index = "0", paramLabel = "EMBEDDING", description = "The embedding's name.")
  private String name;

  @Parameters(index = "1..*", paramLabel = "ID", description = "Two ids for each pair.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description = "More pairs, one to a line, or - for standard input.")
  private @Nullable Path file;

  @Option(
      names = "--scorer",
      paramLabel = "NAME",
      description = "combined (vectors and graph, the default) or the paper's hadamard.")
  private @Nullable ScorerName scorer;

  @Option(
      names = "--relation",
      paramLabel = "NAME",
      description = "Scores each pair as a fact of this relation.")
  private @Nullable String relation;

  @Override
  void run(GoshClient client) {
    List<Link> links = links();
    RemoteEmbedding embedding = client.embedding(name);
    links.addAll(readPairs(file, embedding));
    Scorer chosen = Scorer.valueOf("SCORER_" + (scorer != null ? scorer : "UNSPECIFIED"));
    int size = client.info().getLimits().getBatchSize();
    for (List<Link> batch : links.stream().gather(Gatherers.windowFixed(size)).toList()) {
      float[] probabilities =
          relation == null
              ? embedding.scoreLinks(batch, chosen)
              : embedding.scoreFacts(batch, relation);
      for (int i = 0; i < batch.size(); i++) {
        Link link = batch.get(i);
        print(
            new Json()
                .put("source", link.source())
                .put("target", link.target())
                .put("probability", probabilities[i]),
            SafeText.column(link.source())
                + "\t"
                + SafeText.column(link.target())
                + "\t"
                + probabilities[i]);
      }
    }
  }

  private List<Link> links() {
    List<String> given = ids;
    if (given.size() % 2 != 0 || (given.isEmpty() && file == null)) {
      throw new GoshException(Kind.BAD_OPTION, "give two ids for each pair, or --from FILE");
    }
    List<Link> links = new ArrayList<>();
    for (int i = 0; i < given.size(); i += 2) {
      links.add(new Link(given.get(i), given.get(i + 1)));
    }

    return links;
  }
}
