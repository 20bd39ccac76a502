package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.cli.flags.QuestionFlags;
import gosh.client.Explanation;
import gosh.client.GoshClient;
import gosh.client.Recommendation;
import gosh.client.RemoteEmbedding;
import gosh.engine.GoshException;
import gosh.engine.io.SafeText;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Tells why one vertex is recommended for another. */
@Command(description = "Tells why one vertex is recommended for another.")
public final class ExplainCommand extends EmbeddingCommand {
  @Parameters(
      index = "1..*",
      paramLabel = "ID",
      description = "The vertex that is recommended for, and the one that is recommended.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = {"-k", "--k"},
      paramLabel = "N",
      description = "The most reasons. Default: 3.")
  private int k = 3;

  @Option(
      names = "--side",
      paramLabel = "SIDE",
      description = "left, right or the name of its column: the side of the first id.")
  private @Nullable String side;

  @Mixin private QuestionFlags question;

  @Override
  boolean needsVectors(boolean ofEvents) {
    return !ofEvents;
  }

  @Override
  void run(GoshClient client) {
    List<String> pair = operands(ids);
    if (pair.size() != 2) {
      throw new GoshException(GoshException.Kind.BAD_OPTION, "give two ids");
    }
    RemoteEmbedding embedding = embedding(client);
    Explanation why =
        embedding.explain(
            pair.getFirst(),
            pair.getLast(),
            question.applyTo(Recommendation.top(k).side(sideOf(side, embedding))));
    why.reasons()
        .forEach(
            reason ->
                print(
                    new Json().put("id", reason.id()).put("share", reason.score()),
                    SafeText.column(reason.id()) + "\t" + reason.score()));
    for (Explanation.Chain path : why.paths()) {
      List<String> words =
          IntStream.range(0, 2 * path.ids().size() - 1)
              .mapToObj(i -> (i % 2 == 0 ? path.ids() : path.relations()).get(i / 2))
              .toList();
      print(
          new Json().put("path", words).put("confidence", path.confidence()),
          SafeText.column(String.join(" ", words)) + "\t" + path.confidence());
    }
  }
}
