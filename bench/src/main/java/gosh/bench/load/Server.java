package gosh.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import gosh.v1.BuildState;
import gosh.v1.CancelJobRequest;
import gosh.v1.DeleteEmbeddingRequest;
import gosh.v1.DeleteGraphRequest;
import gosh.v1.EmbedRequest;
import gosh.v1.Embedding;
import gosh.v1.EmbeddingServiceGrpc;
import gosh.v1.ExtendHeader;
import gosh.v1.ExtendRequest;
import gosh.v1.FileChunk;
import gosh.v1.GetEmbeddingRequest;
import gosh.v1.Graph;
import gosh.v1.GraphChunk;
import gosh.v1.GraphServiceGrpc;
import gosh.v1.Job;
import gosh.v1.JobServiceGrpc;
import gosh.v1.StreamRowsRequest;
import gosh.v1.TrainingOptions;
import gosh.v1.TrainingServiceGrpc;
import gosh.v1.UploadGraphHeader;
import gosh.v1.UploadGraphRequest;
import gosh.v1.WatchJobRequest;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.StatusException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** A private server on a temporary folder, and the calls that set a test up. */
final class Server implements AutoCloseable {
  private final Path home = Files.createTempDirectory("gosh-load");
  private final List<ManagedChannel> channels = new CopyOnWriteArrayList<>();
  private final Process process;
  private final String address;
  private final ManagedChannel admin;

