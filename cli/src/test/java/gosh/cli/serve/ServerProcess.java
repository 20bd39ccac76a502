package gosh.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.cli.Main;
import gosh.server.Stubs;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** {@code gosh serve} in a process of its own, on a free port of loopback. */
final class ServerProcess implements AutoCloseable {
  private final Process process;
  private final Path log;
  private final List<ManagedChannel> channels = new ArrayList<>();
  private String address;

  /** Starts a server on {@code home}/data, through the command {@code wrapper} if there is one. */
  ServerProcess(Path home, List<String> wrapper, Map<String, String> environment, String... flags)
      throws IOException {
    List<String> command = new ArrayList<>(wrapper);
    command.addAll(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            // Starting fast matters more here than running fast.
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-XX:-UsePerfData",
            "-Xmx128m",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:-ReduceAllocationMerges",
            "--enable-native-access=ALL-UNNAMED",
            "--sun-misc-unsafe-memory-access=allow",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "serve",
            "--port=0",
            "--device=cpu",
            "--exit-with-stdin",
            "--insecure",
            "--data-dir=" + home.resolve("data")));
    command.addAll(List.of(flags));
    log = Files.createTempFile(home, "server", ".log");
    ProcessBuilder builder = new ProcessBuilder(command).redirectError(log.toFile());
    builder.environment().keySet().removeIf(name -> name.startsWith("GOSH_"));
    builder.environment().putAll(environment);
    process = builder.start();
  }

  ServerProcess(Path home, String... flags) throws IOException {
    this(home, List.of(), Map.of(), flags);
  }

  Stubs connect() throws IOException {
    return new Stubs(connect(InsecureChannelCredentials.create(), "localhost"));
  }

  /** Waits until the server listens, and opens a channel to it that expects {@code authority}. */
  ManagedChannel connect(ChannelCredentials credentials, String authority) throws IOException {
    if (address == null) {
      String line = process.inputReader(UTF_8).readLine();
      if (line == null || !line.matches("listening on 127\\.0\\.0\\.1:\\d+")) {
        throw new AssertionError("the server said " + line + ", and logged " + log());
      }
      address = line.substring("listening on ".length());
    }
    ManagedChannel channel =
        Grpc.newChannelBuilder(address, credentials)
            .overrideAuthority(authority)
            .proxyDetector(_ -> null)
            .build();
    channels.add(channel);
    return channel;
  }

  String log() throws IOException {
    return Files.readString(log);
  }

  Process process() {
    return process;
  }

  /** Sends SIGKILL, and waits for the process to be gone. */
  void kill() {
    process.toHandle().destroyForcibly();
    process.onExit().join();
  }

  @Override
  public void close() {
    kill();
    channels.forEach(ManagedChannel::shutdownNow);
  }
}
