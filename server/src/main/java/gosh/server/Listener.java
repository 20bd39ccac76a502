package gosh.server;

import gosh.server.access.TlsFiles;
import gosh.server.access.WatchedFiles;
import gosh.server.limit.Limits;
import gosh.server.web.WebSettings;
import io.grpc.InsecureServerCredentials;
import io.grpc.ServerBuilder;
import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.X509KeyManager;
import org.jspecify.annotations.Nullable;

/**
 * Where a server is reached, and the transport that it is reached through.
 *
 * @param keys null without TLS
 * @param web null without a web page
 */
public record Listener(
    String where,
    ServerBuilder<?> transport,
    @Nullable X509KeyManager keys,
    @Nullable WebSettings web) {
  private static final int WINDOW_BYTES = 4 << 20;
  private static final int CALLS_PER_CONNECTION = 256;

  public Listener(String where, ServerBuilder<?> transport) {
    this(where, transport, null, null);
  }

  /** Returns this listener with a web page, which has the same TLS. */
  public Listener withPage(InetSocketAddress address, List<String> hostNames) {
    return new Listener(where, transport, keys, new WebSettings(address, hostNames, keys));
  }

  public static Listener plaintext(InetSocketAddress address) {
    return netty(address, InsecureServerCredentials.create());
  }

  /**
   * Listens with TLS, given a PEM certificate chain and its unencrypted private key. When the files
   * change, new connections get what they then hold.
   */
  public static Listener tls(InetSocketAddress address, Path certificate, Path key) {
    TlsFiles files = new TlsFiles(certificate, key, InstantSource.system());
    Listener listener =
        netty(address, TlsServerCredentials.newBuilder().keyManager(files.keyManager()).build());
    WatchedFiles.keepChecking(files::check);
    return new Listener(listener.where, listener.transport, files.keyManager(), null);
  }

  private static Listener netty(InetSocketAddress address, ServerCredentials credentials) {
    ServerBuilder<?> transport =
        NettyServerBuilder.forAddress(address, credentials)
            .maxInboundMessageSize(Limits.MESSAGE_BYTES)
            // A fixed window bounds what a stream can buffer before the server asks for it.
            .flowControlWindow(WINDOW_BYTES)
            .maxConcurrentCallsPerConnection(CALLS_PER_CONNECTION)
            // Pings find a client that has vanished without closing its connection.
            .keepAliveTime(60, TimeUnit.SECONDS)
            .keepAliveTimeout(60, TimeUnit.SECONDS)
            .maxConnectionIdle(1, TimeUnit.HOURS)
            .permitKeepAliveTime(10, TimeUnit.SECONDS)
            .permitKeepAliveWithoutCalls(true);
    return new Listener(describe(address), transport);
  }

  /** Returns an address as {@code HOST:PORT}. */
  static String describe(InetSocketAddress address) {
    String host = address.getAddress().getHostAddress();
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
  }
}
