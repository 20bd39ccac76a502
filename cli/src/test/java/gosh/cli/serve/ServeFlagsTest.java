package gosh.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.cli.Main;
import gosh.server.Listener;
import io.grpc.testing.TlsTesting;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

@Timeout(60)
class ServeFlagsTest {
  @TempDir Path home;

  @Test
  void listeningBeyondLoopbackNeedsTlsAndATokenOrTheFlag() throws IOException {
    Files.copy(TlsTesting.loadCert("server1.pem"), home.resolve("cert"));
    Files.copy(TlsTesting.loadCert("server1.key"), home.resolve("key"));
    String cert = "--tls-cert=" + home.resolve("cert");
    String key = "--tls-key=" + home.resolve("key");
    String token = "--token-file=" + Files.writeString(home.resolve("tokens"), "secret\n");
    String all = "--host=0.0.0.0";

    assertThat(plan().where()).isEqualTo("127.0.0.1:50051");
    assertThatThrownBy(() -> plan(all)).hasMessageContaining("--insecure");
    assertThatThrownBy(() -> plan(all, token)).hasMessageContaining("--insecure");
    assertThatThrownBy(() -> plan(all, cert, key)).hasMessageContaining("--insecure");
    assertThat(plan(all, cert, key, token).where()).isEqualTo("0.0.0.0:50051");
    assertThat(plan(all, "--insecure").where()).isEqualTo("0.0.0.0:50051");
  }

  @Test
  void aBadFlagIsOneLineAndCreatesNothing() throws IOException {
    Path comments = Files.writeString(home.resolve("comments"), "# none yet\n");
    Path spaced = Files.writeString(home.resolve("spaced"), "fine\nsecret word\n");

    assertThat(refusal("--token-file=" + spaced)).contains("line 2").doesNotContain("secret");
    assertThat(refusal("--read-token-file=" + home.resolve("absent"))).contains("absent");
    assertThat(refusal("--tls-cert=" + comments)).contains("go together");
    assertThat(refusal("--tls-cert=" + comments, "--tls-key=" + comments)).contains("PEM");
    assertThat(refusal("--max-k=0")).contains("--max-k must be from 1");
    assertThat(refusal("--memory=lots")).contains("--memory", "'lots'");
    assertThat(home.resolve("data")).doesNotExist();
  }

  @Test
  void aPortInUseIsNamed() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(refusalOnPort(taken.getLocalPort()))
          .contains("cannot listen on 127.0.0.1:" + taken.getLocalPort());
    }
  }

  /** Returns where a server with these flags would listen, without opening any socket. */
  private static Listener plan(String... flags) {
    AccessFlags access = CommandLine.populateCommand(new AccessFlags(), flags);
    var _ = access.authenticator();
    return access.listener();
  }

  private String refusal(String... flags) {
    return refusalOnPort(0, flags);
  }

  private String refusalOnPort(int port, String... flags) {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "serve", "--device=cpu", "--port=" + port, "--data-dir=" + home.resolve("data")));
    arguments.addAll(List.of(flags));
    StringWriter said = new StringWriter();
    PrintWriter both = new PrintWriter(said);
    assertThat(Main.run(both, both, arguments.toArray(String[]::new))).isNotZero();
    assertThat(said.toString()).hasLineCount(1);
    return said.toString();
  }
}
