package gosh.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import gosh.server.store.BackupReader;
import gosh.v1.BackupRequest;
import gosh.v1.Edges;
import gosh.v1.FileChunk;
import gosh.v1.PromoteRequest;
import gosh.v1.ReadOptions;
import gosh.v1.RemoveRequest;
import gosh.v1.RetrainRequest;
import gosh.v1.RollbackRequest;
import gosh.v1.ServerServiceGrpc;
import gosh.v1.StreamEdgesRequest;
import gosh.v1.StreamRowsResponse;
import gosh.v1.TrainingOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs random changes, restarts and restores against a server and against a plain model of it. */
class ModelTest extends InProcessTest {
  private static final TrainingOptions OPTIONS =
      TrainingOptions.newBuilder().setDimension(128).setEpochs(5).build();
  private static final int VERTICES = 400;

  enum Kind {
    PLAIN,
    DIRECTED,
    WEIGHTED,
    TWO_SIDED,
    TIMED
  }

  /** What one version should hold: its vertices, and the weight of each edge. */
  private record Model(Set<String> vertices, Map<List<String>, Float> edges) {
    Model() {
      this(new HashSet<>(), new HashMap<>());
    }

    void remove(String vertex) {
      vertices.remove(vertex);
      edges.keySet().removeIf(edge -> edge.contains(vertex));
    }
  }

  private final Random random = new Random(1);
  private Kind kind;
  private Stubs gosh;
  private Model live = new Model();
  private Model kept;

