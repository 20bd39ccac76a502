package gosh.server;

import static gosh.server.Messages.SMALL;
import static gosh.server.Messages.assertFails;
import static gosh.server.Messages.chunk;
import static gosh.server.Messages.communities;
import static gosh.server.Messages.file;
import static gosh.server.Messages.floats;
import static gosh.server.Messages.header;
import static gosh.server.Messages.integers;
import static gosh.server.Messages.packed;
import static gosh.server.Messages.strings;
import static gosh.server.Messages.texts;
import static io.grpc.Status.Code.FAILED_PRECONDITION;
import static io.grpc.Status.Code.INVALID_ARGUMENT;
import static io.grpc.Status.Code.NOT_FOUND;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import gosh.v1.Edges;
import gosh.v1.Graph;
import gosh.v1.GraphChunk;
import gosh.v1.GraphServiceGrpc;
import gosh.v1.Hierarchy;
import gosh.v1.Ids;
import gosh.v1.ListGraphsRequest;
import gosh.v1.ListGraphsResponse;
import gosh.v1.ReadOptions;
import gosh.v1.ReadReport;
import gosh.v1.StreamEdgesRequest;
import gosh.v1.StreamMappingRequest;
import gosh.v1.StreamMappingResponse;
import gosh.v1.UploadGraphRequest;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphsTest extends InProcessTest {
  @Test
  void aCompressedFileCutAnywhereIsReadAndReported() throws IOException {
    ByteString.Output zipped = ByteString.newOutput();
    try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
      out.write("Source;Target;Weight\n007;Zoë K;1,5\nZoë K;007;2\n7;7;1\n".getBytes(UTF_8));
    }
    List<UploadGraphRequest> requests = new ArrayList<>(List.of(header("g")));
    for (int i = 0; i < zipped.size(); i++) {
      requests.add(chunk(file(zipped.toByteString().substring(i, i + 1))));
    }
    Stubs gosh = start();

    Graph graph = gosh.upload(requests.toArray(UploadGraphRequest[]::new));

    assertThat(graph.getVertexCount()).isEqualTo(3);
    assertThat(graph.getEdgeCount()).isEqualTo(1);
    assertThat(graph.getIntegerIds()).isFalse();
    ReadReport report = graph.getReport();
    assertThat(
            List.of(
                report.getFormat(),
                report.getCompression(),
                report.getDelimiter(),
                report.getWeightColumn()))
        .containsExactly("csv", "gzip", ";", "Weight");
    assertThat(
            List.of(
                report.getDuplicateCount(),
                report.getLoopCount(),
                report.getIsolatedCount(),
                report.getComponentCount()))
        .containsExactly(1L, 1L, 1L, 2L);
    assertThat(edges(gosh, 0)).containsExactly("007 Zoë K 3.5");
    assertThat(start().graph("graphs/g")).isEqualTo(graph);
  }

  @Test
  void readOptionsChooseColumnsAndDirection() {
    ReadOptions.Builder options =
        ReadOptions.newBuilder()
            .setSkipLines(1)
            .setHeader(false)
            .setSourceColumn("3")
            .setTargetColumn("2")
            .setDirected(true);
    Stubs gosh = start();

    gosh.upload(header("g", options), chunk(file("x,y,z\nq,a,b\nq,b,a\nq,c,a\n")));

    assertThat(edges(gosh, 0)).containsExactlyInAnyOrder("b a", "a b", "a c");
    assertFails(
        () -> gosh.upload(header("g", options.setFormat("dot"))), INVALID_ARGUMENT, "graphml");
  }

  @Test
  void edgeChunksKeepWeightsIsolatedVerticesAndLargeIntegers() {
    Stubs gosh = start();

    Graph graph =
        gosh.upload(
            header("g"),
            edgeChunk(integers(-5, 1), integers(Long.MAX_VALUE, 2), 0.5f, 2),
            chunk(GraphChunk.newBuilder().setVertices(integers(9))),
            edgeChunk(texts("2"), integers(3), 4));

    assertThat(graph.getVertexCount()).isEqualTo(6);
    assertThat(graph.getIntegerIds()).isTrue();
    assertThat(edges(gosh, 0)).containsExactly("-5 9223372036854775807 0.5", "1 2 2.0", "2 3 4.0");
  }

  @Test
  void aMalformedUploadIsRefusedAndKeepsTheGraphBefore() {
    Stubs gosh = start();
    Graph before = gosh.upload("g", "a b");
    UploadGraphRequest edge = edgeChunk(texts("a"), texts("b"));
    Ids crooked = Ids.newBuilder().setIntegers(ByteString.copyFromUtf8("abc")).build();

    assertFails(() -> gosh.upload(), INVALID_ARGUMENT, "start with a header");
    assertFails(() -> gosh.upload(edge), INVALID_ARGUMENT, "start with a header");
    assertFails(() -> gosh.upload(header("g")), INVALID_ARGUMENT, "no edge");
    assertFails(() -> gosh.upload(header("g"), header("g")), INVALID_ARGUMENT, "must hold a chunk");
    assertFails(() -> gosh.upload("g", ""), INVALID_ARGUMENT, "empty");
    assertFails(
        () -> gosh.upload("g", "source,target,weight\na,b,1\nb,c,heavy\n"),
        INVALID_ARGUMENT,
        "line 3",
        "heavy");
    assertFails(
        () -> gosh.upload(header("g"), edge, chunk(file("a b"))), INVALID_ARGUMENT, "either");
    assertFails(
        () -> gosh.upload(header("g"), chunk(file("a b")), edge), INVALID_ARGUMENT, "either");
    assertFails(
        () -> gosh.upload(header("g"), edgeChunk(texts("a", "b"), texts("c"))),
        INVALID_ARGUMENT,
        "sources has 2 entries, but targets has 1");
    assertFails(
        () -> gosh.upload(header("g"), edgeChunk(crooked, crooked)),
        INVALID_ARGUMENT,
        "multiple of 8");
    assertFails(
        () -> gosh.upload(header("g"), edge, edgeChunk(texts("a"), texts("c"), 1)),
        INVALID_ARGUMENT,
        "weights");
    assertFails(
        () -> gosh.upload(header("g"), edgeChunk(texts("a"), texts("c"), -1)),
        INVALID_ARGUMENT,
        "weight");

    assertThat(gosh.graph("g")).isEqualTo(before);
    assertThat(files("blobs")).hasSize(2);
  }

  @Test
  void aCancelledUploadLeavesNothingBehind() {
    Stubs gosh = start();
    StreamObserver<UploadGraphRequest> upload =
        GraphServiceGrpc.newStub(gosh.channel).uploadGraph(new Stubs.Replies<>());
    upload.onNext(header("g"));
    upload.onNext(edgeChunk(texts("a"), texts("b")));
    Stubs.eventually(() -> !files("tmp").isEmpty());

    upload.onError(Status.CANCELLED.asException());

    Stubs.eventually(() -> gauge("gosh.streams.open") == 0);
    assertThat(gosh.graphNames()).isEmpty();
    assertThat(files("blobs")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "..",
        "../x",
        "/tmp/x",
        "graphs/../x",
        "a/b",
        "a\\b",
        ".x",
        "a\0",
        "a\n",
        "embeddings/x"
      })
  void aNameThatIsNotAPlainIdIsRefused(String name) {
    Stubs gosh = start();

    assertFails(() -> gosh.upload(name, "a b"), INVALID_ARGUMENT, "not a valid graph name");
    assertFails(() -> gosh.deleteGraph(name), INVALID_ARGUMENT, "not a valid graph name");
  }

  @Test
  void graphsAreListedInPagesAndDeletedByName() {
    Stubs gosh = start();
    for (String name : List.of("c", "a", "A", "X".repeat(128))) {
      gosh.upload(name, "a b");
    }
    ListGraphsRequest.Builder request = ListGraphsRequest.newBuilder().setPageSize(3);

    ListGraphsResponse first = gosh.graphs.listGraphs(request.build());
    gosh.deleteGraph("a");
    ListGraphsResponse second =
        gosh.graphs.listGraphs(request.setPageToken(first.getNextPageToken()).build());

    assertThat(first.getGraphsList())
        .extracting(Graph::getName)
        .containsExactly("graphs/A", "graphs/" + "X".repeat(128), "graphs/a");
    assertThat(second.getGraphsList()).extracting(Graph::getName).containsExactly("graphs/c");
    assertThat(second.getNextPageToken()).isEmpty();
    assertFails(() -> gosh.graph("a"), NOT_FOUND, "'a'");
    assertFails(() -> gosh.deleteGraph("a"), NOT_FOUND, "'a'");
    assertFails(
        () -> gosh.graphs.listGraphs(request.setPageToken("?").build()),
        INVALID_ARGUMENT,
        "page_token");
    assertFails(
        () -> gosh.graphs.listGraphs(request.setPageSize(-1).build()),
        INVALID_ARGUMENT,
        "page_size");
    assertThat(start().graphNames()).hasSize(3).contains("graphs/A");
  }

  @Test
  void eachLevelsEdgesAreTheImagesOfThoseBelowUnderItsMapping() {
    Stubs gosh = start();
    gosh.upload("g", communities(6).replaceAll("(\\d+)", "v$1"));
    assertFails(() -> edges(gosh, 1), FAILED_PRECONDITION, "coarsen");
    Hierarchy hierarchy = gosh.coarsen("g", SMALL);
    int top = hierarchy.getLevelsCount() - 1;

    for (int level = 0; level < top; level++) {
      Map<String, String> parents = mapping(gosh, level);
      assertThat(parents).hasSize((int) hierarchy.getLevels(level).getVertexCount());
      Set<Set<String>> images = new HashSet<>();
      for (String edge : edges(gosh, level)) {
        String[] ends = edge.split(" ", -1);
        images.add(Set.copyOf(List.of(parents.get(ends[0]), parents.get(ends[1]))));
      }
      images.removeIf(ends -> ends.size() == 1);
      assertThat(edges(gosh, level + 1))
          .map(edge -> Set.copyOf(List.of(edge.split(" ", -1)).subList(0, 2)))
          .hasSize((int) hierarchy.getLevels(level + 1).getEdgeCount())
          .hasSameElementsAs(images);
    }
    assertThat(gosh.graph("g").getHierarchy()).isEqualTo(hierarchy);
    assertFails(() -> edges(gosh, top + 1), INVALID_ARGUMENT, "from 0 to " + top);
    assertFails(() -> mapping(gosh, top), INVALID_ARGUMENT, "from 0 to " + (top - 1));
  }

  private static UploadGraphRequest edgeChunk(Ids sources, Ids targets, float... weights) {
    return chunk(
        GraphChunk.newBuilder()
            .setEdges(
                Edges.newBuilder()
                    .setSources(sources)
                    .setTargets(targets)
                    .setWeights(packed(weights))));
  }

  private static List<String> edges(Stubs gosh, int level) {
    List<String> lines = new ArrayList<>();
    for (Edges chunk :
        Stubs.all(
            gosh.graphs.streamEdges(
                StreamEdgesRequest.newBuilder().setGraph("g").setLevel(level).build()))) {
      List<String> sources = strings(chunk.getSources());
      List<String> targets = strings(chunk.getTargets());
      float[] weights = floats(chunk.getWeights());
      for (int i = 0; i < sources.size(); i++) {
        lines.add(
            sources.get(i) + " " + targets.get(i) + (weights.length == 0 ? "" : " " + weights[i]));
      }
    }
    return lines;
  }

  private static Map<String, String> mapping(Stubs gosh, int level) {
    Map<String, String> mapping = new HashMap<>();
    for (StreamMappingResponse chunk :
        Stubs.all(
            gosh.graphs.streamMapping(
                StreamMappingRequest.newBuilder().setGraph("g").setLevel(level).build()))) {
      var parents = strings(chunk.getParents()).iterator();
      strings(chunk.getVertices()).forEach(vertex -> mapping.put(vertex, parents.next()));
    }
    return mapping;
  }
}
