package gosh.server;

import static gosh.server.Messages.COMMUNITY;
import static gosh.server.Messages.floats;
import static gosh.server.Messages.integers;
import static gosh.server.Messages.strings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import gosh.v1.Edges;
import gosh.v1.FindSimilarRequest;
import gosh.v1.FindSimilarResponse;
import gosh.v1.Job;
import gosh.v1.RecommendLinksRequest;
import gosh.v1.ScoreLinksRequest;
import gosh.v1.Scorer;
import gosh.v1.StreamEdgesRequest;
import gosh.v1.TrainLevelRequest;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Every release must open the folder that release 0.1.0 wrote. */
class Format1Test extends StoredFormatTest {
  private Stubs gosh;

  @BeforeEach
  void open() throws IOException {
    unpack("format-1.zip");
    gosh = start();
  }

  @Test
  void aDirectedWeightedGraphKeepsItsTextIds() {
    Edges edges =
        gosh.graphs.streamEdges(StreamEdgesRequest.newBuilder().setGraph("People").build()).next();

    assertThat(strings(edges.getSources())).containsExactly("007", "Zoë K");
    assertThat(strings(edges.getTargets())).containsExactly("Zoë K", "7");
    assertThat(floats(edges.getWeights())).containsExactly(1.5f, 2);
    assertThat(gosh.graph("People").getReport().getFormat()).isEqualTo("csv");
    assertThat(gosh.info().getDamagedFilesList()).isEmpty();
  }

  @Test
  void importedVectorsAreFoundThroughTheirIndex() {
    FindSimilarRequest.Builder request =
        FindSimilarRequest.newBuilder().setEmbedding("points").setIds(integers(1, 2, 3));

    FindSimilarResponse indexed = gosh.queries.findSimilar(request.build());
    FindSimilarResponse scanned = gosh.queries.findSimilar(request.setExact(true).build());

    assertThat(indexed.getExact()).isFalse();
    assertThat(strings(indexed.getRankings().getIds()))
        .filteredOn(strings(scanned.getRankings().getIds())::contains)
        .hasSizeGreaterThan(24);
  }

  @Test
  void theOldLinkModelIsDeletedUnreadAndFittedAgain() throws IOException {
    assertThat(blobs("link_model")).isEmpty();
    assertThat(files("damaged")).isEmpty();
    ScoreLinksRequest.Builder pairs =
        ScoreLinksRequest.newBuilder()
            .setEmbedding("trained")
            .setSources(integers(0, 0))
            .setTargets(integers(1, 700));
    float[] scores = floats(gosh.queries.scoreLinks(pairs.build()).getProbabilities());
    assertThat(scores[0]).isOne();
    assertThat(scores[1]).isLessThan(0.2f);
    assertThat(
            floats(
                gosh.queries
                    .scoreLinks(pairs.setScorer(Scorer.SCORER_HADAMARD).build())
                    .getProbabilities()))
        .containsExactly(new float[] {0.870745f, 0.000068f}, within(1e-4f));
    assertRecommendsTheCommunity();
    assertThat(Files.readString(data.resolve("FORMAT"))).endsWith("format 5\n");
  }

  @Test
  void anExtensionIsMarkedOnceAndStaysProtectedWhenItsGraphIsUploadedAgain() {
    gosh.upload("communities", "1 2\n2 3\n");
    Stubs again = start();
    assertThat(again.embedding("trained").getEdited()).isFalse();
    Messages.assertFails(
        () -> again.startEmbed("communities", "extended", Messages.SMALL),
        Status.Code.FAILED_PRECONDITION,
        "`replace=true`");
    assertThat(again.embed("communities", "trained", Messages.SMALL).getVertexCount()).isEqualTo(3);
  }

  @Test
  void anExtensionKeepsItsSharedAndItsAddedRows() {
    assertThat(gosh.rows("extended").startsWith(gosh.rows("trained"))).isTrue();
    assertThat(strings(gosh.similar("extended", integers(-5)).getRankings().getIds()))
        .filteredOn(id -> Integer.parseInt(id) < COMMUNITY)
        .hasSizeGreaterThan(5);
  }

  @Test
  void aRunLeftAtACoarseLevelGoesOnWithItsHierarchy() {
    Job first = gosh.job(Job.newBuilder().setName("1").build());
    assertThat(first.getEmbedding().getUid()).isEqualTo(gosh.embedding("trained").getUid());
    assertThat(gosh.embedding("steps").getLevel()).isEqualTo(1);

    gosh.succeed(
        gosh.training.trainLevel(
            TrainLevelRequest.newBuilder()
                .setGraph("communities")
                .setEmbedding("steps")
                .setOptions(gosh.embedding("steps").getOptions())
                .build()));

    assertThat(strings(gosh.similar("steps", integers(0)).getRankings().getIds()))
        .filteredOn(id -> Integer.parseInt(id) < COMMUNITY)
        .hasSizeGreaterThan(5);
  }

  private void assertRecommendsTheCommunity() {
    RecommendLinksRequest request =
        RecommendLinksRequest.newBuilder().setEmbedding("trained").setIds(integers(0)).build();
    assertThat(strings(gosh.queries.recommendLinks(request).getRankings().getIds()))
        .filteredOn(id -> Integer.parseInt(id) < COMMUNITY)
        .hasSizeGreaterThan(5);
  }
}
