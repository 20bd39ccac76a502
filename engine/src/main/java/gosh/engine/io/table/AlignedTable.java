package gosh.engine.io.table;

import gosh.engine.io.Problems;
import gosh.engine.io.source.Folder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One file of a table, under the table's columns. The file may have them in another order, or leave
 * some to its folder.
 */
final class AlignedTable implements Table {
  private final Table file;
  private final List<String> names;
  private final Folder.Member member;

  /** For each column, its place in the file or -1. */
  private final List<Integer> places = new ArrayList<>();

  AlignedTable(Table file, List<String> names, Folder.Member member) {
    this.file = file;
    this.names = names;
    this.member = member;
    List<String> own = labels(file);
    int[] ends = ColumnNames.ends(names);
    int[] ownEnds = member.schema().isEmpty() ? ColumnNames.ends(own) : null;
    for (int column = 0; column < names.size(); column++) {
      String name = member.schema().getOrDefault(names.get(column), names.get(column));
      boolean same = column < own.size() && own.get(column).equals(name);
      int place = same ? column : ColumnNames.indexOf(own, name);
      // One file may have src and dst, where the first has source and target.
      boolean end =
          place < 0 && ends != null && ownEnds != null && (column == ends[0] || column == ends[1]);
      places.add(
          end && ends != null && ownEnds != null ? ownEnds[column == ends[0] ? 0 : 1] : place);
    }
  }

  /** Returns a file's names, or without any the numbers of its columns. */
  static List<String> labels(Table file) {
    return file.names().isEmpty()
        ? IntStream.range(0, file.width()).mapToObj(file::label).toList()
        : file.names();
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public Kind kind(int column) {
    return places.get(column) < 0 ? Kind.PLAIN : file.kind(places.get(column));
  }

  @Override
  public List<String> sample(int column) {
    int place = column < places.size() ? places.get(column) : -1;
    return place >= 0
        ? file.sample(place)
        : Collections.nCopies(
            file.sample(0).size(), member.columns().getOrDefault(label(column), ""));
  }

  @Override
  public void read(List<Integer> columns, Rows rows) {
    List<Integer> own = columns.stream().map(places::get).filter(place -> place >= 0).toList();
    if (own.size() == columns.size()) {
      file.read(own, rows);
      return;
    }
    // A column that was added to a Delta table is null in its earlier files.
    for (int column : columns) {
      if (places.get(column) < 0
          && member.schema().isEmpty()
          && !member.columns().containsKey(label(column))) {
        throw Problems.bad(
            "it lacks the column %s, which the first file has"
                .formatted(Problems.quote(label(column))));
      }
    }
    List<Cell> row = new ArrayList<>(Cell.row(columns.size()));
    // Without any column of the file's, one is still read, to count its rows.
    file.read(
        own.isEmpty() ? List.of(0) : own,
        cells -> {
          for (int i = 0, next = 0; i < columns.size(); i++) {
            if (places.get(columns.get(i)) >= 0) {
              row.set(i, cells.get(next++));
            } else {
              row.get(i).clear().add(member.columns().getOrDefault(label(columns.get(i)), ""));
            }
          }
          rows.add(row);
        });
  }
}
