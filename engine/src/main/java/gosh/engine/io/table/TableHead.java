package gosh.engine.io.table;

import gosh.engine.io.MissingWords;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.Numbers;
import gosh.engine.io.text.TextInput;
import gosh.engine.io.text.TextInput.Position;
import gosh.engine.io.text.TextInput.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells the rows of text apart: comments, a title, the header, the data and a footer. */
public final class TableHead {
  private static final int MAX_TITLE_ROWS = 10;

  /** What SQL shells and Markdown put below a table. */
  private static final Pattern FOOTER =
      Pattern.compile("\\(\\d+ rows?( affected)?\\)|```|\\+--[-+]*");

  private static final Set<String> TOTALS =
      Set.of("total", "totals", "sum", "grand total", "subtotal");

  /** A row below the header that is not data. */
  enum Aside {
    SILENT(""),
    COMMENT(
        "skipped as a comment, as any line like it; if it starts with an id, put that in quotes"),
    TOTALS("skipped as a row of totals");

    final String notice;

    Aside(String notice) {
      this.notice = notice;
    }
  }

  /** The sampled rows of data. */
  public final List<Row> rows = new ArrayList<>();

  /** Those, and the ones of the table's first file. */
  final List<Row> evidence = new ArrayList<>();

  final byte delimiter;
  List<String> header = List.of();
  int width;
  Position data;

  private final TextInput text;
  private final Notices notices;
  private final boolean spaced;
  private final boolean markedIds;

  /**
   * Studies a table from a position on.
   *
   * @param outside further columns, which its folder keeps
   * @param earlier the head of the table's first file, if this is a later one
   */
  TableHead(
      TextInput text,
      Position from,
      byte delimiter,
      List<String> outside,
      @Nullable TableHead earlier,
      ReadOptions options,
      Notices notices) {
    this.text = text;
    this.delimiter = delimiter;
    this.notices = notices;
    this.spaced = delimiter == Fields.WHITESPACE;
    this.data = from;
    List<Row> sample = text.sample(from, delimiter);
    List<Row> unmarked = TextInput.unmarked(sample);
    int leading = unmarked.isEmpty() ? 0 : (int) sample.stream().takeWhile(Row::marked).count();
    width = usualWidth(sample);
    markedIds =
        sample.stream()
                .anyMatch(
                    row -> isMarkedId(row.cell(1)) && (!row.marked() || isMarkedId(row.cell(0))))
            || (!spaced && !HeaderGuess.isNumeric(unmarked, 0, false));
    List<String> commented =
        leading == 0 || options.header != null
            ? List.of()
            : namesIn(sample.get(leading - 1), options);
    boolean above = !commented.isEmpty() || (leading > 0 && namesEnds(sample.get(leading)));
    data = above ? sample.get(leading).at() : from;
    sample.stream()
        .skip(above ? leading : 0)
        .filter(row -> !row.marked() || aside(row.cells(), true) == null)
        .limit(Table.SAMPLE_ROWS)
        .forEach(rows::add);
    if (!rows.isEmpty() && width > 1 && (earlier == null || !earlier.header.isEmpty())) {
      skipTitle();
    }
    if (!rows.isEmpty() && startsWithHeader(outside, earlier, options)) {
      takeHeader(rows.removeFirst());
    } else {
      header = !commented.isEmpty() || earlier == null ? commented : earlier.header;
    }
    if (!header.isEmpty()) {
      // The last name may stand for many numbers, such as an edge's features.
      boolean many =
          width > header.size() + 1
              && rows.stream()
                  .allMatch(row -> row.width() == width && Numbers.isNumber(row.cells().getLast()));
      width = many ? width : header.size();
    }
    rows.stream().filter(row -> aside(row.cells(), row.marked()) == null).forEach(evidence::add);
    rows.clear();
    rows.addAll(evidence);
    evidence.addAll(earlier != null && earlier.header.equals(header) ? earlier.rows : List.of());
  }

