package gosh.engine.io.features;

import gosh.engine.assembly.FeatureBuilder;
import gosh.engine.graph.Features;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.MissingWords;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.graph.Twins;
import gosh.engine.io.table.Cell;
import gosh.engine.io.table.ListNotation;
import gosh.engine.io.table.Table;
import gosh.engine.io.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One column of a table with a row for each vertex, and the features that its cells give. */
final class FeatureColumn {
  /** What people type for a number that they do not know. */
  private static final Pattern PLACEHOLDER =
      Pattern.compile("(?i)[-–—?.*]{1,3}|unknown|missing|undefined|tb[ad]|n\\.?[ad]\\.?|not \\w+");

  private static final Pattern UNIT =
      Pattern.compile("\\p{Sc} ?|[ \u00a0]?[\\p{Sc}%]$|^(USD|EUR|GBP) ?| (USD|EUR|GBP)$");

  private enum Content {
    /** A number, or a list of numbers such as a sentence's embedding. */
    MEASURES,
    /** A number that is mostly 0, as in a matrix of words. Zeroes are then not kept. */
    COUNT,
    /** A category, or a list of them. */
    CATEGORIES
  }

  private final FeatureBuilder features;
  private final Notices notices;
  private final String name;
  private final Content content;
  private final @Nullable ListNotation lists;
  private final boolean listed;
  private final byte decimal;
  private final List<Integer> columns = new ArrayList<>();

  /**
   * Studies the column, whose features get {@code name}. One that {@code earlier} features have
   * stays what it was there.
   */
  FeatureColumn(
      Table table,
      int column,
      String name,
      List<String> owners,
      FeatureBuilder features,
      @Nullable Features earlier,
      Notices notices) {
    this.features = features;
    this.notices = notices;
    this.name = name;
    List<String> sample = table.sample(column);
    boolean numbers =
        sample.stream().allMatch(text -> text.isEmpty() || Numbers.isNumber(bare(text)));
    lists =
        numbers
                && sample.stream()
                    .noneMatch(
                        text ->
                            text.matches("\\d+(,\\d+){2,}") && !text.matches("\\d{1,3}(,\\d{3})+"))
            ? null
            : ListNotation.ofCategories(table, column, owners);
    listed = lists != null || table.kind(column) == Table.Kind.LIST;
    List<String> items = new ArrayList<>();
    for (String text : sample) {
      Cell cell = new Cell();
      cell.add(text);
      items.add(lists == null ? text : lists.split(cell).text());
    }
    items.removeIf(FeatureColumn::isUnknown);
    decimal =
        (byte)
            items.stream()
                .mapToInt(text -> Numbers.decimalMarkOf(bare(text)))
                .filter(mark -> mark != ReadOptions.DETECT)
                .findFirst()
                .orElse(
                    items.stream().anyMatch(text -> text.matches(".*[$£].*"))
                        ? '.'
                        : ReadOptions.DETECT);
    content =
        earlier != null && earlier.hasMeasure(name)
            ? Content.MEASURES
            : earlier != null && earlier.hasToken(name) ? Content.COUNT : content(items);
    if (content == Content.CATEGORIES) {
      Twins.noteCase("categories of " + Problems.quote(name), items.stream().distinct(), notices);
    }
  }

  /** Returns a finite number, or NaN for one that is unknown. */
  static float number(String text, String column, byte decimal) {
    double value = isUnknown(text) ? Double.NaN : Numbers.parseLocal(bare(text), decimal);
    if (Float.isInfinite((float) value) || (Double.isNaN(value) && !isUnknown(text))) {
      throw Problems.bad(
          "%s in the column %s is %s"
              .formatted(
                  Problems.quote(text),
                  Problems.quote(column),
                  Double.isNaN(value) && !isInfinite(text)
                      ? "not a number, as the first rows' values are; if it stands for no value, say so with `missing=%s`"
                          .formatted(Problems.printable(text))
                      : "infinite"));
    }
    return (float) value;
  }

  /** Returns whether text could stand in a column of numbers. */
  static boolean suitsNumbers(String text) {
    return isUnknown(text) || isInfinite(text) || Numbers.isNumber(bare(text));
  }

  /** Returns how the column is read, for the report. */
  String description() {
    return content == Content.CATEGORIES
        ? listed ? "list of categories" : "category"
        : listed ? "list of numbers" : "number";
  }

  void add(int vertex, Cell given) {
    Cell cell = lists == null ? given : lists.split(given);
    for (int item = 0; item < cell.size(); item++) {
      if (content == Content.CATEGORIES) {
        if (!cell.isMissing(item)) {
          features.add(vertex, features.token(name + "=" + VertexIds.visible(cell.text(item))), 1);
        }
        continue;
      }
      float plain = decimal == ',' ? Float.NaN : (float) cell.number(item);
      float value = Float.isFinite(plain) ? plain : number(cell.text(item), name, decimal);
      if (Float.isNaN(value) && !MissingWords.isAny(cell.text(item)) && !notices.has(name)) {
        notices.add(
            name,
            "%s among the numbers of the features' column %s was read as no value"
                .formatted(Problems.quote(cell.text(item)), Problems.quote(name)));
      } else if (!Float.isNaN(value) && (value != 0 || content == Content.MEASURES)) {
        features.add(vertex, column(item), value);
      }
    }
  }

  private int column(int item) {
    while (columns.size() <= item) {
      String full = columns.isEmpty() ? name : name + "#" + columns.size();
      columns.add(content == Content.COUNT ? features.token(full) : features.measure(full));
    }
    return columns.get(item);
  }

  private Content content(List<String> items) {
    List<String> words = items.stream().filter(text -> !suitsNumbers(text)).toList();
    if (!words.isEmpty()
        && 10 * words.size() <= items.size()
        && items.stream().distinct().count() > 10) {
      notices.add(
          name,
          "the features' column %s was read as categories, since %s is no number; if it stands for no value, say so with `missing`"
              .formatted(Problems.quote(name), Problems.quote(words.getFirst())));
    }
    // Lists of whole numbers are codes, such as those of genres.
    if (items.isEmpty()
        || !words.isEmpty()
        || (listed && items.stream().allMatch(text -> Numbers.natural(text) >= 0))) {
      return Content.CATEGORIES;
    }
    long zeroes = items.stream().filter(text -> Numbers.parse(text) == 0).count();
    return !listed && 4 * zeroes >= 3L * items.size() ? Content.COUNT : Content.MEASURES;
  }

  private static boolean isUnknown(String text) {
    return MissingWords.isAny(text) || PLACEHOLDER.matcher(text).matches();
  }

  private static boolean isInfinite(String text) {
    return text.matches("(?i)[-+]?inf(inity)?");
  }

  /** Drops a currency or a percent sign. */
  private static String bare(String text) {
    return UNIT.matcher(text).replaceAll("");
  }
}
