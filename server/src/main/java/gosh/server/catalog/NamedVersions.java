package gosh.server.catalog;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import gosh.engine.GoshException;
import gosh.server.monitor.Log;
import gosh.server.store.Blob;
import gosh.server.store.Blobs;
import gosh.server.store.DamagedFileException;
import gosh.server.store.Records;
import gosh.server.store.VersionRecord;
import gosh.server.wire.Names;
import gosh.server.wire.Reference;
import java.io.IOException;
import java.io.SyncFailedException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The current version of each name in one collection. Reading takes no lock. A change is on disk
 * before anyone sees it.
 */
public final class NamedVersions<D extends MessageLite> {
  private final Names names;
  private final Function<Version<?>, Set<FileKind>> essential;
  private final BiPredicate<D, String> goesBy;
  private final Records records;
  private final OpenVersions open;
  private final NavigableMap<String, Version<D>> current = new ConcurrentSkipListMap<>();
  private final Map<String, String> lost = new ConcurrentHashMap<>();
  private final LoadingCache<String, ReentrantLock> editors =
      Caffeine.newBuilder().weakValues().build(_ -> new ReentrantLock(true));
  private final List<Consumer<String>> listeners = new CopyOnWriteArrayList<>();

  /** {@code goesBy} tells whether a version is what the uid of a {@link Reference} means. */
  NamedVersions(
      Names names,
      Function<Version<?>, Set<FileKind>> essential,
      BiPredicate<D, String> goesBy,
      Records records,
      OpenVersions open) {
    this.names = names;
    this.essential = essential;
    this.goesBy = goesBy;
    this.records = records;
    this.open = open;
  }

  public Optional<Version<D>> find(String id) {
    return Optional.ofNullable(current.get(id));
  }

  /** Returns the current version of a request's name, unless the request means an earlier thing. */
  public Version<D> get(String name) {
    Reference reference = names.reference(name);
    String id = reference.id();
    Version<D> version = current.get(id);
    if (version != null) {
      if (!reference.uid().isEmpty() && !goesBy.test(version.description(), reference.uid())) {
        throw new GoshException(
            GoshException.Kind.UNSUPPORTED,
            "the %s '%s' that this handle stands for has been replaced%s: give each its own name to keep both, or get the new one by its name"
                .formatted(
                    names.noun(), id, names == Names.GRAPH ? " or coarsened in another way" : ""));
      }
      return version;
    }
    String report = lost.get(id);
    if (report != null) {
      throw new DamagedFileException(
          "the %s '%s' was set aside, as %s".formatted(names.noun(), id, report));
    }
    throw names.notFound(id);
  }

  /** Opens what {@link #get} gives. */
  public Lease<D> lease(String name) {
    Lease<D> lease;
    do {
      lease = open.lease(get(name));
    } while (lease == null);
    return lease;
  }

  /** Opens the current version, if there is one and it is {@code wanted}. */
  public Optional<Lease<D>> leaseIf(String id, Predicate<D> wanted) {
    while (true) {
      Version<D> version = current.get(id);
      if (version == null || !wanted.test(version.description())) {
        return Optional.empty();
      }
      Lease<D> lease = open.lease(version);
      if (lease != null) {
        return Optional.of(lease);
      }
    }
  }

  /** Lists the versions whose ids follow {@code id}, in order. */
  public Stream<Version<D>> after(String id) {
    return current.tailMap(id, false).values().stream();
  }

  List<String> idsOf(Predicate<D> wanted) {
    return current.entrySet().stream()
        .filter(entry -> wanted.test(entry.getValue().description()))
        .map(Map.Entry::getKey)
        .toList();
  }

  boolean isLost(String id) {
    return lost.containsKey(id);
  }

  public int size() {
    return current.size();
  }

  /**
   * Has {@code listener} told of each id whose version has changed. It must not wait for other
   * work.
   */
  public void onChange(Consumer<String> listener) {
    listeners.add(listener);
  }

