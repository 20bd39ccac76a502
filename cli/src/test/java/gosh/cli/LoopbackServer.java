package gosh.cli;

import gosh.client.GoshClient;
import gosh.kernels.cpu.CpuDevice;
import gosh.server.GoshServer;
import gosh.server.Listener;
import gosh.server.ServerSettings;
import gosh.server.access.Authenticator;
import gosh.server.limit.Limits;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** A real server on a socket, with TLS and both tokens, for the tests of its clients. */
public final class LoopbackServer implements AutoCloseable {
  public static final String WRITER = "the-token-of-the-writer";
  public static final String READER = "the-token-of-the-reader";
  public static final int BATCH_LIMIT = 50;

  public final Path certificate;
  private final GoshServer server;

  public LoopbackServer(Path home) throws Exception {
    KeyStore keys = selfSigned(home);
    certificate = pem(home, "CERTIFICATE", keys.getCertificate("mykey").getEncoded());
    Path key = pem(home, "PRIVATE KEY", keys.getKey("mykey", "secret".toCharArray()).getEncoded());
    Limits limits =
        new Limits(1 << 30, BATCH_LIMIT, 1000, 1024, 8, 16, 1 << 30, Duration.ofMinutes(1));
    Authenticator tokens = new Authenticator(List.of(WRITER), List.of(READER));
    server =
        GoshServer.start(
            new ServerSettings("0.1.0", home.resolve("data"), 2, 1 << 30, 1 << 20, limits, tokens),
            Listener.tls(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), certificate, key),
            new CpuDevice(),
            new SimpleMeterRegistry());
  }

  public String address() {
    return server.address();
  }

  public GoshClient connect(String token) {
    return GoshClient.builder(address()).tls(certificate).token(token).build();
  }

  @Override
  public void close() {
    server.close();
  }

  private static KeyStore selfSigned(Path home) throws Exception {
    String arguments =
        "-genkeypair -keyalg EC -keystore keys -storepass secret -dname CN=gosh -ext SAN=IP:127.0.0.1";
    List<String> keytool = new ArrayList<>(List.of(arguments.split(" ", -1)));
    keytool.addFirst(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    new ProcessBuilder(keytool).directory(home.toFile()).start().waitFor();
    return KeyStore.getInstance(home.resolve("keys").toFile(), "secret".toCharArray());
  }

  private static Path pem(Path home, String kind, byte[] der) throws Exception {
    String body = Base64.getMimeEncoder().encodeToString(der);
    return Files.writeString(
        home.resolve(kind), "-----BEGIN %s-----\n%s\n-----END %1$s-----\n".formatted(kind, body));
  }
}
