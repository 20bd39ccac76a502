package gosh.server;

import static gosh.server.Messages.assertFails;
import static io.grpc.Status.Code.FAILED_PRECONDITION;
import static io.grpc.Status.Code.NOT_FOUND;
import static io.grpc.Status.Code.RESOURCE_EXHAUSTED;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Empty;
import gosh.server.wire.Packed;
import gosh.v1.AbortUploadRequest;
import gosh.v1.BeginUploadRequest;
import gosh.v1.Edges;
import gosh.v1.FinishUploadRequest;
import gosh.v1.Graph;
import gosh.v1.GraphChunk;
import gosh.v1.GraphServiceGrpc;
import gosh.v1.UploadGraphHeader;
import gosh.v1.UploadPartHeader;
import gosh.v1.UploadPartRequest;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class PartedUploadTest extends InProcessTest {
  private static String begin(Stubs gosh) {
    var header = UploadGraphHeader.newBuilder().setName("g");
    return gosh.graphs
        .beginUpload(BeginUploadRequest.newBuilder().setHeader(header).build())
        .getId();
  }

  /** Sends one edge of weight 2 as a part, and leaves the stream open. */
  private static StreamObserver<UploadPartRequest> open(
      Stubs gosh, String upload, int part, String target, Stubs.Replies<Empty> replies) {
    StreamObserver<UploadPartRequest> stream =
        GraphServiceGrpc.newStub(gosh.graphs.getChannel()).uploadPart(replies);
    Edges.Builder edge = Edges.newBuilder().setWeights(Packed.of(new float[] {2}, 1));
    edge.getSourcesBuilder().addTexts("a");
    edge.getTargetsBuilder().addTexts(target);
    stream.onNext(
        UploadPartRequest.newBuilder()
            .setHeader(UploadPartHeader.newBuilder().setUpload(upload).setPart(part))
            .build());
    stream.onNext(
        UploadPartRequest.newBuilder().setChunk(GraphChunk.newBuilder().setEdges(edge)).build());
    return stream;
  }

  private static void send(Stubs gosh, String upload, int part, String target) {
    Stubs.Replies<Empty> replies = new Stubs.Replies<>();
    open(gosh, upload, part, target, replies).onCompleted();
    replies.await();
  }

  private static Graph finish(Stubs gosh, String upload, int parts) {
    List<Graph> stored = new ArrayList<>();
    gosh.graphs
        .finishUpload(
            FinishUploadRequest.newBuilder().setUpload(upload).setPartCount(parts).build())
        .forEachRemaining(stored::add);
    return stored.getFirst();
  }

  @Test
  void aPartThatIsSentAgainOrBrokenOffAddsNoEdge() {
    Stubs gosh = start();
    String upload = begin(gosh);
    send(gosh, upload, 0, "b");
    assertFails(() -> finish(gosh, upload, 2), FAILED_PRECONDITION, "has 1 parts");
    send(gosh, upload, 1, "c");
    send(gosh, upload, 0, "b");
    open(gosh, upload, 1, "never", new Stubs.Replies<>()).onError(new CancellationException());

    Graph graph = finish(gosh, upload, 2);

    assertThat(
            List.of(
                graph.getVertexCount(),
                graph.getEdgeCount(),
                graph.getReport().getDuplicateCount()))
        .containsExactly(3L, 2L, 0L);
    assertFails(() -> finish(gosh, upload, 2), NOT_FOUND, "has ended");
  }

  @Test
  void allPartsTogetherKeepToTheLimitAndAnAbortLeavesNothing() {
    uploadBytes = 30;
    Stubs gosh = start();
    String upload = begin(gosh);
    send(gosh, upload, 0, "b");
    assertFails(() -> send(gosh, upload, 1, "c"), RESOURCE_EXHAUSTED, "limit");

    gosh.graphs.abortUpload(AbortUploadRequest.newBuilder().setUpload(upload).build());

    Stubs.eventually(() -> files("tmp").isEmpty());
    assertThat(files("graphs")).isEmpty();
  }

  @Test
  void aFinishThatFailsLeavesTheUploadOpen() throws IOException {
    Stubs gosh = start();
    String upload = begin(gosh);
    send(gosh, upload, 0, "b");
    Files.delete(data.resolve("blobs"));
    assertFails(() -> finish(gosh, upload, 1), Status.Code.RESOURCE_EXHAUSTED, "cannot write");
    Files.createDirectory(data.resolve("blobs"));
    assertThat(finish(gosh, upload, 1).getEdgeCount()).isEqualTo(1);
  }
}
