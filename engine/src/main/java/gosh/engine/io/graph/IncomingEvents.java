package gosh.engine.io.graph;

import gosh.engine.assembly.EventMarks;
import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Events;
import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What is known of the times and relations of a graph on its way in. A column that the user did not
 * name never fails a read, but is left out.
 */
final class IncomingEvents {
  private final ReadOptions options;
  private final Notices notices;
  // From 1, in the order in which the threads meet them. 0 is the relation of rows that have none.
  private final Map<String, Integer> numbers = new ConcurrentHashMap<>();
  private volatile boolean tooManyRelations;
  private volatile boolean lacksRelations;

  /** The names of the two columns, or nothing if they are not read. */
  String timeColumn = "";

  String relationColumn = "";

  IncomingEvents(ReadOptions options, Notices notices) {
    this.options = options;
    this.notices = notices;
  }

  /** Notes that the file's format gives each edge a relation. */
  void declaredRelations() {
    relationColumn =
        ReadOptions.NO_COLUMN.equals(options.given(ReadOptions.RELATION_COLUMN)) ? "" : "relation";
  }

  /** Returns the bits of a tag for a relation. Any thread may call this. */
  int tagOf(String relation) {
    Integer number =
        relation.isEmpty() || relationColumn.isEmpty() ? Integer.valueOf(0) : numbers.get(relation);
    if (relation.isEmpty()) {
      lacksRelations = true;
    }
    return (number != null ? number : add(relation)) << EventMarks.FORM_BITS;
  }

  /** Refuses a cell that is no time, if the user named its column. */
  void unreadable(String text) {
    if (options.given(ReadOptions.TIME_COLUMN) != null) {
      throw Problems.bad(
          "the time %s in column %s is neither a number nor a date that can be read"
              .formatted(Problems.quote(text), Problems.quote(timeColumn)));
    }
  }

  /**
   * Settles what the whole input tells, and has the builder keep the events if there are any.
   * Returns the columns that are left out after all.
   */
  List<String> settle(GraphBuilder builder) {
    List<String> before = List.of(timeColumn, relationColumn);
    if (!before.equals(List.of("", "")) && builder.size() > Integer.MAX_VALUE - 8) {
      leaveOutTimes(
          "there are too many rows to keep their times and relations; `time_column=none` and `relation_column=none` leave them out");
      relationColumn = "";
    }
    boolean dayFirst = !timeColumn.isEmpty() && settleDates(builder.marks());
    if (tooManyRelations) {
      notices.add(
          "relations",
          "column %s has over %d values, and is left out; `relation_column` chooses another"
              .formatted(Problems.quote(relationColumn), Events.MOST_RELATIONS));
    }
    relationColumn = tooManyRelations || numbers.isEmpty() ? "" : relationColumn;
    List<String> names =
        relationColumn.isEmpty()
            ? List.of()
            : Stream.concat(numbers.keySet().stream(), lacksRelations ? Stream.of("") : Stream.of())
                .sorted()
                .toList();
    int[] places = new int[numbers.size() + 1];
    IntStream.range(0, names.size())
        .forEach(place -> places[numbers.getOrDefault(names.get(place), 0)] = place);
    // Additions keep their rows in any case, since the graph that they join may keep its own.
    if (!timeColumn.isEmpty() || !names.isEmpty() || options.areAdditions) {
      builder.keepEvents(
          new EventMarks.Reading(!timeColumn.isEmpty(), dayFirst, names, number -> places[number]));
    }
    return before.stream()
        .filter(column -> !List.of("", timeColumn, relationColumn).contains(column))
        .toList();
  }

  private boolean settleDates(EventMarks marks) {
    Boolean given = options.given(ReadOptions.DAY_FIRST);
    boolean days = marks.count(EventMarks.DAY_FIRST) > 0;
    boolean months = marks.count(EventMarks.MONTH_FIRST) > 0;
    String column = "the dates in column " + Problems.quote(timeColumn);
    if (given == null && days == months && marks.count(EventMarks.EITHER_FIRST) > 0) {
      leaveOutTimes(
          column
              + (days
                  ? " start with the day in some rows and with the month in others"
                  : " could start with the day or with the month")
              + "; say which with `day_first=true` or `day_first=false`");
    } else if (IntStream.rangeClosed(EventMarks.INTEGER, EventMarks.EITHER_FIRST)
        .allMatch(form -> marks.count(form) == 0)) {
      timeColumn = "";
    }
    return given == null ? days : given;
  }

  private void leaveOutTimes(String cause) {
    if (options.given(ReadOptions.TIME_COLUMN) != null) {
      throw Problems.bad(cause);
    }
    notices.add("times", cause + ". They are left out");
    timeColumn = "";
  }

  private synchronized int add(String relation) {
    if (numbers.size() < Events.MOST_RELATIONS || numbers.containsKey(relation)) {
      return numbers.computeIfAbsent(relation.replace('\0', ' '), _ -> numbers.size() + 1);
    } else if (options.given(ReadOptions.RELATION_COLUMN) != null) {
      throw Problems.tooLarge(
          "column %s has over the limit of %d relations"
              .formatted(Problems.quote(relationColumn), Events.MOST_RELATIONS));
    }
    tooManyRelations = true;
    return 0;
  }
}
