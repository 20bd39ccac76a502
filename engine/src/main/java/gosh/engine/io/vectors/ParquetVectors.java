package gosh.engine.io.vectors;

import dev.hardwood.metadata.PhysicalType;
import dev.hardwood.metadata.RepetitionType;
import dev.hardwood.schema.FileSchema;
import gosh.engine.GoshException;
import gosh.engine.graph.Spelling;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.table.ParquetOutput;
import gosh.engine.io.table.ParquetTable;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Writes vectors as Parquet, in the columns id and vector. */
final class ParquetVectors {
  private static final int BATCH_VALUES = 1 << 18;

  private ParquetVectors() {}

  static void write(Matrix matrix, VertexIds ids, OutputStream out, Workers workers)
      throws IOException {
    var id = new ParquetOutput.IdColumn("id", Spelling.stored(ids), null);
    var schema =
        id.addTo(FileSchema.builder("embedding"))
            .list(
                "vector",
                RepetitionType.REQUIRED,
                item -> item.primitive(PhysicalType.FLOAT, RepetitionType.REQUIRED));
    int dimension = matrix.dimension();
    float[] row = new float[dimension];
    try (var writer = ParquetOutput.open(out, schema)) {
      for (int done = 0; done < matrix.rows(); done += BATCH_VALUES / dimension) {
        workers.checkCancelled();
        int first = done;
        int count = Math.min(BATCH_VALUES / dimension, matrix.rows() - first);
        float[] values = new float[count * dimension];
        for (int i = 0; i < count; i++) {
          matrix.read(first + i, row);
          System.arraycopy(row, 0, values, i * dimension, dimension);
        }
        matrix.release(first, count);
        if (!IntStream.range(0, values.length).allMatch(i -> Float.isFinite(values[i]))) {
          throw RowWriter.notFinite();
        }
        int[] offsets = IntStream.rangeClosed(0, count).map(i -> i * dimension).toArray();
        writer
            .columnWriter()
            .writeBatch(
                batch ->
                    id.write(IntStream.range(first, first + count), batch)
                        .list("vector", offsets)
                        .floats(1, values));
      }
    }
  }

  static boolean isOwn(Path file) throws IOException {
    try (ParquetTable table = new ParquetTable(file)) {
      return table.names().equals(List.of("id", "vector"));
    } catch (GoshException _) {
      return false;
    }
  }
}
