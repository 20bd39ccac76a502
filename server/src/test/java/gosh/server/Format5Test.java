package gosh.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.v1.Edges;
import gosh.v1.EmbedRequest;
import gosh.v1.Embedding;
import gosh.v1.GetAttributesRequest;
import gosh.v1.Ids;
import gosh.v1.RollbackRequest;
import gosh.v1.StreamEdgesRequest;
import java.io.IOException;
import java.nio.ByteOrder;
import java.time.Instant;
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

  @Test
  void aLogKeepsItsEventsItsAttributesAndTheVersionBefore() throws IOException {
    unpack("format-5-log.zip");
    Stubs gosh = start();
    Edges events =
        gosh.graphs
            .streamEdges(
                StreamEdgesRequest.newBuilder().setEmbedding("log").setEvents(true).build())
            .next();
    assertThat(events.getRelationsList())
        .containsExactly("view", "buy", "buy", "buy", "view", "buy", "cart");
    assertThat(events.getTimes().asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN).getLong())
        .isEqualTo(Instant.parse("2026-01-01T00:00:00Z").toEpochMilli() * 1_000_000);

    gosh.succeed(
        gosh.training.rollback(
            RollbackRequest.newBuilder().setEmbedding("log").setReplace(true).build()));
    assertThat(gosh.embedding("log").getVertexCount()).isEqualTo(6);
    var jam =
        gosh.embeddings
            .getAttributes(
                GetAttributesRequest.newBuilder()
                    .setEmbedding("log")
                    .setIds(Ids.newBuilder().addTexts("jam"))
                    .build())
            .getAttributes(0);
    assertThat(jam.getFieldsOrThrow("title").getStringValue()).isEqualTo("Jam");
    assertThat(jam.getFieldsOrThrow("price").getNumberValue()).isEqualTo(3);
    assertThat(jam.getFieldsOrThrow("tags").getListValue().getValuesCount()).isEqualTo(2);
    assertThat(jam.getFieldsOrThrow("in_stock").getBoolValue()).isTrue();
    assertThat(gosh.info().getDamagedFilesList()).isEmpty();
  }
}
