package gosh.engine.io.table;

import gosh.engine.GoshException;
import gosh.engine.io.Problems;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the ends of edges in a table whose header does not settle them, from its first rows.
 *
 * <p>The first two columns are the ends unless there is evidence against them, because the first
 * rows mislead: in a list that is sorted by source, one hub can fill them all. The evidence is that
 * two other columns draw on the same ids, or that a column is plainly times, row numbers or
 * relations.
 */
final class EndsByContent {
  private static final int MOST_COLUMNS = 16;

  /** What a column holds in place of vertices. */
  enum Role {
    TIMES("times"),
    ROW_IDS("a different value in each row"),
    RELATIONS("a few repeated values, such as relations");

    final String description;

    Role(String description) {
      this.description = description;
    }
  }

  /** Two columns, and the reason why they are not the first two, or nothing. */
  record Ends(int source, int target, String reason) {}

  private final Table table;
  private final List<ColumnProfile> columns;
  private final ColumnProfile first;
  private final ColumnProfile second;

  /** Looks among the columns {@code free}, of which there are at least two. */
  EndsByContent(Table table, List<Integer> free) {
    this.table = table;
    this.columns =
        free.stream().limit(MOST_COLUMNS).map(column -> new ColumnProfile(table, column)).toList();
    this.first = columns.get(0);
    this.second = columns.get(1);
  }

  /** Returns the ends, or throws if two readings remain. */
  Ends find() {
    Ends ends = byAffixes();
    ends = ends != null ? ends : bySharedIds();
    ends = ends != null ? ends : byRoles();
    return ends != null ? ends : new Ends(first.column, second.column, "");
  }

  /** Takes a pair such as x_index and y_index, unless the first two columns are a better one. */
  private @Nullable Ends byAffixes() {
    List<PairedNames.Pair> pairs = PairedNames.in(table.names());
    boolean paired =
        pairs.stream().anyMatch(pair -> pair.has(first.column) || pair.has(second.column));
    if (pairs.isEmpty() || (!paired && first.sharesIdsWith(second))) {
      return null;
    }
    for (PairedNames.Pair pair : pairs) {
      ColumnProfile source = new ColumnProfile(table, pair.source());
      ColumnProfile target = new ColumnProfile(table, pair.target());
      if (source.canBeVertices()
          && target.canBeVertices()
          && (pair.namesIds()
              || (source.sharesIdsWith(target) && !source.hasFewValues() && !pair.isFromMerge()))) {
        return new Ends(pair.source(), pair.target(), "");
      }
    }
    return null;
  }

  private @Nullable Ends bySharedIds() {
    boolean numbersRows = first.countsRows() && isNamedAsId(first);
    if (first.shared(second) > 0 && !numbersRows && !hasCodedRelations()) {
      return null;
    }
    for (ColumnProfile source : columns) {
      for (ColumnProfile target :
          columns.subList(Math.max(2, columns.indexOf(source) + 1), columns.size())) {
        // Two columns of types, or ids and ratings, have values in common as well.
        boolean types =
            source.hasFewValues() && target.hasFewValues() && columns.indexOf(source) > 1;
        if (source.sharesIdsWith(target) && !types) {
          Ends ends = inPlaceOfTheFirstTwo(source, target);
          if (ends != null) {
            return ends;
          }
        }
      }
    }
    return null;
  }

  /** Takes two columns that share ids, if the first columns can be explained as something else. */
  private @Nullable Ends inPlaceOfTheFirstTwo(ColumnProfile source, ColumnProfile target) {
    List<ColumnProfile> passed =
        Stream.of(first, second).filter(column -> column != source).toList();
    if (passed.stream().allMatch(column -> role(column, source, target) != null)) {
      return explained(
          source,
          target,
          passed.getFirst(),
          Objects.requireNonNull(role(passed.getFirst(), source, target)));
    }
    boolean suspect;
    if (source.type == ColumnProfile.Type.TEXT) {
      suspect = source == first || first.isUnique();
    } else {
      suspect =
          hasCodedRelations()
              || (source == second
                  && first.rises()
                  && table.names().isEmpty()
                  && !target.couldBeCounts());
    }
    if (suspect) {
      throw twoReadings(source, target);
    }
    return null;
  }

  private @Nullable Role role(ColumnProfile column, ColumnProfile source, ColumnProfile target) {
    boolean apart = column.shared(source) + column.shared(target) == 0;
    if (column.isTime() || (apart && column.rises() && column.readsLikeAClock())) {
      return Role.TIMES;
    }
    boolean words = source.type == ColumnProfile.Type.TEXT;
    if (column.type == ColumnProfile.Type.TEXT && apart && column.hasFewValues()) {
      // A first column of one value may be a hub, unless the others' ids are of another kind.
      boolean plain =
          words
              ? column != first || !column.mayBeSorted()
              : !target.isSmall() && (!column.isGrouped() || !target.couldBeCounts());
      return plain ? Role.RELATIONS : null;
    }
    boolean unlikeIds = column.type != source.type && (words || !target.couldBeCounts());
    return column == first && column.isUnique() && (unlikeIds || isNamedAsId(column))
        ? Role.ROW_IDS
        : null;
  }

