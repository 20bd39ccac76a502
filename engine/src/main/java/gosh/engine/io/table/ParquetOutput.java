package gosh.engine.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hardwood.OutputFile;
import dev.hardwood.metadata.CompressionCodec;
import dev.hardwood.metadata.LogicalType;
import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.metadata.RepetitionType;
import dev.hardwood.schema.FileSchema;
import dev.hardwood.writer.ColumnBatch;
import dev.hardwood.writer.ColumnEncoding;
import dev.hardwood.writer.ParquetFileWriter;
import dev.hardwood.writer.WriterConfig;
import gosh.engine.graph.Side;
import gosh.engine.graph.Spelling;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes Parquet to a stream, and leaves that open. */
public final class ParquetOutput implements OutputFile {
  private static final long ROW_GROUP_BYTES = 16 << 20;

  private final WritableByteChannel out;
  private long position;

  /** A column of vertex ids, as integers if those of its side all are. */
  public record IdColumn(String name, Spelling spelling, @Nullable Side side) {
    public FileSchema.Builder addTo(FileSchema.Builder schema) {
      return spelling.areIntegers(side)
          ? schema.addColumn(name, PhysicalType.INT64, RepetitionType.REQUIRED)
          : schema.addColumn(
              name, PhysicalType.BYTE_ARRAY, RepetitionType.REQUIRED, LogicalType.string());
    }

    public ColumnBatch write(IntStream vertices, ColumnBatch batch) {
      return spelling.areIntegers(side)
          ? batch.longs(name, vertices.mapToLong(spelling::integer).toArray())
          : batch.bytes(
              name,
              vertices
                  .mapToObj(vertex -> spelling.text(vertex).getBytes(UTF_8))
                  .toArray(byte[][]::new));
    }
  }

  private ParquetOutput(OutputStream out) {
    this.out = Channels.newChannel(out);
  }

  public static ParquetFileWriter open(OutputStream out, FileSchema.Builder schema)
      throws IOException {
    WriterConfig plain =
        WriterConfig.builder()
            .codec(CompressionCodec.UNCOMPRESSED)
            .encoding(ColumnEncoding.PLAIN)
            .rowGroupBufferTargetBytes(ROW_GROUP_BYTES)
            .build();
    return ParquetFileWriter.create(new ParquetOutput(out), schema.build(), plain);
  }

  @Override
  public void write(ByteBuffer bytes) throws IOException {
    position += out.write(bytes);
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public void create() {}

  @Override
  public void close() {}

  @Override
  public void discard() {}
}
