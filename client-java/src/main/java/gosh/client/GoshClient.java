package gosh.client;

import com.google.common.collect.Iterables;
import com.google.common.net.HostAndPort;
import gosh.v1.BackupRequest;
import gosh.v1.BeginUploadRequest;
import gosh.v1.DeleteEmbeddingRequest;
import gosh.v1.DeleteGraphRequest;
import gosh.v1.Embedding;
import gosh.v1.EmbeddingServiceGrpc;
import gosh.v1.EraseRequest;
import gosh.v1.EstimateRequest;
import gosh.v1.EstimateResponse;
import gosh.v1.FileChunk;
import gosh.v1.GetEmbeddingRequest;
import gosh.v1.GetGraphRequest;
import gosh.v1.GetJobRequest;
import gosh.v1.GetServerInfoRequest;
import gosh.v1.Graph;
import gosh.v1.GraphChunk;
import gosh.v1.GraphServiceGrpc;
import gosh.v1.GraphSize;
import gosh.v1.ImportEmbeddingHeader;
import gosh.v1.ImportEmbeddingRequest;
import gosh.v1.Job;
import gosh.v1.JobServiceGrpc;
import gosh.v1.ListEmbeddingsRequest;
import gosh.v1.ListEmbeddingsResponse;
import gosh.v1.ListGraphsRequest;
import gosh.v1.ListGraphsResponse;
import gosh.v1.ListJobsRequest;
import gosh.v1.ListJobsResponse;
import gosh.v1.ReadOptions;
import gosh.v1.Rows;
import gosh.v1.ServerInfo;
import gosh.v1.ServerServiceGrpc;
import gosh.v1.Side;
import gosh.v1.TrainingOptions;
import gosh.v1.TrainingServiceGrpc;
import gosh.v1.UploadGraphHeader;
import gosh.v1.UploadGraphRequest;
import gosh.v1.UploadPartHeader;
import gosh.v1.UploadPartRequest;
import io.grpc.Channel;
import io.grpc.ChannelCredentials;
import io.grpc.ClientInterceptor;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.TlsChannelCredentials;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A connection to a Gosh server. Make one, share it, and close it at the end.
 *
 * <p>Every call has a deadline, and throws {@link GoshClientException} if it fails. A call that
 * changes nothing is repeated, within its deadline, while the server is unavailable. Uploads,
 * downloads, deletions and calls that start a job are made once.
 */
public final class GoshClient implements AutoCloseable {
  private static final int ROWS_PER_CHUNK = 1024;

  // Null if the channel is the caller's.
  private final @Nullable ManagedChannel channel;
  private final Calls calls;

  private GoshClient(@Nullable ManagedChannel channel, Calls calls) {
    this.channel = channel;
    this.calls = calls;
  }

  /**
   * Returns a client of HOST:PORT, without TLS, and with the default token. It connects at its
   * first call.
   */
  public static GoshClient connect(String address) {
    return builder(address).build();
  }

  /** Starts describing a client of HOST:PORT. */
  public static Builder builder(String address) {
    return new Builder(Channels.parse(address), null);
  }

  /**
   * Starts describing a client on the caller's channel, whose encryption it takes as it is, and
   * which it never closes.
   */
  public static Builder builder(Channel channel) {
    return new Builder(null, channel);
  }

  /** Stores a graph in place of any of that name. If reading it fails, nothing is stored. */
  public RemoteGraph upload(String name, GraphSource source) throws IOException {
    return new RemoteGraph(
        calls, upload(calls, UploadGraphHeader.newBuilder().setName(name), source));
  }

  static Graph upload(Calls calls, UploadGraphHeader.Builder header, GraphSource source)
      throws IOException {
    return calls.upload(
        GraphServiceGrpc.getUploadGraphMethod(),
        UploadGraphRequest.newBuilder().setHeader(header.setReadOptions(source.options())).build(),
        source.chunks(),
        chunk -> UploadGraphRequest.newBuilder().setChunk(chunk).build());
  }