  /** Stores a version, described in view of the one that it replaces. */
  public Version<D> put(String id, Function<Optional<D>, D> describe, Draft draft) {
    Map<FileKind, Blob> files = draft.finish();
    return edit(id, () -> putIf(id, _ -> true, describe, files)).orElseThrow();
  }

  /** Likewise, unless {@code expected} is no longer the current version. */
  public Optional<Version<D>> replace(
      String id, Version<D> expected, UnaryOperator<D> describe, Draft draft) {
    return putIf(
        id,
        now -> expected.equals(now.orElse(null)),
        _ -> describe.apply(expected.description()),
        draft.finish());
  }

  /**
   * Adds or replaces files, unless the current version is no longer one that they were made for.
   */
  public void amend(
      String id, Predicate<Version<D>> madeFor, UnaryOperator<D> describe, Draft draft) {
    // Finishing may stand still until a job ends, and that job needs these locks to do so.
    Map<FileKind, Blob> added = draft.finish();
    edit(
        id,
        () -> {
          Version<D> old = current.get(id);
          if (old == null || !madeFor.test(old) || !old.references().tryRetain()) {
            return Optional.empty();
          }
          try {
            Map<FileKind, Blob> files = new EnumMap<>(old.files());
            added.keySet().forEach(kind -> files.keySet().removeIf(kind::supersedes));
            files.putAll(added);
            return putIf(
                id,
                now -> old.equals(now.orElse(null)),
                _ -> describe.apply(old.description()),
                files);
          } finally {
            old.references().release();
          }
        });
  }

  /**
   * Runs something that makes a name's next version from its current one. Those run one at a time,
   * and not beside a replacement or deletion, so that none undoes what another has done.
   */
  public <T> T edit(String id, Supplier<T> change) {
    ReentrantLock lock = editors.get(id);
    lock.lock();
    try {
      return change.get();
    } finally {
      lock.unlock();
    }
  }

  private Optional<Version<D>> putIf(
      String id,
      Predicate<Optional<Version<D>>> expected,
      Function<Optional<D>, D> describe,
      Map<FileKind, Blob> files) {
    Contents prepared = open.prepare(files, current.get(id));
    try {
      Version<D> version;
      Version<D> old;
      synchronized (this) {
        if (!expected.test(find(id))) {
          return Optional.empty();
        }
        D description = describe.apply(find(id).map(Version::description));
        write(id, description, files);
        version = new Version<>(description, files);
        if (prepared != null) {
          open.adopt(version, prepared);
        }
        old = current.put(id, version);
        lost.remove(id);
      }
      changed(id, old);
      return Optional.of(version);
    } finally {
      if (prepared != null) {
        prepared.references().release();
      }
    }
  }

  /** Stores a version again at start-up, with another description. */
  void rewrite(String id, D description) {
    var _ = putIf(id, _ -> true, _ -> description, get(id).files());
  }

  /** Deletes what {@link #get} gives. */
  public void delete(String name) {
    String id = names.reference(name).id();
    if (edit(id, () -> deleteNow(id, name))) {
      Log.info(names.noun() + "_deleted", "name", id);
    }
  }

  private boolean deleteNow(String id, String name) {
    Version<D> old;
    synchronized (this) {
      if (lost.remove(id) != null) {
        return false;
      }
      record(get(name).files(), Map.of(), () -> records.delete(id));
      old = current.remove(id);
    }
    changed(id, old);
    return true;
  }

  /** Reads the records at start-up, and returns whether any could not be read. */
  boolean load(Parser<D> parser, Blobs blobs) {
    records.load(
        new Records.Loader() {
          @Override
          public void accept(String id, List<byte[]> sections) throws IOException {
            VersionRecord record = VersionRecord.parse(id, sections);
            record.blobs().keySet().forEach(FileKind::ofStoredName);
            Map<FileKind, Blob> files = new EnumMap<>(FileKind.class);
            List<String> outdated = new ArrayList<>();
            record
                .blobs()
                .forEach(
                    (name, blob) ->
                        FileKind.ofStoredName(name)
                            .ifPresentOrElse(
                                kind -> files.put(kind, blobs.claim(blob)),
                                () -> outdated.add(blob)));
            D description = parser.parseFrom(record.description());
            if (!outdated.isEmpty()) {
              outdated.forEach(blobs::delete);
              records.put(id, recordOf(id, description, files).sections());
            }
            current.put(id, new Version<>(description, files));
            files.values().forEach(blob -> blob.countRecords(1));
            files.values().forEach(Blob::close);
          }

          @Override
          public void damaged(String id, String report) {
            lost.put(id, report);
          }
        });
    return !lost.isEmpty();
  }

