package gosh.engine.io.graph;

import gosh.engine.assembly.EdgeBatch;
import gosh.engine.assembly.EventMarks;
import gosh.engine.assembly.SideRule;
import gosh.engine.graph.Side;
import gosh.engine.io.GraphFormat;
import gosh.engine.io.MissingWords;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.table.Cell;
import gosh.engine.io.table.ColumnNames;
import gosh.engine.io.table.ColumnProfile;
import gosh.engine.io.table.Columns;
import gosh.engine.io.table.EventColumns;
import gosh.engine.io.table.ListNotation;
import gosh.engine.io.table.NonEdgeTables;
import gosh.engine.io.table.PlainRows;
import gosh.engine.io.table.Table;
import gosh.engine.io.table.TextColumn;
import gosh.engine.io.table.TextTable;
import gosh.engine.io.table.TimeText;
import gosh.engine.io.text.Numbers;
import gosh.engine.io.text.TextInput.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the rows of any table into edges. A list in a cell gives one edge for each item. */
final class TableEdges {

  private static final List<String> LINK_LABELS =
      List.of("label", "labels", "y", "is_link", "is_edge", "exists");

  /** What a column beside the ends and the weight can say of a row. */
  private enum Extra {
    NONE,
    /** NetworkX's dictionary, which may hold the weight. */
    ATTRIBUTES,
    /** The id of a row that is a vertex, in Neo4j's export. */
    NODE,
    /** Gephi's Directed or Undirected. */
    DIRECTION,
    /** 1 for a link, or 0 for a pair that is none. */
    LABEL
  }

  private final IncomingGraph incoming;
  private final ReadOptions options;
  private final List<Integer> chosen = new ArrayList<>();
  private final boolean weighted;
  private final @Nullable ListNotation sourceLists;
  private final @Nullable ListNotation targetLists;
  private final boolean listed;
  private final List<Integer> respelt;
  private final byte decimal;
  // The places of these among the chosen columns, or -1.
  private final int time;
  private final int relation;
  private Extra extra = Extra.NONE;
  private String extraName = "";

  /** Takes the layout of the first file of a table, which holds for the others too. */
  TableEdges(Table table, IncomingGraph incoming) {
    this.incoming = incoming;
    this.options = incoming.options;
    NonEdgeTables.refuse(table, options);
    boolean attributes =
        table instanceof TextTable text
            && table.names().isEmpty()
            && text.head.rows.stream().anyMatch(Row::dictionary);
    Columns columns =
        Columns.choose(
            table,
            incoming.weightsDeclared,
            attributes ? options.withoutWeights() : options,
            incoming.notices);
    // Any row of text without a header may have one more field.
    weighted =
        columns.weight() >= 0 && (columns.weight() < table.width() || table.names().isEmpty());
    chosen.addAll(
        weighted
            ? List.of(columns.source(), columns.target(), columns.weight())
            : List.of(columns.source(), columns.target()));
    EventColumns marks = EventColumns.choose(table, columns, options, incoming.notices);
    time = choose(marks.time());
    relation = choose(marks.relation());
    incoming.marks.timeColumn = time < 0 ? "" : table.label(marks.time());
    incoming.marks.relationColumn = relation < 0 ? "" : table.label(marks.relation());
    if (table.names().isEmpty() && table.width() == 3 && (time >= 0 || relation >= 0)) {
      incoming.notices.drop("unused");
    }
    findExtra(table, attributes);
    sourceLists = lists(table, columns.source(), columns.target());
    targetLists = lists(table, columns.target(), columns.source());
    listed =
        sourceLists != null
            || targetLists != null
            || table.kind(columns.source()) == Table.Kind.LIST
            || table.kind(columns.target()) == Table.Kind.LIST;
    respelt =
        Stream.of(0, 1)
            .filter(end -> !listed && TextColumn.areSpelt(table.sample(chosen.get(end))))
            .toList();
    decimal = weighted ? decimalMark(table, columns.weight()) : options.decimal;
    incoming.nameEnds(table.label(columns.source()), table.label(columns.target()));
    incoming.weightColumn =
        attributes ? options.weightAttribute() : weighted ? table.label(columns.weight()) : "";
    incoming.leftOut =
        IntStream.range(0, table.names().isEmpty() ? table.width() : table.names().size())
            .filter(
                column ->
                    !chosen.contains(column) || (extra == Extra.LABEL && !columns.has(column)))
            .mapToObj(table::label)
            .toList();
  }

