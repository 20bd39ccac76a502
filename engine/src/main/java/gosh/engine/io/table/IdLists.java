package gosh.engine.io.table;

import gosh.engine.io.Notices;
import gosh.engine.io.Problems;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.source.Unpacker;
import gosh.engine.io.text.TextInput;
import gosh.kernels.parallel.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Reads the tables that stand in for arguments: lists of ids, and of pairs. */
public final class IdLists {
  private IdLists() {}

  /** Returns the ids in the column that is named for them, or else one id from each line. */
  public static List<String> ids(Consumer<Unpacker> source, ReadOptions ofGraph, Notices notices) {
    List<String> ids = new ArrayList<>();
    ReadOptions options =
        literal(ofGraph).with(ReadOptions.DELIMITER, "tab").with(ReadOptions.FORMAT, "edgelist");
    TableFiles files =
        new TableFiles(
            options,
            new Notices(),
            new Workers(1),
            table -> {
              int column = idColumn(table.names(), options);
              if (column < 0 && table.width() > 1) {
                throw Problems.bad(
                    "it has several columns, and none is named as the graph's or as id");
              } else if (!table.names().isEmpty()) {
                notices.add(
                    "ids",
                    "read the ids under " + Problems.quote(table.label(Math.max(column, 0))));
              }
              table.read(List.of(Math.max(column, 0)), row -> ids.add(row.getFirst().text()));
            });
    source.accept(
        files.unpacker(
            input -> {
              if (TableFiles.binaryFormat(input) != null) {
                files.read(input);
                return;
              }
              // An id alone on its line may hold any delimiter.
              TextInput text = files.decode(input);
              TextInput.Position start =
                  text.line(text.start()).matches("\"?sep=.\"?")
                      ? text.after(text.start())
                      : text.start();
              byte delimiter = '\t';
              for (byte other : new byte[] {',', ';'}) {
                List<TextInput.Row> rows = text.sample(start, other);
                boolean table =
                    rows.stream()
                        .limit(3)
                        .anyMatch(row -> row.width() > 1 && idColumn(row.cells(), options) >= 0);
                boolean padded =
                    !rows.isEmpty()
                        && rows.stream().allMatch(row -> row.width() == 1)
                        && text.line(rows.getFirst().at()).endsWith(String.valueOf((char) other));
                delimiter = table || padded ? other : delimiter;
              }
              files.add(text, start, delimiter, input.member);
            }));
    ids.removeIf(String::isEmpty);
    return ids;
  }

  /** Returns a pair from each row, whose columns are found as those of edges are. */
  public static <T> List<T> pairs(
      Consumer<Unpacker> source,
      ReadOptions ofGraph,
      Notices notices,
      BiFunction<String, String, T> pair) {
    List<T> pairs = new ArrayList<>();
    ReadOptions options = literal(ofGraph).withoutWeights();
    TableFiles files =
        new TableFiles(
            options,
            new Notices(),
            new Workers(1),
            table -> {
              Columns columns = Columns.choose(table, false, options, notices);
              table.read(
                  List.of(columns.source(), columns.target()),
                  row -> {
                    if (row.get(0).isMissing(0) || row.get(1).isMissing(0)) {
                      throw Problems.bad("expected two ids");
                    }
                    pairs.add(pair.apply(row.get(0).text(), row.get(1).text()));
                  });
            });
    source.accept(files.unpacker(files::read));
    return pairs;
  }

  /** Any word may be an id that is asked about. */
  private static ReadOptions literal(ReadOptions options) {
    return options.with(ReadOptions.MISSING, "");
  }

  private static int idColumn(List<String> names, ReadOptions options) {
    return IntStream.concat(
            options.graphColumns.stream().mapToInt(name -> Columns.findLike(names, name)),
            IntStream.range(0, names.size()).filter(column -> ColumnNames.isId(names.get(column))))
        .filter(column -> column >= 0)
        .findFirst()
        .orElse(-1);
  }
}
