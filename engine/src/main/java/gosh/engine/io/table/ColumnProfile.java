package gosh.engine.io.table;

import gosh.engine.io.MissingWords;
import gosh.engine.io.text.Numbers;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the first rows show of a column: whether it can hold vertices, or rather something else. */
public final class ColumnProfile {
  private static final Pattern DATE =
      Pattern.compile(
          "(\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?[-/.]\\d\\d?[-/.]\\d{4}|\\d\\d?/\\d\\d?/\\d\\d)([T ]\\d.*)?|\\d\\d?:\\d\\d(:\\d\\d.*)?"
              + "|(?i)(\\w{3,9},? )?(\\d\\d?\\w{0,2}\\.?[- ])?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\\.?[- ](\\d\\d?\\w{0,2},? )?(\\d\\d){1,2}(,? \\d.*)?");
  private static final Pattern LAST_NUMBER = Pattern.compile("(?s)(\\D*+)(\\d{1,18})");

  /** Ratings and other small measures end here. */
  private static final int SMALL = 10;

  enum Type {
    INTEGER,
    REAL,
    TIME,
    TEXT,
    NONE
  }

  public final int column;
  final Type type;
  final List<String> values;
  final Set<String> distinct;
  private final double[] numbers;

  public ColumnProfile(Table table, int column) {
    this.column = column;
    List<String> sample = table.kind(column) == Table.Kind.OTHER ? List.of() : table.sample(column);
    values = sample.stream().filter(value -> !value.isEmpty()).toList();
    distinct = Set.copyOf(values);
    numbers = values.stream().mapToDouble(Numbers::parse).toArray();
    if (2 * values.size() <= sample.size()) {
      type = Type.NONE;
    } else if (table.kind(column) == Table.Kind.TIME
        || values.stream().allMatch(DATE.asMatchPredicate())) {
      type = Type.TIME;
    } else if (Arrays.stream(numbers).anyMatch(Double::isNaN)) {
      type =
          values.stream().allMatch(value -> Numbers.isNumber(value) || MissingWords.isAny(value))
              ? Type.REAL
              : Type.TEXT;
    } else {
      type =
          Arrays.stream(numbers).allMatch(number -> number == Math.rint(number))
              ? Type.INTEGER
              : Type.REAL;
    }
  }

  /** Returns whether every value is a number. */
  public boolean isNumeric() {
    return type == Type.INTEGER || type == Type.REAL;
  }

  public boolean isTime() {
    return type == Type.TIME;
  }

  public boolean isUnique() {
    return distinct.size() == values.size();
  }

  /** Returns whether values are shared by several rows each, and are not measurements. */
  public boolean couldBeClasses() {
    return type != Type.REAL
        && type != Type.TIME
        && distinct.size() > 0
        && 10 * distinct.size() <= 9 * values.size();
  }

  /** Returns whether the values are zeroes and ones. */
  public boolean isBinary() {
    return type == Type.INTEGER && Set.of("0", "1").containsAll(distinct);
  }

  /** Returns whether the values are numbers, and not all whole ones. */
  public boolean isReal() {
    return type == Type.REAL;
  }

  boolean canBeVertices() {
    return type == Type.TEXT || type == Type.INTEGER;
  }

  /** Returns whether the values could be ratings, counts or signs. */
  boolean isSmall() {
    return type == Type.INTEGER && largest() <= SMALL;
  }

  /** Returns whether the values could be counts or percentages, which meet small ids by chance. */
  boolean couldBeCounts() {
    return type == Type.INTEGER && largest() <= 100;
  }

  /** Returns whether a few values may only show that the table is sorted, or starts with a hub. */
  boolean mayBeSorted() {
    return isGrouped() && values.size() >= Table.SAMPLE_ROWS;
  }

  /**
   * Returns whether both columns have the same letters around their digits, or integers of one
   * size.
   */
  boolean looksLike(ColumnProfile other) {
    if (type == Type.INTEGER && other.type == Type.INTEGER) {
      boolean padded =
          Stream.concat(values.stream(), other.values.stream())
              .allMatch(
                  value -> value.length() > 5 && value.length() == values.getFirst().length());
      return !other.couldBeCounts()
          && (padded || Math.abs(largest() - other.largest()) < 0.1 * largest());
    }
    return type == other.type
        && Stream.concat(values.stream(), other.values.stream())
                .map(value -> value.replaceAll("\\d+", "0"))
                .distinct()
                .count()
            == 1;
  }

  /** Returns whether the values are dates or years. */
  boolean isTimeOrYear() {
    return isTime()
        || (type == Type.INTEGER
            && Arrays.stream(numbers).allMatch(year -> year >= 1800 && year <= 2100));
  }

  double largest() {
    return Arrays.stream(numbers).max().orElse(0);
  }

  boolean hasFewValues() {
    return values.size() >= 3
        && (distinct.size() == 1 || 3 * distinct.size() <= values.size())
        && distinct.size() <= 50;
  }

  /** Returns whether equal values stand together, as the sources of a sorted edge list do. */
  boolean isGrouped() {
    return IntStream.range(1, values.size())
            .filter(row -> !values.get(row).equals(values.get(row - 1)))
            .count()
        < distinct.size();
  }

  /** Returns whether the values count the rows, as 7, 8, 9 or T007, T008, T009 do. */
  boolean countsRows() {
    Set<String> offsets = new HashSet<>();
    for (int row = 0; row < values.size(); row++) {
      Matcher value = LAST_NUMBER.matcher(values.get(row));
      if (!value.matches()) {
        return false;
      }
      offsets.add(value.group(1) + (Long.parseLong(value.group(2)) - row));
    }
    return values.size() >= 4 && offsets.size() == 1;
  }

  /** Returns whether the values are numbers that never fall, as a clock's do. */
  boolean rises() {
    return isNumeric()
        && distinct.size() >= 3
        && IntStream.range(1, numbers.length).allMatch(row -> numbers[row] >= numbers[row - 1]);
  }

  /** Returns whether the values are fractions or Unix times, or go in steps as a sensor's do. */
  boolean readsLikeAClock() {
    BigInteger step = BigInteger.ZERO;
    for (double number : numbers) {
      step = step.gcd(BigInteger.valueOf((long) (number - numbers[0])));
    }
    return type == Type.REAL || isUnixTime() || step.longValue() >= 5;
  }

  /** In seconds, or thousandths, millionths or billionths of them, from 1985 to 2039. */
  boolean isUnixTime() {
    return isNumeric()
        && DoubleStream.of(1, 1e3, 1e6, 1e9)
            .anyMatch(
                unit ->
                    Arrays.stream(numbers)
                        .allMatch(number -> number / unit > 4.7e8 && number / unit < 2.2e9));
  }

  /** Returns how many values are in both columns, or 0 if one is a copy of the other. */
  long shared(ColumnProfile other) {
    return values.equals(other.values)
        ? 0
        : distinct.stream().filter(other.distinct::contains).count();
  }

  /** Returns whether both columns draw on one set of ids. Integers also meet by chance. */
  boolean sharesIdsWith(ColumnProfile other) {
    long shared = canBeVertices() && type == other.type ? shared(other) : 0;
    int fewer = Math.min(distinct.size(), other.distinct.size());
    int more = Math.max(distinct.size(), other.distinct.size());
    return type == Type.TEXT
        ? shared > 0
        : shared >= 2 && 3 * shared >= fewer && 5 * shared >= more;
  }
}
