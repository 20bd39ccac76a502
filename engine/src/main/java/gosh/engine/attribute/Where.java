package gosh.engine.attribute;

import gosh.engine.GoshException;
import gosh.engine.graph.IntLists;
import gosh.engine.io.Problems;
import gosh.engine.io.text.Numbers;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows of {@link Attributes} that a filter allows. A filter is data in the convention of
 * vector databases: maps, lists, text, numbers and flags. A list matches if any of its items does.
 * {@code $ne} and {@code $nin} match whatever {@code $eq} and {@code $in} do not, a missing value
 * too.
 */
public final class Where {
  private static final int DEEPEST = 8;
  private static final int MOST_CONDITIONS = 100;
  private static final int MOST_VALUES = 100_000;
  private static final List<String> OPERATORS =
      List.of("$eq", "$ne", "$lt", "$lte", "$gt", "$gte", "$in", "$nin");

  private final Attributes attributes;
  private int conditions;
  private long values;

  private Where(Attributes attributes) {
    this.attributes = attributes;
  }

  /**
   * Returns the test of a row, which also takes -1 for a vertex without one. It refuses a bad
   * filter before any work.
   */
  public static Supplier<IntPredicate> compile(Map<?, ?> filter, Attributes attributes) {
    return new Where(attributes).all(filter, 1);
  }

  private Supplier<IntPredicate> all(Map<?, ?> filter, int depth) {
    if (depth > DEEPEST) {
      throw bad("is nested deeper than the limit of " + DEEPEST);
    }
    List<Supplier<IntPredicate>> parts = new ArrayList<>();
    filter.forEach(
        (key, value) -> {
          String name = key.toString();
          if (name.equals("$and") || name.equals("$or")) {
            if (!(value instanceof List<?> list)
                || !list.stream().allMatch(Map.class::isInstance)) {
              throw bad("needs a list of filters after " + name);
            }
            parts.add(
                join(
                    list.stream().map(part -> all((Map<?, ?>) part, depth + 1)).toList(),
                    name.equals("$and")));
          } else if (name.startsWith("$")) {
            throw bad(
                "has %s where an attribute, $and or $or belongs".formatted(Problems.quote(name)));
          } else {
            Attribute column = attributes.column(name);
            (value instanceof Map<?, ?> operators
                    ? operators
                    : Collections.singletonMap(value instanceof List ? "$in" : "$eq", value))
                .forEach(
                    (operator, operand) ->
                        parts.add(condition(column, operator.toString(), operand)));
          }
        });
    return join(parts, true);
  }

  private Supplier<IntPredicate> join(List<Supplier<IntPredicate>> parts, boolean and) {
    conditions += parts.isEmpty() ? 1 : 0;
    checkSize();
    return () ->
        parts.stream()
            .map(Supplier::get)
            .reduce(and ? IntPredicate::and : IntPredicate::or)
            .orElse(_ -> and);
  }

  private Supplier<IntPredicate> condition(
      Attribute column, String operator, @Nullable Object operand) {
    if (!OPERATORS.contains(operator)) {
      throw bad(
          "has no operator %s, only %s"
              .formatted(Problems.quote(operator), String.join(", ", OPERATORS)));
    } else if (operator.endsWith("in") != operand instanceof List) {
      throw bad(
          "needs %s after %s of %s"
              .formatted(
                  operand instanceof List ? "one value" : "a list",
                  operator,
                  Problems.quote(column.name())));
    }
    List<?> given = operand instanceof List<?> list ? list : Collections.singletonList(operand);
    conditions++;
    values += given.size();
    checkSize();
    List<Object> wanted = given.stream().map(value -> typed(column, value)).toList();
    boolean negated = operator.startsWith("$n");
    return () -> {
      BitSet codes = codes(column, operator, wanted);
      IntLists lists = column.codes();
      return row -> {
        boolean found = false;
        for (long at = row < 0 ? 0 : lists.start(row), end = row < 0 ? 0 : lists.end(row);
            at < end && !found;
            at++) {
          found = codes.get(lists.get(at));
        }
        return found != negated;
      };
    };
  }

  private static BitSet codes(Attribute column, String operator, List<Object> wanted) {
    boolean text = column.kind() == Attribute.Kind.TEXT;
    BitSet codes = new BitSet();
    IntStream all = IntStream.range(0, column.values().size());
    if (operator.matches("\\$[lg]te?")) {
      Object bound = wanted.getFirst();
      int sign = operator.startsWith("$l") ? -1 : 1;
      int least = operator.endsWith("e") ? 0 : 1;
      all.filter(
              code ->
                  sign
                          * (text
                              ? column.values().id(code).compareTo((String) bound)
                              : Double.compare(column.numbers().get(code), (Double) bound))
                      >= least)
          .forEach(codes::set);
    } else if (text) {
      wanted.stream()
          .mapToInt(value -> column.values().vertexOf((String) value))
          .filter(code -> code >= 0)
          .forEach(codes::set);
    } else {
      double[] sorted = wanted.stream().mapToDouble(value -> (Double) value).sorted().toArray();
      all.filter(code -> Arrays.binarySearch(sorted, column.numbers().get(code)) >= 0)
          .forEach(codes::set);
    }
    return codes;
  }

  /** Returns a value as the column compares it: a String or a Double. */
  private static Object typed(Attribute column, @Nullable Object value) {
    boolean text = column.kind() == Attribute.Kind.TEXT;
    return switch (value) {
      case String word when text -> word;
      case String word when !Double.isNaN(Numbers.parse(word)) -> Double.parseDouble(word);

      case Double number when Double.isFinite(number) ->
          text ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString() : number;
      case Boolean flag -> text ? flag.toString() : flag ? 1.0 : 0.0;
      case null, default ->
          throw bad(
              "compares %s, which holds %s, with %s"
                  .formatted(
                      Problems.quote(column.name()),
                      text ? "text" : column.kind().name().toLowerCase(Locale.ROOT) + "s",
                      Problems.quote(String.valueOf(value))));
    };
  }

  private void checkSize() {
    if (conditions > MOST_CONDITIONS || values > MOST_VALUES) {
      throw bad(
          "is over the limit of %d conditions or %d values"
              .formatted(MOST_CONDITIONS, MOST_VALUES));
    }
  }

  private static GoshException bad(String fault) {
    return new GoshException(GoshException.Kind.BAD_OPTION, "`where` " + fault);
  }
}
