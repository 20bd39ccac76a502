package gosh.engine.io.table;

import dev.hardwood.HardwoodContext;
import dev.hardwood.InputFile;
import dev.hardwood.metadata.CompressionCodec;
import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowReader;
import dev.hardwood.row.PqList;
import dev.hardwood.row.PqStruct;
import dev.hardwood.schema.ColumnProjection;
import dev.hardwood.schema.SchemaNode;
import dev.hardwood.schema.SchemaNode.GroupNode;
import dev.hardwood.schema.SchemaNode.PrimitiveNode;
import gosh.engine.GoshException;
import gosh.engine.io.source.Compression;
import gosh.engine.io.source.Unpacker;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A Parquet file. */
public final class ParquetTable extends TypedTable implements Closeable {
  private static final List<String> SPARK_VECTOR = List.of("type", "size", "indices", "values");

  private final HardwoodContext threads = HardwoodContext.create(2);
  private final ParquetFileReader file;
  private final List<SchemaNode> fields;
  private final List<String> names;

  public ParquetTable(Path path) {
    super("Parquet");
    try {
      file = Unpacker.guarded("Parquet", () -> ParquetFileReader.open(InputFile.of(path), threads));
    } catch (GoshException e) {
      threads.close();
      throw e;
    }
    fields = file.getFileSchema().getRootNode().children();
    names = fields.stream().map(SchemaNode::name).toList();
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public Kind kind(int column) {
    return switch (fields.get(column)) {
      case PrimitiveNode leaf when leaf.maxRepetitionLevel() > 0 -> Kind.LIST;
      case PrimitiveNode leaf ->
          leaf.type() == PhysicalType.INT96
                  || leaf.logicalType() instanceof LogicalType.TimestampType
                  || leaf.logicalType() instanceof LogicalType.DateType
                  || leaf.logicalType() instanceof LogicalType.TimeType
              ? Kind.TIME
              : Kind.PLAIN;
      case GroupNode group ->
          (group.isList() && group.getListElement() instanceof PrimitiveNode)
                  || group.children().stream().map(SchemaNode::name).toList().equals(SPARK_VECTOR)
              ? Kind.LIST
              : Kind.OTHER;
    };
  }

  /** Returns a reader of whole rows, or of the columns of some names, which the caller closes. */
  RowReader rows(List<String> columns) throws IOException {
    if (file.getFileMetaData().rowGroups().stream()
        .flatMap(group -> group.columns().stream())
        .anyMatch(chunk -> chunk.metaData().codec() == CompressionCodec.ZSTD)) {
      Compression.loadZstd();
    }
    // A projection would take a dot for a step into a record.
    boolean all = columns.stream().anyMatch(name -> name.isBlank() || name.contains("."));
    return file.buildRowReader()
        .projection(
            all
                ? ColumnProjection.all()
                : ColumnProjection.columns(columns.stream().distinct().toArray(String[]::new)))
        .build();
  }

  @Override
  void scan(List<Integer> columns, List<Cell> cells, BooleanSupplier next) throws IOException {
    SchemaNode[] chosen = columns.stream().map(fields::get).toArray(SchemaNode[]::new);
    try (RowReader rows = rows(columns.stream().map(names::get).toList())) {
      List<String> read =
          IntStream.range(0, rows.getFieldCount()).mapToObj(rows::getFieldName).toList();
      int[] places = Arrays.stream(chosen).mapToInt(field -> read.indexOf(field.name())).toArray();
      for (boolean more = true; more && rows.hasNext(); more = next.getAsBoolean()) {
        rows.next();
        for (int i = 0; i < places.length; i++) {
          Object value = rows.getValue(places[i]);
          // The library puts a mark in place of bytes that are not UTF-8.
          add(
              value instanceof String text && text.indexOf('\uFFFD') >= 0
                  ? rows.getRawValue(places[i])
                  : value,
              chosen[i],
              cells.get(i).clear());
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (threads) {
      file.close();
    }
  }

  private static void add(@Nullable Object value, SchemaNode field, Cell cell) {
    boolean unsigned =
        field instanceof PrimitiveNode leaf
            && leaf.logicalType() instanceof LogicalType.IntType type
            && !type.isSigned();
    switch (value) {
      case PqList list ->
          list.values()
              .forEach(
                  item ->
                      add(
                          item,
                          field instanceof GroupNode group ? group.getListElement() : field,
                          cell));
      case PqStruct vector -> addSparkVector(vector, cell);
      case Integer integer when unsigned -> cell.add(Integer.toUnsignedLong(integer));
      case Long integer when unsigned -> cell.add(Long.toUnsignedString(integer));
      case null, default -> cell.addValue(value);
    }
  }

  /**
   * Spark's vector has the type 1 and all its values, or 0, a size, and the values at some indices.
   */
  private static void addSparkVector(PqStruct vector, Cell cell) {
    double[] values = vector.getList("values").doubles().toArray();
    if (vector.getValue("type") instanceof Number type && type.intValue() == 0) {
      List<Object> indices = vector.getList("indices").values();
      double[] given = values;
      values =
          new double[Math.min(((Number) vector.getValue("size")).intValue(), Cell.MAX_ITEMS + 1)];
      for (int i = 0; i < Math.max(indices.size(), given.length); i++) {
        values[((Number) indices.get(i)).intValue()] = given[i];
      }
    }
    Arrays.stream(values).forEach(cell::add);
  }
}
