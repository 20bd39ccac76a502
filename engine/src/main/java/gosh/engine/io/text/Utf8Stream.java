package gosh.engine.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.io.Problems;
import gosh.engine.io.source.BlockStream;
import gosh.engine.io.source.SourceFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/** Text as valid UTF-8 without a byte-order mark. */
public final class Utf8Stream extends BlockStream {
  private static final int BLOCK_BYTES = ParallelRecords.CHUNK_BYTES;

  public final Charset encoding;

  private final BOMInputStream source;
  private final CharsetDecoder decoder;
  private final ByteBuffer raw = ByteBuffer.allocate(BLOCK_BYTES).flip();
  private final CharBuffer chars = CharBuffer.allocate(BLOCK_BYTES);
  private ByteBuffer ready = ByteBuffer.allocate(0);
  private long bytesRead;

  /** Follows a byte-order mark, or else what was {@code stated}, or else XML's declaration. */
  public Utf8Stream(SourceFile input, @Nullable Charset stated) throws IOException {
    source =
        BOMInputStream.builder()
            .setInputStream(input.stream)
            .setByteOrderMarks(
                ByteOrderMark.UTF_8,
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE)
            .get();
    // A declaration of Unicode says nothing: it stays as it was when an editor saves otherwise.
    Matcher xml =
        Pattern.compile("<\\?xml[^>]*encoding=[\"'](?!(?i)utf)(\\w[-\\w.]*)")
            .matcher(input.start());
    Charset declared = xml.lookingAt() ? Charset.forName(xml.group(1), UTF_8) : UTF_8;
    encoding =
        source.hasBOM()
            ? Charset.forName(source.getBOMCharsetName())
            : Objects.requireNonNullElse(stated, declared);
    decoder = encoding.newDecoder();
  }

  @Override
  public int read(byte[] into, int at, int length) throws IOException {
    while (!ready.hasRemaining()) {
      int count = source.read(into, at, Math.min(length, BLOCK_BYTES - raw.remaining()));
      bytesRead += Math.max(count, 0);
      if (!raw.hasRemaining()
          && (count < 0
              || (encoding.equals(UTF_8) && EightByteScan.isAscii(into, at, at + count)))) {
        return count;
      }
      raw.compact().put(into, at, Math.max(count, 0)).flip();
      boolean invalid = decoder.decode(raw, chars.clear(), count < 0).isError();
      String text = chars.flip().toString();
      if (invalid) {
        throw Problems.bad(
            "byte %d, after %s, is not valid %s; save the file as UTF-8, or name its encoding, such as `encoding=windows-1252`"
                .formatted(
                    bytesRead - raw.remaining() + 1,
                    Problems.quote(
                        text.substring(Math.max(text.lastIndexOf('\n') + 1, text.length() - 40))),
                    encoding));
      }
      ready = ByteBuffer.wrap(text.getBytes(UTF_8));
    }
    int count = Math.min(length, ready.remaining());
    ready.get(into, at, count);
    return count;
  }
}
