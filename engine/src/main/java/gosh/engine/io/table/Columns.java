package gosh.engine.io.table;

import gosh.engine.GoshException;
import gosh.engine.io.GraphFormat;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which columns of a table, from 0, hold an edge. Without weights, {@code weight} is -1. */
public record Columns(int source, int target, int weight) {
  private static final String CHOOSE = "with `source_column` and `target_column`";

  /**
   * Takes the columns that the user chose, then those that are named as the graph's were, then
   * those that the header names, then those that the first rows suggest.
   *
   * @param weightsDeclared whether the format says that the column after the ends is a weight
   */
  public static Columns choose(
      Table table, boolean weightsDeclared, ReadOptions options, Notices notices) {
    List<String> names = table.names();
    int source = find(options.sourceColumn, table);
    int target = find(options.targetColumn, table);
    int weight = find(options.weightColumn, table);
    int[] known = options.graphColumns.stream().mapToInt(name -> findLike(names, name)).toArray();
    boolean ofGraph = known.length == 2 && known[0] != known[1];
    int[] named = ofGraph && Math.min(known[0], known[1]) >= 0 ? known : namedEnds(table);
    for (int[] ends :
        named == null ? ofGraph ? List.of(known) : List.<int[]>of() : List.of(named)) {
      source = source >= 0 ? source : ends[0] == target ? ends[1] : ends[0];
      target = target >= 0 ? target : ends[1] == source ? ends[0] : ends[1];
    }
    List<Integer> free = new ArrayList<>(freeColumns(table, source, target, weight));
    Stream.of(ReadOptions.TIME_COLUMN, ReadOptions.RELATION_COLUMN)
        .map(option -> EventColumns.chosen(options.given(option), table))
        .forEach(free::remove);
    boolean open = source < 0 || target < 0;
    String reason = "";
    boolean stated =
        weightsDeclared
            || (names.isEmpty()
                && (options.format == GraphFormat.EDGELIST
                    || (options.requiresWeights() && table.width() == 3)));
    if (source < 0 && target < 0 && !stated) {
      refuseUnclearNames(table, options);
      if (free.size() > 2
          && (names.isEmpty()
              || !free.stream().limit(2).map(table::label).allMatch(ColumnNames::isNoun))) {
        EndsByContent.Ends ends = new EndsByContent(table, free).find();
        source = ends.source();
        target = ends.target();
        reason = ends.reason();
      }
    }
    source = source < 0 && !free.isEmpty() ? free.removeFirst() : source;
    target = target < 0 && !free.isEmpty() ? free.removeFirst() : target;
    if (source < 0 || target < 0 || source == target || weight == source || weight == target) {
      throw Problems.bad("source, target and weight each need a column of their own");
    } else if (named == null
        && !options.choosesColumns()
        && List.of(source, target).contains(ColumnNames.weight(names))) {
      throw Problems.bad(
          "the header names no source and target, only %s; choose them %s"
              .formatted(list(table), CHOOSE));
    }
    List<String> others = new ArrayList<>(names);
    others.removeAll(List.of(table.label(source), table.label(target)));
    int index =
        table.width() > 2 && !names.isEmpty() && ColumnNames.isIndex(names.getFirst()) ? 1 : 0;
    boolean leading =
        (source == index && target == index + 1) || (names.isEmpty() && options.choosesColumns());
    if (open
        ? !ofGraph
            && (!leading || (!names.isEmpty() && !names.getFirst().equals("0") && !free.isEmpty()))
        : !options.choosesColumns() && ColumnNames.ends(others) != null) {
      notices.add(
          "ends",
          "took the columns %s and %s as the ends of edges%s; `source_column` and `target_column` choose others"
              .formatted(
                  Problems.quote(table.label(source)),
                  Problems.quote(table.label(target)),
                  reason));
    }
    Columns ends = new Columns(source, target, weight);
    Columns all =
        weight >= 0 || options.ignoresWeights()
            ? ends
            : ends.withWeight(table, weightsDeclared, options, notices);
    all.checkKinds(table, open && !options.choosesColumns());
    return all;
  }

  /** Returns the column that a name or a number from 1 chooses, or -1 for no choice. */
  public static int find(String choice, Table table) {
    long number = Numbers.natural(choice);
    int column =
        !table.names().contains(choice) && number >= 1 && number <= table.width()
            ? (int) number - 1
            : ColumnNames.indexOf(table.names(), choice);
    if (column < 0 && !choice.isEmpty()) {
      throw new GoshException(
          GoshException.Kind.BAD_OPTION,
          "there is no column %s; the columns are %s"
              .formatted(Problems.quote(choice), list(table)));
    }
    return choice.isEmpty() ? -1 : column;
  }

  /**
   * Returns the column that has the name of one of a graph's, or that name but for an affix such as
   * id, or -1.
   */
  public static int findLike(List<String> names, String name) {
    int exact = ColumnNames.indexOf(names, name);
    return exact >= 0
        ? exact
        : IntStream.range(0, names.size())
            .filter(
                column ->
                    ColumnNames.areSame(names.get(column), name)
                        && !ColumnNames.normal(names.get(column)).matches(".*(name|label)"))
            .findFirst()
            .orElse(-1);
  }

  public static String list(Table table) {
    return table.names().isEmpty()
        ? "numbered 1 to " + table.width()
        : Problems.printable(String.join(", ", table.names()), 300);
  }

  public static String unusedColumnNotice(List<String> names, int column) {
    return names.isEmpty()
        ? "column "
            + (column + 1)
            + " has no name and is ignored; `weighted=true` reads it as weights"
        : "column %s is ignored; `weight_column` reads a column as weights"
            .formatted(Problems.quote(names.get(column)));
  }

