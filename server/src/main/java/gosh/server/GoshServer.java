package gosh.server;

import gosh.engine.GoshException;
import gosh.kernels.device.Device;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Catalog;
import gosh.server.catalog.Upgrade;
import gosh.server.context.ServerContext;
import gosh.server.derive.Builds;
import gosh.server.ingest.GraphUploads;
import gosh.server.ingest.PartedUploads;
import gosh.server.job.JobQueue;
import gosh.server.job.LowPriority;
import gosh.server.job.Scheduler;
import gosh.server.limit.MemoryBudget;
import gosh.server.monitor.CallMetrics;
import gosh.server.monitor.Log;
import gosh.server.query.AnswerCache;
import gosh.server.query.Answers;
import gosh.server.query.QueryAdmission;
import gosh.server.query.Recommendations;
import gosh.server.rpc.Calls;
import gosh.server.rpc.EmbeddingService;
import gosh.server.rpc.GraphService;
import gosh.server.rpc.JobService;
import gosh.server.rpc.Lifetimes;
import gosh.server.rpc.MessageAdmission;
import gosh.server.rpc.QueryService;
import gosh.server.rpc.ServerService;
import gosh.server.rpc.TrainingService;
import gosh.server.store.DataFolder;
import gosh.server.train.Training;
import gosh.server.web.PageData;
import gosh.server.web.WebEndpoint;
import gosh.server.web.WebSettings;
import gosh.v1.WebPage;
import io.grpc.BindableService;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A running server, with its data folder, queue and services. */
public final class GoshServer implements AutoCloseable {
  private static final long GRACE_SECONDS = 10;

  private final ExecutorService threads =
      Executors.newCachedThreadPool(Thread.ofPlatform().name("gosh-call-", 1).daemon().factory());
  private final HealthStatusManager health = new HealthStatusManager();
  private final ServerContext workspace;
  private final Scheduler scheduler;
  private final JobQueue jobs;
  private final Builds builds;
  private final PartedUploads uploads;
  private final @Nullable WebEndpoint web;
  private final Server grpc;

  private GoshServer(
      ServerSettings settings, ServerContext workspace, Listener listener, MeterRegistry metrics) {
    this.workspace = workspace;
    this.scheduler = new Scheduler(workspace.memory(), workspace.folder().temporaryFolder());
    this.jobs =
        new JobQueue(workspace.folder(), scheduler, settings.limits().queuedJobs(), metrics);
    Upgrade.run(workspace.catalog(), jobs.before(""));
    this.builds = new Builds(workspace, scheduler);
    this.uploads = new PartedUploads(workspace);
    AnswerCache cache = new AnswerCache(workspace.catalog(), settings.answerCacheBytes(), metrics);
    QueryAdmission admission =
        new QueryAdmission(workspace.threads(), workspace.space("the queries", 0.25));
    Answers answers = new Answers(workspace, builds, cache, admission);
    Recommendations recommendations = new Recommendations(workspace, builds, cache, admission);
    WebSettings page = listener.web();
    this.web =
        page == null
            ? null
            : new WebEndpoint(
                page,
                settings.authenticator(),
                new PageData(workspace, jobs, answers, recommendations),
                threads);
    List<ServerServiceDefinition> services = services(settings, answers, recommendations, metrics);
    this.grpc =
        listener
            .transport()
            .executor(threads)
            .addServices(services)
            .intercept(settings.authenticator())
            .addStreamTracerFactory(new Lifetimes(services))
            .addStreamTracerFactory(new CallMetrics(metrics))
            .build();
  }

