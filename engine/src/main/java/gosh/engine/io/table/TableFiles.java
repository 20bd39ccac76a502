package gosh.engine.io.table;

import gosh.engine.io.GraphFormat;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.source.Folder;
import gosh.engine.io.source.SourceFile;
import gosh.engine.io.source.Unpacker;
import gosh.engine.io.source.UnreadFormats;
import gosh.engine.io.text.DoubleColons;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.TextInput;
import gosh.engine.io.text.TextInput.Position;
import gosh.engine.io.text.Utf8Stream;
import gosh.kernels.parallel.Workers;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one reader of tables. It opens the files or sheets of one table, in any format, and hands
 * each on under the columns of the first.
 */
public final class TableFiles {
  /** The encoding of the latest text, or nothing. */
  public String encoding = "";

  /** Whether a workbook had merged cells, of which all but the first are empty. */
  public boolean hasMergedCells;

  /** The first file, if that is text or a sheet. */
  public @Nullable TextTable firstText;

  private final ReadOptions options;
  private final Notices notices;
  private final Workers workers;
  private final Consumer<Table> action;
  private @Nullable List<String> names;

  public TableFiles(ReadOptions options, Notices notices, Workers workers, Consumer<Table> action) {
    this.options = options;
    this.notices = notices;
    this.workers = workers;
    this.action = action;
  }

  /** Returns the format of a table that is not text, or null. */
  public static @Nullable GraphFormat binaryFormat(SourceFile input) {
    return input.isParquet()
        ? GraphFormat.PARQUET
        : input.isArrow() ? GraphFormat.ARROW : input.isWorkbook() ? GraphFormat.XLSX : null;
  }

  /** Returns an unpacker that hands each file to {@code reader}, such as {@link #read}. */
  public Unpacker unpacker(Unpacker.FileReader reader) {
    return new Unpacker(options, workers, DeltaLog.catalog(options.limits), reader);
  }

  public void read(SourceFile input) throws IOException {
    GraphFormat format = binaryFormat(input);
    if (format != null) {
      read(input, format);
    } else if (!input.isEmpty()) {
      TextInput text = decode(input);
      UnreadFormats.refuseText(input, text.prefix(1 << 12));
      read(text, input);
    }
  }

  /** Reads Parquet, Arrow or Excel. */
  public void read(SourceFile input, GraphFormat format) throws IOException {
    input.asFile(
        options.limits.tempDir(),
        file -> {
          if (format == GraphFormat.XLSX) {
            hasMergedCells |=
                Workbook.read(
                    file,
                    options,
                    notices,
                    sheet ->
                        head(
                            sheet,
                            sheet.start(),
                            Workbook.DELIMITER,
                            input.member,
                            null,
                            new Notices()),
                    sheet -> add(sheet, sheet.start(), Workbook.DELIMITER, input.member));
          } else if (format == GraphFormat.ARROW) {
            add(new ArrowTable(file, !input.has(0, "ARROW1"), options.limits), input.member);
          } else {
            try (ParquetTable table = new ParquetTable(file)) {
              add(table, input.member);
            }
          }
        });
  }

  /** Decodes a file that should be text. */
  public TextInput decode(SourceFile input) throws IOException {
    Utf8Stream utf8 = new Utf8Stream(input, options.encoding);
    UnreadFormats.refuseBinary(input, utf8.encoding);
    encoding = utf8.encoding.name();
    return DoubleColons.replaced(new TextInput(utf8, options.skipLines), options);
  }

  /** Reads delimited text, past any {@code sep=} line of Excel's. */
  public void read(TextInput text, SourceFile input) {
    String first = text.line(text.start()).replace("\"", "");
    boolean stated =
        first.length() > 4
            && first.regionMatches(true, 0, "sep=", 0, 4)
            && ReadOptions.canDelimit(first.charAt(4));
    Position start = stated ? text.after(text.start()) : text.start();
    byte delimiter = options.delimiter;
    if (delimiter == ReadOptions.DETECT) {
      delimiter =
          stated
              ? (byte) first.charAt(4)
              : firstText != null ? firstText.delimiter : Delimiters.detect(text, start);
      // A file of a Hive table may have one column left, and so no delimiter to be found.
      delimiter = delimiter == Fields.WHITESPACE && input.isPartition() ? (byte) ',' : delimiter;
    }
    add(text, start, delimiter, input.member);
  }

  private TableHead head(
      TextInput text,
      Position start,
      byte delimiter,
      Folder.Member member,
      @Nullable TextTable earlier,
      Notices told) {
    return new TableHead(
        text,
        start,
        delimiter,
        List.copyOf(member.columns().keySet()),
        earlier == null ? null : earlier.head,
        options,
        told);
  }

  void add(TextInput text, Position start, byte delimiter, Folder.Member member) {
    TextTable table =
        new TextTable(
            text,
            head(text, start, delimiter, member, firstText, notices),
            options,
            notices,
            workers);
    if (!table.names().isEmpty() || !table.head.rows.isEmpty() || !text.isWhole()) {
      firstText = firstText == null ? table : firstText;
      add(table, member);
    }
  }

  private void add(Table file, Folder.Member member) {
    List<String> outside = List.copyOf(member.columns().keySet());
    if (file.width() == 0) {
      throw Problems.bad("the table has no columns");
    } else if (names == null) {
      boolean needed =
          !file.names().isEmpty()
              || file.width() < 2
              || outside.stream().anyMatch(ColumnNames::isEnd)
              || ColumnNames.weight(outside) >= 0
              || options.namesAnyOf(outside);
      List<String> own = outside.isEmpty() || !needed ? file.names() : AlignedTable.labels(file);
      names =
          !member.schema().isEmpty()
              ? List.copyOf(member.schema().keySet())
              : Stream.concat(
                      own.stream(), outside.stream().filter(name -> needed && !own.contains(name)))
                  .toList();
    } else if (ColumnNames.weight(file.names()) >= 0
        && ColumnNames.weight(names) < 0
        && member.schema().isEmpty()
        && !options.ignoresWeights()) {
      throw Problems.bad(
          "it has a column of weights, which the first file lacks; `weighted=false` ignores it");
    }
    action.accept(
        names.isEmpty() || (names.equals(file.names()) && member.schema().isEmpty())
            ? file
            : new AlignedTable(file, names, member));
  }
}
