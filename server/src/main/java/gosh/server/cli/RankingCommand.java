package gosh.server.cli;

import gosh.client.GoshClient;
import gosh.client.Neighbor;
import gosh.client.RemoteEmbedding;
import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.server.syntax.Argument;
import gosh.server.syntax.Form;
import gosh.v1.Limits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Gatherers;

/** A command that prints the k best vertices for each of some ids, as: query, id, score. */
abstract class RankingCommand extends RemoteCommand {
  private final Argument<String> name =
      syntax.operand("EMBEDDING", Form.TEXT, "The embedding's name.");
  private final Argument<String> ids =
      syntax.operand("ID", Form.TEXT, "The vertices to ask about.").repeated();
  private final Argument<Path> file =
      syntax.flag("--from", "FILE", Form.PATH, "More ids, one to a line, or - for standard input.");
  final Argument<Integer> k =
      syntax
          .flag("--k", "N", Form.INT, "The results for each id. Default: 10.")
          .alias("-k")
          .byDefault(10);

  RankingCommand(Console console) {
    super(console);
  }

  abstract List<List<Neighbor>> rank(RemoteEmbedding embedding, List<String> batch);

  @Override
  final void run(GoshClient client) {
    List<String> queries = new ArrayList<>(ids.all());
    if (file.isGiven()) {
      TextLines.read(file.get()).stream().filter(line -> !line.isBlank()).forEach(queries::add);
    } else if (queries.isEmpty()) {
      throw new GoshException(Kind.BAD_OPTION, "give one or more ids, or --from FILE");
    }
    RemoteEmbedding embedding = client.embedding(name.get());
    Limits limits = client.info().getLimits();
    int size = Math.clamp(limits.getResultCount() / Math.max(k.get(), 1), 1, limits.getBatchSize());
    for (List<String> batch : queries.stream().gather(Gatherers.windowFixed(size)).toList()) {
      List<List<Neighbor>> rankings = rank(embedding, batch);
      for (int i = 0; i < batch.size(); i++) {
        printRanking(batch.get(i), rankings.get(i));
      }
    }
  }

  private void printRanking(String query, List<Neighbor> ranking) {
    if (json.get()) {
      List<Json> results =
          ranking.stream().map(n -> new Json().put("id", n.id()).put("score", n.score())).toList();
      out.println(new Json().put("query", query).put("results", results));
    } else {
      ranking.forEach(n -> out.print(query + "\t" + n.id() + "\t" + n.score() + "\n"));
    }
  }
}
