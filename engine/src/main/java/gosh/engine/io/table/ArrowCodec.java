package gosh.engine.io.table;

import gosh.engine.io.source.Compression;
import gosh.engine.io.source.Unpacker;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.OutOfMemoryException;
import org.apache.arrow.vector.compression.AbstractCompressionCodec;
import org.apache.arrow.vector.compression.CompressionCodec;
import org.apache.arrow.vector.compression.CompressionUtil.CodecType;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorInputStream;

/**
 * Unpacks Arrow's buffers. Arrow's own codec for LZ4, Feather's default, copies 64 KiB for each few
 * bytes that it gives.
 */
final class ArrowCodec extends AbstractCompressionCodec implements CompressionCodec.Factory {
  private static final int LZ4_HEADER_BYTES = 7;
  private static final int HAS_SIZE = 8;
  private static final int HAS_CHECKSUMS = 16;

  private final CodecType type;

  ArrowCodec(CodecType type) {
    this.type = type;
  }

  @Override
  public CodecType getCodecType() {
    return type;
  }

  @Override
  public CompressionCodec createCodec(CodecType other) {
    return new ArrowCodec(other);
  }

  @Override
  public CompressionCodec createCodec(CodecType other, int level) {
    return createCodec(other);
  }

  @Override
  protected ArrowBuf doCompress(BufferAllocator memory, ArrowBuf plain) {
    throw new UnsupportedOperationException("this codec only reads");
  }

  @Override
  protected ArrowBuf doDecompress(BufferAllocator memory, ArrowBuf packed) {
    byte[] bytes = new byte[Math.toIntExact(packed.writerIndex() - Long.BYTES)];
    packed.getBytes(Long.BYTES, bytes);
    long size = readUncompressedLength(packed);
    if (size > Math.min(memory.getHeadroom(), Runtime.getRuntime().maxMemory() / 3)) {
      throw new OutOfMemoryException();
    }
    byte[] plain = new byte[(int) size];
    if (Unpacker.guarded(
            "Arrow",
            () -> type == CodecType.ZSTD ? unpackZstd(bytes, plain) : unpackLz4(bytes, plain))
        != size) {
      throw Unpacker.damaged("Arrow", new EOFException());
    }
    ArrowBuf buffer = memory.buffer(size);
    buffer.writeBytes(plain);
    return buffer;
  }

  private static int unpackZstd(byte[] packed, byte[] plain) throws IOException {
    try (InputStream in = Compression.ZSTD.open(new ByteArrayInputStream(packed))) {
      return in.readNBytes(plain, 0, plain.length);
    }
  }

  /** A frame has a header, and then blocks that may refer to the 64 KiB before them. */
  private static int unpackLz4(byte[] packed, byte[] plain) throws IOException {
    ByteBuffer frame = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
    int flags = packed[Integer.BYTES];
    frame.position(LZ4_HEADER_BYTES + ((flags & HAS_SIZE) == 0 ? 0 : Long.BYTES));
    int done = 0;
    for (int size = frame.getInt(); size != 0; size = frame.getInt()) {
      // The sign marks a block that is not compressed.
      int length = size & Integer.MAX_VALUE;
      InputStream stored = new ByteArrayInputStream(packed, frame.position(), length);
      BlockLZ4CompressorInputStream block = new BlockLZ4CompressorInputStream(stored);
      block.prefill(Arrays.copyOfRange(plain, Math.max(0, done - (1 << 16)), done));
      done += (size < 0 ? stored : block).readNBytes(plain, done, plain.length - done);
      frame.position(
          frame.position() + length + ((flags & HAS_CHECKSUMS) == 0 ? 0 : Integer.BYTES));
    }
    return done;
  }
}