  /**
   * Starts to remove vertices from a stored graph, which may have been deleted, and from all its
   * embeddings.
   */
  public RemoteJob<Graph> erase(String graph, Collection<String> vertices, Side side) {
    return new RemoteJob<>(
        calls,
        calls.write(
            TrainingServiceGrpc.getEraseMethod(),
            EraseRequest.newBuilder()
                .setGraph(graph)
                .setVertices(Wire.ids(vertices))
                .setSide(side)
                .build()),
        Job::getGraph);
  }

  /** Opens an upload that is sent in parts, from any number of threads or machines. */
  public PartedUpload beginUpload(String name, ReadOptions options) {
    BeginUploadRequest request =
        BeginUploadRequest.newBuilder()
            .setHeader(UploadGraphHeader.newBuilder().setName(name).setReadOptions(options))
            .build();
    return new PartedUpload(
        calls, calls.write(GraphServiceGrpc.getBeginUploadMethod(), request).getId());
  }

  /**
   * Sends some edges, links and vertices as one part of an upload. Sending a part again replaces
   * it.
   */
  public void uploadPart(String upload, int part, List<GraphSource> sources) throws IOException {
    calls.upload(
        GraphServiceGrpc.getUploadPartMethod(),
        UploadPartRequest.newBuilder()
            .setHeader(UploadPartHeader.newBuilder().setUpload(upload).setPart(part))
            .build(),
        send -> {
          for (GraphSource source : sources) {
            source.chunks().produce(send);
          }
        },
        (GraphChunk chunk) -> UploadPartRequest.newBuilder().setChunk(chunk).build());
  }

  /**
   * Stores a file of vectors that were made elsewhere, in place of any unedited embedding of that
   * name.
   */
  public RemoteEmbedding importEmbedding(String name, Path file) throws IOException {
    return importEmbedding(name, file, false);
  }

  /** Likewise. With {@code replace} it also replaces an edited one, whose edits are then lost. */
  public RemoteEmbedding importEmbedding(String name, Path file, boolean replace)
      throws IOException {
    return importChunks(
        name,
        replace,
        send -> FileChunks.read(file, send),
        (FileChunk chunk) -> ImportEmbeddingRequest.newBuilder().setFile(chunk).build());
  }

  /** Stores vectors by id, in place of any unedited embedding of that name. */
  public RemoteEmbedding importEmbedding(String name, Map<String, float[]> vectors)
      throws IOException {
    return importEmbedding(name, vectors, false);
  }

  /** Likewise. With {@code replace} it also replaces an edited one, whose edits are then lost. */
  public RemoteEmbedding importEmbedding(String name, Map<String, float[]> vectors, boolean replace)
      throws IOException {
    return importChunks(
        name,
        replace,
        Iterables.partition(vectors.keySet(), ROWS_PER_CHUNK)::forEach,
        (List<String> ids) -> {
          Rows.Builder rows = Rows.newBuilder().setIds(Wire.ids(ids));
          rows.setVectors(Wire.vectors(ids.stream().map(vectors::get).toList()));
          return ImportEmbeddingRequest.newBuilder().setRows(rows).build();
        });
  }

  /** Returns a stored graph, which follows the name. */
  public RemoteGraph graph(String name) {
    GetGraphRequest request = GetGraphRequest.newBuilder().setName(name).build();
    return new RemoteGraph(calls, calls.read(GraphServiceGrpc.getGetGraphMethod(), request), name);
  }

  /** Returns a stored embedding, which follows the name. */
  public RemoteEmbedding embedding(String name) {
    GetEmbeddingRequest request = GetEmbeddingRequest.newBuilder().setName(name).build();
    Embedding embedding = calls.read(EmbeddingServiceGrpc.getGetEmbeddingMethod(), request);
    return new RemoteEmbedding(calls, embedding, name);
  }

