package gosh.server.access;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.server.LoggedWarnings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.X509KeyManager;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsFilesTest {
  private record Pair(X509Certificate certificate, String chain, String key) {}

  // These are valid in 2030, and the renewed one from July 2030 to June 2031.
  private static Pair rsa;
  private static Pair otherRsa;
  private static Pair ec;
  private static Pair renewed;
  private static Pair edwards;

  @TempDir Path home;
  private Instant now = Instant.parse("2030-09-01T00:00:00Z");
  private LoggedWarnings warnings;

  @BeforeAll
  static void issue(@TempDir Path folder) throws Exception {
    rsa = selfSigned(folder.resolve("a"), "RSA -keysize 2048", "2030/01/01");
    otherRsa = selfSigned(folder.resolve("b"), "RSA -keysize 2048", "2030/01/01");
    ec = selfSigned(folder.resolve("c"), "EC", "2030/01/01");
    renewed = selfSigned(folder.resolve("d"), "EC", "2030/07/01");
    edwards = selfSigned(folder.resolve("e"), "Ed25519", "2030/01/01");
  }

  @BeforeEach
  void listen() {
    warnings = new LoggedWarnings(home);
  }

  @AfterEach
  void stopListening() {
    warnings.close();
  }

  @Test
  void aKeyOfAnotherCertificateIsRefusedWithTheNamesOfBothFiles() {
    for (Pair[] two : new Pair[][] {{rsa, otherRsa}, {ec, renewed}, {rsa, ec}, {ec, rsa}}) {
      assertThatThrownBy(() -> open(two[0].chain, two[1].key))
          .hasMessageContainingAll(
              "does not match", home.resolve("chain").toString(), home.resolve("key").toString());
    }
  }

  @Test
  void aCertificateOutsideItsDatesIsRefusedWithTheDate() {
    now = Instant.parse("2031-02-01T00:00:00Z");
    assertThatThrownBy(() -> open(rsa.chain, rsa.key))
        .hasMessageEndingWith("chain expired at 2031-01-01T00:00:00Z");
    now = Instant.parse("2029-02-01T00:00:00Z");
    assertThatThrownBy(() -> open(ec.chain, ec.key))
        .hasMessageEndingWith("chain is not valid before 2030-01-01T00:00:00Z");
  }

  @Test
  void aKindOfKeyThatTheTransportCannotUseIsRefused() {
    assertThatThrownBy(() -> open(edwards.chain, edwards.key))
        .hasMessageContaining("an RSA key, or an EC key");
  }

  @Test
  void oneFileMayHoldTheKeyTheChainAndRemarks() throws IOException {
    String all = "Bag Attributes\n" + ec.key + "subject=gosh\n" + ec.chain + rsa.chain;
    assertThat(served(open(all, all))).containsExactly(ec.certificate, rsa.certificate);
  }

  @Test
  void aPairThatIsReplacedOneFileAfterTheOtherIsServedOnceItMatches() throws IOException {
    TlsFiles files = open(rsa.chain, rsa.key);
    String underWay = files.keyManager().chooseServerAlias("RSA", null, null);
    write(ec.chain, rsa.key);
    files.check();
    write(ec.chain, ec.key);
    settle(files);

    assertThat(served(files)).containsExactly(ec.certificate);
    assertThat(files.keyManager().getPrivateKey(underWay).getAlgorithm()).isEqualTo("RSA");
  }

  @Test
  void aSwappedLinkIsNoticedThoughTheFilesHaveTheSameTime() throws IOException {
    for (Pair pair : List.of(rsa, otherRsa)) {
      Path version = Files.createDirectory(home.resolve(pair.equals(rsa) ? "1" : "2"));
      Path both = Files.writeString(version.resolve("pem"), pair.chain + pair.key);
      assertThat(both.toFile().setLastModified(0)).isTrue();
    }
    Path pem = Files.createSymbolicLink(home.resolve("data"), Path.of("1")).resolve("pem");
    TlsFiles files = new TlsFiles(pem, pem, () -> now);
    Path next = Files.createSymbolicLink(home.resolve("next"), Path.of("2"));
    Files.move(next, home.resolve("data"), ATOMIC_MOVE);
    settle(files);

    assertThat(served(files)).containsExactly(otherRsa.certificate);
  }

  @Test
  void eachBadReplacementKeepsTheOldPairAndWarnsOnce() throws IOException {
    now = Instant.parse("2031-02-01T00:00:00Z");
    TlsFiles files = open(renewed.chain, renewed.key);
    write(renewed.chain + rsa.chain.substring(0, 200), renewed.key);
    settle(files);
    write(renewed.chain, renewed.key.substring(0, 60));
    settle(files);
    write(renewed.chain, ec.key);
    settle(files);
    write(ec.chain, ec.key);
    settle(files);
    Files.delete(home.resolve("key"));
    settle(files);

    assertThat(served(files)).containsExactly(renewed.certificate);
    assertThat(warnings.lines)
        .zipSatisfy(
            List.of("must be a PEM", "must be a PEM", "does not match", "expired", "no such file"),
            (line, cause) -> assertThat(line).startsWith("files_not_reloaded").contains(cause));
  }

  @Test
  void aReplacementThatCameEarlyIsServedOnceItIsValid() throws IOException {
    now = Instant.parse("2030-06-30T00:00:00Z");
    TlsFiles files = open(ec.chain, ec.key);
    write(renewed.chain, renewed.key);
    settle(files);
    assertThat(served(files)).containsExactly(ec.certificate);

    now = Instant.parse("2030-07-02T00:00:00Z");
    settle(files);
    assertThat(served(files)).containsExactly(renewed.certificate);
  }

  @Test
  void eachCertificateThatExpiresInServiceGetsOneWarning() throws IOException {
    TlsFiles files = open(ec.chain, ec.key);
    now = Instant.parse("2031-02-01T00:00:00Z");
    settle(files);
    write(renewed.chain, renewed.key);
    settle(files);
    now = Instant.parse("2032-02-01T00:00:00Z");
    settle(files);

    assertThat(warnings.lines)
        .zipSatisfy(
            List.of("2031-01-01", "2031-07-01"),
            (line, date) -> assertThat(line).startsWith("certificate_expired").contains(date));
  }

  private TlsFiles open(String chain, String key) throws IOException {
    write(chain, key);
    return new TlsFiles(home.resolve("chain"), home.resolve("key"), () -> now);
  }

  private void write(String chain, String key) throws IOException {
    Files.writeString(home.resolve("chain"), chain);
    Files.writeString(home.resolve("key"), key);
  }

  private static void settle(TlsFiles files) {
    for (int i = 0; i < 4; i++) {
      files.check();
    }
  }

  private static X509Certificate[] served(TlsFiles files) {
    X509KeyManager keys = files.keyManager();
    return keys.getCertificateChain(keys.chooseServerAlias("EC", null, null));
  }

  private static Pair selfSigned(Path store, String algorithm, String start) throws Exception {
    String flags =
        "-J-Duser.timezone=UTC -genkeypair -storepass secret -dname CN=gosh -validity 365 -keyalg ";
    List<String> keytool = new ArrayList<>(List.of((flags + algorithm).split(" ", -1)));
    keytool.addFirst(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    keytool.addAll(List.of("-keystore", store.toString(), "-startdate", start + " 00:00:00"));
    assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();
    KeyStore keys = KeyStore.getInstance(store.toFile(), "secret".toCharArray());
    X509Certificate certificate = (X509Certificate) keys.getCertificate("mykey");
    return new Pair(
        certificate,
        pem("CERTIFICATE", certificate.getEncoded()),
        pem("PRIVATE KEY", keys.getKey("mykey", "secret".toCharArray()).getEncoded()));
  }

  private static String pem(String kind, byte[] der) {
    String body = Base64.getMimeEncoder().encodeToString(der);
    return "-----BEGIN %s-----\n%s\n-----END %1$s-----\n".formatted(kind, body);
  }
}
