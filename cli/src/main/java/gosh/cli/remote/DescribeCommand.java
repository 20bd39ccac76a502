package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.cli.console.RunFields;
import gosh.client.GoshClient;
import gosh.v1.Embedding;
import gosh.v1.LevelRun;
import gosh.v1.TrainingRun;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Shows the options that an embedding was trained with, and what each level took. */
@Command(
    description = "Shows the options that an embedding was trained with, and what each level took.")
public final class DescribeCommand extends RemoteCommand {
  @Parameters(index = "0", paramLabel = "EMBEDDING", description = "The embedding's name.")
  private String name;

  @Override
  void run(GoshClient client) {
    Embedding embedding = client.embedding(name).description();
    TrainingRun run = embedding.getRun();
    Json options =
        RunFields.options(embedding.hasRun() ? run.getOptions() : embedding.getOptions());
    print(
        fields(embedding)
            .put("options", options)
            .put("device", run.getDevice())
            .put("run", RunFields.levels(run)),
        line(embedding) + "\n" + options);
    if (!json && embedding.hasRun()) {
      out()
          .printf(
              "%5s %12s %14s %14s %9s %5s  on %s%n",
              "level", "vertices", "edges", "samples", "seconds", "parts", run.getDevice());
      for (LevelRun level : run.getLevelsList()) {
        out()
            .printf(
                Locale.ROOT,
                "%5d %12d %14d %14d %9.3f %5d%n",
                level.getLevel(),
                level.getVertexCount(),
                level.getEdgeCount(),
                level.getSamples(),
                level.getSeconds(),
                level.getPartCount());
      }
    }
  }
}