  /** Without shared ids, as between users and items, only the plainest roles count. */
  private @Nullable Ends byRoles() {
    List<ColumnProfile> rest =
        columns.stream()
            .skip(2)
            .filter(column -> column.canBeVertices() && !column.isSmall() && !column.isUnixTime())
            .toList();
    if (first.isTime() != second.isTime()) {
      rest = columns.stream().skip(2).filter(ColumnProfile::canBeVertices).toList();
      ColumnProfile time = first.isTime() ? first : second;
      return rest.isEmpty()
          ? null
          : explained(time == first ? second : first, rest.getFirst(), time, Role.TIMES);
    } else if (rest.isEmpty() || first.shared(second) > 0) {
      return null;
    }
    ColumnProfile third = rest.getFirst();
    if (first.type == ColumnProfile.Type.TEXT
        && first.distinct.size() <= 10
        && first.hasFewValues()
        && !first.isGrouped()
        && second.canBeVertices()
        && second.type == third.type
        && Math.min(second.distinct.size(), third.distinct.size()) > 3 * first.distinct.size()) {
      return explained(second, third, first, Role.RELATIONS);
    }
    boolean alike = first.looksLike(third) && !first.looksLike(second);
    boolean varied =
        (third.type == ColumnProfile.Type.TEXT || alike)
            && third.distinct.size() > 2 * second.distinct.size();
    if (second.type == ColumnProfile.Type.TEXT
        && second.hasFewValues()
        && varied
        && (alike || !second.mayBeSorted())) {
      // Sorted items with a comment each look the same as sorted relations with their objects.
      if (!alike && (third.isUnique() || (second.isGrouped() && second.distinct.size() > 1))) {
        throw twoReadings(first, third);
      }
      return explained(first, third, second, Role.RELATIONS);
    } else if (hasCodedRelations()
        || (second.type == ColumnProfile.Type.TEXT
            && second.distinct.size() <= 5
            && !second.isGrouped()
            && first.type == third.type
            && !third.couldBeCounts()
            && third.distinct.size() > 3 * second.distinct.size())
        || (alike
            && second.type == ColumnProfile.Type.TEXT
            && second.distinct.size() < third.distinct.size())) {
      throw twoReadings(first, third);
    } else if (first.isUnique()
        && !second.isUnique()
        && !second.hasFewValues()
        && !third.hasFewValues()
        && (isNamedAsId(first) || (first.countsRows() && third.type == ColumnProfile.Type.TEXT))
        && second.type == third.type
        && !third.isUnique()) {
      if (!isNamedAsId(first)) {
        throw twoReadings(second, third);
      }
      return explained(second, third, first, Role.ROW_IDS);
    } else if (first.isUnixTime()
        && first.rises()
        && second.canBeVertices()
        && !second.isUnixTime()
        && second.type == third.type) {
      throw twoReadings(second, third);
    }
    return null;
  }

  /** Returns whether the second column could be numbered relations between the first and third. */
  private boolean hasCodedRelations() {
    return columns.size() > 2
        && second.type == ColumnProfile.Type.INTEGER
        && second.hasFewValues()
        && !second.isGrouped()
        && columns.get(2).type == ColumnProfile.Type.INTEGER
        && columns.get(2).distinct.size() >= 3 * second.distinct.size()
        && (first.sharesIdsWith(columns.get(2)) || first.looksLike(columns.get(2)));
  }

  private boolean isNamedAsId(ColumnProfile column) {
    return !table.names().isEmpty() && PairedNames.isRowId(table.label(column.column));
  }

  private Ends explained(
      ColumnProfile source, ColumnProfile target, ColumnProfile passed, Role role) {
    return new Ends(
        source.column,
        target.column,
        ", and left out %s, which holds %s".formatted(name(passed), role.description));
  }

  private GoshException twoReadings(ColumnProfile source, ColumnProfile target) {
    String shown =
        columns.stream()
            .limit(6)
            .filter(column -> !column.values.isEmpty())
            .map(
                column ->
                    "%s (%s)"
                        .formatted(
                            name(column),
                            Problems.printable(
                                String.join(", ", column.values.stream().limit(2).toList()), 30)))
            .collect(Collectors.joining(", "));
    return Problems.bad(
        "two pairs of columns could be the ends of edges, among %s; choose with %s, or with %s"
            .formatted(
                shown,
                Columns.choice(table, first.column, second.column),
                Columns.choice(table, source.column, target.column)));
  }

  private String name(ColumnProfile column) {
    return "column " + Problems.quote(table.label(column.column));
  }
}
