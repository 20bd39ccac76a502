package gosh.engine.io.table;

import gosh.engine.io.Problems;
import gosh.engine.io.ReadLimits;
import gosh.engine.io.source.Unpacker;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.OutOfMemoryException;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.FixedSizeBinaryVector;
import org.apache.arrow.vector.FloatingPointVector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.VariableWidthFieldVector;
import org.apache.arrow.vector.complex.BaseListVector;
import org.apache.arrow.vector.compression.CompressionUtil.CodecType;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;

/** A file or stream in Arrow's IPC format, of which Feather is the file. */
final class ArrowTable extends TypedTable {
  /** What a batch may unpack to, beyond the size of the file. */
  private static final long MAX_UNPACKED_BYTES = 1L << 31;

  /** The library tells the user how it is set up, unless this is kept quiet. */
  private static final Logger LIBRARY_LOG = Logger.getLogger("org.apache.arrow");

  private final Path path;
  private final boolean streamed;
  private final ReadLimits limits;
  private final List<String> names = new ArrayList<>();
  private final List<Kind> kinds = new ArrayList<>();

  @FunctionalInterface
  private interface Reading {
    void run(ArrowReader reader) throws IOException;
  }

  ArrowTable(Path path, boolean streamed, ReadLimits limits) {
    super("Arrow");
    LIBRARY_LOG.setLevel(Level.WARNING);
    this.path = path;
    this.streamed = streamed;
    this.limits = limits;
    Unpacker.guarded(
        "Arrow",
        () ->
            open(
                reader -> {
                  for (Field field : reader.getVectorSchemaRoot().getSchema().getFields()) {
                    names.add(Objects.requireNonNullElse(field.getName(), ""));
                    kinds.add(kind(field));
                  }
                }));
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public Kind kind(int column) {
    return kinds.get(column);
  }

  @Override
  void scan(List<Integer> columns, List<Cell> cells, BooleanSupplier next) throws IOException {
    open(
        reader -> {
          long bytes = 0;
          for (boolean more = true; more && reader.loadNextBatch(); ) {
            var batch = reader.getVectorSchemaRoot();
            FieldVector[] vectors =
                columns.stream().map(batch::getVector).toArray(FieldVector[]::new);
            long size = Arrays.stream(vectors).mapToLong(FieldVector::getBufferSize).sum();
            bytes += size;
            limits.check(bytes);
            // Columns of nulls have no buffers, so a few bytes could claim any number of rows.
            if (batch.getRowCount() > Math.max(Byte.SIZE * size, SAMPLE_ROWS)) {
              throw Problems.bad(
                  "an Arrow batch claims %d rows, but has no values for them"
                      .formatted(batch.getRowCount()));
            }
            for (int row = 0;
                more && row < batch.getRowCount();
                row++, more = next.getAsBoolean()) {
              for (int i = 0; i < vectors.length; i++) {
                add(vectors[i], row, reader, cells.get(i).clear());
              }
            }
          }
        });
  }

  private boolean open(Reading reading) throws IOException {
    // It is not closed, as that fails on what a damaged file has left behind. It holds nothing
    // itself.
    BufferAllocator memory =
        new RootAllocator(Math.min(limits.maxBytes(), Files.size(path) + MAX_UNPACKED_BYTES));
    ArrowCodec codecs = new ArrowCodec(CodecType.LZ4_FRAME);
    try (FileChannel channel = FileChannel.open(path);
        ArrowReader reader =
            streamed
                ? new ArrowStreamReader(channel, memory, codecs)
                : new ArrowFileReader(channel, memory, codecs)) {
      reading.run(reader);
      return true;
    } catch (OutOfMemoryException _) {
      throw Problems.tooLarge(
          "an Arrow batch is damaged, or over the limit of %d bytes or a third of the heap; save the file in smaller batches"
              .formatted(memory.getLimit()));
    }
  }

  private static Kind kind(Field field) {
    return switch (field.getType()) {
      case ArrowType.Date _, ArrowType.Timestamp _, ArrowType.Time _, ArrowType.Duration _ ->
          Kind.TIME;
      case ArrowType.List _, ArrowType.LargeList _, ArrowType.FixedSizeList _ ->
          kind(field.getChildren().getFirst()) == Kind.PLAIN ? Kind.LIST : Kind.OTHER;
      default -> field.getChildren().isEmpty() ? Kind.PLAIN : Kind.OTHER;
    };
  }

  private static void add(FieldVector vector, int row, ArrowReader reader, Cell cell) {
    var dictionary = vector.getField().getDictionary();
    switch (vector.isNull(row) ? null : vector) {
      case null -> cell.add("");
      case BaseIntVector codes when dictionary != null ->
          add(
              reader.lookup(dictionary.getId()).getVector(),
              Math.toIntExact(codes.getValueAsLong(row)),
              reader,
              cell);
      case UInt8Vector unsigned -> cell.add(Long.toUnsignedString(unsigned.get(row)));
      case BaseIntVector integers -> cell.add(integers.getValueAsLong(row));
      case FloatingPointVector reals -> cell.add(reals.getValueAsDouble(row));
      case VariableWidthFieldVector texts -> cell.addValue(texts.get(row));
      case DateDayVector days -> cell.addValue(LocalDate.ofEpochDay(days.get(row)));
      case FixedSizeBinaryVector binary when binary.getByteWidth() == 2 * Long.BYTES -> {
        ByteBuffer uuid = ByteBuffer.wrap(binary.get(row));
        cell.addValue(new UUID(uuid.getLong(), uuid.getLong()));
      }
      case BaseListVector list -> {
        for (int item = list.getElementStartIndex(row);
            item < list.getElementEndIndex(row);
            item++) {
          add(vector.getChildrenFromFields().getFirst(), item, reader, cell);
        }
      }
      default -> {
        Object value = vector.getObject(row);
        (value instanceof List<?> items ? items : Collections.singletonList(value))
            .forEach(cell::addValue);
      }
    }
  }
}
