package gosh.server;

import static org.assertj.core.api.Assertions.assertThat;

import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.device.Device;
import gosh.server.access.Authenticator;
import gosh.server.limit.Limits;
import io.grpc.ManagedChannel;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.testing.GrpcCleanupRule;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.runner.Description;
import org.junit.runners.model.Statement;

/** Runs a server on an in-process channel, and fails a test that leaves a call or memory held. */
@Timeout(60)
abstract class InProcessTest {
  private static final Logger LOG = Logger.getLogger("gosh");

  @TempDir Path data;

  // What the next start() uses.
  Device device = new CpuDevice();
  Authenticator authenticator = Authenticator.open();
  long cacheBytes = 1 << 30;
  long uploadBytes = 1 << 30;
  long memoryBytes = 1 << 30;
  int queuedJobs = 8;
  int openStreams = 16;
  Duration stallTimeout = Duration.ofMinutes(1);

  MeterRegistry metrics;
  private GoshServer server;
  private GrpcCleanupRule cleanup;

  /** Starts a server, after stopping the one before. */
  Stubs start() {
    stop();
    LOG.setLevel(Level.SEVERE);
    String name = InProcessServerBuilder.generateName();
    metrics = new SimpleMeterRegistry();
    server =
        GoshServer.start(
            settings(), new Listener(name, InProcessServerBuilder.forName(name)), device, metrics);
    cleanup = new GrpcCleanupRule();
    ManagedChannel channel = InProcessChannelBuilder.forName(name).build();
    return new Stubs(cleanup.register(channel));
  }

  /** Starts a server that has the graph {@code g} and its embedding {@code e}. */
  Stubs startWithEmbedding() {
    Stubs gosh = start();
    gosh.upload("g", Messages.communities(6));
    gosh.embed("g", "e", Messages.SMALL);
    return gosh;
  }

  ServerSettings settings() {
    Limits limits =
        new Limits(
            uploadBytes, 5000, 1000, 512, queuedJobs, openStreams, memoryBytes, stallTimeout);
    return new ServerSettings("1.2.3", data, 2, cacheBytes, 1 << 20, limits, authenticator);
  }

  @AfterEach
  void stop() {
    if (server == null) {
      return;
    }
    try (var _ = server) {
      server = null;
      cleanup.apply(new Nothing(), Description.EMPTY).evaluate();
    } catch (Throwable e) {
      throw new AssertionError("the test left a call open", e);
    }
    assertThat(gauge("gosh.memory.reserved")).isZero();
    assertThat(files("tmp")).isEmpty();
  }

  double gauge(String name) {
    return metrics.get(name).gauge().value();
  }

  /** Lists a folder within the data folder. */
  List<Path> files(String area) {
    try (Stream<Path> files = Files.list(data.resolve(area))) {
      return files.sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<Path> blobs(String kind) {
    return files("blobs").stream().filter(file -> file.toString().endsWith("." + kind)).toList();
  }

  private static final class Nothing extends Statement {
    @Override
    public void evaluate() {}
  }
}
