package gosh.engine.io.vectors;

import gosh.engine.GoshException;
import gosh.engine.io.Problems;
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

/**
 * Parses vectors in word2vec's and GloVe's text, on one thread. No character but a blank is special
 * there.
 */
final class TextVectors extends RecordParser {
  private final int dimension;
  private final VectorRows rows;
  private final List<String> ids = new ArrayList<>();
  private final List<Integer> lines = new ArrayList<>();
  private float[] values = new float[1 << 12];

  private TextVectors(int dimension, VectorRows rows) {
    super(Fields.literal());
    this.dimension = dimension;
    this.rows = rows;
  }

  static void read(TextInput text, VectorRows rows, Workers workers) {
    List<Row> sample = text.sample(text.start(), Fields.WHITESPACE);
    if (sample.isEmpty()) {
      return;
    }
    Row first = sample.getFirst();
    long promised =
        first.width() == 2 && Numbers.natural(first.cell(1)) >= 0
            ? Numbers.natural(first.cell(0))
            : -1;
    int dimension =
        rows.checkDimension(promised >= 0 ? Numbers.natural(first.cell(1)) : first.width() - 1);
    if (promised < 0
        && sample.stream().allMatch(row -> Numbers.isNumber(row.cell(0)))
        && first.cell(0).contains(".")) {
      throw Problems.expected("an id at the start of each row", first.cell(0));
    }
    int before = rows.size();
    new ParallelRecords(text, promised >= 0 ? first.next() : first.at(), Fields.WHITESPACE)
        .parse(() -> new TextVectors(dimension, rows), workers);
    if (promised >= 0 && rows.size() - before != promised) {
      throw Problems.bad(
          "line 1 promises %d vectors, but the file holds %d"
              .formatted(promised, rows.size() - before));
    }
  }

  @Override
  protected void record() {
    if (fields.count - 1 != dimension) {
      throw Problems.bad(
          "expected an id and %d values, but found %d".formatted(dimension, fields.count - 1));
    }
    int at = ids.size() * dimension;
    if (at + dimension > values.length) {
      values = Arrays.copyOf(values, 2 * (at + dimension));
    }
    for (int i = 0; i < dimension; i++) {
      values[at + i] = (float) fields.number(1 + i);
    }
    ids.add(fields.string(0));
    lines.add(line);
  }

  @Override
  protected void commit(long firstLine) {
    for (int row = 0; row < ids.size(); row++) {
      try {
        rows.add(ids.get(row), values, row * dimension, dimension);
      } catch (GoshException e) {
        throw Problems.atLine(firstLine + lines.get(row), e);
      }
    }
    ids.clear();
    lines.clear();
  }
}
