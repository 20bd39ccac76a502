package gosh.engine.format;

import gosh.engine.format.TextInput.Row;
import java.io.IOException;
import java.util.List;

/** Reads lines of a vertex and its neighbours, as DeepWalk and NetworkX write them. */
final class AdjacencyReader {
  private AdjacencyReader() {}

  static void read(TextInput text, Reading reading) throws IOException {
    byte delimiter = reading.options.delimiter;
    delimiter = delimiter == ReadOptions.DETECT ? Delimiters.detect(text, text.start()) : delimiter;
    reading.delimiter = Delimiters.label(delimiter);
    List<Row> rows = Delimiters.unmarked(text.sample(text.start(), delimiter));
    boolean colons = rows.stream().allMatch(row -> row.cell(0).endsWith(":"));
    boolean bipartite = reading.options.bipartite;
    EdgeSink sink = new EdgeSink(reading);
    Tokens tokens = new Tokens(text, text.start(), delimiter, false);
    tokens.run(
        () -> {
          boolean begun = false;
          while (tokens.nextLine()) {
            boolean marked = tokens.startsWith('#') || tokens.startsWith('%');
            if (marked && begun) {
              reading.notice(
                  "comment",
                  "lines that start with # or % were skipped as comments; put such an id in quotes");
            }
            if (marked || !tokens.next()) {
              continue;
            }
            begun = true;
            String id = colons ? withoutColon(tokens.string()) : tokens.string();
            readNeighbours(tokens, bipartite ? EdgeSink.LEFT + id : id, bipartite, sink);
          }
        });
    sink.flush();
  }

  static String withoutColon(String id) {
    return id.endsWith(":") ? id.substring(0, id.length() - 1) : id;
  }

  private static void readNeighbours(Tokens tokens, String id, boolean bipartite, EdgeSink sink)
      throws IOException {
    int source = sink.batch.key(id);
    sink.batch.addVertex(source);
    while (tokens.next() && !tokens.is('#')) {
      if (sink.batch.isFull()) {
        sink.flush();
        source = sink.batch.key(id);
      }
      sink.batch.addEdge(
          source,
          bipartite ? sink.batch.key(EdgeSink.RIGHT + tokens.string()) : tokens.key(sink.batch));
    }
    sink.flushIfFull();
  }
}