  /**
   * Returns the columns whose values are needed: the source, the target, any weight, and perhaps
   * one more.
   */
  List<Integer> chosen() {
    return chosen;
  }

  void read(Table table) {
    Reader reader = new Reader(null);
    table.read(chosen, reader);
    reader.sink.flush();
  }

  private int choose(int column) {
    return column >= 0 && chosen.add(column) ? chosen.size() - 1 : -1;
  }

  private void findExtra(Table table, boolean attributes) {
    List<String> names = table.names();
    int type = ColumnNames.indexOf(names, "type");
    int label = ColumnNames.firstOf(names, LINK_LABELS);
    int column = -1;
    if (attributes && !options.ignoresWeights()) {
      extra = Extra.ATTRIBUTES;
      column = table.width();
    } else if (ColumnNames.isNeo4jExport(names) && names.contains("_id")) {
      extra = Extra.NODE;
      column = names.indexOf("_id");
    } else if (type >= 0
        && table.sample(type).stream().allMatch(value -> value.matches("(?i)(un)?directed"))) {
      extra = Extra.DIRECTION;
      column = type;
    } else if (label >= 0
        && !chosen.contains(label)
        && !options.ignoresWeights()
        && options.weightColumn.isEmpty()
        && table.sample(label).stream().allMatch(value -> value.matches("(?i)-?1|0|true|false"))) {
      extra = Extra.LABEL;
      column = label;
    }
    if (column >= 0) {
      chosen.add(column);
      extraName = table.label(column);
    }
  }

  private @Nullable ListNotation lists(Table table, int column, int other) {
    boolean text =
        Math.max(column, other) < table.width()
            && table.kind(column) == Table.Kind.PLAIN
            && options.format != GraphFormat.EDGELIST;
    ListNotation notation =
        text ? ListNotation.of(table.sample(column), table.sample(other)) : null;
    if (notation != null && !notation.separator().isEmpty()) {
      incoming.notices.add(
          "lists",
          "column %s holds lists, so each item gave an edge; `format=edgelist` takes each cell as one id"
              .formatted(Problems.quote(table.label(column))));
    }
    return notation;
  }

  /** Returns the mark that the first weights prove, or else the one that the delimiter suggests. */
  private byte decimalMark(Table table, int column) {
    TextTable text = incoming.files.firstText;
    if (options.decimal != ReadOptions.DETECT || text == null) {
      return options.decimal;
    }
    String doubtful = "";
    boolean whole = false;
    for (String weight : table.sample(column)) {
      byte mark = Numbers.decimalMarkOf(weight);
      if (mark != ReadOptions.DETECT) {
        return mark;
      }
      whole |= Numbers.natural(weight) >= 0;
      doubtful =
          doubtful.isEmpty() && (weight.contains(",") || weight.contains(".")) ? weight : doubtful;
    }
    boolean comma = doubtful.contains(",");
    if (!doubtful.isEmpty() && (comma ? text.delimiter == ';' : whole)) {
      incoming.notices.add(
          "decimal",
          "the mark in the weight %s was read as a decimal mark; `decimal` names another"
              .formatted(Problems.quote(doubtful)));
    }
    return comma && text.delimiter == ';' ? (byte) ',' : ReadOptions.DETECT;
  }

  /** Takes all rows, or one thread's share of them. */
  private final class Reader implements Table.Share {
    final EdgeSink sink = new EdgeSink(incoming);
    private final TimeText moment = new TimeText();
    private final boolean shared;
    private int tag;
    private final @Nullable PlainRows plainRows;

    Reader(@Nullable Function<EdgeBatch, @Nullable PlainRows> shortcut) {
      shared = shortcut != null;
      plainRows = shortcut == null ? null : shortcut.apply(sink.batch);
    }

    @Override
    public int idColumns() {
      return 2;
    }

    @Override
    public Table.@Nullable Share share(TextTable text, List<Integer> columns) {
      boolean plain =
          extra == Extra.NONE
              && relation < 0
              && (time < 0 || new ColumnProfile(text, columns.get(time)).isNumeric())
              && decimal != ','
              && incoming.sides != SideRule.COMPLETE;
      return listed || extra == Extra.DIRECTION
          ? null
          : new Reader(batch -> plain ? PlainRows.of(text, columns, time >= 0, batch) : null);
    }

    @Override
    public @Nullable PlainRows shortcut() {
      return plainRows;
    }

    @Override
    public void prepare() {
      incoming.builder.prepare(sink.batch);
    }

    @Override
    public void commit() {
      sink.flush();
    }

