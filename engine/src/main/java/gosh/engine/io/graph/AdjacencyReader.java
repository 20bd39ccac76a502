package gosh.engine.io.graph;

import gosh.engine.graph.Side;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.table.Cell;
import gosh.engine.io.table.ColumnNames;
import gosh.engine.io.table.Delimiters;
import gosh.engine.io.table.NonEdgeTables;
import gosh.engine.io.table.TextColumn;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.Numbers;
import gosh.engine.io.text.TextInput;
import gosh.engine.io.text.TextInput.Row;
import gosh.engine.io.text.Tokens;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads lines of a vertex and its neighbours, as DeepWalk and NetworkX write them, and Cytoscape's
 * SIF, which has a relation between the two.
 */
final class AdjacencyReader {
  private AdjacencyReader() {}

  static void read(TextInput text, IncomingGraph incoming) throws IOException {
    read(text, Delimiters.detect(text, text.start()), false, incoming);
  }

  static void readSif(TextInput text, IncomingGraph incoming) throws IOException {
    incoming.marks.declaredRelations();
    read(text, sifDelimiter(text), true, incoming);
  }

  /**
   * Returns whether rows of several lengths have one of a few words, which is no id, as second
   * field.
   */
  static boolean isSif(TextInput text) {
    List<Row> rows = TextInput.unmarked(text.sample(text.start(), sifDelimiter(text)));
    List<Row> related = rows.stream().filter(row -> row.width() > 1).toList();
    Set<String> relations = related.stream().map(row -> row.cell(1)).collect(Collectors.toSet());
    Set<String> sources = rows.stream().map(row -> row.cell(0)).collect(Collectors.toSet());
    Set<String> further =
        rows.stream().flatMap(row -> row.cells().stream().skip(3)).collect(Collectors.toSet());
    boolean coded =
        Stream.concat(sources.stream(), further.stream()).allMatch(TextColumn::hasDigit)
            && relations.stream().noneMatch(TextColumn::hasDigit);
    return related.stream()
            .allMatch(
                row ->
                    row.width() > 2
                        && !Numbers.isNumber(row.cell(1))
                        && !relations.contains(row.cell(2)))
        && related.stream().map(Row::width).distinct().count() > 1
        && (coded || !Collections.disjoint(sources, further))
        && 2 * relations.size() <= rows.size()
        && Collections.disjoint(relations, sources);
  }

  static String withoutColon(String id) {
    return id.endsWith(":") ? id.substring(0, id.length() - 1) : id;
  }

  /** In a file with any tab, tabs separate the fields, and names may hold spaces. */
  private static byte sifDelimiter(TextInput text) {
    return text.prefix(TextInput.MAX_LINE_BYTES).contains("\t") ? (byte) '\t' : Fields.WHITESPACE;
  }

  private static void read(TextInput text, byte found, boolean related, IncomingGraph incoming)
      throws IOException {
    ReadOptions options = incoming.options;
    byte delimiter = options.delimiter == ReadOptions.DETECT ? found : options.delimiter;
    incoming.delimiter = Delimiters.label(delimiter);
    List<Row> rows = TextInput.unmarked(text.sample(text.start(), delimiter));
    NonEdgeTables.refuseBrackets(rows);
    boolean colons = rows.stream().allMatch(row -> row.cell(0).endsWith(":"));
    boolean header =
        !rows.isEmpty()
            && Objects.requireNonNullElse(
                options.header,
                ColumnNames.ends(rows.getFirst().cells()) != null
                    && rows.stream()
                            .filter(row -> row.cells().contains(rows.getFirst().cell(0)))
                            .count()
                        == 1
                    && !TextColumn.hasDigit(rows.getFirst().cell(0)));
    TextColumn spelling =
        TextColumn.of(rows.stream().skip(header ? 1 : 0).toList(), related ? 2 : 1, options);
    EdgeSink sink = new EdgeSink(incoming);
    Tokens tokens =
        new Tokens(text, header ? rows.getFirst().next() : text.start(), delimiter, false);
    tokens.run(
        () -> {
          for (boolean begun = false; tokens.nextLine(); sink.flushIfFull()) {
            boolean marked = tokens.startsWith('#') || tokens.startsWith('%');
            if (marked && begun) {
              incoming.notices.add(
                  "comment",
                  "lines that start with # or % were skipped as comments; put such an id in quotes");
            } else if (!marked && tokens.next()) {
              begun = true;
              String id =
                  spelling.value(
                      colons ? withoutColon(tokens.string()) : tokens.string(), tokens.isQuoted());
              boolean hasRelation = related && tokens.next();
              int tag = hasRelation ? incoming.marks.tagOf(tokens.string()) : 0;
              if (readNeighbours(tokens, id, tag, spelling, sink) == 0 && hasRelation) {
                throw Problems.bad(
                    "expected a source, a relation and a target, but found 2 fields (`format=edgelist` reads pairs)");
              }
            }
          }
        });
    sink.flush();
  }

  /**
   * Adds a vertex and its edges to the rest of the line, and returns how many fields those were.
   */
  private static long readNeighbours(
      Tokens tokens, String id, int tag, TextColumn spelling, EdgeSink sink) throws IOException {
    int source = sink.key(Side.LEFT, id);
    sink.batch.addVertex(source);
    Cell cell = new Cell();
    Fields.Taker taker = spelling.taker(cell);
    long count = 0;
    for (; tokens.next() && !tokens.is('#'); count++) {
      if (sink.batch.isFull()) {
        sink.flush();
        source = sink.key(Side.LEFT, id);
      }
      if (!tokens.lend(taker)) {
        cell.clear().add(spelling.value(tokens.string(), tokens.isQuoted()));
      }
      if (cell.isMissing(0)) {
        sink.count(EdgeSink.Event.NO_TARGET);
      } else {
        sink.batch.addEdge(source, sink.key(Side.RIGHT, cell, 0));
        if (tag != 0) {
          sink.batch.mark(0, 0, tag);
        }
      }
    }
    return count;
  }
}