  /** Returns false if a row with this first byte, or 0 for an empty first field, is no footer. */
  static boolean couldStartFooter(byte first) {
    int lower = first | 0x20;
    return first == 0
        || first == '('
        || first == '`'
        || first == '+'
        || lower == 't'
        || lower == 's'
        || lower == 'g';
  }

  /** Returns what a row is if it is not data. Files that were joined repeat the header. */
  @Nullable Aside aside(List<String> cells, boolean marked) {
    String first = cells.getFirst();
    if (marked && !MissingWords.SURE.contains(first)) {
      boolean fits = isMarkedId(first) && cells.size() <= width && (cells.size() > 1 || width == 1);
      return !fits
          ? Aside.SILENT
          : markedIds && !cells.equals(header)
              ? null
              : spaced && HeaderGuess.isNumeric(rows, 0, false) ? Aside.SILENT : Aside.COMMENT;
    } else if ((cells.equals(header) && !Numbers.isNumber(first))
        || (!first.isEmpty()
            && "(`+".indexOf(first.charAt(0)) >= 0
            && FOOTER.matcher(String.join(" ", cells)).matches())) {
      return Aside.SILENT;
    }
    if (!first.isEmpty() && !Character.isLetter(first.charAt(0))) {
      return null;
    }
    int at = first.isEmpty() ? Math.min(1, cells.size() - 1) : 0;
    boolean totals =
        width > 1
            && cells.get(at).length() < 12
            && TOTALS.contains(cells.get(at).toLowerCase(Locale.ROOT))
            && cells.stream()
                .skip(at + 1L)
                .allMatch(cell -> cell.isEmpty() || Numbers.isNumber(cell))
            && (at > 0
                || cells.size() < width
                || cells.get(1).isEmpty()
                || HeaderGuess.isNumeric(rows, 0, false));
    return totals ? Aside.TOTALS : null;
  }

  /** Returns whether text is like a hashtag or an order's number, rather than like a comment. */
  private static boolean isMarkedId(String cell) {
    return cell.length() > 1
        && (cell.charAt(0) == '#' || cell.charAt(0) == '%')
        && Character.isLetterOrDigit(cell.charAt(1))
        && !MissingWords.SURE.contains(cell);
  }

  private static int usualWidth(List<Row> sample) {
    List<Row> unmarked = TextInput.unmarked(sample);
    Map<Integer, Integer> counts = new HashMap<>();
    int usual = !unmarked.isEmpty() && unmarked.stream().allMatch(row -> row.width() == 1) ? 1 : 2;
    for (Row row : unmarked.isEmpty() ? sample : unmarked) {
      int width = row.dictionary() ? 2 : row.width();
      counts.put(width, counts.getOrDefault(width, 0) + 1);
      usual =
          width >= 2 && counts.getOrDefault(width, 0) >= counts.getOrDefault(usual, 0)
              ? width
              : usual;
    }
    return usual;
  }

  /**
   * A title is words that fit no row, or whatever stands above a row that is plainly the header.
   */
  private void skipTitle() {
    int limit = Math.min(MAX_TITLE_ROWS, rows.size() - 1);
    int title = 0;
    while (title < limit && isTitle(rows.get(title))) {
      title++;
    }
    boolean narrow = true;
    for (int row = 0; row < limit && !namesEnds(rows.get(title)) && isWords(rows.get(row)); row++) {
      Row next = rows.get(row + 1);
      narrow &= rows.get(row).width() < width;
      boolean apart = next.at().line() > rows.get(row).next().line();
      boolean names =
          next.width() >= width
              && next.cells().stream().noneMatch(TextColumn::hasDigit)
              && next.cells().stream().anyMatch(ColumnNames::isCommon);
      if (namesEnds(next) ? !ColumnNames.isNumbered(next.cells()) : names && (narrow || apart)) {
        title = row + 1;
      }
    }
    if (title > 0) {
      Position first = rows.getFirst().at();
      notices.add(
          "title",
          "skipped %s above the table as a title, from line %d: %s"
              .formatted(Problems.count(title, "line"), first.line(), text.quote(first)));
      rows.subList(0, title).clear();
      data = rows.getFirst().at();
    }
  }