  /** Opens the data folder and starts to serve. The caller closes {@code device} afterwards. */
  public static GoshServer start(
      ServerSettings settings, Listener listener, Device device, MeterRegistry metrics) {
    DataFolder folder = DataFolder.open(settings.dataFolder());
    GoshServer server;
    try {
      MemoryBudget memory = new MemoryBudget(settings.limits().memoryBytes(), "--memory");
      Workers opening =
          LowPriority.workers(
              1,
              () -> false,
              new Space(memory.lasting(), memory.limit() / 4, folder.temporaryFolder()));
      ServerContext workspace =
          new ServerContext(
              folder,
              new Catalog(folder, settings.cacheBytes(), opening, metrics),
              device,
              memory,
              settings.limits(),
              settings.threads());
      server = new GoshServer(settings, workspace, listener, metrics);
    } catch (RuntimeException e) {
      folder.close();
      throw e;
    }
    try {
      server.grpc.start();
    } catch (IOException e) {
      server.close();
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw new GoshException(
          GoshException.Kind.UNSUPPORTED,
          "cannot listen on " + listener.where() + ": " + cause.getMessage(),
          e);
    }
    return server;
  }

  /** Returns where it listens, as {@code HOST:PORT}. */
  public String address() {
    return Listener.describe((InetSocketAddress) grpc.getListenSockets().getFirst());
  }

  /** Opens the web page if it is not open yet, and returns its port. */
  public int webPort() {
    if (web == null) {
      throw new GoshException(
          GoshException.Kind.UNSUPPORTED, "this server has no web page: start it with --web-port");
    }
    return web.open();
  }

  /** Takes no more calls, interrupts the jobs, and gives running calls a while to finish. */
  @Override
  public void close() {
    health.enterTerminalState();
    if (web != null) {
      web.close();
    }
    grpc.shutdown();
    jobs.close();
    try {
      if (!grpc.awaitTermination(GRACE_SECONDS, TimeUnit.SECONDS)) {
        Log.warn("calls_cut_off", "after_seconds", GRACE_SECONDS);
        grpc.shutdownNow().awaitTermination();
      }
    } catch (InterruptedException e) {
      grpc.shutdownNow();
      Thread.currentThread().interrupt();
    }
    builds.close();
    scheduler.close();
    threads.close();
    uploads.close();
    workspace.catalog().close();
    workspace.folder().close();
  }

  // Tools such as older grpcurl and Python's reflection client know only the v1alpha service.
  @SuppressWarnings("deprecation")
  private List<ServerServiceDefinition> services(
      ServerSettings settings,
      Answers answers,
      Recommendations recommendations,
      MeterRegistry metrics) {
    Catalog catalog = workspace.catalog();
    Calls calls = new Calls(settings.limits(), threads);
    MemoryBudget heap =
        new MemoryBudget(
            Runtime.getRuntime().maxMemory() / 2, "half the JVM's heap, which --memory sizes");
    List<ServerServiceDefinition> services = new ArrayList<>();
    for (BindableService service :
        List.of(
            new GraphService(
                calls,
                catalog,
                new GraphUploads(workspace),
                uploads,
                new Training(workspace, jobs)),
            new TrainingService(calls, workspace, jobs, builds),
            new EmbeddingService(calls, workspace, builds, answers),
            new QueryService(calls, answers, recommendations),
            new JobService(calls, jobs),
            new ServerService(
                calls,
                workspace,
                jobs,
                settings.version(),
                () ->
                    WebPage.newBuilder()
                        .setPort(webPort())
                        .setToken(settings.authenticator().pageToken())
                        .build()),
            health.getHealthService())) {
      ServerServiceDefinition definition = service.bindService();
      health.setStatus(definition.getServiceDescriptor().getName(), ServingStatus.SERVING);
      services.add(MessageAdmission.guard(definition, heap));
    }
    services.add(ProtoReflectionServiceV1.newInstance().bindService());
    services.add(ProtoReflectionService.newInstance().bindService());
    Gauge.builder("gosh.streams.open", calls::openStreams).register(metrics);
    Gauge.builder("gosh.memory.reserved", workspace.memory()::reserved)
        .baseUnit("bytes")
        .register(metrics);
    Gauge.builder("gosh.memory.limit", workspace.memory()::limit)
        .baseUnit("bytes")
        .register(metrics);
    Gauge.builder("gosh.disk.free", workspace.folder()::freeBytes)
        .baseUnit("bytes")
        .register(metrics);
    return services;
  }
}
