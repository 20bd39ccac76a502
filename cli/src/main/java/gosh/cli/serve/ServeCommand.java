package gosh.cli.serve;

import gosh.cli.console.Subcommand;
import gosh.cli.console.Version;
import gosh.cli.flags.DeviceFlag;
import gosh.cli.flags.FlagVariables;
import gosh.cli.flags.Size;
import gosh.client.HomeFolder;
import gosh.engine.ByteSizes;
import gosh.engine.io.Problems;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.cpu.VectorUnit;
import gosh.kernels.device.Device;
import gosh.kernels.memory.ResidentWatch;
import gosh.kernels.select.AutoDevice;
import gosh.kernels.select.Devices;
import gosh.server.GoshServer;
import gosh.server.Listener;
import gosh.server.ServerSettings;
import gosh.server.limit.ProcessMemory;
import gosh.server.monitor.Log;
import gosh.server.monitor.MetricsEndpoint;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the gRPC server. */
@Command(
    description = "Runs the gRPC server.",
    defaultValueProvider = FlagVariables.class,
    footer = "%nA flag such as --data-dir can also be set as GOSH_DATA_DIR.")
public final class ServeCommand extends Subcommand {

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "Where graphs and embeddings are stored (default: gosh-data).")
  private Path dataFolder = Path.of("gosh-data");

  @Mixin private AccessFlags access;
  @Mixin private DeviceFlag device;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "The most threads of one job or query (default: all cores).")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--cache",
      paramLabel = "SIZE",
      converter = Size.class,
      description = "The stored data that is kept open (default: half of --memory).")
  private @Nullable Long cache;

  @Option(
      names = "--query-cache",
      paramLabel = "SIZE",
      converter = Size.class,
      description =
          "The heap for answers to repeated queries, or 0 (default: 64M, or less of a small heap).")
  private @Nullable Long queryCache;

  @Mixin private LimitFlags limits;

  @Option(
      names = "--metrics-port",
      paramLabel = "N",
      description = "Serve Prometheus metrics at /metrics on this port (default: none).")
  private @Nullable Integer metricsPort;

  @Option(
      names = "--metrics-host",
      paramLabel = "ADDRESS",
      description = "The address for the metrics, which need no token (default: 127.0.0.1).")
  private String metricsHost = "127.0.0.1";

  @Option(
      names = "--exit-with-stdin",
      description = "Stop when standard input closes, as a pipe does when its parent ends.")
  private boolean exitWithStdin;

  /** The JVM's own heap, a quarter of the machine, may be too much of the limit or all of it. */
  @Override
  public List<String> jvmFlags(List<String> given) {
    long heap = Runtime.getRuntime().maxMemory();
    boolean chosen =
        given.stream().anyMatch(flag -> flag.matches("-Xmx.*|-XX:Max(HeapSize|RAM\\w*)=.*"));
    return chosen
            || limits.memory() < ProcessMemory.LEAST
            || (heap <= limits.memory() / 3 && heap >= ProcessMemory.heapFor(0))
        ? List.of()
        // Without trimming, the C library keeps what the compiler has once needed.
        : List.of(
            "-Xmx" + ProcessMemory.heapFor(limits.memory()), "-XX:TrimNativeHeapInterval=2000");
  }

  @Override
  public void run() {
    ProcessMemory memory = new ProcessMemory(limits.memory(), Runtime.getRuntime().maxMemory());
    ServerSettings settings = settings(memory);
    Listener listener = access.listener();
    CompletableFuture<Void> stopped = new CompletableFuture<>();
    try (Device opened = openDevice();
        MetricsEndpoint metrics = openMetrics();
        GoshServer server =
            GoshServer.start(
                settings,
                listener,
                opened,
                metrics == null ? new CompositeMeterRegistry() : metrics.registry());
        var _ = access.announce(server);
        var _ = ResidentWatch.start(memory.highWater())) {
      Optional<String> page = access.openPage(server, settings.authenticator().pageToken());
      CompletableFuture<String> stop = stopRequest(stopped);
      Log.info(
          "server_started",
          "version",
          settings.version(),
          "address",
          server.address(),
          "data_dir",
          dataFolder.toAbsolutePath(),
          "device",
          opened.description(),
          "memory",
          ByteSizes.format(memory.limit()),
          "for_work",
          ByteSizes.format(memory.workBytes()));
      out().println("listening on " + server.address());
      page.ifPresent(url -> out().println("the page is at " + url));
      out().flush();
      if (opened instanceof CpuDevice cpu) {
        cpu.warmUp(TrainingOptions.DEFAULTS.dimension());
      }
      Log.info("server_stopping", "reason", stop.join());
    } catch (IOException e) {
      throw Problems.cannot("write in " + HomeFolder.path(), e);
    } finally {
      stopped.complete(null);
    }
  }

  private ServerSettings settings(ProcessMemory memory) {
    return new ServerSettings(
        Version.number(),
        dataFolder,
        LimitFlags.within("--threads", threads, 1, 1024),
        cache != null ? cache : memory.limit() / 2,
        queryCache != null ? queryCache : Math.min(64L << 20, memory.heap() / 16),
        limits.limits(memory),
        access.authenticator());
  }

  private Device openDevice() {
    Devices.Opened opened = device.open(true);
    opened.notices().forEach(notice -> Log.info("device_notice", "notice", notice));
    VectorUnit.scalarNotice().ifPresent(notice -> Log.warn("device_notice", "notice", notice));
    AutoDevice.reportFallbacks(
        opened.device(), notice -> Log.info("device_notice", "notice", notice));
    return opened.device();
  }

  private @Nullable MetricsEndpoint openMetrics() {
    return metricsPort != null
        ? new MetricsEndpoint(AccessFlags.address(metricsHost, "--metrics-port", metricsPort))
        : null;
  }

  /** Returns the reason to stop, once there is one. A signal waits for {@code stopped}. */
  private CompletableFuture<String> stopRequest(CompletableFuture<Void> stopped) {
    CompletableFuture<String> reason = new CompletableFuture<>();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  reason.complete("signal");
                  stopped.join();
                }));
    if (exitWithStdin) {
      Thread.ofPlatform()
          .daemon()
          .start(
              () -> {
                try {
                  System.in.transferTo(OutputStream.nullOutputStream());
                  reason.complete("standard input closed");
                } catch (IOException e) {
                  reason.complete("standard input failed");
                }
              });
    }
    return reason;
  }
}
