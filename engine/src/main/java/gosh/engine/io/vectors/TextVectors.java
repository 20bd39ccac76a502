package gosh.engine.io.vectors;

import gosh.engine.GoshException;
import gosh.engine.io.Problems;
import gosh.engine.io.table.ColumnNames;
import gosh.engine.io.table.Delimiters;
import gosh.engine.io.text.Fields;
import gosh.engine.io.text.Numbers;
import gosh.engine.io.text.ParallelRecords;
import gosh.engine.io.text.RecordParser;
import gosh.engine.io.text.TextInput;
import gosh.engine.io.text.TextInput.Row;
import gosh.kernels.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Parses vectors in text, on one thread: word2vec's and GloVe's, CSV and TSV. */
final class TextVectors extends RecordParser {
  private final Layout layout;
  private final EmbeddingRows rows;
  private final List<String> ids = new ArrayList<>();
  private final List<Integer> lines = new ArrayList<>();
  private float[] values = new float[1 << 12];

  /** The values follow the column of the ids. */
  private record Layout(byte delimiter, int idColumn, int dimension) {}

  private TextVectors(Layout layout, EmbeddingRows rows) {
    super(
        layout.delimiter == Fields.WHITESPACE
            ? Fields.literal()
            : new Fields(layout.delimiter, false));
    this.layout = layout;
    this.rows = rows;
  }

  static void read(TextInput text, EmbeddingRows rows, Workers workers) {
    text.refuseBinary();
    byte delimiter = Delimiters.detect(text, text.start());
    List<Row> sample = text.sample(text.start(), delimiter);
    if (sample.isEmpty()) {
      return;
    }
    boolean spaced = delimiter == Fields.WHITESPACE;
    int top = 0;
    // A title or a sep= line is narrower than the header below it.
    for (int row = 1; !spaced && row < sample.size() - 1 && isHeader(sample.get(row - 1)); row++) {
      top =
          isHeader(sample.get(row)) && sample.get(row).width() > sample.get(top).width()
              ? row
              : top;
    }
    Row first = sample.get(top);
    long promised = spaced && first.width() == 2 ? Numbers.natural(first.cell(0)) : -1;
    boolean counted = promised >= 0 && Numbers.natural(first.cell(1)) >= 0;
    boolean header = counted || (!spaced && isHeader(first));
    // pandas writes its row numbers before a column of ids.
    boolean namesIds = ColumnNames.isCommon(first.cell(1)) || first.cell(2).equals("0");
    int idColumn = header && first.cell(0).isEmpty() && namesIds ? 1 : 0;
    long dimension = counted ? Numbers.natural(first.cell(1)) : first.width() - 1 - idColumn;
    Layout layout = new Layout(delimiter, idColumn, EmbeddingRows.checkDimension(dimension));
    if (!counted && !ColumnNames.isCommon(first.cell(idColumn))) {
      requireIds(sample.subList(header ? top + 1 : top, sample.size()), idColumn);
    }
    int before = rows.size();
    new ParallelRecords(text, header ? first.next() : first.at(), delimiter)
        .parse(() -> new TextVectors(layout, rows), workers);
    if (counted && rows.size() - before != promised) {
      throw Problems.bad(
          "line 1 promises %d vectors, but the file holds %d"
              .formatted(promised, rows.size() - before));
    }
  }

  /** Refuses a column that holds values, as the first does in a matrix that was saved alone. */
  private static void requireIds(List<Row> rows, int column) {
    List<String> fractions =
        rows.stream()
            .map(row -> row.cell(column))
            .filter(id -> Numbers.isNumber(id) && (id.contains(".") || id.contains(",")))
            .toList();
    if (!fractions.isEmpty() && 2 * fractions.size() >= rows.size()) {
      throw Problems.expected("an id at the start of each row", fractions.getFirst());
    }
  }

  /** A header has names, or the numbers of the columns as pandas writes them. */
  private static boolean isHeader(Row row) {
    boolean counts = !Numbers.isNumber(row.cell(0)) && ColumnNames.isCommon(row.cell(0));
    for (int column = 1; column < row.width(); column++) {
      counts &= Numbers.natural(row.cell(column)) == column - 1;
    }
    return counts || !Numbers.isNumber(row.cell(1));
  }

  @Override
  protected void record() {
    int dimension = layout.dimension;
    int first = layout.idColumn + 1;
    if (fields.count - first != dimension) {
      throw Problems.bad(
          "expected an id and %d values, but found %d".formatted(dimension, fields.count - first));
    }
    int at = ids.size() * dimension;
    if (at + dimension > values.length) {
      values = Arrays.copyOf(values, 2 * values.length);
    }
    for (int i = 0; i < dimension; i++) {
      double value = fields.number(first + i);
      values[at + i] =
          (float)
              (Double.isNaN(value)
                  ? Numbers.parse(fields.string(first + i).replace(',', '.'))
                  : value);
    }
    String id = fields.string(layout.idColumn);
    ids.add(id);
    lines.add(line);
  }

  @Override
  protected void commit(long firstLine) {
    for (int row = 0; row < ids.size(); row++) {
      try {
        rows.add(ids.get(row), values, row * layout.dimension, layout.dimension);
      } catch (GoshException e) {
        throw Problems.atLine(firstLine + lines.get(row), e);
      }
    }
    ids.clear();
    lines.clear();
  }
}
