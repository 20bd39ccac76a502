package gosh.engine.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.io.GraphFormat;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.Numbers;
import gosh.engine.io.text.ParallelRecords;
import gosh.engine.io.text.RecordParser;
import gosh.engine.io.text.TextInput;
import gosh.kernels.parallel.Workers;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Delimited text as a table. */
public final class TextTable implements Table {
  public final byte delimiter;
  public final TableHead head;

  private final TextInput text;
  private final ReadOptions options;
  private final Notices notices;
  private final Workers workers;
  private final Map<Integer, List<String>> samples = new HashMap<>();
  private final Map<Integer, TextColumn> columns = new ConcurrentHashMap<>();

  TextTable(TextInput text, TableHead head, ReadOptions options, Notices notices, Workers workers) {
    this.text = text;
    this.delimiter = head.delimiter;
    this.head = head;
    this.options = options;
    this.notices = notices;
    this.workers = workers;
  }

  @Override
  public List<String> names() {
    return head.header;
  }

  @Override
  public int width() {
    return head.width;
  }

  @Override
  public List<String> sample(int column) {
    TextColumn spelling = column(column);
    return samples.computeIfAbsent(
        column,
        _ ->
            head.rows.stream()
                .map(row -> spelling.value(row.cell(column), row.quoted().get(column)))
                .toList());
  }

  @Override
  public void read(List<Integer> chosen, Rows rows) {
    boolean shared = rows.share(this, chosen) != null;
    new ParallelRecords(text, head.data, delimiter)
        .parse(
            () -> new RowParser(chosen, rows, rows.share(this, chosen)),
            shared ? workers : workers.withThreads(1));
  }

  TextColumn column(int column) {
    return columns.computeIfAbsent(column, _ -> TextColumn.of(head.evidence, column, options));
  }

  /** Passes over the records that are not data, and refuses those whose fields may have slipped. */
  private final class RowParser extends RecordParser {
    private final int[] chosen;
    private final Rows rows;
    private final @Nullable Share share;
    private final @Nullable PlainRows plainRows;
    private final List<Cell> cells;
    private final Fields.Taker[] takers;
    private final int needed;
    private final byte[] lastName;
    // The notices that wait for the number of their line, by topic.
    private final Map<String, Map.Entry<Integer, String>> remarks = new LinkedHashMap<>();

    RowParser(List<Integer> columns, Rows all, @Nullable Share share) {
      super(new Fields(delimiter, names().isEmpty()));
      this.share = share;
      rows = share == null ? all : share;
      plainRows = share == null ? null : share.shortcut();
      chosen = columns.stream().mapToInt(Integer::intValue).toArray();
      cells = Cell.row(chosen.length);
      takers = new Fields.Taker[chosen.length];
      Arrays.setAll(takers, i -> column(chosen[i]).taker(cells.get(i)));
      needed = all.idColumns() > 1 ? Math.max(chosen[0], chosen[1]) + 1 : 0;
      lastName = (names().isEmpty() ? "" : names().getLast()).getBytes(UTF_8);
    }

    @Override
    protected int shortcut(byte[] bytes, int from, int limit) {
      int end = plainRows == null ? from : plainRows.parse(bytes, from, limit);
      line += plainRows == null ? 0 : plainRows.lines;
      return end;
    }

    @Override
    protected void record() {
      boolean unusual =
          fields.marked
              || TableHead.couldStartFooter(fields.first(0))
              || (lastName.length > 0 && fields.is(names().size() - 1, lastName));
      TableHead.Aside aside = unusual ? head.aside(fields.strings(), fields.marked) : null;
      if (aside != null) {
        remark(aside.name(), aside.notice);
        return;
      }
      int count = fields.dictionary ? fields.count - 1 : fields.count;
      if (count != head.width) {
        checkWidth(count);
      }
      if (fields.lines > 1) {
        fields.strings().forEach(this::refuseSwallowedRows);
      }
      for (int i = 0; i < chosen.length; i++) {
        if (fields.isEmpty(chosen[i]) || !fields.lend(chosen[i], takers[i])) {
          String given = fields.string(chosen[i]);
          String value = column(chosen[i]).value(given, fields.isQuoted(chosen[i]));
          cells.get(i).clear().add(value);
          if (value.isEmpty()
              && !given.isEmpty()
              && needed > 0
              && i < 2
              && !remarks.containsKey("missing")) {
            remark(
                "missing",
                Problems.quote(given)
                    + " was read as no value; put an id in quotes, or list the words for none with `missing`");
          }
        }
      }
      rows.add(cells);
    }

    @Override
    protected void prepare() {
      if (share != null) {
        share.prepare();
      }
    }

    @Override
    protected void commit(long firstLine) {
      if (share != null) {
        share.commit();
      }
      remarks.forEach(
          (topic, remark) ->
              notices.add(
                  topic, "line " + (firstLine + remark.getKey()) + ": " + remark.getValue()));
      remarks.clear();
    }

    private void checkWidth(int count) {
      boolean spaced = delimiter == Fields.WHITESPACE;
      int width = head.width;
      if (count < needed && (spaced || !fields.delimited)) {
        throw Problems.bad(
            "expected a source and a target, but found %s (see `delimiter`, `skip_lines` and `format`)"
                .formatted(Problems.count(count, "field")));
      }
      boolean last = Arrays.stream(chosen).anyMatch(column -> column == Math.max(count, width) - 1);
      if (options.format == GraphFormat.EDGELIST
          || (count < width
              && (!spaced
                  || needed == 0
                  || (count == width - 1 && (width <= 3 || last || column(0).wholeNumbers()))))) {
        return;
      } else if (count != width + 1
          || !names().isEmpty()
          || fields.dictionary
          || !Numbers.isNumber(fields.string(width))) {
        throw Problems.bad(
            "expected %d fields, but found %d (%s)"
                .formatted(
                    width,
                    count,
                    spaced
                        ? "quote ids that hold spaces, or use `delimiter` or `format=adjlist`"
                        : "quote fields that hold the delimiter, or use `format=edgelist`"));
      } else if (!last) {
        remark("unused", Columns.unusedColumnNotice(List.of(), width));
      }
    }

    /** Two stray quotes make one field of the rows between them. */
    private void refuseSwallowedRows(String field) {
      List<String> lines = field.lines().skip(1).toList();
      String mark = String.valueOf((char) delimiter);
      long marks =
          lines.stream().mapToLong(each -> each.chars().filter(c -> c == delimiter).count()).sum();
      if (marks >= 2
          && !field.contains(mark + " ")
          && lines.stream().allMatch(each -> each.contains(mark))
          && lines.stream()
              .limit(lines.size() - 1L)
              .allMatch(each -> each.split(Pattern.quote(mark), -1).length == head.width)) {
        throw Problems.bad(
            "a quote opens a field that holds the next %s; double a quote that is part of the text"
                .formatted(Problems.count(lines.size(), "row")));
      }
    }

    private void remark(String topic, String notice) {
      if (!notice.isEmpty()) {
        remarks.putIfAbsent(topic, Map.entry(line, notice));
      }
    }
  }
}
