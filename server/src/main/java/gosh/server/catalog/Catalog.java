package gosh.server.catalog;

import gosh.engine.GoshException;
import gosh.kernels.parallel.Workers;
import gosh.server.monitor.Log;
import gosh.server.store.BackupWriter;
import gosh.server.store.Blob;
import gosh.server.store.Blobs;
import gosh.server.store.DamagedFileException;
import gosh.server.store.DataFolder;
import gosh.server.store.Records;
import gosh.server.store.VersionRecord;
import gosh.server.wire.Names;
import gosh.v1.Embedding;
import gosh.v1.Graph;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The graphs and embeddings of a data folder. */
public final class Catalog implements AutoCloseable {
  private final Blobs blobs;
  private final OpenVersions open;
  private final NamedVersions<Graph> graphs;
  private final NamedVersions<Embedding> embeddings;
  private final NamedVersions<Embedding> kept;
  // The names that a query has asked for whatever they hold, as a service does.
  private final Set<String> served = ConcurrentHashMap.newKeySet();

  /**
   * Loads what is stored. At most {@code cacheBytes} of it stays mapped while nobody uses it. What
   * is worked out when a version is opened runs on {@code opening}.
   */
  public Catalog(DataFolder folder, long cacheBytes, Workers opening, MeterRegistry metrics) {
    blobs = new Blobs(folder);
    open = new OpenVersions(cacheBytes, this::dropDamaged, opening, metrics);
    graphs =
        new NamedVersions<>(
            Names.GRAPH,
            _ -> Set.of(FileKind.IDS, FileKind.GRAPH),
            (graph, uid) -> uid.equals(graph.getUid()) || uid.equals(graph.getHierarchy().getUid()),
            new Records(folder, Names.GRAPH.collection()),
            open);
    embeddings = embeddingsIn(new Records(folder, Names.EMBEDDING.collection()));
    kept = embeddingsIn(new Records(folder, DataFolder.KEPT));
    boolean graphsLost = graphs.load(Graph.parser(), blobs);
    boolean embeddingsLost = embeddings.load(Embedding.parser(), blobs);
    boolean keptLost = kept.load(Embedding.parser(), blobs);
    blobs.dropUnclaimed(graphsLost || embeddingsLost || keptLost);
    dropDamaged();
    kept.after("")
        .map(version -> Names.EMBEDDING.id(version.description().getName()))
        .toList()
        .forEach(this::dropUnneededKept);
    embeddings.onChange(
        id -> {
          if (embeddings.find(id).isEmpty()) {
            served.remove(id);
          }
          dropUnneededKept(id);
        });
    Gauge.builder("gosh.graphs", graphs::size).register(metrics);
    Gauge.builder("gosh.embeddings", embeddings::size).register(metrics);
  }

  public NamedVersions<Graph> graphs() {
    return graphs;
  }

  public NamedVersions<Embedding> embeddings() {
    return embeddings;
  }

  /** Returns the versions that are kept for a rollback, by the keys that their successors name. */
  public NamedVersions<Embedding> kept() {
    return kept;
  }

  /** Opens the version that is kept for the embedding that a request names. */
  public Lease<Embedding> keptFor(String name) {
    Embedding current = embeddings.get(name).description();
    return kept.leaseIf(current.getKept().getKey(), _ -> true)
        .orElseThrow(
            () ->
                new GoshException(
                    GoshException.Kind.UNSUPPORTED,
                    current.getName()
                        + " has no earlier version: only promote and rollback keep one"));
  }

  /**
   * Deletes what is kept for a name, and is not what its current version names. One that is lost to
   * damage keeps all.
   */
  public void dropUnneededKept(String id) {
    String needed =
        embeddings.find(id).map(version -> version.description().getKept().getKey()).orElse("");
    for (String key : kept.idsOf(old -> old.getName().equals(Names.EMBEDDING.name(id)))) {
      try {
        if (!key.equals(needed) && !embeddings.isLost(id)) {
          kept.delete(key);
        }
      } catch (GoshException e) {
        Log.warn("kept_version_not_deleted", "name", id, "cause", e.getMessage());
      }
    }
  }

  /** Notes that a query has asked for a name. */
  public void noteQuery(String name) {
    if (name.indexOf('@') < 0 && embeddings.find(Names.EMBEDDING.id(name)).isPresent()) {
      served.add(Names.EMBEDDING.id(name));
    }
  }

  /** Returns the current version of a name, if queries follow that name. */
  public Optional<Version<Embedding>> served(String id) {
    return embeddings.find(id).filter(_ -> served.contains(id));
  }

  /**
   * Starts to gather the files of a new version, running {@code checkpoint} as they are written.
   */
  public Draft draft(Runnable checkpoint) {
    return new Draft(blobs, checkpoint);
  }

  /** Opens the files of a draft that is under no name. They are deleted once both are closed. */
  public <D> Lease<D> lease(D description, Draft draft) {
    Version<D> version = new Version<>(description, draft.finish());
    Contents contents = open.contentsOf(version.files());
    version.references().release();
    return new Lease<>(version, contents);
  }

  /** Writes every name as it is now, whatever happens to it meanwhile. Damage fails the backup. */
  public void backUp(BackupWriter backup) throws IOException {
    Set<Blob> held = new LinkedHashSet<>();
    Map<String, List<VersionRecord>> records;
    synchronized (graphs) {
      synchronized (embeddings) {
        synchronized (kept) {
          records =
              Map.of(
                  Names.GRAPH.collection(),
                  graphs.hold(held),
                  Names.EMBEDDING.collection(),
                  embeddings.hold(held),
                  DataFolder.KEPT,
                  kept.hold(held));
        }
      }
    }
    try {
      for (Blob blob : held) {
        blob.verify();
        backup.add(blob);
      }
      for (var collection : records.entrySet()) {
        for (VersionRecord record : collection.getValue()) {
          backup.addRecord(collection.getKey(), record.id(), record.sections());
        }
      }
    } catch (DamagedFileException e) {
      dropDamaged();
      throw e;
    } finally {
      held.forEach(Blob::close);
    }
  }

  @Override
  public void close() {
    open.clear();
  }

  private void dropDamaged() {
    graphs.dropDamaged();
    embeddings.dropDamaged();
    kept.dropDamaged();
  }

  private NamedVersions<Embedding> embeddingsIn(Records records) {
    return new NamedVersions<>(
        Names.EMBEDDING,
        version ->
            Stream.of(FileKind.IDS, FileKind.VECTORS, FileKind.ADDED_VECTORS, FileKind.PATCH)
                .filter(version::has)
                .collect(Collectors.toSet()),
        (embedding, uid) -> uid.equals(embedding.getLineageUid()),
        records,
        open);
  }
}
