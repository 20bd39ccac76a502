package gosh.engine.format;

import gosh.engine.graph.VertexIds;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageTypeParser;

/** Vectors in Parquet: written as the columns id and vector, and read from any like them. */
final class ParquetVectors {
  private static final long ROW_GROUP_BYTES = 16 << 20;
  private static final int STEP_ROWS = 4096;
  private static final List<String> ID_NAMES =
      List.of("id", "nodeid", "node", "vertex", "name", "key", "word", "indexlevel0");

  private ParquetVectors() {}

  static void write(Matrix matrix, VertexIds ids, OutputStream out, Workers workers)
      throws IOException {
    try (ParquetWriter<Integer> writer =
        new Builder(new StreamFile(out), new Rows(matrix, ids))
            .withConf(new PlainParquetConfiguration())
            .withDictionaryEncoding(false)
            .withStatisticsEnabled(false)
            .withSizeStatisticsEnabled(false)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .build()) {
      for (int row = 0; row < matrix.rows(); row++) {
        writer.write(row);
        if (row % STEP_ROWS == STEP_ROWS - 1) {
          workers.checkCancelled();
          matrix.release(row + 1 - STEP_ROWS, STEP_ROWS);
        }
      }
    }
  }

  /** Takes the ids from a column named so, and the values from a list or else from all others. */
  static void read(Path file, EmbeddingRows rows) throws IOException {
    try (ParquetTable table = new ParquetTable(file)) {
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
      chosen.addFirst(id);
      List<ParquetTable.Column> columns = table.select(chosen);
      float[] values = new float[Matrix.MAX_DIMENSION];
      table.forEachRow(
          () -> {
            int count = 0;
            for (ParquetTable.Column column : columns.subList(1, columns.size())) {
              count += column.nextNumbers(values, count);
            }
            rows.add(columns.getFirst().nextText(), values, 0, count);
          });
    }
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

  private static final class Rows extends WriteSupport<Integer> {
    private final Matrix matrix;
    private final VertexIds ids;
    private final float[] values;

    @SuppressWarnings("NullAway.Init") // Set before the first row.
    private RecordConsumer record;

    Rows(Matrix matrix, VertexIds ids) {
      this.matrix = matrix;
      this.ids = ids;
      this.values = new float[matrix.dimension()];
    }

    @Override
    @SuppressWarnings("deprecation") // It is abstract all the same.
    public WriteContext init(Configuration unused) {
      return init(new PlainParquetConfiguration());
    }

    @Override
    public WriteContext init(ParquetConfiguration unused) {
      String schema =
          """
          message embedding {
            required %s;
            required group vector (LIST) { repeated group list { required float element; } }
          }\
          """
              .formatted(ids.allIntegers() ? "int64 id" : "binary id (STRING)");
      return new WriteContext(MessageTypeParser.parseMessageType(schema), Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer consumer) {
      record = consumer;
    }

    @Override
    public void write(Integer row) {
      record.startMessage();
      record.startField("id", 0);
      if (ids.allIntegers()) {
        record.addLong(ids.integerId(row));
      } else {
        record.addBinary(Binary.fromString(ids.id(row)));
      }
      record.endField("id", 0);
      record.startField("vector", 1);
      record.startGroup();
      record.startField("list", 0);
      matrix.read(row, values);
      for (float value : values) {
        writeElement(value);
      }
      record.endField("list", 0);
      record.endGroup();
      record.endField("vector", 1);
      record.endMessage();
    }

    private void writeElement(float value) {
      if (!Float.isFinite(value)) {
        throw RowWriter.notFinite();
      }
      record.startGroup();
      record.startField("element", 0);
      record.addFloat(value);
      record.endField("element", 0);
      record.endGroup();
    }
  }

  private static final class Builder extends ParquetWriter.Builder<Integer, Builder> {
    private final Rows rows;

    Builder(OutputFile file, Rows rows) {
      super(file);
      this.rows = rows;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // It is abstract all the same.
    protected WriteSupport<Integer> getWriteSupport(Configuration unused) {
      return rows;
    }

    @Override
    protected WriteSupport<Integer> getWriteSupport(ParquetConfiguration unused) {
      return rows;
    }
  }

  record StreamFile(OutputStream out) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSizeHint) {
      CountedOutput counted = new CountedOutput(out);
      return new DelegatingPositionOutputStream(counted) {
        @Override
        public long getPos() {
          return counted.count();
        }
      };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) {
      return create(blockSizeHint);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