  /** Returns every record, and adds a reference to each of their blobs that {@code held} lacks. */
  synchronized List<VersionRecord> hold(Set<Blob> held) {
    List<VersionRecord> all = new ArrayList<>();
    current.forEach(
        (id, version) -> {
          all.add(recordOf(id, version.description(), version.files()));
          version.files().values().stream().filter(held::add).forEach(Blob::retain);
        });
    return all;
  }

  /** Drops each damaged file that its version can do without, and sets the other versions aside. */
  synchronized void dropDamaged() {
    current.forEach(
        (id, version) -> {
          Map<FileKind, Blob> sound = new EnumMap<>(version.files());
          sound.values().removeIf(blob -> blob.damage() != null);
          if (!sound.keySet().containsAll(essential.apply(version))) {
            setAside(id, version);
          } else if (sound.size() < version.files().size()) {
            keepOnly(id, version, sound);
          }
        });
  }

  private void setAside(String id, Version<D> version) {
    for (Blob blob : version.files().values()) {
      String report = blob.damage();
      if (report != null) {
        lost.put(id, report);
      }
      blob.preserve();
    }
    Log.warn(names.noun() + "_set_aside", "name", id, "reason", lost.get(id));
    records.setAside(id);
    changed(id, current.remove(id));
  }

  private void keepOnly(String id, Version<D> version, Map<FileKind, Blob> sound) {
    Log.warn(
        names.noun() + "_lost_files",
        "name",
        id,
        "kinds",
        version.files().keySet().stream()
            .filter(kind -> !sound.containsKey(kind))
            .map(FileKind::storedName)
            .toList());
    try {
      write(id, version.description(), sound);
    } catch (GoshException e) {
      // The next start finds the file missing, and comes here again.
      Log.warn("record_not_repaired", "name", names.name(id), "cause", e.getMessage());
    }
    changed(id, current.put(id, new Version<>(version.description(), sound)));
  }

  private void write(String id, D description, Map<FileKind, Blob> files) {
    byte[][] sections = recordOf(id, description, files).sections();
    record(find(id).map(Version::files).orElse(Map.of()), files, () -> records.put(id, sections));
  }

  /** Changes a record, so that a crash at any moment leaves each blob named or marked as unused. */
  private static void record(
      Map<FileKind, Blob> before, Map<FileKind, Blob> after, Runnable change) {
    List<Blob> dropped =
        before.values().stream().filter(blob -> !after.containsValue(blob)).toList();
    dropped.forEach(Blob::markUnused);
    try {
      change.run();
    } catch (RuntimeException e) {
      dropped.forEach(blob -> blob.countRecords(0));
      if (e.getCause() instanceof SyncFailedException) {
        // The next start may find either record, so the files of both have to last until then.
        after.values().forEach(Blob::retain);
        before.values().forEach(Blob::retain);
      }
      throw e;
    }
    after.values().stream()
        .filter(blob -> !before.containsValue(blob))
        .forEach(blob -> blob.countRecords(1));
    dropped.forEach(blob -> blob.countRecords(-1));
  }

  private static VersionRecord recordOf(
      String id, MessageLite description, Map<FileKind, Blob> files) {
    Map<String, String> blobs = new TreeMap<>();
    files.forEach((kind, blob) -> blobs.put(kind.storedName(), blob.name()));
    return new VersionRecord(id, description.toByteString(), blobs);
  }

  private void changed(String id, @Nullable Version<D> old) {
    if (old != null) {
      open.retire(old);
    }
    listeners.forEach(listener -> listener.accept(id));
  }
}
