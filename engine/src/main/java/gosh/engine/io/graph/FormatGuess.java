package gosh.engine.io.graph;

import gosh.engine.io.GraphFormat;
import gosh.engine.io.Problems;
import gosh.engine.io.source.SourceFile;
import gosh.engine.io.source.UnreadFormats;
import gosh.engine.io.table.TableFiles;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.Numbers;
import gosh.engine.io.text.TextInput;
import gosh.engine.io.text.TextInput.Row;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Recognises a format by content. The file's name counts only where the content leaves doubt. */
final class FormatGuess {
  private FormatGuess() {}

  static @Nullable GraphFormat binary(SourceFile input) {
    if ((input.has(0, "XGFS") && input.has(11, "\0"))
        || (input.isNamed(".bcsr") && input.has(7, "\0"))) {
      return GraphFormat.BCSR;
    }
    return TableFiles.binaryFormat(input);
  }

  static GraphFormat text(SourceFile input, TextInput text, IncomingGraph incoming) {
    String start = text.prefix(1 << 10).stripLeading().toLowerCase(Locale.ROOT);
    if (!start.contains("<graphml") && !incoming.options.choosesColumns()) {
      UnreadFormats.refuseText(input, text.prefix(1 << 12));
    }
    if (start.startsWith("<?xml") || start.startsWith("<graphml") || start.startsWith("<!")) {
      return GraphFormat.GRAPHML;
    } else if (start.startsWith("%%matrixmarket") || start.startsWith("%matrixmarket")) {
      return GraphFormat.MTX;
    }
    List<Row> rows = TextInput.unmarked(text.sample(text.start(), Fields.WHITESPACE));
    if (rows.isEmpty()) {
      return GraphFormat.EDGELIST;
    }
    String first = rows.getFirst().cell(0);
    if (first.equalsIgnoreCase("*vertices") || first.equalsIgnoreCase("*network")) {
      return GraphFormat.PAJEK;
    } else if (isGml(rows)) {
      return GraphFormat.GML;
    }

    if (TripleParser.STATEMENT.matcher(text.line(rows.getFirst().at())).lookingAt()
        || input.isNamed(".nt")) {
      return GraphFormat.NTRIPLES;
    } else if (input.isNamed(".sif") && !incoming.options.choosesColumns()) {
      return GraphFormat.SIF;
    }
    if (input.isNamed(".mtx") && rows.getFirst().width() == 3) {
      return GraphFormat.MTX;
    } else if (input.isNamed(".adjlist") || input.isNamed(".adj")) {
      return GraphFormat.ADJLIST;
    } else if (incoming.options.choosesColumns()
        || incoming.options.header != null
        || incoming.options.matrix != null) {
      return GraphFormat.EDGELIST;
    }
    return widths(rows).size() > 1 && AdjacencyReader.isSif(text)
        ? GraphFormat.SIF
        : byWidths(input, text, rows, incoming);
  }

  private static GraphFormat byWidths(
      SourceFile input, TextInput text, List<Row> rows, IncomingGraph incoming) {
    boolean named = input.isNamed(".graph") || input.isNamed(".metis");
    Set<Integer> widths = widths(rows.subList(1, rows.size()));
    if ((named || widths.size() > 1) && MetisReader.matches(rows, text.reachesEnd(rows), named)) {
      return GraphFormat.METIS;
    }
    // Two lengths are enough if they are not those of a first row or of an optional weight.
    boolean longLists = widths.size() == 2 && Collections.max(widths) > 3;
    widths.addAll(widths(rows.subList(0, 1)));
    if (widths.size() < 2 || incoming.options.requiresWeights() || !listsNeighbours(rows)) {
      return GraphFormat.EDGELIST;
    }
    if (widths.size() > 2 || longLists) {
      incoming.notices.add(
          "adjlist",
          "rows differ in length, so each was read as a vertex and its neighbours;"
              + " `format=edgelist` reads one edge a row");
      return GraphFormat.ADJLIST;
    } else if (widths.equals(Set.of(2, 3))) {
      throw Problems.bad(
          "rows have 2 or 3 fields, and the third may be a neighbour or a weight;"
              + " say which with `format=adjlist` or `weighted=true`");
    }
    return GraphFormat.EDGELIST;
  }

  private static Set<Integer> widths(List<Row> rows) {
    Set<Integer> widths = new HashSet<>();
    for (Row row : rows) {
      widths.add(row.dictionary() ? 2 : row.width());
    }
    return widths;
  }

  /** In an adjacency list no two rows start alike, and all fields are ids of one kind. */
  private static boolean listsNeighbours(List<Row> rows) {
    Set<String> sources = new HashSet<>();
    Set<String> targets = new HashSet<>();
    boolean integers = true;
    for (Row row : rows) {
      String source = AdjacencyReader.withoutColon(row.cell(0));
      if (!sources.add(source) || row.dictionary()) {
        return false;
      }
      integers &= Numbers.natural(source) >= 0;
      for (String cell : row.cells().subList(1, row.width())) {
        integers &= Numbers.natural(cell) >= 0;
        targets.add(cell);
      }
    }
    return integers || sources.containsAll(targets);
  }

  private static boolean isGml(List<Row> rows) {
    for (int i = 0; i < Math.min(rows.size(), 5); i++) {
      Row row = rows.get(i);
      String next = row.width() > 1 || i + 1 == rows.size() ? row.cell(1) : rows.get(i + 1).cell(0);
      if (row.cell(0).startsWith("graph[")
          || (row.cell(0).equals("graph") && next.startsWith("["))) {
        return true;
      }
    }
    return false;
  }
}
