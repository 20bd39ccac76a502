package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.cli.console.ProgressPrinter;
import gosh.client.GoshClient;
import gosh.client.RemoteAnalyses;
import gosh.client.RemoteEmbedding;
import gosh.engine.GoshException;
import gosh.engine.io.SafeText;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A command that prints a table about a whole embedding, with tabs between its columns and a
 * header.
 */
abstract class AnalysisCommand extends EmbeddingCommand {
  private List<String> columns = List.of();

  /** Asks for the answer, and prints it with {@link #header} and {@link #row}. */
  abstract void analyse(RemoteAnalyses analyses);

  @Override
  final void run(GoshClient client) {
    if (!operands(List.of()).isEmpty()) {
      throw new GoshException(GoshException.Kind.BAD_OPTION, "give either an embedding or --graph");
    }
    RemoteEmbedding embedding = embedding(client);
    try (ProgressPrinter printer = new ProgressPrinter(err())) {
      analyse(
          embedding
              .analyses()
              .seed(training.toOptions().seed())
              .watchedBy(
                  progress -> {
                    if (progress.getFraction() == 1) {
                      printer.close();
                    } else if (progress.getFraction() > 0) {
                      printer.onShare(progress.getStage(), progress.getFraction());
                    }
                  }));
    }
  }

  final void header(String... names) {
    columns = List.of(names);
    if (!json) {
      out().println(String.join("\t", names));
    }
  }

  final void row(Object... cells) {
    Json object = new Json();
    IntStream.range(0, json ? cells.length : 0).forEach(i -> object.put(columns.get(i), cells[i]));
    out()
        .print(
            (json
                    ? object
                    : Stream.of(cells)
                        .map(cell -> SafeText.column(AttributesCommand.text(cell)))
                        .collect(Collectors.joining("\t")))
                + "\n");
  }
}
