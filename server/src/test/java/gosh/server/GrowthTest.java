package gosh.server;

import static gosh.server.Messages.SMALL;
import static gosh.server.Messages.assertFails;
import static gosh.server.Messages.communities;
import static gosh.server.Messages.floats;
import static gosh.server.Messages.strings;
import static gosh.server.Messages.texts;
import static io.grpc.Status.Code.ABORTED;
import static io.grpc.Status.Code.NOT_FOUND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import gosh.v1.BuildState;
import gosh.v1.Embedding;
import gosh.v1.ExtendHeader;
import gosh.v1.Job;
import gosh.v1.RemoveRequest;
import gosh.v1.RetrainRequest;
import gosh.v1.TrainingOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What an edited embedding inherits, and what is rebuilt for it later. */
class GrowthTest extends InProcessTest {
  @Test
  void anExtensionAnswersFromTheModelItInheritsAndSeesItsNewEdges() {
    Stubs first = startWithEmbedding();
    first.awaitLinkModel("e");
    List<Path> model = blobs("link_model_2");
    String best = first.recommend("e", "0", 1).getFirst();

    Embedding extended = first.extend("e", "0 " + best + "\nnew 60\nnew 61\nnew 62\n");

    assertThat(extended.getLinkModelState()).isNotEqualTo(BuildState.BUILD_STATE_NONE);
    for (Supplier<Stubs> server : List.<Supplier<Stubs>>of(() -> first, this::start)) {
      Stubs gosh = server.get();
      assertThat(gosh.embedding("e").getLinkModelState()).isEqualTo(BuildState.BUILD_STATE_READY);
      assertThat(gosh.score("e", "0", best)).isEqualTo(1);
      assertThat(gosh.recommend("e", "0", 20)).doesNotContain(best);
      assertThat(gosh.recommend("e", "new", 5))
          .doesNotContain("60", "61", "62")
          .allMatch(id -> Integer.parseInt(id) / 50 == 1);
      assertThat(gosh.recommend("e", "63", 300)).contains("new");
    }
    assertThat(blobs("link_model_2")).isEqualTo(model);
    assertThat(blobs("graph")).hasSize(1);
  }

  @Test
  void editsThatGoOnWhileTheyAreMergedAreAllKeptAndGetANewModel() {
    Stubs gosh = startWithEmbedding();
    gosh.awaitLinkModel("e");
    ByteString before = gosh.rows("e");
    String trained = gosh.embedding("e").getTrainedUid();
    int added = 0;
    for (; blobs("graph").size() == 1 || added % 5 != 0; added++) {
      int round = added;
      gosh.extend(
          "e",
          IntStream.range(0, 20)
              .mapToObj(i -> "v%d-%d %d\n".formatted(round, i, 15 * i))
              .collect(Collectors.joining()));
    }
    gosh.awaitLinkModel("e");

    assertThat(gosh.embedding("e").getVertexCount()).isEqualTo(300 + 20L * added);
    assertThat(gosh.embedding("e").getTrainedUid()).isEqualTo(trained);
    assertThat(gosh.rows("e").substring(0, before.size())).isEqualTo(before);
    assertThat(IntStream.range(0, added))
        .allMatch(round -> gosh.score("e", "v" + round + "-2", "30") == 1);
  }

  @Test
  void aNewUserOfATwoSidedGraphGetsItemsAndKeepsItsSideAfterARestart() {
    Stubs first = start();
    first.upload("g", communities(6).replaceAll("(?m)^(\\d+) (\\d+)$", "u$1 i$2"));
    first.embed("g", "e", SMALL);
    first.extend("e", "newUser i1\nnewUser i2\nu3 newItem\n");

    Stubs gosh = start();

    assertThat(gosh.recommend("e", "newUser", 1000))
        .contains("newItem")
        .noneMatch(id -> id.startsWith("u"));
    assertThat(gosh.recommend("e", "newItem", 1000))
        .contains("newUser")
        .noneMatch(id -> id.startsWith("i"));
  }

