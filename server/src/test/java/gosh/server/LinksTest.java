package gosh.server;

import static gosh.server.Messages.COMMUNITY;
import static gosh.server.Messages.ENDLESS;
import static gosh.server.Messages.SMALL;
import static gosh.server.Messages.assertFails;
import static gosh.server.Messages.communities;
import static gosh.server.Messages.floats;
import static gosh.server.Messages.integers;
import static gosh.server.Messages.strings;
import static gosh.server.Messages.vectors;
import static io.grpc.Status.Code.FAILED_PRECONDITION;
import static io.grpc.Status.Code.INVALID_ARGUMENT;
import static io.grpc.Status.Code.NOT_FOUND;
import static io.grpc.Status.Code.RESOURCE_EXHAUSTED;
import static org.assertj.core.api.Assertions.assertThat;

import gosh.v1.BuildState;
import gosh.v1.EvaluateRequest;
import gosh.v1.Evaluation;
import gosh.v1.Job;
import gosh.v1.Labels;
import gosh.v1.QueryServiceGrpc;
import gosh.v1.Rankings;
import gosh.v1.RecommendLinksRequest;
import gosh.v1.ScoreLinksRequest;
import gosh.v1.ScoreLinksResponse;
import gosh.v1.Scorer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Scoring and recommending links, extending and evaluating. */
class LinksTest extends InProcessTest {
  @Test
  void bothScorersPreferAPairWithinACommunityAndAreStored() {
    Stubs first = start();
    first.upload("g", communities(20));
    assertThat(first.embed("g", "e", SMALL).getLinkModelState())
        .isEqualTo(BuildState.BUILD_STATE_PENDING);

    ScoreLinksResponse combined = first.queries.scoreLinks(pairs().build());
    ScoreLinksResponse hadamard =
        first.queries.scoreLinks(pairs().setScorer(Scorer.SCORER_HADAMARD).build());

    assertThat(List.of(combined.getScorer(), hadamard.getScorer()))
        .containsExactly(Scorer.SCORER_COMBINED, Scorer.SCORER_HADAMARD);
    for (ScoreLinksResponse answer : List.of(combined, hadamard)) {
      float[] scores = floats(answer.getProbabilities());
      assertThat(scores[0]).isBetween(scores[1] + 0.1f, 1f);
      assertThat(scores[1]).isBetween(0f, 0.5f);
    }
    Stubs gosh = start();
    assertThat(gosh.embedding("e").getLinkModelState()).isEqualTo(BuildState.BUILD_STATE_READY);
    List<ScoreLinksRequest> stream =
        List.of(
            pairs().build(),
            pairs().setScorer(Scorer.SCORER_HADAMARD).build(),
            pairs().clearEmbedding().build());
    assertThat(
            Stubs.<ScoreLinksRequest, ScoreLinksResponse>exchange(
                QueryServiceGrpc.newStub(gosh.channel)::streamLinkScores, stream))
        .containsExactly(combined, hadamard, hadamard);
  }

  @Test
  void aBackgroundBuildThatFailedIsTriedAgainWhenAQueryNeedsIt() throws IOException {
    Stubs gosh = start();
    gosh.upload("g", communities(20));
    Path graph = blobs("graph").getFirst();
    gosh.upload("h", communities(6));
    Job blocker = gosh.startEmbed("h", "slow", Messages.ENDLESS);
    gosh.embed("g", "e", SMALL);
    gosh.deleteGraph("g");
    // The build waits for the job, and has yet to open the graph's file, which it then cannot.
    Path aside = Files.move(graph, data.resolve("aside"));
    Files.createSymbolicLink(graph, graph);
    gosh.cancel(blocker);
    Stubs.eventually(
        () -> gosh.embedding("e").getLinkModelState() == BuildState.BUILD_STATE_FAILED);
    Files.move(aside, graph, StandardCopyOption.REPLACE_EXISTING);

    assertThat(gosh.queries.scoreLinks(pairs().build()).getScorer())
        .isEqualTo(Scorer.SCORER_COMBINED);
    assertThat(gosh.embedding("e").getLinkModelState()).isEqualTo(BuildState.BUILD_STATE_READY);
  }

