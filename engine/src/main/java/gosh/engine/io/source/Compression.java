package gosh.engine.io.source;

import com.github.luben.zstd.ZstdInputStream;
import com.github.luben.zstd.util.Native;
import gosh.engine.io.Problems;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/** The stream compressors, known by their first bytes. Each takes concatenated streams too. */
public enum Compression {
  GZIP("gzip"),
  BZIP2("bzip2"),
  XZ("xz"),
  ZSTD("zstd");

  /** Four times what {@code xz -9} needs. */
  private static final int MAX_XZ_KIBIBYTES = 260 << 10;

  final String label;

  Compression(String label) {
    this.label = label;
  }

  static @Nullable Compression of(SourceFile input) {
    if (input.has(0, "\u001f\u008b")) {
      return GZIP;
    } else if (input.has(0, "BZh") && (input.has(4, "1AY&SY") || input.has(4, "\u0017rE8P"))) {
      return BZIP2;
    } else if (input.has(0, "\u00fd7zXZ")) {
      return XZ;
    } else if (input.has(0, "(\u00b5/\u00fd") || input.has(0, "P*M\u0018")) {
      return ZSTD;
    }
    return null;
  }

  public InputStream open(InputStream compressed) throws IOException {
    return Codecs.open(this, compressed);
  }

  /** Apart, so that reading a plain file opens none of these libraries. */
  private static final class Codecs {
    static InputStream open(Compression compression, InputStream in) throws IOException {
      return switch (compression) {
        // The JDK's own stream ends quietly at a later member whose header is cut or damaged.
        case GZIP ->
            GzipCompressorInputStream.builder()
                .setInputStream(in)
                .setDecompressConcatenated(true)
                .get();
        case BZIP2 -> new BZip2CompressorInputStream(in, true);
        case XZ -> new XZInputStream(in, MAX_XZ_KIBIBYTES);
        case ZSTD -> {
          loadZstd();
          yield new ZstdInputStream(in);
        }
      };
    }
  }

  /**
   * Unpacks the native library into the temporary folder, the first time. If that failed while the
   * stream's class was initialised, the class would stay unusable until the process ends.
   */
  public static void loadZstd() {
    try {
      Native.load();
    } catch (LinkageError e) {
      String folder = System.getProperty("ZstdTempFolder", System.getProperty("java.io.tmpdir"));
      throw Problems.cannot("unpack the zstd library into the temporary folder " + folder, e);
    }
  }
}