  @Test
  void retrainingKeepsTheAddedEdgesAndStaysNearTheEarlierVectors() {
    Stubs gosh = startWithEmbedding();
    gosh.awaitLinkModel("e");
    gosh.extend("e", "new 1\nnew 2\n0 299\n");
    float[] before = floats(gosh.rows("e"));

    Embedding again =
        gosh.succeed(retrain(gosh, TrainingOptions.newBuilder().setSeed(99))).getEmbedding();

    assertThat(blobs("inherited_link_model_3")).hasSize(1);
    float[] after = floats(gosh.rows("e"));
    double cosine =
        IntStream.range(0, 301)
            .mapToDouble(row -> cosine(before, after, row))
            .average()
            .orElseThrow();
    assertThat(cosine)
        .isBetween(0.8, 0.9999)
        .isCloseTo(again.getMovement().getMeanCosine(), within(1e-3));
    assertThat(again.getTrainedUid()).isEqualTo(again.getUid());
    assertThat(gosh.score("e", "0", "299")).isEqualTo(1);
    gosh.awaitLinkModel("e");
    Stubs.eventually(() -> blobs("inherited_link_model_3").isEmpty());
  }

  @Test
  void editsPassARetrainingWhichTakesThemIn() {
    Stubs first = startWithEmbedding();
    first.extend("e", "early 1\n");
    CompletableFuture<Void> release = new CompletableFuture<>();
    device = new HeldDevice(release);
    Stubs gosh = start();
    Job retraining = retrain(gosh, TrainingOptions.newBuilder().setEpochs(100_000));
    try {
      Stubs.eventually(((HeldDevice) device)::isHolding);
      gosh.extend("e", "late 60\nlate 61\n");
      gosh.succeed(
          gosh.training.remove(
              RemoveRequest.newBuilder().setEmbedding("e").setVertices(texts("7")).build()));
    } finally {
      release.complete(null);
    }

    assertThat(gosh.succeed(retraining).getEmbedding().getVertexCount()).isEqualTo(301);
    assertFails(() -> gosh.similar("e", texts("7")), NOT_FOUND, "7");
    assertThat(strings(gosh.similar("e", texts("late")).getRankings().getIds()))
        .allMatch(id -> Integer.parseInt(id) / 50 == 1);
    assertThat(gosh.score("e", "early", "1")).isEqualTo(1);
  }

  @Test
  void fineTuningDoesNotBringBackWhatWasDeletedMeanwhile() {
    startWithEmbedding();
    CompletableFuture<Void> release = new CompletableFuture<>();
    device = new HeldDevice(release);
    Stubs gosh = start();
    Job tuning =
        gosh.extend(ExtendHeader.newBuilder().setEmbedding("e").setFineTune(true), "new 1\n");
    Stubs.eventually(((HeldDevice) device)::isHolding);

    gosh.deleteEmbedding("e");
    release.complete(null);

    assertFails(() -> gosh.throwError(tuning), ABORTED, "deleted");
    assertFails(() -> gosh.embedding("e"), NOT_FOUND, "'e'");
  }

  @Test
  void theOptionsOfOneExtensionDoNotBecomeThoseOfARetraining() {
    Stubs gosh = startWithEmbedding();
    ExtendHeader.Builder header = ExtendHeader.newBuilder().setEmbedding("e");

    Job done =
        gosh.succeed(
            gosh.extend(header.setOptions(TrainingOptions.newBuilder().setEpochs(1)), "new 1\n"));

    assertThat(done.getEmbedding().getOptions().getEpochs()).isEqualTo(SMALL.getEpochs());
  }

  private static Job retrain(Stubs gosh, TrainingOptions.Builder options) {
    return gosh.training.retrain(
        RetrainRequest.newBuilder().setEmbedding("e").setOptions(options).build());
  }

  private static double cosine(float[] first, float[] second, int row) {
    ToDoubleBiFunction<float[], float[]> dot =
        (a, b) -> IntStream.range(16 * row, 16 * row + 16).mapToDouble(i -> a[i] * b[i]).sum();
    return dot.applyAsDouble(first, second)
        / Math.sqrt(dot.applyAsDouble(first, first) * dot.applyAsDouble(second, second));
  }
}
