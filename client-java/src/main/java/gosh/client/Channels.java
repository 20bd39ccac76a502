package gosh.client;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import io.grpc.ChannelCredentials;
import io.grpc.ConnectivityState;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.TlsChannelCredentials;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Opens the channel to a server, with its encryption and token. */
final class Channels {

  private Channels() {}

  static HostAndPort parse(String address) {
    try {
      HostAndPort parsed = HostAndPort.fromString(address);
      if (parsed.hasPort() && parsed.getHost().matches("[\\w.:-]+")) {
        return parsed;
      }
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("the address must be HOST:PORT, not " + address, e);
    }
    throw new IllegalArgumentException("the address must be HOST:PORT, not " + address);
  }

  static ChannelCredentials trusting(Path certificates) {
    try {
      return trusting(Files.readAllBytes(certificates), certificates.toString());
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read the certificates in " + certificates, e);
    }
  }

  static ChannelCredentials trusting(byte[] pem, String origin) {
    try {
      if (CertificateFactory.getInstance("X.509")
          .generateCertificates(new ByteArrayInputStream(pem))
          .isEmpty()) {
        throw new CertificateException("it is empty");
      }
      return TlsChannelCredentials.newBuilder().trustManager(new ByteArrayInputStream(pem)).build();
    } catch (CertificateException | IOException e) {
      throw new IllegalArgumentException(origin + " holds no PEM certificate", e);
    }
  }

  static ManagedChannel open(
      HostAndPort address,
      @Nullable ChannelCredentials tls,
      @Nullable String token,
      boolean insecure) {
    boolean local = isLoopback(address.getHost());
    if (token != null && tls == null && !local && !insecure) {
      throw new IllegalArgumentException(
          "the token would go to %s unencrypted: turn on TLS, or allow that with insecure"
              .formatted(address));
    }
    ManagedChannelBuilder<?> channel =
        Grpc.newChannelBuilderForAddress(
                address.getHost(),
                address.getPort(),
                tls == null ? InsecureChannelCredentials.create() : tls)
            .maxInboundMessageSize(Integer.MAX_VALUE)
            // Ends the wait for a job on a host that has vanished. Servers refuse more pings.
            .keepAliveTime(6, TimeUnit.MINUTES);
    channel.intercept(
        new BearerToken(() -> token == null && local ? HomeFolder.tokenFor(address) : token));
    return channel.build();
  }

  /**
   * Has a channel try twice a second while its server is away, until it is shut down. On its own it
   * would wait up to two minutes.
   */
  static void keepReconnecting(ManagedChannel channel) {
    ConnectivityState state = channel.getState(false);
    if (state == ConnectivityState.TRANSIENT_FAILURE) {
      CompletableFuture.delayedExecutor(500, TimeUnit.MILLISECONDS)
          .execute(
              () -> {
                channel.resetConnectBackoff();
                keepReconnecting(channel);
              });
    } else if (state != ConnectivityState.SHUTDOWN) {
      channel.notifyWhenStateChanged(state, () -> keepReconnecting(channel));
    }
  }

  private static boolean isLoopback(String host) {
    return InetAddresses.isInetAddress(host)
        ? InetAddresses.forString(host).isLoopbackAddress()
        : host.equals("localhost");
  }
}
