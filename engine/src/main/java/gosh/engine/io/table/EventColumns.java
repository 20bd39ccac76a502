package gosh.engine.io.table;

import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.text.Numbers;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which columns of a table, from 0, hold the time and the relation of an edge. Each is -1 if there
 * is none.
 */
public record EventColumns(int time, int relation) {
  private static final List<String> TIMES =
      List.of("timestamp", "time", "datetime", "date", "ts", "when", "eventtime", "createdat");
  private static final List<String> RELATIONS =
      List.of(
          "relation",
          "relationship",
          "predicate",
          "metaedge",
          "rel",
          "relationtype",
          "edgetype",
          "eventtype",
          "event",
          "action",
          "behavior",
          "behaviour",
          "behaviortype");

  /**
   * Takes the columns that the user chose, and otherwise looks among those that hold no end and no
   * weight.
   */
  public static EventColumns choose(
      Table table, Columns taken, ReadOptions options, Notices notices) {
    List<Integer> free =
        IntStream.range(0, table.width()).filter(column -> !taken.has(column)).boxed().toList();
    String time = options.given(ReadOptions.TIME_COLUMN);
    String relation = options.given(ReadOptions.RELATION_COLUMN);
    EventColumns found =
        new EventColumns(
            time == null ? findTime(table, free, notices) : chosen(time, table),
            relation == null ? findRelation(table, taken, free) : chosen(relation, table));
    if (Stream.of(found.time, found.relation)
        .anyMatch(column -> column >= 0 && !free.contains(column))) {
      throw Problems.bad(
          "the time and the relation each need a column that is no end and no weight; name the ends too, among "
              + Columns.list(table));
    }
    return found;
  }

  /** Returns the column that an option chooses, or -1. */
  static int chosen(@Nullable String choice, Table table) {
    return choice == null || (choice.matches("(?i)none|false") && !table.names().contains(choice))
        ? -1
        : Columns.find(choice, table);
  }

  private static int findTime(Table table, List<Integer> free, Notices notices) {
    List<Integer> found =
        free.stream().limit(200).filter(column -> holdsTimes(table, column)).toList();
    List<Integer> named =
        found.stream()
            .filter(column -> TIMES.contains(ColumnNames.normal(table.label(column))))
            .toList();
    if (found.size() > 1 && named.size() != 1) {
      notices.add(
          "times",
          "the columns %s could each be the time, so none was taken; `time_column` chooses one"
              .formatted(
                  found.stream()
                      .limit(4)
                      .map(column -> Problems.quote(table.label(column)))
                      .collect(Collectors.joining(" and "))));
      return -1;
    }
    return found.isEmpty() ? -1 : (named.isEmpty() ? found : named).getFirst();
  }

  private static boolean holdsTimes(Table table, int column) {
    ColumnProfile values = new ColumnProfile(table, column);
    String name = ColumnNames.normal(table.label(column));
    List<String> words = PairedNames.words(table.label(column));
    long readable = values.values.stream().filter(value -> new TimeText().read(value)).count();
    if (2 * readable <= values.values.size() || name.contains("birth")) {
      return false;
    }
    boolean hinted =
        words.stream().anyMatch(word -> word.matches("time|timestamp|date|ts|at|epoch"));
    return TIMES.contains(name)
        || values.values.stream().filter(value -> !Numbers.isNumber(value)).count() >= readable
        || (values.isUnixTime() && (hinted || table.names().isEmpty()));
  }

  /**
   * Words between the ends are a relation, as in triples and quads. Without a header, so are a few
   * before them.
   */
  private static int findRelation(Table table, Columns taken, List<Integer> free) {
    List<String> names = table.names();
    int named =
        Math.max(
            ColumnNames.firstOf(names, RELATIONS),
            Math.max(names.indexOf("_type"), names.indexOf(":TYPE")));
    // Of the first three columns, that which is no end.
    int spare = 3 - taken.source() - taken.target();
    boolean placed =
        named < 0
            && Math.max(taken.source(), taken.target()) == 2
            && (names.isEmpty() || (table.width() == 3 && spare == 1));
    ColumnProfile words = placed ? new ColumnProfile(table, spare) : null;
    int column =
        words != null
                && words.type == ColumnProfile.Type.TEXT
                && (spare == 1 || words.hasFewValues())
            ? spare
            : named;
    return free.contains(column) && table.kind(column) == Table.Kind.PLAIN ? column : -1;
  }
}
