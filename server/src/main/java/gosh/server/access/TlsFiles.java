package gosh.server.access;

import gosh.server.monitor.Log;
import io.grpc.util.AdvancedTlsX509KeyManager;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import javax.net.ssl.X509KeyManager;

/** Keeps in service the latest good certificate and key that two files have held. */
public final class TlsFiles {
  private final AdvancedTlsX509KeyManager keys = new AdvancedTlsX509KeyManager();
  private final Path certificate;
  private final InstantSource clock;
  private final WatchedFiles files;
  // When to warn that the certificate in service has expired. It is never, once that is done.
  private Instant warnAfter = Instant.MAX;

  /** Loads the files, or throws why no client could connect with them. */
  public TlsFiles(Path certificate, Path key, InstantSource clock) {
    this.certificate = certificate;
    this.clock = clock;
    this.files =
        new WatchedFiles(
            "TLS",
            List.of(certificate, key),
            pem -> serve(TlsIdentity.parse(certificate, pem[0], key, pem[1], clock.instant())),
            () -> {});
  }

  public X509KeyManager keyManager() {
    return keys;
  }

  /** Looks for a replacement, and warns once if the certificate in service has expired. */
  public void check() {
    files.check();
    if (clock.instant().isAfter(warnAfter)) {
      Log.warn("certificate_expired", "file", certificate, "at", warnAfter);
      warnAfter = Instant.MAX;
    }
  }

  private void serve(TlsIdentity identity) {
    keys.updateIdentityCredentials(
        identity.chain().toArray(X509Certificate[]::new), identity.key());
    warnAfter = identity.expiry();
  }
}
