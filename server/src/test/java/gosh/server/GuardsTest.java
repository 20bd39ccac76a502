package gosh.server;

import static gosh.server.Messages.ENDLESS;
import static gosh.server.Messages.assertFails;
import static gosh.server.Messages.chunk;
import static gosh.server.Messages.communities;
import static gosh.server.Messages.file;
import static gosh.server.Messages.header;
import static io.grpc.Status.Code.DEADLINE_EXCEEDED;
import static io.grpc.Status.Code.INVALID_ARGUMENT;
import static io.grpc.Status.Code.OK;
import static io.grpc.Status.Code.PERMISSION_DENIED;
import static io.grpc.Status.Code.RESOURCE_EXHAUSTED;
import static io.grpc.Status.Code.UNAUTHENTICATED;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import gosh.server.access.Authenticator;
import gosh.v1.EmbeddingServiceGrpc;
import gosh.v1.Graph;
import gosh.v1.GraphServiceGrpc;
import gosh.v1.Job;
import gosh.v1.JobServiceGrpc;
import gosh.v1.QueryServiceGrpc;
import gosh.v1.ScoreLinksRequest;
import gosh.v1.ScoreLinksResponse;
import gosh.v1.ServerServiceGrpc;
import gosh.v1.StreamRowsResponse;
import gosh.v1.TrainingServiceGrpc;
import gosh.v1.UploadGraphRequest;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.reflection.v1.ServerReflectionResponse;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

/** Tokens, limits, and clients that stall. */
class GuardsTest extends InProcessTest {
  private static final List<MethodDescriptor<?, ?>> METHODS =
      Stream.of(
              GraphServiceGrpc.getServiceDescriptor(),
              TrainingServiceGrpc.getServiceDescriptor(),
              EmbeddingServiceGrpc.getServiceDescriptor(),
              QueryServiceGrpc.getServiceDescriptor(),
              JobServiceGrpc.getServiceDescriptor(),
              ServerServiceGrpc.getServiceDescriptor())
          .flatMap(service -> service.getMethods().stream())
          .toList();

  @Test
  void everyCallNeedsATokenAndAReadOnlyOneChangesNothing() {
    authenticator = new Authenticator(List.of("old", "write"), List.of("read"));
    Channel channel = start().channel;

    for (Channel stranger :
        List.of(channel, Stubs.withToken(channel, "writ"), Stubs.withToken(channel, ""))) {
      assertThat(METHODS).allMatch(method -> callEmpty(stranger, method) == UNAUTHENTICATED);
    }
    assertThat(METHODS)
        .filteredOn(
            method -> callEmpty(Stubs.withToken(channel, "read"), method) == PERMISSION_DENIED)
        .map(MethodDescriptor::getBareMethodName)
        .containsExactlyInAnyOrder(
            "UploadGraph",
            "BeginUpload",
            "UploadPart",
            "FinishUpload",
            "AbortUpload",
            "Layout",
            "Erase",
            "Promote",
            "Rollback",
            "Analyse",
            "SetAttributes",
            "DeleteGraph",
            "Coarsen",
            "Remove",
            "Retrain",
            "Embed",
            "TrainLevel",
            "Extend",
            "Evaluate",
            "DeleteEmbedding",
            "ImportEmbedding",
            "CancelJob");
    assertThat(METHODS)
        .map(method -> callEmpty(Stubs.withToken(channel, "write"), method))
        .containsOnly(OK, INVALID_ARGUMENT, Status.Code.NOT_FOUND, Status.Code.FAILED_PRECONDITION);
    assertThat(
            HealthGrpc.newBlockingStub(channel)
                .check(HealthCheckRequest.getDefaultInstance())
                .getStatus())
        .isEqualTo(ServingStatus.SERVING);
    assertThat(callEmpty(channel, ServerReflectionGrpc.getServerReflectionInfoMethod()))
        .isEqualTo(UNAUTHENTICATED);
  }

  @Test
  void aRevokedTokenEndsItsOpenStreams() {
    startWithEmbedding();
    authenticator = new Authenticator(List.of(), List.of("read"));
    Stubs gosh = start();
    Stubs.Replies<ScoreLinksResponse> replies = new Stubs.Replies<>();
    var requests =
        QueryServiceGrpc.newStub(Stubs.withToken(gosh.channel, "read")).streamLinkScores(replies);
    authenticator.replaceReadOnlyTokens(List.of());
    requests.onNext(
        ScoreLinksRequest.newBuilder()
            .setEmbedding("e")
            .setSources(Messages.integers(1))
            .setTargets(Messages.integers(2))
            .build());
    assertFails(replies::await, UNAUTHENTICATED, "not one of this server's");
  }

