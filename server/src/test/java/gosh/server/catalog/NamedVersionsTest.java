package gosh.server.catalog;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import gosh.kernels.parallel.Workers;
import gosh.server.store.DataFolder;
import gosh.v1.Embedding;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NamedVersionsTest {
  @Test
  void anAmendmentThatStandsStillUntilAJobEndsDoesNotKeepItFromPublishing(@TempDir Path data) {
    try (DataFolder folder = DataFolder.open(data);
        Catalog catalog = new Catalog(folder, 1 << 20, new Workers(1), new SimpleMeterRegistry())) {
      publish(catalog, "old");
      Runnable awaitJob =
          () ->
              CompletableFuture.runAsync(() -> publish(catalog, "new"))
                  .orTimeout(20, SECONDS)
                  .join();

      try (Draft build = catalog.draft(awaitJob)) {
        catalog
            .embeddings()
            .amend("old", _ -> true, old -> old.toBuilder().setLevel(1).build(), build);
      }

      assertThat(catalog.embeddings().find("new")).isPresent();
      assertThat(catalog.embeddings().get("old").description().getLevel()).isEqualTo(1);
    }
  }

  private static void publish(Catalog catalog, String id) {
    try (Draft draft = catalog.draft(() -> {})) {
      draft.write(FileKind.IDS, List.of(MemorySegment.ofArray(new byte[8])));
      catalog.embeddings().put(id, _ -> Embedding.getDefaultInstance(), draft);
    }
  }
}
