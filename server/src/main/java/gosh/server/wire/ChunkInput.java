package gosh.server.wire;

import gosh.engine.io.SafeText;
import gosh.server.limit.Limits;
import gosh.v1.FileChunk;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The bytes of an uploaded file. A broken upload throws, and never looks like the file's end. */
public final class ChunkInput extends InputStream {
  private static final int MAX_NAME_LENGTH = 200;

  private final String fileName;
  private final Supplier<@Nullable FileChunk> rest;
  private final Limits limits;
  private long received;
  private ByteBuffer current;
  private boolean ended;

  /** Reads {@code first} and then what {@code rest} gives, until that is null. */
  public ChunkInput(FileChunk first, Supplier<@Nullable FileChunk> rest, Limits limits) {
    this.limits = limits;
    this.received = first.getData().size();
    this.fileName = first.getFileName();
    this.rest = rest;
    this.current = first.getData().asReadOnlyByteBuffer();
  }

  /** Returns the client's name for the file without its folders, as a label for messages. */
  public String label() {
    String name =
        fileName.substring(Math.max(fileName.lastIndexOf('/'), fileName.lastIndexOf('\\')) + 1);
    name = name.substring(Math.max(0, name.length() - MAX_NAME_LENGTH));
    return name.isEmpty() ? "the upload" : SafeText.shown(name);
  }

  @Override
  public int read() {
    return fill() ? current.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, into.length);
    if (length == 0) {
      return 0;
    }
    if (!fill()) {
      return -1;
    }
    int count = Math.min(length, current.remaining());
    current.get(into, offset, count);
    return count;
  }

  /**
   * Skips what a reader has left, so that only an upload that ended in good order is stored. If it
   * did not, runs {@code discard} and throws.
   */
  public void drainOr(Runnable discard) {
    try {
      while (fill()) {
        current.position(current.limit());
      }
    } catch (RuntimeException e) {
      discard.run();
      throw e;
    }
  }

  private boolean fill() {
    while (!current.hasRemaining() && !ended) {
      FileChunk next = rest.get();
      if (next == null) {
        ended = true;
      } else if (next.getFileName().isEmpty() || next.getFileName().equals(fileName)) {
        received += next.getData().size();
        limits.checkUpload(received);
        current = next.getData().asReadOnlyByteBuffer();
      } else {
        throw Statuses.invalid("an upload carries one file: send several as one zip archive");
      }
    }
    return current.hasRemaining();
  }
}