  /** Returns a job, whichever client started it. Its outcome is its final description. */
  public RemoteJob<Job> job(String name) {
    GetJobRequest request = GetJobRequest.newBuilder().setName(name).build();
    return new RemoteJob<>(
        calls, calls.read(JobServiceGrpc.getGetJobMethod(), request), job -> job);
  }

  /** Lists the stored graphs by name. */
  public List<Graph> graphs() {
    return pages(
        GraphServiceGrpc.getListGraphsMethod(),
        token -> ListGraphsRequest.newBuilder().setPageToken(token).build(),
        ListGraphsResponse::getGraphsList,
        ListGraphsResponse::getNextPageToken);
  }

  /** Lists the stored embeddings by name. */
  public List<Embedding> embeddings() {
    return pages(
        EmbeddingServiceGrpc.getListEmbeddingsMethod(),
        token -> ListEmbeddingsRequest.newBuilder().setPageToken(token).build(),
        ListEmbeddingsResponse::getEmbeddingsList,
        ListEmbeddingsResponse::getNextPageToken);
  }

  /** Lists the jobs that the server remembers, the newest first. */
  public List<Job> jobs() {
    return pages(
        JobServiceGrpc.getListJobsMethod(),
        token -> ListJobsRequest.newBuilder().setPageToken(token).build(),
        ListJobsResponse::getJobsList,
        ListJobsResponse::getNextPageToken);
  }

  /** Deletes a graph and its hierarchy. Its embeddings stay. */
  public void deleteGraph(String name) {
    DeleteGraphRequest request = DeleteGraphRequest.newBuilder().setName(name).build();
    calls.write(GraphServiceGrpc.getDeleteGraphMethod(), request);
  }

  /** Deletes an embedding. */
  public void deleteEmbedding(String name) {
    DeleteEmbeddingRequest request = DeleteEmbeddingRequest.newBuilder().setName(name).build();
    calls.write(EmbeddingServiceGrpc.getDeleteEmbeddingMethod(), request);
  }

  /** Tells what memory it would take to embed a graph of this size. */
  public EstimateResponse estimate(GraphSize size, TrainingOptions options) {
    return calls.read(
        TrainingServiceGrpc.getEstimateMethod(),
        EstimateRequest.newBuilder().setSize(size).setOptions(options).build());
  }

  /**
   * Writes all that the server stores, as it is at one moment, to a file for {@code gosh restore}.
   * Only its owner can read it. If the server has lost a name to damage, the backup that was there
   * is kept as {@code FILE.before-damage}.
   */
  public void backup(Path file) throws IOException {
    Path earlier = file.resolveSibling(file.getFileName() + ".before-damage");
    FileChunks.write(
        file,
        true,
        write -> {
          calls.download(
              ServerServiceGrpc.getBackupMethod(), BackupRequest.getDefaultInstance(), write);
          if (info().getLostNamesCount() > 0 && Files.exists(file) && !Files.exists(earlier)) {
            Files.copy(file, earlier);
          }
        });
  }

  /** Returns the server's version, device and limits. */
  public ServerInfo info() {
    return calls.read(
        ServerServiceGrpc.getGetServerInfoMethod(), GetServerInfoRequest.getDefaultInstance());
  }

