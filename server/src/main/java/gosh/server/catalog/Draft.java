package gosh.server.catalog;

import gosh.engine.graph.Graph;
import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.server.store.Blob;
import gosh.server.store.Blobs;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The files of a version to be. Closing it deletes those that no name has taken. */
public final class Draft implements AutoCloseable {
  private final Blobs blobs;
  private Runnable checkpoint;
  private final Map<FileKind, Blob> files = new EnumMap<>(FileKind.class);

  Draft(Blobs blobs, Runnable checkpoint) {
    this.blobs = blobs;
    this.checkpoint = checkpoint;
  }

  /** Writes a new file. */
  public void write(FileKind kind, List<MemorySegment> sections) {
    files.put(kind, blobs.create(kind.storedName(), sections, checkpoint));
  }

  /** Writes a graph and its ids. */
  public void writeGraph(Graph graph, VertexIds ids) {
    write(FileKind.IDS, List.of(ids.segment()));
    write(FileKind.GRAPH, Sections.of(graph));
  }

  /** Writes the patch of a graph and the tail of its ids. The base must be among the files. */
  public void writePatch(Graph graph, VertexIds ids, Space space) {
    try (Arena scratch = space.arena()) {
      write(FileKind.PATCH, Sections.ofPatch(graph, ids, scratch));
    }
  }

  /**
   * Writes vectors. If they have a tail it writes only that, and the rest must have been shared.
   */
  public void writeVectors(Matrix rows) {
    if (rows.tail().isPresent() != files.containsKey(FileKind.VECTORS)) {
      throw new IllegalStateException("only rows with a tail go with shared vectors");
    }
    write(
        rows.tail().isPresent() ? FileKind.ADDED_VECTORS : FileKind.VECTORS,
        Sections.of(rows.tail().orElse(rows)));
  }

  /** Writes a layout, or the places that follow one. */
  public void writePlaces(FileKind kind, Matrix places) {
    write(kind, Sections.of(places));
  }

  public void writeLabels(MapLabels labels) {
    write(FileKind.LABELS, labels.sections());
  }

  /** Shares a file with an open version, if that has it. */
  public void share(FileKind kind, Lease<?> from) {
    Blob blob = from.version().files().get(kind);
    if (blob != null) {
      Optional.ofNullable(files.put(kind, blob.retain())).ifPresent(Blob::close);
    }
  }

  public void shareAll(Lease<?> from) {
    from.version().files().keySet().forEach(kind -> share(kind, from));
  }

  /**
   * Runs the checkpoint a last time, before a lock is taken under which nothing may stand still.
   */
  public void endCheckpoints() {
    checkpoint.run();
    checkpoint = () -> {};
  }

  /** Returns the files, after a last chance to be cancelled. */
  Map<FileKind, Blob> finish() {
    endCheckpoints();
    return files;
  }

  @Override
  public void close() {
    files.values().forEach(Blob::close);
    files.clear();
  }
}
