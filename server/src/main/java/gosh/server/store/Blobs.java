package gosh.server.store;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;

/** Creates blobs, and at start-up hands the stored ones to the records that refer to them. */
public final class Blobs {
  static final String AREA = "blobs";

  private final DataFolder folder;
  private final Map<String, Blob> found = new HashMap<>();

  public Blobs(DataFolder folder) {
    this.folder = folder;
    for (Path file : folder.list(AREA)) {
      found.put(file.getFileName().toString(), new Blob(folder, file, false));
    }
  }

  /** Stores a blob durably. Unless a record comes to refer to it, closing it deletes it. */
  public Blob create(String kind, List<MemorySegment> sections, Runnable checkpoint) {
    Path file = folder.area(AREA).resolve(UUID.randomUUID() + "." + kind);
    folder.markUnused(file, true);
    try {
      folder.write(file, sections, checkpoint);
    } catch (RuntimeException | Error e) {
      Scratch.deleteTree(file);
      folder.markUnused(file, false);
      throw e;
    }
    return new Blob(folder, file, true);
  }

  /** Returns a new reference to the blob that a record names, which may be damaged or missing. */
  public Blob claim(String name) {
    Blob blob =
        found.computeIfAbsent(name, _ -> new Blob(folder, folder.area(AREA).resolve(name), false));
    blob.checkHead();
    return blob.retain();
  }

  /** Deletes a stored blob that no record has claimed, if it is there. */
  public void delete(String name) {
    Optional.ofNullable(found.remove(name)).ifPresent(Blob::close);
  }

  /**
   * Ends start-up. A blob that no record has claimed is deleted only if the last server had marked
   * it as unused, and no record that could not be read may name it. Any other is set aside.
   */
  public void dropUnclaimed(boolean recordsWereLost) {
    for (Blob blob : found.values()) {
      if (!blob.isShared() && recordsWereLost) {
        blob.preserve();
      } else if (!blob.isShared() && !folder.wasUnused(blob.file())) {
        folder.reportUnknown(blob.file(), "no record names it");
      }
      blob.close();
    }
    found.clear();
  }
}
