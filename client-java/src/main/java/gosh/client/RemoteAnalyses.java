package gosh.client;

import com.google.protobuf.ByteString;
import gosh.v1.AnalyseRequest;
import gosh.v1.FileChunk;
import gosh.v1.JobError;
import gosh.v1.Labels;
import gosh.v1.Progress;
import gosh.v1.Table;
import gosh.v1.TrainingServiceGrpc;
import io.grpc.Status;
import java.io.IOException;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Answers about a whole embedding. Each is a job on the server, which the calling thread waits for.
 * An interrupt cancels it. Vertices have their stored ids, and the ends of edges their own.
 */
public final class RemoteAnalyses {
  /**
   * The classes of one vertex, the likeliest first, and the probability that the first is right.
   */
  public record Verdict(List<String> classes, float confidence) {}

  /**
   * The classes of all vertices, and in percent how often the first was right for held-out labels.
   */
  public record Classes(Map<String, Verdict> byId, double accuracy) {}

  /** Each vertex's community. They are numbered from 0, the largest first. */
  public record Communities(Map<String, Integer> byId, double modularity) {}

  /** An edge, and the probability that it is false if one edge in fifty is. */
  public record OddEdge(String source, String target, float score) {}

  private final Calls calls;
  private final AnalyseRequest request;
  private final Consumer<Progress> listener;

  RemoteAnalyses(Calls calls, AnalyseRequest.Builder request, Consumer<Progress> listener) {
    this.calls = calls;
    this.request = request.build();
    this.listener = listener;
  }

  /** Returns these analyses with a listener that is told how far each has come. */
  public RemoteAnalyses watchedBy(Consumer<Progress> other) {
    return new RemoteAnalyses(calls, request.toBuilder(), other);
  }

  /** Returns these analyses with another seed than 1. */
  public RemoteAnalyses seed(long seed) {
    return new RemoteAnalyses(calls, request.toBuilder().setSeed(seed), listener);
  }

  /** Finds the classes of all vertices from those of a few, which keep theirs. */
  public Classes classify(Map<String, ? extends Collection<String>> classesById) {
    return classify(Wire.labels(classesById));
  }

  /** Likewise, from a file of up to 64 MiB with a column of vertices and one of classes. */
  public Classes classify(Path file) throws IOException {
    return classify(
        Labels.newBuilder()
            .setFile(
                FileChunk.newBuilder()
                    .setFileName(String.valueOf(file.getFileName()))
                    .setData(ByteString.copyFrom(Files.readAllBytes(file))))
            .build());
  }

  private Classes classify(Labels labels) {
    Map<String, Verdict> byId = new LinkedHashMap<>();
    double accuracy =
        run(
            request.toBuilder().setClassify(labels),
            "accuracy",
            rows -> {
              Iterator<String> classes = Wire.ids(rows.getColumns(1).getIds()).iterator();
              IntBuffer counts = Wire.buffer(rows.getColumns(1).getCounts()).asIntBuffer();
              DoubleBuffer confidences =
                  Wire.buffer(rows.getColumns(2).getNumbers()).asDoubleBuffer();
              for (String id : Wire.ids(rows.getColumns(0).getIds())) {
                byId.put(
                    id,
                    new Verdict(
                        Stream.generate(classes::next)
                            .limit(counts.hasRemaining() ? counts.get() : 1)
                            .toList(),
                        (float) confidences.get()));
              }
            });
    return new Classes(byId, accuracy);
  }

  /** Finds connected groups. The usual resolution is 1, and a higher one gives smaller groups. */
  public Communities communities(double resolution) {
    Map<String, Integer> byId = new LinkedHashMap<>();
    double modularity =
        run(
            request.toBuilder().setCommunities(resolution),
            "modularity",
            rows -> {
              LongBuffer numbers =
                  Wire.buffer(rows.getColumns(1).getIds().getIntegers()).asLongBuffer();
              Wire.ids(rows.getColumns(0).getIds())
                  .forEach(id -> byId.put(id, (int) numbers.get()));
            });
    return new Communities(byId, modularity);
  }

  /** Finds the k edges that fit the rest of the graph least, the oddest first. */
  public List<OddEdge> oddEdges(int k) {
    List<OddEdge> edges = new ArrayList<>();
    run(
        request.toBuilder().setOddEdges(k),
        "",
        rows -> {
          Iterator<String> targets = Wire.ids(rows.getColumns(1).getIds()).iterator();
          DoubleBuffer scores = Wire.buffer(rows.getColumns(2).getNumbers()).asDoubleBuffer();
          Wire.ids(rows.getColumns(0).getIds())
              .forEach(
                  source -> edges.add(new OddEdge(source, targets.next(), (float) scores.get())));
        });
    return edges;
  }

  /** Hands on the rows of the answer, and returns one of its figures. */
  private double run(AnalyseRequest.Builder asked, String figure, Consumer<Table> rows) {
    Map<String, Double> figures = new HashMap<>();
    calls.download(
        TrainingServiceGrpc.getAnalyseMethod(),
        asked.build(),
        message -> {
          figures.putAll(message.getFiguresMap());
          JobError error = message.getJob().getError();
          if (message.getJob().hasError()) {
            throw GoshClientException.of(
                Status.fromCodeValue(error.getCode()).getCode(), error.getMessage(), null);
          } else if (message.hasRows()) {
            rows.accept(message.getRows());
          } else {
            listener.accept(message.getJob().getProgress());
          }
        });
    return figures.getOrDefault(figure, Double.NaN);
  }
}
