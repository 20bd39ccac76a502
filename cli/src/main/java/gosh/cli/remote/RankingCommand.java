package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.client.GoshClient;
import gosh.client.Neighbor;
import gosh.client.RemoteEmbedding;
import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.engine.io.SafeText;
import gosh.v1.Limits;
import gosh.v1.Side;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that prints the k best vertices for each of some ids, as: query, id, score. */
abstract class RankingCommand extends EmbeddingCommand {

  @Parameters(index = "1..*", paramLabel = "ID", description = "The vertices to ask about.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description = "More ids, one to a line or in a table, or - for standard input.")
  private @Nullable Path file;

  @Option(
      names = {"-k", "--k"},
      paramLabel = "N",
      description = "The results for each id. Default: 10.")
  int k = 10;

  @Option(
      names = "--candidate",
      paramLabel = "ID",
      description = "Returns only these vertices. Repeat it for each.")
  List<String> candidates = new ArrayList<>();

  @Option(
      names = "--exclude",
      paramLabel = "ID",
      description = "Never returns these vertices. Repeat it for each.")
  List<String> exclusions = new ArrayList<>();

  @Option(
      names = "--side",
      paramLabel = "SIDE",
      description =
          "left, right or the name of its column, in a two-sided graph. For similar: the side of the results. For recommend: the side of the ids, by default left.")
  private @Nullable String side;

  @Option(
      names = "--where",
      paramLabel = "JSON",
      description =
          "Returns only vertices whose attributes match, as in {\"year\": {\"$lt\": 1990}}.")
  private String where = "{}";

  @Option(
      names = "--field",
      paramLabel = "NAME",
      description = "Prints this attribute too. Repeat it for each.")
  List<String> fields = new ArrayList<>();

  @Option(
      names = "--skip-unknown",
      description = "Passes over ids that are no vertex, instead of failing.")
  private boolean skipUnknown;

  abstract List<List<Neighbor>> rank(RemoteEmbedding embedding, List<String> batch);

  @Override
  void run(GoshClient client) throws IOException {
    RemoteEmbedding embedding = asked(client);
    List<String> queries = queries(embedding, side(embedding));
    Limits limits = client.info().getLimits();
    int size = Math.clamp(limits.getResultCount() / Math.max(k, 1), 1, limits.getBatchSize());
    for (List<String> batch : queries.stream().gather(Gatherers.windowFixed(size)).toList()) {
      List<List<Neighbor>> rankings = rank(embedding, batch);
      for (int i = 0; i < batch.size(); i++) {
        printRanking(batch.get(i), rankings.get(i));
      }
    }
  }

  final RemoteEmbedding asked(GoshClient client) {
    return skipUnknown ? embedding(client).skippingUnknown() : embedding(client);
  }

  final Map<String, ?> where() {
    return Json.parse("--where", where);
  }

  final Side side(RemoteEmbedding embedding) {
    return sideOf(side, embedding);
  }

  final boolean hasQueries() {
    return !operands(ids).isEmpty() || file != null;
  }

  final List<String> queries(RemoteEmbedding embedding, Side of) {
    if (!hasQueries()) {
      throw new GoshException(Kind.BAD_OPTION, "give one or more ids, or --from FILE");
    }
    return readIds(operands(ids), file, embedding, of);
  }

  final void printRanking(String query, List<Neighbor> ranking) {
    if (json) {
      List<Json> results =
          ranking.stream()
              .map(n -> fields.isEmpty() ? scored(n) : scored(n).put("fields", n.fields()))
              .toList();
      Json line = new Json().put("query", query).put("results", results);
      out()
          .println(ranking.stream().anyMatch(Neighbor::popular) ? line.put("popular", true) : line);
    } else {
      ranking.forEach(
          n ->
              out()
                  .print(
                      SafeText.column(query)
                          + "\t"
                          + SafeText.column(n.id())
                          + "\t"
                          + n.score()
                          + fields.stream()
                              .map(
                                  name ->
                                      "\t"
                                          + SafeText.column(
                                              AttributesCommand.text(n.fields().get(name))))
                              .collect(Collectors.joining())
                          + "\n"));
    }
  }

  private static Json scored(Neighbor neighbor) {
    return new Json().put("id", neighbor.id()).put("score", neighbor.score());
  }
}
