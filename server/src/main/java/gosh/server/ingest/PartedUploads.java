package gosh.server.ingest;

import gosh.engine.GoshException;
import gosh.server.context.ServerContext;
import gosh.server.store.Scratch;
import gosh.server.wire.Names;
import gosh.server.wire.ReadMessages;
import gosh.server.wire.Statuses;
import gosh.v1.FinishUploadRequest;
import gosh.v1.Graph;
import gosh.v1.GraphChunk;
import gosh.v1.UploadGraphHeader;
import gosh.v1.UploadPartHeader;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The uploads that arrive in parts. Each part waits in a temporary file until all are there. */
public final class PartedUploads implements AutoCloseable {
  private static final long IDLE_NANOS = TimeUnit.HOURS.toNanos(1);
  private static final int MOST_OPEN = 64;
  private static final int MOST_PARTS = 1_000_000;

  private final ServerContext server;
  private final Map<String, Parts> open = new HashMap<>();

  /** One upload. This class's lock guards its fields. */
  private static final class Parts {
    final UploadGraphHeader header;
    final Scratch folder;
    final Map<Integer, Long> sizes = new HashMap<>();
    long bytes;
    long lastUsed = System.nanoTime();

    Parts(UploadGraphHeader header, Scratch folder) {
      this.header = header;
      this.folder = folder;
    }

    Path fileOf(int part) {
      return folder.path().resolve(Integer.toString(part));
    }
  }

  public PartedUploads(ServerContext server) {
    this.server = server;
  }

  /** Opens an upload, and returns its id. */
  public synchronized String begin(UploadGraphHeader header) {
    var _ = Names.GRAPH.id(header.getName());
    var _ = ReadMessages.options(header.getReadOptions());
    dropIdle();
    if (open.size() >= MOST_OPEN) {
      throw new GoshException(
          GoshException.Kind.TOO_LARGE,
          MOST_OPEN + " uploads in parts are open already: finish or abort one");
    }
    String id = UUID.randomUUID().toString();
    open.put(id, new Parts(header, server.folder().scratch()));
    return id;
  }

  /** Reads chunks until {@code chunks} gives null, and only then makes them the part. */
  public void receive(UploadPartHeader header, Supplier<@Nullable GraphChunk> chunks) {
    int part = header.getPart();
    if (part < 0 || part >= MOST_PARTS) {
      throw Statuses.invalid(
          "part must be from 0 to %d, but is %d".formatted(MOST_PARTS - 1, part));
    }
    admit(header, 0);
    try (Scratch scratch = server.folder().scratch()) {
      Path draft = scratch.path().resolve("part");
      long bytes = 0;
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft))) {
        for (GraphChunk chunk = chunks.get(); chunk != null; chunk = chunks.get()) {
          if (!chunk.hasEdges() && !chunk.hasVertices()) {
            throw Statuses.invalid("a part holds only chunks of edges and vertices");
          }
          bytes += chunk.getSerializedSize();
          admit(header, bytes);
          chunk.writeDelimitedTo(out);
        }
      }
      synchronized (this) {
        Parts parts = admit(header, bytes);
        Files.move(draft, parts.fileOf(part), StandardCopyOption.ATOMIC_MOVE);
        parts.bytes += bytes - parts.sizes.getOrDefault(part, 0L);
        parts.sizes.put(part, bytes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Stores the graph, which ends the upload. After a failure, such as for want of memory, it stays
   * open.
   */
  public Graph finish(FinishUploadRequest request, BooleanSupplier cancelled) {
    int count = request.getPartCount();
    Parts parts = take(request.getUpload(), count);
    Graph graph;
    try (Chunks chunks = new Chunks(parts, count)) {
      graph = new GraphUploads(server).store(parts.header, chunks::next, cancelled);
    } catch (RuntimeException | Error e) {
      reopen(request.getUpload(), parts);
      throw e;
    }
    parts.folder.close();
    return graph;
  }

  public synchronized void abort(String id) {
    Parts parts = open.remove(id);
    if (parts != null) {
      parts.folder.close();
    }
  }

  @Override
  public synchronized void close() {
    List.copyOf(open.keySet()).forEach(this::abort);
  }

  /** Returns an upload, if it is within the limit with a part of so many bytes. */
  private synchronized Parts admit(UploadPartHeader header, long bytes) {
    Parts parts = find(header.getUpload());
    server
        .limits()
        .checkUpload(parts.bytes - parts.sizes.getOrDefault(header.getPart(), 0L) + bytes);
    parts.lastUsed = System.nanoTime();
    return parts;
  }

  private synchronized Parts take(String id, int count) {
    Parts parts = find(id);
    if (parts.sizes.size() != count
        || parts.sizes.keySet().stream().anyMatch(part -> part >= count)) {
      throw new GoshException(
          GoshException.Kind.UNSUPPORTED,
          "the upload must have just the parts from 0 up to %d, but has %d parts"
              .formatted(count, parts.sizes.size()));
    }
    open.remove(id);
    return parts;
  }

  private synchronized void reopen(String id, Parts parts) {
    parts.lastUsed = System.nanoTime();
    open.put(id, parts);
  }

  private Parts find(String id) {
    dropIdle();
    Parts parts = open.get(id);
    if (parts == null) {
      throw new GoshException(
          GoshException.Kind.NOT_FOUND,
          "there is no upload %s: it has ended, or lain idle for an hour, or the server has started anew"
              .formatted(Statuses.quote(id)));
    }
    return parts;
  }

  private void dropIdle() {
    long now = System.nanoTime();
    open.entrySet().stream()
        .filter(entry -> now - entry.getValue().lastUsed > IDLE_NANOS)
        .map(Map.Entry::getKey)
        .toList()
        .forEach(this::abort);
  }

  /** The chunks of all parts, in order. */
  private static final class Chunks implements AutoCloseable {
    private final Parts parts;
    private final int count;
    private int next;
    private InputStream in = InputStream.nullInputStream();

    Chunks(Parts parts, int count) {
      this.parts = parts;
      this.count = count;
    }

    @Nullable GraphChunk next() {
      try {
        GraphChunk chunk = GraphChunk.parseDelimitedFrom(in);
        while (chunk == null && next < count) {
          in.close();
          in = new BufferedInputStream(Files.newInputStream(parts.fileOf(next++)));
          chunk = GraphChunk.parseDelimitedFrom(in);
        }
        return chunk;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void close() {
      try {
        in.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
