package gosh.engine.io.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.GoshException;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.source.BlockStream;
import gosh.engine.io.source.SourceFile;
import gosh.engine.io.source.Unpacker;
import gosh.engine.io.text.TextInput;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apache.commons.lang3.StringUtils;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/**
 * The sheets of an Excel workbook as CSV in UTF-8, with a line for each row. People lay out a sheet
 * as they do a text file, with titles and totals, so the same rules can then read it.
 */
final class Workbook {
  static final byte DELIMITER = ',';

  private static final int MAX_ROWS = 1 << 20;
  private static final Pattern DATE_FORMAT = Pattern.compile("(?i)yy|dd?[-/. ]m|m[-/. ]d|h:m|m:s");
  private static final Pattern ISO_CELL =
      Pattern.compile("(<(?:\\w++:)?c\\s[^<>]*?t=[\"'])d(?=[\"'])");
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private record Oddities(boolean isoDates, boolean mergedCells) {}

  private Workbook() {}

  /**
   * Hands on the sheet that holds the table, and all others that have its header. Returns whether
   * any cells are merged.
   */
  static boolean read(
      Path file,
      ReadOptions options,
      Notices notices,
      Function<TextInput, TableHead> heads,
      Consumer<TextInput> action)
      throws IOException {
    Oddities found = guarded(() -> copy(file, OutputStream.nullOutputStream()));
    if (found.isoDates) {
      SourceFile.withScratch(
          options.limits.tempDir(),
          out -> copy(file, out),
          copy -> read(copy, options, notices, heads, action));
      return found.mergedCells;
    }
    try (ReadableWorkbook workbook =
        guarded(() -> new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true)))) {
      SequencedMap<Sheet, TableHead> sheets = new LinkedHashMap<>();
      for (Sheet sheet : workbook.getSheets().toList()) {
        if (options.sheet.isEmpty()
            ? sheet.getVisibility() == SheetVisibility.VISIBLE
            : sheet.getName().equalsIgnoreCase(options.sheet)) {
          sheets.put(sheet, heads.apply(text(sheet, options)));
        }
      }
      if (sheets.isEmpty()) {
        throw Problems.bad(
            "there is no sheet %s; choose among %s with `sheet`"
                .formatted(Problems.quote(options.sheet), names(workbook.getSheets())));
      }
      List<Sheet> chosen = choose(sheets);
      if (sheets.size() > 1) {
        notices.add(
            "sheet",
            "read %s, of %d sheets; `sheet` chooses one"
                .formatted(names(chosen.stream()), sheets.size()));
      }
      for (Sheet sheet : chosen) {
        try {
          action.accept(text(sheet, options));
        } catch (GoshException e) {
          throw sheets.size() > 1 ? Problems.in("sheet " + Problems.quote(sheet.getName()), e) : e;
        }
      }
    }
    return found.mergedCells;
  }

  /**
   * Prefers a sheet that is named for edges, and passes over a cover, which has few rows or one
   * column.
   */
  private static List<Sheet> choose(SequencedMap<Sheet, TableHead> sheets) {
    int most = sheets.values().stream().mapToInt(head -> head.rows.size()).max().orElse(0);
    var first =
        sheets.entrySet().stream()
            .min(
                Comparator.comparing(
                        (Map.Entry<Sheet, TableHead> sheet) ->
                            !sheet
                                .getKey()
                                .getName()
                                .matches("(?i).*(edge|link|relation|interaction).*"))
                    .thenComparing(
                        sheet ->
                            ColumnNames.ends(sheet.getValue().header) == null
                                && (sheet.getValue().width < 2
                                    || sheet.getValue().rows.size()
                                        < Math.min(10, (most + 2) / 3))))
            .orElseThrow();
    TableHead head = first.getValue();
    Function<TableHead, Set<String>> names =
        each -> each.header.stream().map(ColumnNames::normal).collect(Collectors.toSet());
    List<Sheet> alike =
        sheets.entrySet().stream()
            .filter(
                sheet ->
                    sheet.getKey().equals(first.getKey())
                        || (sheet.getValue().width == head.width
                            && !sheet.getValue().rows.isEmpty()
                            && names.apply(sheet.getValue()).equals(names.apply(head))))
            .map(Map.Entry::getKey)
            .toList();
    if (alike.size() > 1 && head.header.isEmpty()) {
      throw Problems.bad(
          "the sheets %s have no header, and may or may not be one table; choose one with `sheet`, or give them one header"
              .formatted(names(alike.stream())));
    }
    return alike;
  }

  private static String names(Stream<Sheet> sheets) {
    return sheets
        .limit(20)
        .map(sheet -> Problems.quote(sheet.getName()))
        .collect(Collectors.joining(", "));
  }

  /**
   * Copies a workbook, and tells what is odd in it. The library fails on dates in ISO's notation,
   * so the copy calls them errors, whose text it hands on. The shared text has to fit on the heap.
   */
  private static Oddities copy(Path file, OutputStream to) throws IOException {
    boolean changed = false;
    boolean merged = false;
    long shared = 0;
    try (ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1);
        ZipOutputStream out = new ZipOutputStream(to)) {
      out.setLevel(Deflater.NO_COMPRESSION);
      for (ZipEntry part :
          zip.stream().filter(each -> each.getName().matches(".*\\.(xml|rels)")).toList()) {
        shared += part.getName().startsWith("xl/worksheets/") ? 0 : part.getSize();
        long most = Runtime.getRuntime().maxMemory() / 8;
        if (shared > most) {
          throw Problems.tooLarge(
              "the workbook's text is over the limit of %d bytes; save the sheet as CSV"
                  .formatted(most));
        }
        out.putNextEntry(new ZipEntry(part.getName()));
        InputStream in = zip.getInputStream(part);
        String rest = "";
        for (boolean more = true; more; ) {
          byte[] block = in.readNBytes(1 << 16);
          more = block.length > 0;
          String xml = rest + new String(block, ISO_8859_1);
          int end =
              block.length == 0
                  ? xml.length()
                  : Math.max(xml.lastIndexOf('<'), xml.length() - 1024);
          rest = xml.substring(Math.max(end, 0));
          String whole = xml.substring(0, Math.max(end, 0));
          String patched =
              whole.contains("t=\"d\"") ? ISO_CELL.matcher(whole).replaceAll("$1e") : whole;
          changed |= !patched.equals(whole);
          merged |= whole.contains("mergeCell ");
          out.write(patched.getBytes(ISO_8859_1));
        }
      }
    }
    return new Oddities(changed, merged);
  }

  private static TextInput text(Sheet sheet, ReadOptions options) {
    return guarded(
        () -> {
          // A table need not start in column A.
          int firstColumn;
          try (Stream<Row> first = sheet.openStream()) {
            firstColumn =
                first
                    .limit(Table.SAMPLE_ROWS)
                    .flatMapToInt(
                        row ->
                            IntStream.range(0, row.getCellCount())
                                .filter(column -> !text(row, column).isEmpty()))
                    .min()
                    .orElse(0);
          }
          Iterator<Row> rows = sheet.openStream().iterator();
          return new TextInput(
              new BlockStream() {
                private ByteBuffer line = ByteBuffer.allocate(0);
                private int lines;

                @Override
                public int read(byte[] into, int at, int length) {
                  if (!line.hasRemaining()) {
                    line =
                        ByteBuffer.wrap(
                            guarded(() -> rows.hasNext() ? write(rows.next()) : "")
                                .getBytes(UTF_8));
                  }
                  int count = Math.min(length, line.remaining());
                  line.get(into, at, count);
                  return count == 0 && length > 0 ? -1 : count;
                }

                private String write(Row row) {
                  if (row.getRowNum() > MAX_ROWS) {
                    throw Problems.tooLarge("a row's number is over Excel's limit of " + MAX_ROWS);
                  }
                  StringJoiner text =
                      new StringJoiner(
                          ",", "\n".repeat(Math.max(0, row.getRowNum() - 1 - lines)), "\n");
                  lines = Math.max(lines + 1, row.getRowNum());
                  for (int column = firstColumn; column < row.getCellCount(); column++) {
                    String cell = text(row, column).strip();
                    text.add(
                        StringUtils.containsAny(cell, ",\"\r\n{") || cell.matches("[#%]\\d.*")
                            ? '"' + cell.replace("\"", "\"\"") + '"'
                            : cell);
                  }
                  return text.toString();
                }
              },
              options.skipLines);
        });
  }

  private static String text(Row row, int column) {
    var cell = row.getCell(column);
    return switch (cell == null ? null : cell.getValue()) {
      case BigDecimal number when Math.abs(number.scale()) < 400 ->
          DATE_FORMAT.matcher(Objects.requireNonNullElse(cell.getDataFormatString(), "")).find()
                  && cell.getType() == CellType.NUMBER
              ? cell.asDate()
                  .plusNanos(500_000_000)
                  .withNano(0)
                  .toString()
                  .replaceFirst("T00:00$", "")
              : number.stripTrailingZeros().toPlainString();
      case String text when text.contains("_x") ->
          ESCAPE
              .matcher(text)
              .replaceAll(
                  code ->
                      Matcher.quoteReplacement(
                          Character.toString(Integer.parseInt(code.group(1), 16))));
      case Object value when cell.getType() != CellType.ERROR -> value.toString();
      case null, default ->
          cell == null
              ? ""
              : Objects.requireNonNullElse(cell.getRawValue(), "")
                  .replaceFirst("^#.*|T00:00:00Z?$", "");
    };
  }

  private static <T> T guarded(Callable<T> action) {
    return Unpacker.guarded("Excel", action);
  }
}
