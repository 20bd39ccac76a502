package gosh.server.store;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import gosh.engine.io.PrivateFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.zip.Checksum;

/** Writes a new file from start to end, while another thread syncs what has been written. */
final class BlockWriter implements AutoCloseable {
  // Below a huge page: a virtual machine can take ten times as long to fill fresh ones.
  private static final int BLOCK_BYTES = 1 << 20;
  private static final long FEWEST_SYNC_BYTES = 16L << 20;
  // Bounds the wait for one sync, which nothing can cancel.
  private static final long MOST_SYNC_BYTES = 64L << 20;
  private static final Executor SYNCS =
      Executors.newCachedThreadPool(Thread.ofPlatform().name("gosh-sync-", 1).daemon().factory());

  private final FileChannel channel;
  private final Arena arena;
  private final MemorySegment block;
  private CompletableFuture<?> sync = CompletableFuture.completedFuture(null);
  private long syncedTo;
  private long position;

  BlockWriter(Path file) throws IOException {
    channel = PrivateFiles.open(file, CREATE_NEW, WRITE);
    arena = Arena.ofConfined();
    block = arena.allocate(BLOCK_BYTES);
  }

  long position() {
    return position;
  }

  /** Appends zeroes until the file is at least {@code length} long. */
  void padTo(long length) throws IOException {
    while (position < length) {
      MemorySegment room = room(length - position);
      advance(room.fill((byte) 0));
    }
  }

  /** Appends bytes, and adds them to a checksum. */
  void append(MemorySegment bytes, Checksum checksum) throws IOException {
    for (long done = 0; done < bytes.byteSize(); ) {
      MemorySegment room = room(bytes.byteSize() - done);
      MemorySegment.copy(bytes, done, room, 0, room.byteSize());
      checksum.update(room.asByteBuffer());
      done += room.byteSize();
      advance(room);
    }
  }

  /** Overwrites the start of the file with {@code head}, and makes all of it durable. */
  void finish(ByteBuffer head) throws IOException {
    long rest = position % BLOCK_BYTES;
    write(block.asSlice(0, rest).asByteBuffer(), position - rest);
    write(head, 0);
    awaitSync();
    channel.force(true);
  }

  @Override
  public void close() throws IOException {
    arena.close();
    channel.close();
  }

  private MemorySegment room(long wanted) {
    long used = position % BLOCK_BYTES;
    return block.asSlice(used, Math.min(wanted, BLOCK_BYTES - used));
  }

  private void advance(MemorySegment filled) throws IOException {
    position += filled.byteSize();
    if (position % BLOCK_BYTES != 0) {
      return;
    }
    write(block.asByteBuffer(), position - BLOCK_BYTES);
    if (position - syncedTo >= (sync.isDone() ? FEWEST_SYNC_BYTES : MOST_SYNC_BYTES)) {
      awaitSync();
      syncedTo = position;
      sync = CompletableFuture.runAsync(this::force, SYNCS);
    }
  }

  private void write(ByteBuffer buffer, long offset) throws IOException {
    while (buffer.hasRemaining()) {
      channel.write(buffer, offset + buffer.position());
    }
  }

  private void force() {
    try {
      channel.force(false);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  // The system reports a failed write to only one sync, so no outcome may be dropped.
  private void awaitSync() throws IOException {
    try {
      sync.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof UncheckedIOException failure) {
        throw failure.getCause();
      }
      throw e;
    }
  }
}
