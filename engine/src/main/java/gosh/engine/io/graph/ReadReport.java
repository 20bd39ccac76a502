package gosh.engine.io.graph;

import gosh.engine.io.Problems;
import java.util.List;
import java.util.SequencedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How a file was read. A string is empty where it does not apply.
 *
 * @param format a name that {@link ReadOptions#format} takes
 * @param compression the layers from the outside in, such as "gzip" or "bzip2+tar"
 * @param delimiter "space", "tab" or the character itself
 * @param columns the names in the header, if there is one
 * @param sourceColumn its name, or without one its number from 1; likewise the next five
 * @param summary the role of each column, in one line
 * @param duplicates the edges that were merged into an earlier one
 * @param loops the edges from a vertex to itself, which were dropped
 * @param featureColumns how each column of features was understood
 * @param notices each guess and omission that the user should know of, as one line
 */
public record ReadReport(
    String format,
    String compression,
    String encoding,
    String delimiter,
    List<String> columns,
    String sourceColumn,
    String targetColumn,
    String weightColumn,
    String timeColumn,
    String relationColumn,
    List<String> leftOut,
    String summary,
    long duplicates,
    long loops,
    SequencedMap<String, String> featureColumns,
    List<String> notices) {
  public boolean header() {
    return !columns.isEmpty();
  }

  /** Returns this report with that of the graph's features. */
  public ReadReport withFeatures(SequencedMap<String, String> understood, List<String> more) {
    return new ReadReport(
        format,
        compression,
        encoding,
        delimiter,
        columns,
        sourceColumn,
        targetColumn,
        weightColumn,
        timeColumn,
        relationColumn,
        leftOut,
        summary
            + "; features: "
            + brief(
                understood.entrySet().stream()
                    .map(column -> column.getKey() + " (" + column.getValue() + ")")
                    .toList()),
        duplicates,
        loops,
        understood,
        Stream.concat(notices.stream(), more.stream()).toList());
  }

  /** Returns the first of some columns, for a summary. */
  static String brief(List<String> columns) {
    return columns.stream().limit(8).map(Problems::printable).collect(Collectors.joining(", "))
        + (columns.size() > 8 ? " and " + (columns.size() - 8) + " more" : "");
  }
}
