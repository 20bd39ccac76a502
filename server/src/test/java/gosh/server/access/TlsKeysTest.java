package gosh.server.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.testing.TlsTesting;
import io.grpc.util.CertificateUtils;
import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.Base64;
import org.junit.jupiter.api.Test;

class TlsKeysTest {
  // The bytes that PKCS #8 puts before a traditional RSA key.
  private static final int ENVELOPE = 26;

  @Test
  void aTraditionalKeyBecomesTheSameKey() throws Exception {
    byte[] modern = CertificateUtils.getPrivateKey(TlsTesting.loadCert("server1.key")).getEncoded();
    String body =
        Base64.getMimeEncoder().encodeToString(Arrays.copyOfRange(modern, ENVELOPE, modern.length));
    String pem =
        "-----BEGIN RSA PRIVATE KEY-----\n%s\n-----END RSA PRIVATE KEY-----\n".formatted(body);

    byte[] converted =
        TlsKeys.asPkcs8(
            pem.getBytes(ISO_8859_1), TlsTesting.loadCert("server1.pem").readAllBytes());

    assertThat(CertificateUtils.getPrivateKey(new ByteArrayInputStream(converted)).getEncoded())
        .isEqualTo(modern);
  }
}
