package gosh.server.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import gosh.engine.GoshException;
import gosh.engine.GoshException.Kind;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.interfaces.ECPublicKey;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A certificate chain, with the server's own certificate first, and that certificate's key. */
record TlsIdentity(List<X509Certificate> chain, PrivateKey key) {
  private static final Pattern PEM_BLOCK =
      Pattern.compile("-+BEGIN ([A-Z0-9 ]+)-+([A-Za-z0-9+/=\\s]+)-+END [A-Z0-9 ]+-+");
  private static final Set<String> CURVES = Set.of("secp256r1", "secp384r1", "secp521r1");

  /**
   * Parses two PEM files, and refuses what no client could connect to at the time {@code now}. The
   * paths serve only for messages.
   */
  static TlsIdentity parse(
      Path chainFile, byte[] chainPem, Path keyFile, byte[] keyPem, Instant now) {
    try {
      List<X509Certificate> chain = certificates(chainPem);
      X509Certificate own = chain.getFirst();
      if (!isSupported(own.getPublicKey())) {
        throw refusal(
            "the certificate in %s must be for an RSA key, or an EC key on P-256, P-384 or P-521"
                .formatted(chainFile),
            null);
      }
      byte[] pkcs8 = blocks(TlsKeys.asPkcs8(keyPem, own.getEncoded()), "PRIVATE KEY").getFirst();
      PrivateKey key = matchingKey(pkcs8, own.getPublicKey());
      if (key == null) {
        throw refusal(
            "the key in %s does not match the first certificate in %s"
                .formatted(keyFile, chainFile),
            null);
      }
      checkDates(own, chainFile, now);
      return new TlsIdentity(chain, key);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw refusal(
          "%s must be a PEM certificate chain, and %s its unencrypted PEM key"
              .formatted(chainFile, keyFile),
          e);
    }
  }

  Instant expiry() {
    return chain.getFirst().getNotAfter().toInstant();
  }

  /** Leaves out the key, which a record would print. */
  @Override
  public String toString() {
    return chain.getFirst().getSubjectX500Principal().getName();
  }

  /** Only the server's own certificate counts, since a client may find another way to its root. */
  private static void checkDates(X509Certificate own, Path file, Instant now) {
    Instant start = own.getNotBefore().toInstant();
    Instant end = own.getNotAfter().toInstant();
    if (now.isAfter(end)) {
      throw refusal("the certificate in %s expired at %s".formatted(file, end), null);
    } else if (now.isBefore(start)) {
      throw refusal("the certificate in %s is not valid before %s".formatted(file, start), null);
    }
  }

  private static List<X509Certificate> certificates(byte[] pem) throws CertificateException {
    CertificateFactory factory = CertificateFactory.getInstance("X.509");
    List<X509Certificate> chain = new ArrayList<>();
    for (byte[] der : blocks(pem, "CERTIFICATE")) {
      chain.add((X509Certificate) factory.generateCertificate(new ByteArrayInputStream(der)));
    }
    return List.copyOf(chain);
  }

  /** Returns the one or more blocks of a kind. One file may hold both certificates and a key. */
  private static List<byte[]> blocks(byte[] pem, String kind) {
    String text = new String(pem, ISO_8859_1);
    List<byte[]> blocks = new ArrayList<>();
    int end = 0;
    for (Matcher block = PEM_BLOCK.matcher(text); block.find(); end = block.end()) {
      if (block.group(1).endsWith(kind) && !block.group(1).startsWith("ENCRYPTED")) {
        blocks.add(Base64.getMimeDecoder().decode(block.group(2)));
      }
    }
    if (blocks.isEmpty() || text.indexOf("-BEGIN", end) >= 0) {
      throw new IllegalArgumentException("the " + kind + " is missing or cut off");
    }
    return blocks;
  }

  /** The transport signs with no other keys. */
  private static boolean isSupported(PublicKey key) throws GeneralSecurityException {
    return key instanceof ECPublicKey curved
        ? CURVES.contains(curveOf(curved))
        : key.getAlgorithm().equals("RSA");
  }

  private static String curveOf(ECPublicKey key) throws GeneralSecurityException {
    AlgorithmParameters curve = AlgorithmParameters.getInstance("EC");
    curve.init(key.getParams());
    return curve.getParameterSpec(ECGenParameterSpec.class).getName();
  }

  /** Returns the private key if the public one verifies what it signs, and otherwise null. */
  private static @Nullable PrivateKey matchingKey(byte[] pkcs8, PublicKey publicKey)
      throws GeneralSecurityException {
    Signature signature =
        Signature.getInstance(
            publicKey instanceof ECPublicKey ? "SHA256withECDSA" : "SHA256withRSA");
    try {
      PrivateKey key =
          KeyFactory.getInstance(publicKey.getAlgorithm())
              .generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
      signature.initSign(key);
      byte[] signed = signature.sign();
      signature.initVerify(publicKey);
      return signature.verify(signed) ? key : null;
    } catch (InvalidKeySpecException | InvalidKeyException | SignatureException _) {
      // The key is of another algorithm, curve or length.
      return null;
    }
  }

  private static GoshException refusal(String reason, @Nullable Throwable cause) {
    return new GoshException(Kind.BAD_OPTION, "cannot set up TLS: " + reason, cause);
  }
}
