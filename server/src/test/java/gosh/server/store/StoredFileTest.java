package gosh.server.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredFileTest {
  @TempDir private Path folder;

  // The second ends the file exactly on a block, and the third is synced while it is written.
  @ParameterizedTest
  @ValueSource(ints = {1, (2 << 20) - 192, 19_000_001})
  void sectionsComeBackWhereverTheBlocksEnd(int lastBytes) throws IOException {
    List<MemorySegment> written =
        IntStream.of(5, 0, lastBytes).mapToObj(StoredFileTest::noise).toList();
    StoredFile.write(folder.resolve("file"), written, () -> {});

    try (Arena arena = Arena.ofConfined()) {
      List<MemorySegment> read = StoredFile.map(folder.resolve("file"), arena, true);
      assertThat(read).hasSameSizeAs(written);
      for (int i = 0; i < read.size(); i++) {
        assertThat(read.get(i).mismatch(written.get(i))).isEqualTo(-1);
      }
    }
  }

  private static MemorySegment noise(int length) {
    byte[] bytes = new byte[length];
    new SplittableRandom(length).nextBytes(bytes);
    return MemorySegment.ofArray(bytes);
  }
}
