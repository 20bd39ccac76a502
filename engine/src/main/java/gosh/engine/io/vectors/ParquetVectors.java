package gosh.engine.io.vectors;

import gosh.engine.GoshException;
import gosh.engine.graph.Spelling;
import gosh.engine.graph.VertexIds;
import gosh.engine.io.Problems;
import gosh.engine.io.table.Cell;
import gosh.engine.io.table.ColumnNames;
import gosh.engine.io.table.ParquetColumn;
import gosh.engine.io.table.ParquetOutput;
import gosh.engine.io.table.ParquetTable;
import gosh.engine.io.text.Numbers;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.io.api.RecordConsumer;

/** Vectors in Parquet: written as the columns id and vector, and read from any like them. */
final class ParquetVectors {
  private static final int STEP_ROWS = 4096;
  private static final List<String> ID_NAMES =
      List.of("id", "nodeid", "node", "vertex", "name", "key", "word", "indexlevel0");

  private static final List<String> SPARK_FIELDS = List.of("type", "size", "indices", "values");

  private ParquetVectors() {}

  static void write(Matrix matrix, VertexIds ids, OutputStream out, Workers workers)
      throws IOException {
    var id = new ParquetOutput.IdColumn("id", 0, Spelling.stored(ids), null);
    String schema =
        """
        message embedding {
          %s
          required group vector (LIST) { repeated group list { required float element; } }
        }\
        """
            .formatted(id.declaration());
    float[] values = new float[matrix.dimension()];
    try (var writer = ParquetOutput.open(out, schema)) {
      for (int row = 0; row < matrix.rows(); row++) {
        int vertex = row;
        matrix.read(row, values);
        writer.write(
            record -> {
              id.write(vertex, record);
              writeVector(values, record);
            });
        if (row % STEP_ROWS == STEP_ROWS - 1) {
          workers.checkCancelled();
          matrix.release(row + 1 - STEP_ROWS, STEP_ROWS);
        }
      }
    }
  }

  static boolean isOwn(Path file) throws IOException {
    try {
      return new ParquetTable(file).names().equals(List.of("id", "vector"));
    } catch (GoshException _) {
      return false;
    }
  }

  /** Takes the ids from a column named so, and the values from a list or else from all others. */
  static void read(Path file, EmbeddingRows rows) throws IOException {
    ParquetTable table = new ParquetTable(file);
    List<String> names = table.names();
    int id =
        ID_NAMES.stream()
            .mapToInt(name -> ColumnNames.indexOf(names, name))
            .filter(column -> column >= 0)
            .findFirst()
            .orElseGet(() -> firstExact(table));
    List<Integer> chosen = new ArrayList<>();
    for (int column = 0; column < names.size(); column++) {
      if (column != id && !ColumnNames.normal(names.get(column)).equals("indexlevel0")) {
        chosen.add(column);
      }
    }
    List<Integer> lists = chosen.stream().filter(table::isNested).toList();
    if (chosen.isEmpty() || lists.size() > 1 || table.isNested(id)) {
      throw Problems.expected(
          "a column id, and one of lists or several of numbers", names.toString());
    }
    chosen.retainAll(lists.isEmpty() ? chosen : lists);
    List<ColumnDescriptor> fields = table.leaves(chosen.getFirst());
    boolean spark =
        fields.stream()
            .map(field -> field.getPath().length > 1 ? field.getPath()[1] : "")
            .toList()
            .equals(SPARK_FIELDS);
    List<ColumnDescriptor> leaves =
        new ArrayList<>(spark ? fields : chosen.stream().map(table::lastLeaf).toList());
    leaves.addFirst(table.lastLeaf(id));
    float[] values = new float[Matrix.MAX_DIMENSION];
    table.forEachRowOf(
        leaves,
        columns -> {
          List<ParquetColumn> numbers = columns.subList(1, columns.size());
          int count = spark ? readSparkVector(numbers, values) : readAll(numbers, values);
          rows.add(columns.getFirst().next().text(), values, 0, count);
        });
  }

  private static int readAll(List<ParquetColumn> columns, float[] into) {
    int count = 0;
    for (ParquetColumn column : columns) {
      count += column.nextNumbers(into, count);
    }
    return count;
  }

  /**
   * Spark's vector has the type 1 and all its values, or 0, a size, and the values at some indices.
   */
  private static int readSparkVector(List<ParquetColumn> fields, float[] into) {
    boolean sparse = fields.get(0).next().text().equals("0");
    long size = Numbers.natural(fields.get(1).next().text());
    Cell indices = fields.get(2).next();
    int count = fields.get(3).nextNumbers(into, 0);
    if (!sparse) {
      return count;
    }
    float[] given = Arrays.copyOf(into, count);
    int dimension = EmbeddingRows.checkDimension(size);
    Arrays.fill(into, 0, dimension, 0);
    for (int i = 0; i < indices.size() && !indices.isMissing(0); i++) {
      long index = Numbers.natural(indices.text(i));
      if (index < 0 || index >= dimension || indices.size() != count) {
        throw Problems.bad("a sparse vector's indices do not fit its size and its values");
      }
      into[(int) index] = given[i];
    }
    return dimension;
  }

  /** pandas stores an index of ids last, under any name, and none if it counts the rows. */
  private static int firstExact(ParquetTable table) {
    for (int column = 0; column < table.names().size(); column++) {
      if (!table.isNested(column) && !table.isReal(column)) {
        return column;
      }
    }
    throw Problems.expected("a column of ids, as text or integers", table.names().toString());
  }

  private static void writeVector(float[] values, RecordConsumer record) {
    record.startField("vector", 1);
    record.startGroup();
    record.startField("list", 0);
    for (float value : values) {
      if (!Float.isFinite(value)) {
        throw RowWriter.notFinite();
      }
      record.startGroup();
      record.startField("element", 0);
      record.addFloat(value);
      record.endField("element", 0);
      record.endGroup();
    }
    record.endField("list", 0);
    record.endGroup();
    record.endField("vector", 1);
  }
}
