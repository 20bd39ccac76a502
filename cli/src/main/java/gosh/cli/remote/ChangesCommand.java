package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.client.GoshClient;
import gosh.engine.io.SafeText;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Lists the ids that were added, removed and moved since an earlier embedding. */
@Command(
    description = "Lists the ids that were added, removed and moved since an earlier embedding.")
public final class ChangesCommand extends RemoteCommand {
  @Parameters(index = "0", paramLabel = "EMBEDDING", description = "The later embedding.")
  private String embedding;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "EARLIER",
      description = "The earlier one (default: the version that rollback would return to).")
  private @Nullable String earlier;

  @Mixin private final ToleranceFlag tolerance = new ToleranceFlag();

  @Override
  void run(GoshClient client) {
    client
        .embedding(embedding)
        .changes(
            earlier == null ? null : client.embedding(earlier),
            tolerance.value,
            (change, id) -> {
              String word = change.name().toLowerCase(Locale.ROOT);
              print(
                  new Json().put("change", word).put("id", id), word + "\t" + SafeText.column(id));
            });
  }
}
