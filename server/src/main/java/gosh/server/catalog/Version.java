package gosh.server.catalog;

import gosh.server.store.Blob;
import gosh.server.store.References;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A description and the files that go with it. The files are held for as long as the version is the
 * current one of its name or is open.
 */
public final class Version<D> {
  private final D description;
  private final Map<FileKind, Blob> files;
  private final References references;
  private final Set<String> fileNames;

  // Used by OpenVersions alone, which guards both with this version's lock.
  WeakReference<@Nullable Contents> contents = new WeakReference<>(null);
  boolean retired;

  Version(D description, Map<FileKind, Blob> files) {
    Map<FileKind, Blob> held = Map.copyOf(files);
    held.values().forEach(Blob::retain);
    this.description = description;
    this.files = held;
    this.fileNames = held.values().stream().map(Blob::name).collect(Collectors.toUnmodifiableSet());
    this.references = new References(() -> held.values().forEach(Blob::close));
  }

  public D description() {
    return description;
  }

  public boolean has(FileKind kind) {
    return files.containsKey(kind);
  }

  /** Returns whether it has a cache, or a stand-in for it. */
  public boolean answersWith(FileKind cache) {
    return has(cache) || files.keySet().stream().anyMatch(cache::supersedes);
  }

  /** Returns whether both versions have the very same file as {@code kind}. */
  public boolean shares(FileKind kind, Version<?> other) {
    Blob blob = files.get(kind);
    return blob != null && blob.equals(other.files.get(kind));
  }

  /** Returns the name of a file, which no other file ever has, or "" if there is none. */
  public String fileName(FileKind kind) {
    Blob blob = files.get(kind);
    return blob == null ? "" : blob.name();
  }

  /**
   * Returns the names of all its files, which tell it from every other version that answers
   * differently.
   */
  public Set<String> fileNames() {
    return fileNames;
  }

  public long bytes(FileKind kind) {
    Blob blob = files.get(kind);
    return blob == null ? 0 : blob.bytes();
  }

  Map<FileKind, Blob> files() {
    return files;
  }

  References references() {
    return references;
  }

  public long bytes() {
    return files.values().stream().mapToLong(Blob::bytes).sum();
  }
}
