package gosh.server.catalog;

import gosh.kernels.parallel.Workers;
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
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The graphs and embeddings of a data folder. */
public final class Catalog implements AutoCloseable {
  private final Blobs blobs;
  private final OpenVersions open;
  private final NamedVersions<Graph> graphs;
  private final NamedVersions<Embedding> embeddings;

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
    embeddings =
        new NamedVersions<>(
            Names.EMBEDDING,
            version ->
                Stream.of(FileKind.IDS, FileKind.VECTORS, FileKind.ADDED_VECTORS, FileKind.PATCH)
                    .filter(version::has)
                    .collect(Collectors.toSet()),
            (embedding, uid) -> uid.equals(embedding.getLineageUid()),
            new Records(folder, Names.EMBEDDING.collection()),
            open);
    boolean graphsLost = graphs.load(Graph.parser(), blobs);
    boolean embeddingsLost = embeddings.load(Embedding.parser(), blobs);
    blobs.dropUnclaimed(graphsLost || embeddingsLost);
    dropDamaged();
    Gauge.builder("gosh.graphs", graphs::size).register(metrics);
    Gauge.builder("gosh.embeddings", embeddings::size).register(metrics);
  }

  public NamedVersions<Graph> graphs() {
    return graphs;
  }

  public NamedVersions<Embedding> embeddings() {
    return embeddings;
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
    Map<Names, List<VersionRecord>> records;
    synchronized (graphs) {
      synchronized (embeddings) {
        records = Map.of(Names.GRAPH, graphs.hold(held), Names.EMBEDDING, embeddings.hold(held));
      }
    }
    try {
      for (Blob blob : held) {
        blob.verify();
        backup.add(blob);
      }
      for (var collection : records.entrySet()) {
        for (VersionRecord record : collection.getValue()) {
          backup.addRecord(collection.getKey().collection(), record.id(), record.sections());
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
  }
}
