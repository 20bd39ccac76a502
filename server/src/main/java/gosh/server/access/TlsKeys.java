package gosh.server.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites the older RSA and EC private keys, which many tools issue, in the form Java reads. */
final class TlsKeys {
  private static final Pattern TRADITIONAL =
      Pattern.compile("-----BEGIN (?:RSA|EC) PRIVATE KEY-----([A-Za-z0-9+/=\\s]+)-----END");
  private static final int SEQUENCE = 0x30;
  private static final int OCTET_STRING = 0x04;
  private static final byte[] VERSION_0 = {0x02, 0x01, 0x00};

  private TlsKeys() {}

  /** Returns a PEM key as PKCS #8, which adds only the algorithm that the certificate names too. */
  static byte[] asPkcs8(byte[] key, byte[] certificate) throws CertificateException {
    Matcher traditional = TRADITIONAL.matcher(new String(key, ISO_8859_1));
    if (!traditional.find()) {
      return key;
    }
    byte[] publicKey =
        CertificateFactory.getInstance("X.509")
            .generateCertificate(new ByteArrayInputStream(certificate))
            .getPublicKey()
            .getEncoded();
    // The algorithm is the first element of the public key, and is shorter than 128 bytes.
    int start = 2 + (publicKey[1] < 0 ? publicKey[1] & 0x7f : 0);
    byte[] algorithm = Arrays.copyOfRange(publicKey, start, start + 2 + publicKey[start + 1]);
    byte[] secret = element(OCTET_STRING, Base64.getMimeDecoder().decode(traditional.group(1)));
    String body =
        Base64.getMimeEncoder().encodeToString(element(SEQUENCE, VERSION_0, algorithm, secret));
    return ("-----BEGIN PRIVATE KEY-----\n" + body + "\n-----END PRIVATE KEY-----\n")
        .getBytes(ISO_8859_1);
  }

  /** Returns a DER element of less than 64 KiB. */
  private static byte[] element(int tag, byte[]... parts) {
    int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(tag);
    if (length > 0xff) {
      out.write(0x82);
      out.write(length >> 8);
    } else if (length > 0x7f) {
      out.write(0x81);
    }
    out.write(length);
    Arrays.stream(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }
}