  /**
   * Returns whether a column holds numbers that are neither times nor, by its name, something else.
   */
  public static boolean couldBeWeights(Table table, int column) {
    ColumnProfile values = new ColumnProfile(table, column);
    return values.isNumeric()
        && !values.isUnixTime()
        && !ColumnNames.isId(table.label(column))
        && !ColumnNames.normal(table.label(column)).matches(".*(time(stamp)?|date|year)|ts?|label");
  }

  public boolean has(int column) {
    return column == source || column == target || column == weight;
  }

  private static int @Nullable [] namedEnds(Table table) {
    int[] named = ColumnNames.ends(table.names());
    // From and to may be when an edge held.
    boolean times =
        named != null
            && Math.min(named[0], named[1]) >= 2
            && ColumnNames.normal(table.label(named[0])).equals("from")
            && new ColumnProfile(table, named[0]).isTimeOrYear();
    return times ? null : named;
  }

  private static void refuseUnclearNames(Table table, ReadOptions options) {
    List<String> names = table.names();
    List<Integer> people = ColumnNames.ofKind(names, 0);
    List<Integer> goods = ColumnNames.ofKind(names, 1);
    if (!names.isEmpty()
        && names.getFirst().equals("1")
        && names.stream().anyMatch(ColumnNames::isEnd)) {
      throw Problems.bad(
          "the files have no header, and a folder names one end; choose among %s %s"
              .formatted(list(table), CHOOSE));
    } else if (!people.isEmpty()
        && !goods.isEmpty()
        && people.getFirst() + goods.getFirst() > 1
        && !options.choosesColumns()) {
      String choices =
          people.stream()
              .flatMap(who -> goods.stream().map(what -> choice(table, who, what)))
              .limit(4)
              .collect(Collectors.joining(", or with "));
      throw Problems.bad(
          "several pairs of columns could be the ends of edges; choose with " + choices);
    }
  }

  /** Returns the options that choose two columns. */
  static String choice(Table table, int source, int target) {
    IntFunction<String> value =
        column ->
            table.label(column).matches("\\w+")
                ? table.label(column)
                : Integer.toString(column + 1);
    return "`source_column=%s` `target_column=%s`"
        .formatted(value.apply(source), value.apply(target));
  }

  /** Refuses a column that cannot be what it was taken for. */
  private void checkKinds(Table table, boolean guessed) {
    for (int column : List.of(source, target, weight)) {
      Table.Kind kind =
          column < 0 || column >= table.width()
              ? Table.Kind.PLAIN
              : guessed && !table.names().isEmpty() && new ColumnProfile(table, column).isTime()
                  ? Table.Kind.TIME
                  : table.kind(column);
      if (kind == Table.Kind.OTHER
          || (kind == Table.Kind.TIME && (guessed || column == weight))
          || (kind == Table.Kind.LIST && column == weight)) {
        throw Problems.bad(
            "the column %s holds %s; choose among %s %s"
                .formatted(
                    Problems.quote(table.label(column)),
                    kind == Table.Kind.TIME ? "times" : "lists or records",
                    list(table),
                    column == weight ? "with `weight_column`" : CHOOSE));
      }
    }
  }

  private Columns withWeight(Table table, boolean declared, ReadOptions options, Notices notices) {
    List<String> names = table.names();
    int named = ColumnNames.weight(names);
    List<Integer> others =
        IntStream.range(names.isEmpty() ? Math.max(source, target) : 0, table.width())
            .filter(
                column ->
                    !has(column)
                        && column
                            != EventColumns.chosen(options.given(ReadOptions.TIME_COLUMN), table)
                        && column
                            != EventColumns.chosen(
                                options.given(ReadOptions.RELATION_COLUMN), table)
                        && !ColumnNames.isIndex(table.label(column))
                        && (column >= names.size() || !names.get(column).isEmpty()))
            .boxed()
            .toList();
    if (named >= 0 && !has(named)) {
      return new Columns(source, target, named);
    } else if (options.requiresWeights() && !names.isEmpty() && others.size() > 1) {
      throw Problems.bad(
          "no column is named weight; choose among " + list(table) + " with `weight_column`");
    } else if (declared || options.requiresWeights()) {
      return new Columns(source, target, others.isEmpty() ? table.width() : others.getFirst());
    }
    others.stream()
        .limit(8)
        .filter(
            column -> names.isEmpty() || (column < names.size() && couldBeWeights(table, column)))
        .findFirst()
        .ifPresent(column -> notices.add("unused", unusedColumnNotice(names, column)));
    return this;
  }

  /** Returns the columns that could be ends, without those named as attributes if enough remain. */
  private static List<Integer> freeColumns(Table table, int source, int target, int weight) {
    List<String> names = table.names();
    List<Integer> all = new ArrayList<>();
    List<Integer> likely = new ArrayList<>();
    for (int column = 0; column < Math.max(table.width(), names.isEmpty() ? 2 : 0); column++) {
      boolean index =
          table.width() > 2
              && column < names.size()
              && (column == 0 || !names.get(column).isEmpty())
              && ColumnNames.isIndex(names.get(column));
      if (column != source && column != target && column != weight && !index) {
        all.add(column);
        if (column >= names.size() || !ColumnNames.isAttribute(names.get(column))) {
          likely.add(column);
        }
      }
    }
    return likely.size() >= (source < 0 ? 1 : 0) + (target < 0 ? 1 : 0) ? likely : all;
  }
}