  /** Gives running calls five seconds to end, and then cancels them. Jobs go on. */
  @Override
  public void close() {
    if (channel == null) {
      return;
    }
    try {
      channel.shutdown().awaitTermination(5, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      channel.shutdownNow();
    }
  }

  private <C> RemoteEmbedding importChunks(
      String name,
      boolean replace,
      Calls.Producer<C> chunks,
      Function<C, ImportEmbeddingRequest> wrap)
      throws IOException {
    ImportEmbeddingRequest header =
        ImportEmbeddingRequest.newBuilder()
            .setHeader(ImportEmbeddingHeader.newBuilder().setName(name).setReplace(replace))
            .build();
    return new RemoteEmbedding(
        calls, calls.upload(EmbeddingServiceGrpc.getImportEmbeddingMethod(), header, chunks, wrap));
  }

  private <Q, R, T> List<T> pages(
      MethodDescriptor<Q, R> method,
      Function<String, Q> request,
      Function<R, List<T>> items,
      Function<R, String> nextToken) {
    List<T> all = new ArrayList<>();
    String token = "";
    do {
      R page = calls.read(method, request.apply(token));
      all.addAll(items.apply(page));
      token = nextToken.apply(page);
    } while (!token.isEmpty());
    return all;
  }

  /** The settings of a client. Each method refuses a bad value at once. */
  public static final class Builder {
    private final @Nullable HostAndPort address;
    private final @Nullable Channel given;
    private final List<ClientInterceptor> interceptors = new ArrayList<>();
    private int retries = Calls.RETRIES;
    private @Nullable ChannelCredentials tls;
    private @Nullable String token;
    private boolean insecure;
    private Duration deadline = Duration.ofSeconds(60);
    private Duration streamDeadline = Duration.ofMinutes(10);

    private Builder(@Nullable HostAndPort address, @Nullable Channel given) {
      this.given = given;
      this.address = address;
    }

    /** Encrypts the connection, and trusts the certificates that the JVM trusts. */
    public Builder tls() {
      tls = TlsChannelCredentials.create();
      return this;
    }

    /** Encrypts the connection, and trusts only the certificates in this PEM file. */
    public Builder tls(Path certificates) {
      tls = Channels.trusting(certificates);
      return this;
    }

    /** Encrypts, and trusts the certificates in the bytes of a PEM file. */
    public Builder tls(byte[] certificates) {
      tls = Channels.trusting(certificates, "the text");
      return this;
    }

    /** Lets the token go beyond loopback without TLS, as on a network that is encrypted anyway. */
    public Builder insecure() {
      insecure = true;
      return this;
    }

    /**
     * Sends this bearer token with every call. The default is GOSH_TOKEN, or else the token that a
     * server of this user's on this machine has made for itself.
     */
    public Builder token(String token) {
      if (!token.strip().matches("[ -~]+")) {
        throw new IllegalArgumentException("a token must be one line of printable ASCII");
      }
      this.token = token.strip();
      return this;
    }

    /** Limits each call with all its retries. The default is 60 seconds. */
    public Builder deadline(Duration deadline) {
      this.deadline = Calls.positive(deadline);
      return this;
    }

    /** Limits the wait for each message of an upload or download. The default is 10 minutes. */
    public Builder streamDeadline(Duration streamDeadline) {
      this.streamDeadline = Calls.positive(streamDeadline);
      return this;
    }

    /**
     * Has every call pass through an interceptor, as for tracing. The last one added sees it first.
     */
    public Builder intercept(ClientInterceptor interceptor) {
      interceptors.add(interceptor);
      return this;
    }

    /**
     * Sets how often a call that changes nothing is repeated while the server is unavailable. The
     * default of 6 takes about 3 seconds.
     */
    public Builder retries(int retries) {
      if (retries < 0) {
        throw new IllegalArgumentException("retries must not be negative, but is " + retries);
      }
      this.retries = retries;
      return this;
    }

    /** Returns the client, which connects at its first call, unless it would expose its token. */
    public GoshClient build() {
      String variable = System.getenv("GOSH_TOKEN");
      if (given == null && token == null && variable != null && !variable.isBlank()) {
        token(variable);
      }
      ManagedChannel own = address == null ? null : Channels.open(address, tls, token, insecure);
      Channel channel =
          own != null
              ? own
              : ClientInterceptors.intercept(
                  Objects.requireNonNull(given), new BearerToken(() -> token));
      if ((own != null ? own : given) instanceof ManagedChannel managed) {
        Channels.keepReconnecting(managed);
      }
      return new GoshClient(
          own,
          new Calls(
              ClientInterceptors.intercept(channel, interceptors),
              deadline,
              streamDeadline,
              retries));
    }
  }
}
