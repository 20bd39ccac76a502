package gosh.server;

import static org.assertj.core.api.Assertions.assertThat;

import gosh.server.store.BackupReader;
import gosh.v1.RetrainRequest;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.Test;

/** A patch answers as it did when it was stored, under a link model that is fitted anew. */
class Format4Test extends StoredFormatTest {
  @Test
  void theEditsOfATwoSidedGraphAreThereAndCanBeRetrained() throws IOException {
    unpack("format-4.zip");
    Stubs gosh = start();

    for (int round = 0; round < 2; round++) {
      // The user "new" was added with the items i0 and i1, and the edge from u0 to i0 removed.
      assertThat(gosh.score("shop", "new", "i1")).isEqualTo(1);
      assertThat(gosh.score("shop", "u0", "i0")).isLessThan(1);
      assertThat(gosh.recommend("shop", "new", 100)).hasSize(38).allMatch(id -> id.startsWith("i"));
      gosh.succeed(gosh.training.retrain(RetrainRequest.newBuilder().setEmbedding("shop").build()));
    }
    assertThat(gosh.info().getDamagedFilesList()).isEmpty();
  }

  @Test
  void aBackupIsRestored() throws IOException {
    Path backup = Files.createTempFile(data, "backup", null);
    try (InputStream fixture = getClass().getResourceAsStream("/format-4.backup")) {
      Files.copy(fixture, backup, StandardCopyOption.REPLACE_EXISTING);
    }
    data = data.resolve("restored");

    BackupReader.restore(backup, data);

    assertThat(start().score("shop", "new", "i1")).isEqualTo(1);
  }
}
