package gosh.server;

import static gosh.server.Messages.SMALL;
import static gosh.server.Messages.assertFails;
import static gosh.server.Messages.integers;
import static io.grpc.Status.Code.FAILED_PRECONDITION;
import static org.assertj.core.api.Assertions.assertThat;

import gosh.v1.EmbedRequest;
import gosh.v1.ExtendHeader;
import gosh.v1.Job;
import gosh.v1.RetrainRequest;
import gosh.v1.TrainLevelRequest;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** Requests that mean one thing and not its name, and edits that nothing drops unasked. */
class HandlesTest extends InProcessTest {
  @Test
  void aLineageLastsThroughEditsRetrainingAndARestartUntilItsNameIsTaken() {
    Stubs before = startWithEmbedding();
    String mine = "e@" + before.embedding("e").getLineageUid();
    before.extend(mine, "new 1\n");
    before.succeed(retrain(before, mine, ""));
    Stubs gosh = start();
    assertThat(gosh.similar(mine, integers(1)).getRankings().getCounts(0)).isEqualTo(10);

    gosh.succeed(
        gosh.training.embed(
            EmbedRequest.newBuilder()
                .setGraph("g")
                .setEmbedding("e")
                .setOptions(SMALL)
                .setReplace(true)
                .build()));
    List<ThrowingCallable> calls =
        List.of(
            () -> gosh.similar(mine, integers(1)),
            () -> gosh.rows(mine),
            () -> gosh.export(mine, "v.csv"),
            () -> gosh.extend(mine, "a 1\n"),
            () -> retrain(gosh, mine, "other"),
            () -> gosh.recommend(mine, "1", 1),
            () -> gosh.deleteEmbedding(mine));
    calls.forEach(call -> assertFails(call, FAILED_PRECONDITION, "has been replaced"));
    assertThat(gosh.embedding("e").getEdited()).isFalse();
  }

  @Test
  void aGraphAndItsHierarchyAreMeantByTheirUids() {
    Stubs gosh = startWithEmbedding();
    String graph = "g@" + gosh.graph("g").getUid();
    String hierarchy = "g@" + gosh.coarsen(graph, SMALL).getUid();
    assertThat(gosh.graph(hierarchy).getName()).isEqualTo("graphs/g");

    gosh.coarsen(graph, SMALL.toBuilder().setMaxLevels(2).build());
    assertFails(() -> gosh.graph(hierarchy), FAILED_PRECONDITION, "coarsened in another way");
    gosh.upload("g", "1 2\n");
    assertFails(() -> gosh.startEmbed(graph, "", SMALL), FAILED_PRECONDITION, "replaced");
    assertFails(() -> gosh.deleteGraph(graph), FAILED_PRECONDITION, "replaced");
    assertThat(gosh.graphNames()).containsExactly("graphs/g");
  }

  @Test
  void nothingReplacesEditsThatItLacks() {
    Stubs gosh = startWithEmbedding();
    gosh.embed("g", "other", SMALL);
    String uid = gosh.extend("e", "new 1\n").getUid();
    List<ThrowingCallable> calls =
        List.of(
            () -> gosh.startEmbed("g", "e", SMALL),
            () -> gosh.importFilled("e", 2, 1),
            () ->
                gosh.training.trainLevel(
                    TrainLevelRequest.newBuilder()
                        .setGraph("g")
                        .setEmbedding("e")
                        .setRestart(true)
                        .build()),
            () -> retrain(gosh, "other", "e"),
            () ->
                gosh.extend(
                    ExtendHeader.newBuilder().setEmbedding("other").setOutputEmbedding("e"),
                    "b 1\n"));
    calls.forEach(call -> assertFails(call, FAILED_PRECONDITION, "`replace=true`"));
    assertThat(gosh.embedding("e").getUid()).isEqualTo(uid);
  }

  @Test
  void aCopyIsReplacedFreelyUntilItHasAnEditOfItsOwn() {
    Stubs gosh = startWithEmbedding();
    for (String added : List.of("a 1\n", "b 1\n")) {
      gosh.extend("e", added);
      gosh.succeed(retrain(gosh, "e", "copy"));
    }
    gosh.extend("copy", "c 1\n");
    assertFails(() -> retrain(gosh, "e", "copy"), FAILED_PRECONDITION, "`replace=true`");
    gosh.succeed(retrain(gosh, "copy", "e"));
    assertThat(gosh.score("e", "c", "1")).isOne();
  }

  @Test
  void anEditThatIsAheadInTheQueueIsNotDroppedEither() {
    Stubs gosh = startWithEmbedding();
    Job endless = gosh.startEmbed("g", "e", Messages.ENDLESS);
    gosh.extend(ExtendHeader.newBuilder().setEmbedding("e"), "new 1\n");
    Job late = gosh.startEmbed("g", "e", SMALL);
    gosh.cancel(endless);
    assertFails(() -> gosh.throwError(late), FAILED_PRECONDITION, "`replace=true`");
    assertThat(gosh.score("e", "new", "1")).isOne();
  }

  private static Job retrain(Stubs gosh, String name, String output) {
    return gosh.training.retrain(
        RetrainRequest.newBuilder().setEmbedding(name).setOutputEmbedding(output).build());
  }
}
