package gosh.cli.serve;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import gosh.server.GoshServer;
import gosh.server.Listener;
import gosh.server.access.Authenticator;
import gosh.server.access.TokenSource;
import gosh.server.monitor.Log;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of {@code serve} that say where it listens and whom it lets in. */
final class AccessFlags {

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on (default: 127.0.0.1).")
  private String host = "127.0.0.1";

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port to listen on, or 0 for any free one (default: 50051).")
  private int port = 50051;

  @Option(names = "--tls-cert", paramLabel = "FILE", description = "The certificate chain, as PEM.")
  private @Nullable Path certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      description = "Its private key, as unencrypted PEM.")
  private @Nullable Path key;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "Read-write tokens, one to a line. GOSH_TOKEN can hold one more.")
  private @Nullable Path tokenFile;

  @Option(
      names = "--read-token-file",
      paramLabel = "FILE",
      description = "Read-only tokens, one to a line. GOSH_READ_TOKEN can hold one more.")
  private @Nullable Path readTokenFile;

  @Option(
      names = "--insecure",
      description = "Ask for no token if none is given, and listen beyond loopback without TLS.")
  private boolean insecure;

  @Option(
      names = "--web-port",
      paramLabel = "N",
      description = "Serve the web page on this port, or with 0 on any free one (default: none).")
  private @Nullable Integer webPort;

  @Option(
      names = "--web-name",
      paramLabel = "NAME",
      split = ",",
      description = "A further host name that the page answers to, as behind a proxy.")
  private List<String> webNames = List.of();

  /** For Python's private server, whose user may never want the page. */
  @Option(names = "--web-on-request", hidden = true)
  private boolean webOnRequest;

  private boolean tokensGiven;

  Authenticator authenticator() {
    TokenSource writers = new TokenSource("GOSH_TOKEN", tokenFile);
    TokenSource readers = new TokenSource("GOSH_READ_TOKEN", readTokenFile);
    tokensGiven = writers.isGiven() || readers.isGiven();
    if (!tokensGiven && insecure) {
      return Authenticator.open();
    }
    Authenticator authenticator =
        TokenSource.authenticator(
            tokensGiven ? writers : new TokenSource("GOSH_TOKEN", OwnToken.file()), readers);
    if (!tokensGiven || webOnRequest) {
      authenticator.offerPageToken();
    }
    return authenticator;
  }

  /** Lets the user's clients find a server that runs on its own token, until this is closed. */
  Closeable announce(GoshServer server) throws IOException {
    return tokensGiven || insecure ? () -> {} : OwnToken.announce(server.address());
  }

  /** Call it after {@link #authenticator}. */
  Listener listener() {
    InetSocketAddress address = address(host, "--port", port);
    if ((certificate == null) != (key == null)) {
      throw new GoshException(Kind.BAD_OPTION, "--tls-cert and --tls-key go together");
    }
    boolean guarded = certificate != null && tokensGiven;
    if (!address.getAddress().isLoopbackAddress() && !guarded) {
      if (!insecure) {
        throw new GoshException(
            Kind.BAD_OPTION,
            "listening on %s, beyond loopback, needs TLS (--tls-cert, --tls-key) and a token (--token-file or GOSH_TOKEN), or else --insecure"
                .formatted(host));
      }
      Log.warn("listening_insecurely", "tls", certificate != null, "tokens", tokensGiven);
    }
    Listener listener =
        certificate != null && key != null
            ? Listener.tls(address, certificate, key)
            : Listener.plaintext(address);
    if (webPort == null && !webOnRequest) {
      return listener;
    }
    return listener.withPage(
        address(host, "--web-port", webPort == null ? 0 : webPort),
        Stream.concat(Stream.of(host), webNames.stream()).toList());
  }

  /** Opens the page if it was asked for, and returns its URL. */
  Optional<String> openPage(GoshServer server, String token) {
    String scheme = certificate == null ? "http" : "https";
    return Optional.ofNullable(webPort)
        .map(
            _ ->
                "%s://%s:%d/%s"
                    .formatted(
                        scheme,
                        server.address().replaceFirst(":\\d+$", ""),
                        server.webPort(),
                        token.isEmpty() ? "" : "#token=" + token));
  }

  static InetSocketAddress address(String host, String portFlag, int port) {
    LimitFlags.within(portFlag, port, 0, 65_535);
    try {
      return new InetSocketAddress(InetAddress.getAllByName(host)[0], port);
    } catch (UnknownHostException e) {
      throw new GoshException(Kind.BAD_OPTION, "cannot resolve the host " + host, e);
    }
  }
}
