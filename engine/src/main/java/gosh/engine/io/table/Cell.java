package gosh.engine.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.assembly.EdgeBatch;
import gosh.engine.graph.Side;
import gosh.engine.io.Problems;
import gosh.engine.io.text.Numbers;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The value in one cell of a table, or the items of a list there. A missing value is empty text.
 */
public final class Cell {
  public static final int MAX_ITEMS = 1 << 22;

  private long[] integers = new long[1];
  // Null where the item is a number.
  private @Nullable String[] texts = new String[1];
  // NaN where the item is not a real number. A real one is spelt only if its text is asked for.
  private double[] reals = new double[1];
  private int size;
  // The bytes of a lone item of text that has not been decoded.
  private byte @Nullable [] bytes;
  private int from;
  private int to;

  /** Returns cells for so many columns. */
  public static List<Cell> row(int width) {
    return Stream.generate(Cell::new).limit(width).toList();
  }

  public Cell clear() {
    size = 0;
    bytes = null;
    return this;
  }

  /** Holds UTF-8 that is not empty, without a copy. */
  void view(byte[] text, int start, int end) {
    size = 1;
    bytes = text;
    from = start;
    to = end;
  }

  /** Adds a value of a typed file, spelt as users would look it up. */
  void addValue(@Nullable Object value) {
    switch (value) {
      case null -> add("");
      case Float real -> add(real.doubleValue());
      case Double real -> add(real.doubleValue());
      case BigDecimal decimal ->
          add(
              Math.abs(decimal.scale()) < 400
                  ? decimal.stripTrailingZeros().toPlainString()
                  : decimal.toString());
      case Number integer -> add(integer.longValue());
      case Boolean truth -> add(truth ? 1L : 0L);
      case byte[] utf8 -> {
        String text = new String(utf8, UTF_8);
        if (text.indexOf('\uFFFD') >= 0 && !Arrays.equals(text.getBytes(UTF_8), utf8)) {
          throw Problems.bad("the value " + Problems.quote(text) + " is not UTF-8 text");
        }
        add(text);
      }
      default -> add(value.toString());
    }
  }

  public void add(String text) {
    int item = grow();
    texts[item] = text;
  }

  public void add(long integer) {
    int item = grow();
    texts[item] = null;
    integers[item] = integer;
  }

  /** A column of integers with a gap becomes one of doubles in pandas, with NaN in the gap. */
  public void add(double real) {
    if (real == (double) (long) real && Math.abs(real) <= 0x1p53) {
      add((long) real);
    } else {
      int item = grow();
      texts[item] = Double.isNaN(real) ? "" : null;
      reals[item] = real;
    }
  }

  public int size() {
    return size;
  }

  public boolean isMissing(int item) {
    return item >= size || (bytes == null && "".equals(texts[item]));
  }

  /** Returns the value, or the first item of a list. */
  public String text() {
    return size == 0 ? "" : text(0);
  }

  public String text(int item) {
    String text = bytes == null ? texts[item] : new String(bytes, from, to - from, UTF_8);
    return text != null
        ? text
        : Double.isNaN(reals[item]) ? Long.toString(integers[item]) : Double.toString(reals[item]);
  }

  /** Returns an item's value if it is a number as programs write them, and otherwise NaN. */
  public double number(int item) {
    if (item >= size || bytes != null) {
      return item >= size || bytes == null ? Double.NaN : Numbers.parse(bytes, from, to);
    }
    String text = texts[item];
    return text != null
        ? Numbers.parse(text)
        : Double.isNaN(reals[item]) ? (double) integers[item] : reals[item];
  }

  /** Returns the key of an item as an id in the column of a side. */
  public int key(int item, Side side, EdgeBatch batch) {
    if (bytes != null) {
      return batch.key(side, bytes, from, to);
    }
    return texts[item] == null && Double.isNaN(reals[item])
        ? batch.key(side, integers[item])
        : batch.key(side, text(item));
  }

  private int grow() {
    if (size == texts.length) {
      if (size == MAX_ITEMS) {
        throw Problems.tooLarge("a list has over the limit of " + MAX_ITEMS + " items");
      }
      texts = Arrays.copyOf(texts, 2 * size);
      integers = Arrays.copyOf(integers, 2 * size);
      reals = Arrays.copyOf(reals, 2 * size);
    }
    reals[size] = Double.NaN;
    return size++;
  }
}