  /** Among names, a longer first row is more likely an id with a space, which is an error. */
  private boolean isTitle(Row row) {
    boolean numberLast = Numbers.isNumber(row.cell(1)) && Numbers.isNumber(row.cells().getLast());
    return isWords(row)
        && !namesEnds(row)
        && (row.width() < 2
            || (spaced && row.width() > width && !isWords(rows.getLast()) && !numberLast));
  }

  private static boolean isWords(Row row) {
    return !Numbers.isNumber(row.cell(0)) && !row.dictionary();
  }

  private boolean namesEnds(Row row) {
    return (!spaced || row.width() <= width + 1)
        && isWords(row)
        && ColumnNames.ends(row.cells()) != null;
  }

  private boolean startsWithHeader(
      List<String> outside, @Nullable TableHead earlier, ReadOptions options) {
    Row first = rows.getFirst();
    if (earlier != null) {
      long known =
          first.cells().stream()
              .filter(name -> ColumnNames.indexOf(earlier.header, name) >= 0)
              .count();
      return !earlier.header.isEmpty() && (2 * known > first.width() || namesEnds(first));
    } else if (options.header != null) {
      return options.header;
    }
    List<String> all = Stream.concat(first.cells().stream(), outside.stream()).toList();
    if (options.namesAnyOf(first.cells())
        || (!outside.isEmpty() && ColumnNames.ends(all) != null)) {
      return !first.dictionary();
    } else if (width == 1) {
      return ColumnNames.isCommon(first.cell(0))
          && (!outside.isEmpty() || ColumnNames.isId(first.cell(0)));
    }
    HeaderGuess guess =
        HeaderGuess.of(
            first,
            rows.stream().filter(row -> !row.cells().equals(first.cells())).toList(),
            namesEnds(first));
    if (!guess.isSure()) {
      String reading =
          guess.isHeader()
              ? "a header; if it is an edge, say so with `header=false`"
              : "an edge; if it is a header, say so with `header=true`";
      notices.add(
          "header",
          "line " + first.at().line() + " was read as " + reading + ": " + text.quote(first.at()));
    }
    return guess.isHeader();
  }

  private void takeHeader(Row row) {
    header = new ArrayList<>(row.cells());
    // Markdown and SQL shells draw a line of dashes below the header.
    boolean ruled =
        !rows.isEmpty() && String.join("", rows.getFirst().cells()).matches("[-+:]*---[-+:]*");
    data = (ruled ? rows.removeFirst() : row).next();
    // R leaves the column of row names out of the header.
    if (header.size() == width - 1
        && !row.cell(0).isEmpty()
        && !rows.isEmpty()
        && rows.getFirst().quoted().get(0)
        && rows.stream().map(each -> each.cell(0)).distinct().count() == rows.size()) {
      header.addFirst("");
    }
  }

  /**
   * SNAP and others name the columns in the last comment above the data. Returns those, or nothing.
   */
  private List<String> namesIn(Row comment, ReadOptions options) {
    List<String> names = new ArrayList<>(comment.cells());
    String first = names.removeFirst().substring(1).strip();
    if (!first.isEmpty() || (!spaced && names.size() < width)) {
      names.addFirst(first);
    }
    boolean named =
        ColumnNames.ends(names) != null
            || ColumnNames.weight(names) > 1
            || options.namesAnyOf(names)
            || !PairedNames.in(names).isEmpty()
            || (!spaced && names.stream().allMatch(ColumnNames::isCommon));
    // Empty fields at the end of a row are not counted.
    return named && (names.size() == width || (!spaced && names.size() > width))
        ? names
        : List.of();
  }
}
