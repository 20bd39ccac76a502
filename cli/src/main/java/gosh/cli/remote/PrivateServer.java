package gosh.cli.remote;

import gosh.cli.console.Version;
import gosh.cli.flags.MachineFlags;
import gosh.client.GoshClient;
import gosh.kernels.device.Device;
import gosh.kernels.memory.Matrix;
import gosh.server.GoshServer;
import gosh.server.Listener;
import gosh.server.ServerSettings;
import gosh.server.access.Authenticator;
import gosh.server.limit.Limits;
import gosh.server.monitor.Log;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apache.commons.io.file.PathUtils;

/**
 * A server within this process, on loopback and with a token of its own, whose data ends with it.
 */
final class PrivateServer implements AutoCloseable {
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();
  private final Thread hook = new Thread(this::closeParts);
  private final GoshClient client;

  PrivateServer(MachineFlags machine, PrintWriter err) throws IOException {
    Log.hideInfo();
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      Path folder = Files.createTempDirectory("gosh-");
      parts.push(() -> PathUtils.deleteDirectory(folder));
      Device device = machine.openDevice(err);
      parts.push(device);
      long memory = machine.memoryLimit();
      parts.push(MachineFlags.watch(memory));
      String token = Authenticator.newToken();
      Limits limits =
          new Limits(
              Long.MAX_VALUE,
              Limits.RESULT_COUNT,
              Limits.RESULT_COUNT,
              Matrix.MAX_DIMENSION,
              8,
              8,
              MachineFlags.space(memory, folder).room(),
              Duration.ofDays(1));
      GoshServer server =
          GoshServer.start(
              new ServerSettings(
                  Version.number(),
                  folder,
                  Runtime.getRuntime().availableProcessors(),
                  memory / 2,
                  0,
                  limits,
                  new Authenticator(List.of(token), List.of())),
              Listener.plaintext(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0)),
              device,
              new CompositeMeterRegistry());
      parts.push(server);
      client =
          GoshClient.builder(server.address())
              .token(token)
              .deadline(Duration.ofDays(1))
              .streamDeadline(Duration.ofDays(1))
              .build();
      parts.push(client);
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  GoshClient client() {
    return client;
  }

  @Override
  public void close() {
    closeParts();
    JobCommand.forget(hook);
  }

  private synchronized void closeParts() {
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        Log.warn("not_cleaned_up", "cause", e);
      }
    }
  }
}
