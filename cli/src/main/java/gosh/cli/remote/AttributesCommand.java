package gosh.cli.remote;

import gosh.cli.console.Json;
import gosh.client.GoshClient;
import gosh.client.RemoteEmbedding;
import gosh.engine.io.SafeText;
import gosh.v1.Side;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sets or shows the attributes of a server's vertices. */
@Command(description = "Sets or shows the attributes of a server's vertices.")
public final class AttributesCommand extends RemoteCommand {
  @Parameters(index = "0", paramLabel = "EMBEDDING", description = "The embedding's name.")
  private String name;

  @Parameters(index = "1..*", paramLabel = "ID", description = "The vertices to show.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "FILE",
      description = "A table with a header and a row for each id.")
  private @Nullable Path file;

  @Option(
      names = "--side",
      paramLabel = "SIDE",
      description = "left, right or the name of its column: whose ids they are.")
  private @Nullable String side;

  @Override
  void run(GoshClient client) throws IOException {
    RemoteEmbedding embedding = client.embedding(name);
    Side named = sideOf(side, embedding);
    List<String> names =
        file == null
            ? embedding.description().getAttributesList()
            : embedding.attributes().set(file, named);
    if (ids.isEmpty()) {
      print(
          new Json().put("name", embedding.description().getName()).put("attributes", names),
          names.stream().map(SafeText::column).collect(Collectors.joining("\n")));
    }
    Iterator<String> asked = ids.iterator();
    for (Map<String, Object> row : embedding.attributes().get(ids, named)) {
      String id = asked.next();
      print(
          new Json().put("id", id).put("fields", row),
          Stream.concat(Stream.of(id), names.stream().map(column -> text(row.get(column))))
              .map(SafeText::column)
              .collect(Collectors.joining("\t")));
    }
  }

  /** Returns a value as one column, with bars between the items of a list. */
  static String text(@Nullable Object value) {
    return switch (value) {
      case null -> "";
      case List<?> items ->
          items.stream().map(AttributesCommand::text).collect(Collectors.joining("|"));
      case Double number -> BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
      default -> value.toString();
    };
  }
}
