package gosh.server;

import static gosh.server.Messages.floats;
import static gosh.server.Messages.integers;
import static gosh.server.Messages.strings;
import static gosh.server.Messages.texts;
import static org.assertj.core.api.Assertions.assertThat;

import gosh.v1.Ids;
import gosh.v1.Rankings;
import gosh.v1.RecommendLinksRequest;
import gosh.v1.ScoreLinksRequest;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Sides and directions are kept. The link model of that time is replaced by a new one. */
class Format2Test extends StoredFormatTest {
  private Stubs gosh;

  @BeforeEach
  void open() throws IOException {
    unpack("format-2.zip");
    gosh = start();
  }

  @Test
  void usersAndItemsGetANewModel() {
    assertThat(gosh.recommend("shop", "0", 5))
        .hasSize(5)
        .allMatch(item -> gosh.score("shop", "0", item) < 1);
    assertThat(floats(recommend(request("shop", 2).addBaskets(integers(1, 4))).getScores()))
        .hasSize(2);
    float[] scores = score("shop", integers(0, 0), integers(1, 3));
    assertThat(scores[0]).isLessThan(scores[1]);
  }

  @Test
  void aDirectedGraphKeepsItsDirections() {
    assertThat(gosh.recommend("cites", "8", 2)).containsExactlyInAnyOrder("5", "9");
    float[] scores = score("cites", integers(8, 5), integers(5, 8));
    assertThat(scores[0]).isGreaterThan(scores[1]);
  }

  @Test
  void sidesThatWereFoundInTheColumnsAreKept() {
    assertThat(strings(recommend(request("few", 5).setIds(texts("ada"))).getIds()))
        .containsExactly("jam");
    assertThat(gosh.info().getDamagedFilesList()).isEmpty();
  }

  private static RecommendLinksRequest.Builder request(String embedding, int k) {
    return RecommendLinksRequest.newBuilder().setEmbedding(embedding).setK(k);
  }

  private Rankings recommend(RecommendLinksRequest.Builder request) {
    return gosh.queries.recommendLinks(request.build()).getRankings();
  }

  private float[] score(String embedding, Ids sources, Ids targets) {
    ScoreLinksRequest.Builder pairs =
        ScoreLinksRequest.newBuilder().setSources(sources).setTargets(targets);
    return floats(
        gosh.queries.scoreLinks(pairs.setEmbedding(embedding).build()).getProbabilities());
  }
}