  Server(Path launcher, String... flags) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                launcher.toString(),
                "serve",
                "--host=127.0.0.1",
                "--port=0",
                "--metrics-host=127.0.0.1",
                "--metrics-port=0",
                "--exit-with-stdin",
                "--insecure",
                "--data-dir=" + home.resolve("data")));
    command.addAll(List.of(flags));
    process = new ProcessBuilder(command).redirectError(home.resolve("log").toFile()).start();
    String line = process.inputReader(UTF_8).readLine();
    if (line == null) {
      throw new IOException("the server did not start: " + log());
    }
    address = line.substring("listening on ".length());
    admin = connect();
  }

  /** Opens a connection of its own, as a separate client would. */
  ManagedChannel connect() {
    ManagedChannel channel =
        Grpc.newChannelBuilder(address, InsecureChannelCredentials.create())
            .proxyDetector(_ -> null)
            .build();
    channels.add(channel);
    return channel;
  }

  Graph upload(Path file) throws IOException, InterruptedException, StatusException {
    var call = GraphServiceGrpc.newBlockingV2Stub(admin).uploadGraph();
    call.write(
        UploadGraphRequest.newBuilder()
            .setHeader(UploadGraphHeader.newBuilder().setName("g"))
            .build());
    try (InputStream in = Files.newInputStream(file)) {
      for (byte[] bytes = in.readNBytes(1 << 20);
          bytes.length > 0;
          bytes = in.readNBytes(1 << 20)) {
        FileChunk.Builder chunk = FileChunk.newBuilder().setData(ByteString.copyFrom(bytes));
        call.write(
            UploadGraphRequest.newBuilder()
                .setChunk(GraphChunk.newBuilder().setFile(chunk))
                .build());
      }
    }
    call.halfClose();
    return call.read();
  }

  Job startEmbed(String name, TrainingOptions.Builder options) {
    return TrainingServiceGrpc.newBlockingStub(admin)
        .embed(
            EmbedRequest.newBuilder().setGraph("g").setEmbedding(name).setOptions(options).build());
  }

  Embedding embed(String name, long seed) {
    Job last =
        await(startEmbed(name, TrainingOptions.newBuilder().setPreset("quick").setSeed(seed)));
    if (!last.hasEmbedding()) {
      throw new IllegalStateException("training failed: " + last.getError().getMessage());
    }
    return last.getEmbedding();
  }

  /** Cancels a job, and returns it once it has ended. */
  Job cancel(Job job) {
    return await(
        JobServiceGrpc.newBlockingStub(admin)
            .cancelJob(CancelJobRequest.newBuilder().setName(job.getName()).build()));
  }

  void awaitBuilds(String name) throws InterruptedException {
    while (true) {
      Embedding now =
          EmbeddingServiceGrpc.newBlockingStub(admin)
              .getEmbedding(GetEmbeddingRequest.newBuilder().setName(name).build());
      if (!List.of(now.getIndexState(), now.getLinkModelState())
          .contains(BuildState.BUILD_STATE_PENDING)) {
        return;
      }
      Thread.sleep(100);
    }
  }

  Snapshot download(String name) {
    return new Snapshot(
        EmbeddingServiceGrpc.newBlockingStub(admin)
            .streamRows(StreamRowsRequest.newBuilder().setEmbedding(name).build()));
  }

  void deleteEmbedding(String name) {
    var _ =
        EmbeddingServiceGrpc.newBlockingStub(admin)
            .deleteEmbedding(DeleteEmbeddingRequest.newBuilder().setName(name).build());
  }

  void deleteGraph() {
    var _ =
        GraphServiceGrpc.newBlockingStub(admin)
            .deleteGraph(DeleteGraphRequest.newBuilder().setName("g").build());
  }

  List<String> ids(String name) {
    List<String> ids = new ArrayList<>();
    EmbeddingServiceGrpc.newBlockingStub(admin)
        .streamRows(StreamRowsRequest.newBuilder().setEmbedding(name).setOmitVectors(true).build())
        .forEachRemaining(chunk -> ids.addAll(Snapshot.strings(chunk.getRows().getIds())));
    return ids;
  }

  void extend(String name, String edges) throws InterruptedException, StatusException {
    var call = TrainingServiceGrpc.newBlockingV2Stub(admin).extend();
    call.write(
        ExtendRequest.newBuilder().setHeader(ExtendHeader.newBuilder().setEmbedding(name)).build());
    FileChunk.Builder file = FileChunk.newBuilder().setData(ByteString.copyFromUtf8(edges));
    call.write(ExtendRequest.newBuilder().setChunk(GraphChunk.newBuilder().setFile(file)).build());
    call.halfClose();
    Job last = await(call.read());
    if (!last.hasEmbedding()) {
      throw new IllegalStateException("extending failed: " + last.getError().getMessage());
    }
  }

  long residentBytes() throws IOException {
    return 1024 * processFigure("status", "VmRSS");
  }

  long peakBytes() throws IOException {
    return 1024 * processFigure("status", "VmHWM");
  }

  long writtenBytes() throws IOException {
    return processFigure("io", "\nwrite_bytes");
  }

  long diskBytes() throws IOException {
    try (Stream<Path> files = Files.walk(home.resolve("data"))) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }

  private long processFigure(String file, String name) throws IOException {
    String text = Files.readString(Path.of("/proc", "" + process.pid(), file));
    return Long.parseLong(text.replaceFirst("(?s).*" + name + ":\\s*(\\d+).*", "$1"));
  }

  /** Returns the value of one Prometheus series. */
  double metric(String series) throws IOException {
    String port = log().replaceFirst("(?s).*metrics_started port=(\\d+).*", "$1");
    URI page = URI.create("http://127.0.0.1:" + port + "/metrics");
    try (InputStream in = page.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.startsWith(series))
          .mapToDouble(line -> Double.parseDouble(line.substring(series.length())))
          .findFirst()
          .orElseThrow();
    }
  }

  String log() throws IOException {
    return Files.readString(home.resolve("log"));
  }

  @Override
  public void close() throws IOException {
    channels.forEach(ManagedChannel::shutdownNow);
    process.getOutputStream().close();
    process.onExit().join();
    try (Stream<Path> files = Files.walk(home)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  private Job await(Job job) {
    Iterator<Job> states =
        JobServiceGrpc.newBlockingStub(admin)
            .watchJob(WatchJobRequest.newBuilder().setName(job.getName()).build());
    Job last = job;
    while (states.hasNext()) {
      last = states.next();
    }
    return last;
  }
}
