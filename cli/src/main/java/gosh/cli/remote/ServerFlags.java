package gosh.cli.remote;

import gosh.cli.console.FileArguments;
import gosh.client.GoshClient;
import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.server.access.TokenSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which server to call, and how. */
final class ServerFlags {

  @Option(
      names = "--server",
      paramLabel = "HOST:PORT",
      description = "Default: GOSH_SERVER, or else localhost:50051.")
  private @Nullable String address;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description =
          "A file that holds the token. Default: GOSH_TOKEN, or else the one that your own server has made.")
  private @Nullable Path tokenFile;

  @Option(names = "--tls", description = "Encrypts the connection.")
  private boolean tls;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      description =
          "Encrypts it, and trusts the certificates in this PEM file. Default: GOSH_TLS_CA.")
  private @Nullable Path certificates;

  @Option(names = "--insecure", description = "Lets the token go beyond loopback without TLS.")
  private boolean insecure;

  GoshClient connect() {
    try {
      String server = address != null ? address : variable("GOSH_SERVER");
      GoshClient.Builder client =
          GoshClient.builder(Objects.requireNonNullElse(server, "localhost:50051"));
      String trusted = certificates != null ? certificates.toString() : variable("GOSH_TLS_CA");
      if (trusted != null) {
        client.tls(Path.of(trusted));
      } else if (tls) {
        client.tls();
      }
      if (insecure) {
        client.insecure();
      }
      return (tokenFile == null ? client : client.token(firstToken(tokenFile))).build();
    } catch (IllegalArgumentException | UncheckedIOException e) {
      throw new GoshException(
          Kind.BAD_OPTION,
          String.valueOf(e.getMessage()).replace("with insecure", "with --insecure"),
          e);
    }
  }

  private static String firstToken(Path file) {
    byte[] content;
    try {
      content =
          FileArguments.isStandardInput(file) ? System.in.readAllBytes() : Files.readAllBytes(file);
    } catch (IOException e) {
      throw FileArguments.fileError(e);
    }
    return TokenSource.lines(content).stream()
        .filter(line -> !line.isEmpty())
        .findFirst()
        .orElseThrow(() -> new GoshException(Kind.BAD_OPTION, file + " holds no token"));
  }

  private static @Nullable String variable(String name) {
    String value = System.getenv(name);
    return value == null || value.isBlank() ? null : value;
  }
}