  @Test
  void recommendationsAreNewLinksWithinTheCommunityAndComeWhileAJobRuns() {
    Stubs gosh = start();
    String edges = communities(20);
    gosh.upload("g", edges);
    gosh.embed("g", "e", SMALL);
    Job endless = gosh.startEmbed("g", "other", ENDLESS);
    RecommendLinksRequest.Builder request = RecommendLinksRequest.newBuilder().setEmbedding("e");

    Rankings found =
        gosh.queries.recommendLinks(request.setIds(integers(0)).setK(5).build()).getRankings();

    gosh.cancel(endless);
    assertThat(strings(found.getIds()))
        .hasSize(5)
        .allMatch(id -> Integer.parseInt(id) < COMMUNITY)
        .noneMatch(id -> edges.lines().anyMatch(List.of("0 " + id, id + " 0")::contains));
    assertFails(
        () -> gosh.queries.recommendLinks(request.setIds(integers(0, -4)).build()),
        NOT_FOUND,
        "'-4'");
  }

  @Test
  void aModelThatDoesNotFitInMemoryFailsAloneAndSaysWhy() {
    Stubs first = start();
    first.upload("g", communities(20));
    Job embed = first.startEmbed("g", "e", SMALL);
    first.startEmbed("g", "keeps-builds-waiting", ENDLESS);
    first.succeed(embed);
    memoryBytes = 1024;
    Stubs gosh = start();

    Stubs.eventually(
        () -> gosh.embedding("e").getLinkModelState() == BuildState.BUILD_STATE_FAILED);

    assertFails(
        () -> gosh.queries.scoreLinks(pairs().build()),
        RESOURCE_EXHAUSTED,
        "link model",
        "host memory");
    assertThat(gosh.similar("e", integers(0)).getRankings().getCountsList()).containsExactly(10);
  }

  @Test
  void importedVectorsAreScoredByThePapersScorerAlone() {
    Stubs gosh = start();
    gosh.importRows("e", integers(0, 1, 700), vectors(2, 1, 0, 1, 0.1f, -1, 0));

    ScoreLinksResponse answer = gosh.queries.scoreLinks(pairs().build());

    assertThat(answer.getScorer()).isEqualTo(Scorer.SCORER_HADAMARD);
    assertThat(floats(answer.getProbabilities())[0])
        .isGreaterThan(floats(answer.getProbabilities())[1]);
    assertFails(
        () -> gosh.queries.scoreLinks(pairs().setScorer(Scorer.SCORER_COMBINED).build()),
        FAILED_PRECONDITION,
        "imported");
    assertFails(
        () -> gosh.queries.scoreLinks(pairs().setTargets(integers(1)).build()),
        INVALID_ARGUMENT,
        "targets has 1");
    assertFails(
        () -> gosh.queries.scoreLinks(pairs().setTargets(integers(1, 5)).build()),
        NOT_FOUND,
        "'5'",
        "targets");
    assertFails(
        () ->
            gosh.queries.recommendLinks(
                RecommendLinksRequest.newBuilder().setEmbedding("e").build()),
        FAILED_PRECONDITION,
        "imported");
  }

  @Test
  void evaluationFindsPlantedCommunitiesInAGraphOrAnEmbedding() {
    Stubs gosh = startWithEmbedding();
    Labels.Builder labels =
        Labels.newBuilder()
            .setIds(integers(LongStream.range(0, 300).toArray()))
            .addAllClasses(
                IntStream.range(0, 300).mapToObj(vertex -> "c" + vertex / COMMUNITY).toList());
    EvaluateRequest.Builder request =
        EvaluateRequest.newBuilder().setOptions(SMALL).setLabels(labels);

    Evaluation ofGraph =
        gosh.succeed(gosh.training.evaluate(request.setGraph("g").build())).getEvaluation();
    Evaluation ofVectors =
        gosh.succeed(gosh.training.evaluate(request.setEmbedding("e").build())).getEvaluation();

    assertThat(ofGraph.getAuc()).isGreaterThan(80).isGreaterThan(ofGraph.getTwoHopAuc());
    assertThat(ofGraph.getTwoHopAuc()).isPositive();
    assertThat(ofGraph.getTrainEdgeCount()).isGreaterThan(3 * ofGraph.getTestEdgeCount());
    assertThat(List.of(ofGraph.getMicroF1(), ofVectors.getMicroF1())).allMatch(f1 -> f1 > 60);
    assertThat(ofVectors.hasAuc()).isFalse();
    assertFails(
        () -> gosh.training.evaluate(request.setLabels(labels.addClasses("x")).build()),
        INVALID_ARGUMENT,
        "301");
    assertFails(
        () -> gosh.training.evaluate(request.clearLabels().build()),
        INVALID_ARGUMENT,
        "needs labels");
  }

  private static ScoreLinksRequest.Builder pairs() {
    return ScoreLinksRequest.newBuilder()
        .setEmbedding("e")
        .setSources(integers(0, 0))
        .setTargets(integers(1, 700));
  }
}
