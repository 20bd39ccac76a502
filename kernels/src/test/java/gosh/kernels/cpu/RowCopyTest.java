package gosh.kernels.cpu;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RowCopyTest {
  private static final long GIB = 1L << 30;
  private static final int STRIDE = 16;
  private static final int ROW_BYTES = STRIDE * Float.BYTES;

  @Test
  void reachesRowsOnAndBeyondTheEdgesOfItsWindow(@TempDir Path folder) throws IOException {
    long middle = 2 * GIB;
    long[] offsets = {
      0,
      GIB - ROW_BYTES,
      GIB,
      GIB + ROW_BYTES,
      3 * GIB - 2 * ROW_BYTES,
      3 * GIB - ROW_BYTES,
      3 * GIB,
      5 * GIB
    };
    try (Arena arena = Arena.ofConfined();
        FileChannel file =
            FileChannel.open(folder.resolve("rows"), CREATE_NEW, SPARSE, READ, WRITE)) {
      MemorySegment rows = file.map(FileChannel.MapMode.READ_WRITE, 0, 5 * GIB + ROW_BYTES, arena);
      for (int i = 0; i < offsets.length; i++) {
        float[] expected = new float[STRIDE];
        Arrays.fill(expected, i + 1);
        RowCopy copy = new RowCopy(STRIDE);
        copy.load(rows.address() + middle);
        Arrays.fill(copy.values, i + 1);

        copy.store(rows.address() + offsets[i]);
        assertThat(rows.asSlice(offsets[i], ROW_BYTES).toArray(JAVA_FLOAT)).isEqualTo(expected);

        copy.load(rows.address() + middle);
        assertThat(copy.values).containsOnly(0);
        copy.load(rows.address() + offsets[i]);
        assertThat(copy.values).isEqualTo(expected);
      }
    }
  }
}