  static Stream<Arguments> cases() {
    return Stream.of(Kind.values())
        .flatMap(kind -> Stream.of(Arguments.of(kind, 1 << 30), Arguments.of(kind, 400 << 10)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theServerAgreesWithTheModel(Kind given, int memory, @TempDir Path elsewhere)
      throws IOException {
    kind = given;
    memoryBytes = memory;
    random.setSeed(31L * kind.name().hashCode() + memory);
    gosh = start();
    upload(live);
    gosh.embed("g", "e", OPTIONS);
    List<Integer> steps = new ArrayList<>(List.of(0, 0, 0, 1, 1, 2, 2, 3, 4, 4, 5, 6, 7));
    Collections.shuffle(steps, random);
    for (int step : steps) {
      Map<String, ByteString> before = vectors();
      boolean moves = step >= 3 && step <= 5;
      switch (step) {
        case 0 -> gosh.extend("e", edges(live, 1 + random.nextInt(200), VERTICES + 100));
        case 1 -> removeEdge();
        case 2 -> removeVertex();
        case 3 ->
            gosh.succeed(
                gosh.training.retrain(RetrainRequest.newBuilder().setEmbedding("e").build()));
        case 4 -> promote();
        case 5 -> rollBack();
        case 6 -> gosh = start();
        default -> restore(elsewhere);
      }
      Map<String, ByteString> after = vectors();
      assertThat(after.keySet()).as("after step %d", step).isEqualTo(live.vertices);
      assertThat(storedEdges()).as("after step %d", step).isEqualTo(live.edges);
      before.keySet().retainAll(moves ? Set.of() : live.vertices);
      assertThat(after.entrySet().containsAll(before.entrySet()))
          .as("the vectors stay in step %d", step)
          .isTrue();
      String asker = anyEdge().getFirst();
      assertThat(gosh.recommend("e", asker, 5))
          .hasSize(5)
          .allMatch(
              other ->
                  live.vertices.contains(other) && !live.edges.containsKey(edge(asker, other)));
    }
  }

  private void upload(Model model) {
    gosh.upload(
        Messages.header("g", ReadOptions.newBuilder().setDirected(kind == Kind.DIRECTED)),
        Messages.chunk(Messages.file(edges(model, 2 * VERTICES, VERTICES))));
  }

  /** Adds random edges to a model, and returns them as a file. */
  private String edges(Model model, int count, int vertices) {
    StringBuilder file =
        new StringBuilder(
            switch (kind) {
              case WEIGHTED -> "source,target,weight\n";
              case TIMED -> "source,target,time\n";
              default -> "source,target\n";
            });
    for (int i = 0; i < count; i++) {
      int from = random.nextInt(vertices);
      String source = "v" + from;
      String target =
          (kind == Kind.TWO_SIDED ? "w" : "v") + (from + 1 + random.nextInt(20)) % vertices;
      int third = 1 + random.nextInt(9);
      file.append(source)
          .append(',')
          .append(target)
          .append(kind == Kind.WEIGHTED || kind == Kind.TIMED ? "," + third : "")
          .append('\n');
      model.vertices.addAll(List.of(source, target));
      model.edges.merge(
          edge(source, target),
          kind == Kind.WEIGHTED ? third : 1f,
          (old, more) -> kind == Kind.WEIGHTED ? old + more : 1);
    }
    return file.toString();
  }

  private List<String> edge(String source, String target) {
    return kind == Kind.DIRECTED || source.compareTo(target) < 0
        ? List.of(source, target)
        : List.of(target, source);
  }

  private List<String> anyEdge() {
    return live.edges.keySet().stream()
        .skip(random.nextInt(live.edges.size()))
        .findFirst()
        .orElseThrow();
  }

  private void removeEdge() {
    List<String> edge = anyEdge();
    gosh.succeed(
        gosh.training.remove(
            RemoveRequest.newBuilder()
                .setEmbedding("e")
                .setSources(Messages.texts(edge.getFirst()))
                .setTargets(Messages.texts(edge.getLast()))
                .build()));
    live.edges.remove(edge);
  }

  private void removeVertex() {
    String vertex = anyEdge().getLast();
    gosh.succeed(
        gosh.training.remove(
            RemoveRequest.newBuilder()
                .setEmbedding("e")
                .setVertices(Messages.texts(vertex))
                .build()));
    Stream.of(live, kept).filter(Objects::nonNull).forEach(model -> model.remove(vertex));
  }

  private void promote() {
    kept = live;
    live = new Model();
    upload(live);
    gosh.succeed(
        gosh.training.retrain(
            RetrainRequest.newBuilder()
                .setEmbedding("e")
                .setGraph("g")
                .setOutputEmbedding("next")
                .build()));
    gosh.succeed(
        gosh.training.promote(
            PromoteRequest.newBuilder().setEmbedding("next").setOutputEmbedding("e").build()));
  }

  private void rollBack() {
    if (kept == null) {
      promote();
    }
    gosh.succeed(
        gosh.training.rollback(
            RollbackRequest.newBuilder().setEmbedding("e").setReplace(true).build()));
    Model replaced = live;
    live = kept;
    kept = replaced;
  }

  private void restore(Path elsewhere) throws IOException {
    List<FileChunk> chunks =
        Stubs.all(
            ServerServiceGrpc.newBlockingStub(gosh.channel)
                .backup(BackupRequest.getDefaultInstance()));
    Path backup =
        Files.write(
            elsewhere.resolve("backup"),
            ByteString.copyFrom(chunks.stream().map(FileChunk::getData).toList()).toByteArray());
    stop();
    data = elsewhere.resolve("restored");
    BackupReader.restore(backup, data);
    gosh = start();
  }

  private Map<String, ByteString> vectors() {
    Map<String, ByteString> vectors = new HashMap<>();
    for (StreamRowsResponse chunk : Stubs.all(gosh.streamRows("e"))) {
      List<String> ids = Messages.strings(chunk.getRows().getIds());
      for (int i = 0; i < ids.size(); i++) {
        vectors.put(
            ids.get(i), chunk.getRows().getVectors().getValues().substring(512 * i, 512 * (i + 1)));
      }
    }
    return vectors;
  }

  private Map<List<String>, Float> storedEdges() {
    Map<List<String>, Float> edges = new HashMap<>();
    for (Edges chunk :
        Stubs.all(
            gosh.graphs.streamEdges(StreamEdgesRequest.newBuilder().setEmbedding("e").build()))) {
      List<String> sources = Messages.strings(chunk.getSources());
      List<String> targets = Messages.strings(chunk.getTargets());
      float[] weights = Messages.floats(chunk.getWeights());
      for (int i = 0; i < sources.size(); i++) {
        edges.put(edge(sources.get(i), targets.get(i)), weights.length == 0 ? 1 : weights[i]);
      }
    }
    return edges;
  }
}