    @Override
    public void add(List<Cell> row) {
      for (int i = 0; i < respelt.size(); i++) {
        String id = row.get(respelt.get(i)).text();
        row.get(respelt.get(i)).clear().add(TextColumn.integer(id));
      }
      Cell sources = sourceLists == null ? row.get(0) : sourceLists.split(row.get(0));
      Cell targets = targetLists == null ? row.get(1) : targetLists.split(row.get(1));
      String said = extra == Extra.NONE ? "" : row.getLast().text();
      boolean undirected = extra == Extra.DIRECTION && !said.equalsIgnoreCase("directed");
      if (extra == Extra.DIRECTION && !undirected) {
        sink.declaredArc();
      } else if (extra == Extra.LABEL
          && (Numbers.parse(said) <= 0 || said.equalsIgnoreCase("false"))) {
        throw Problems.bad(
            "the %s is %s, as for a pair that is no link; `weight_column=%1$s` leaves out the rows with 0, and `weighted=false` takes every row as an edge"
                .formatted(extraName, said));
      } else if ((long) sources.size() * targets.size() > Cell.MAX_ITEMS) {
        throw Problems.tooLarge("two lists make over the limit of " + Cell.MAX_ITEMS + " edges");
      }
      double weight =
          weighted
              ? weight(row.get(2))
              : extra == Extra.ATTRIBUTES ? weight(attribute(said), (byte) '.') : Double.NaN;
      if (time >= 0 && !moment.read(row.get(time).text())) {
        incoming.marks.unreadable(row.get(time).text());
      }
      tag = moment.form | (relation < 0 ? 0 : incoming.marks.tagOf(row.get(relation).text()));
      for (int from = 0; from < Math.max(sources.size(), 1); from++) {
        for (int to = 0; to < Math.max(targets.size(), 1); to++) {
          if (!sources.isMissing(from) && !targets.isMissing(to)) {
            addEdge(
                sink.key(Side.LEFT, sources, from),
                sink.key(Side.RIGHT, targets, to),
                weight,
                undirected);
          } else if (!sources.isMissing(from) || !targets.isMissing(to)) {
            sink.batch.addVertex(
                sources.isMissing(from)
                    ? sink.key(Side.RIGHT, targets, to)
                    : sink.key(Side.LEFT, sources, from));
            count(sources.isMissing(from) ? EdgeSink.Event.NO_SOURCE : EdgeSink.Event.NO_TARGET);
          } else if (extra == Extra.NODE && !said.isEmpty()) {
            sink.batch.addVertex(sink.key(Side.LEFT, said));
          } else {
            count(EdgeSink.Event.NO_ENDS);
          }
          if (!shared) {
            sink.flushIfFull();
          }
        }
      }
    }

    private void addEdge(int source, int target, double weight, boolean undirected) {
      if (weighted || extra == Extra.ATTRIBUTES) {
        sink.add(source, target, weight);
      } else {
        sink.batch.addEdge(source, target);
      }
      if (weight != 0 && (time >= 0 || relation >= 0)) {
        sink.batch.mark(0, moment.value, tag);
        if (time >= 0 && moment.form == EventMarks.MISSING) {
          sink.count(EdgeSink.Event.NO_TIME);
        }
      }
      if (undirected && incoming.builder.isDirected() && source != target) {
        addEdge(target, source, weight, false);
      }
    }

    /** An empty list is no oddity. */
    private void count(EdgeSink.Event event) {
      if (!listed) {
        sink.count(event);
      }
    }

    private double weight(Cell cell) {
      double plain = decimal == ',' ? Double.NaN : cell.number(0);
      return Double.isNaN(plain) ? weight(cell.text(), decimal) : plain;
    }

    private static double weight(String text, byte decimal) {
      return MissingWords.isAny(text) ? Double.NaN : EdgeSink.parseWeight(text, decimal);
    }

    /**
     * Returns the weight in a Python dictionary, such as 2.5 or np.float64(2.5), or "" if absent.
     */
    private String attribute(String dictionary) {
      String key = options.weightAttribute();
      int at =
          Math.max(dictionary.indexOf("'" + key + "':"), dictionary.indexOf('"' + key + "\":"));
      if (at < 0 || !dictionary.endsWith("}")) {
        return "";
      }
      int start = at + key.length() + 3;
      int end = start;
      for (; ",})".indexOf(dictionary.charAt(end)) < 0; end++) {
        start = dictionary.charAt(end) == '(' ? end + 1 : start;
      }
      return dictionary.substring(start, end).replace('\'', ' ').replace('"', ' ').strip();
    }
  }
}
