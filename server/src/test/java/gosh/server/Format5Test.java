package gosh.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.v1.EmbedRequest;
import gosh.v1.Embedding;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** An embedding keeps its lineage, its edits and the names of its graph's columns. */
class Format5Test extends StoredFormatTest {
  @Test
  void anEditedEmbeddingKnowsItsColumnsAndIsNotReplaced() throws IOException {
    unpack("format-5.zip");
    Stubs gosh = start();
    Embedding shop = gosh.embedding("shop");
    assertThat(List.of(shop.getSourceColumn(), shop.getTargetColumn()))
        .containsExactly("customer", "product");
    // Customer 99 was added with product 1, and customer 1 removed.
    assertThat(gosh.score("shop@" + shop.getLineageUid(), "99", "1")).isEqualTo(1);
    assertThatThrownBy(() -> gosh.recommend("shop", "1", 1)).hasMessageContaining("no vertex '1'");
    assertThatThrownBy(
            () ->
                gosh.succeed(
                    gosh.training.embed(EmbedRequest.newBuilder().setGraph("shop").build())))
        .hasMessageContaining("FAILED_PRECONDITION");
    assertThat(gosh.info().getDamagedFilesList()).isEmpty();
  }
}