  @Test
  void reflectionAndInfoDescribeTheServer() {
    Stubs gosh = start();

    List<ServerReflectionResponse> answers =
        Stubs.exchange(
            ServerReflectionGrpc.newStub(gosh.channel)::serverReflectionInfo,
            List.of(
                ServerReflectionRequest.newBuilder()
                    .setFileContainingSymbol("gosh.v1.QueryService.FindSimilar")
                    .build()));

    assertThat(answers.getFirst().getFileDescriptorResponse().getFileDescriptorProtoCount())
        .isPositive();
    assertThat(gosh.info().getVersion()).isEqualTo("1.2.3");
    assertThat(gosh.info().getLimits().getBatchSize()).isEqualTo(5000);
  }

  @Test
  void anUploadIsLimitedByItsSizeAfterDecompressionAndNotByMemory() throws IOException {
    ByteString.Output zipped = ByteString.newOutput();
    try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
      ByteString.copyFromUtf8("1 2\n".repeat(1 << 20)).writeTo(out);
    }
    UploadGraphRequest bomb = chunk(file(zipped.toByteString()));

    uploadBytes = 1 << 20;
    Stubs small = start();
    assertFails(
        () -> small.upload(header("g"), bomb), RESOURCE_EXHAUSTED, "limit of 1048576 bytes");
    assertFails(() -> small.importFilled("e", 2000, 1), RESOURCE_EXHAUSTED, "limit of 1.0 MiB");

    uploadBytes = 1 << 30;
    memoryBytes = 2 << 20;
    Stubs poor = start();
    assertThat(poor.upload(header("g"), bomb).getEdgeCount()).isEqualTo(1);
    assertThat(poor.importFilled("e", 4000, 1).getVertexCount()).isEqualTo(4000);
  }

  @Test
  void anUploadThatARunningJobLeavesNoMemoryForGoesThroughFiles() {
    memoryBytes = 8 << 20;
    Stubs gosh = start();
    gosh.upload("g", communities(60));
    Job job = gosh.startEmbed("g", "e", ENDLESS);
    gosh.awaitTraining(job);

    assertThat(gosh.importFilled("other", 6000, 1).getVertexCount()).isEqualTo(6000);
    assertThat(gosh.job(job).hasEndTime()).isFalse();
    gosh.cancel(job);
  }

  @Test
  void streamsAreLimitedInNumber() {
    openStreams = 1;
    Stubs gosh = start();
    Stubs.Replies<Graph> replies = new Stubs.Replies<>();
    StreamObserver<UploadGraphRequest> open =
        GraphServiceGrpc.newStub(gosh.channel).uploadGraph(replies);
    open.onNext(header("first"));
    Stubs.eventually(() -> gauge("gosh.streams.open") == 1);

    assertFails(() -> gosh.upload("second", "a b"), RESOURCE_EXHAUSTED, "limit of 1 open streams");

    open.onNext(chunk(file("a b")));
    open.onCompleted();
    replies.await();
    assertThat(gosh.upload("second", "a b").getEdgeCount()).isEqualTo(1);
  }

  @Test
  void aClientThatStopsSendingOrReadingLosesWhatItHeld() {
    start().importFilled("e", 8000, 1);
    stallTimeout = Duration.ofMillis(300);
    Stubs gosh = start();
    Stubs.Replies<Graph> replies = new Stubs.Replies<>();
    GraphServiceGrpc.newStub(gosh.channel).uploadGraph(replies).onNext(header("g"));
    Iterator<StreamRowsResponse> unread = gosh.streamRows("e");
    Stubs.eventually(() -> gauge("gosh.memory.mapped") > 0);
    gosh.deleteEmbedding("e");

    Stubs.eventually(() -> files("blobs").isEmpty());

    assertFails(replies::await, DEADLINE_EXCEEDED, "sent nothing for 0.3 seconds");
    assertFails(() -> Stubs.all(unread), DEADLINE_EXCEEDED, "read nothing");
  }

  /** Calls a method with one request that has no field set, and returns how the call ends. */
  private static <Q, A> Status.Code callEmpty(Channel channel, MethodDescriptor<Q, A> method) {
    try {
      Stubs.<Q, A>exchange(
          replies ->
              ClientCalls.asyncBidiStreamingCall(
                  channel.newCall(method, CallOptions.DEFAULT), replies),
          List.of(method.parseRequest(InputStream.nullInputStream())));
      return OK;
    } catch (StatusRuntimeException e) {
      return e.getStatus().getCode();
    }
  }
}
