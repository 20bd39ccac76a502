package gosh.server.derive;

import gosh.engine.extend.Embedded;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Selection;
import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Catalog;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.NamedVersions;
import gosh.server.catalog.Version;
import gosh.server.job.LowPriority;
import gosh.server.wire.Names;
import gosh.v1.Embedding;
import java.util.concurrent.CancellationException;

/**
 * A new base that includes the patch. It stays the same version, and what is edited meanwhile
 * becomes a patch of the new base.
 */
record MergedBase() implements Derived {
  /**
   * Each edit writes the patch again, and a merge writes everything. The sum is least if patches
   * grow to the geometric mean of everything and about this much.
   */
  private static final double EDIT_BYTES = 16 << 10;

  @Override
  public FileKind kind() {
    return FileKind.PATCH;
  }

  @Override
  public boolean isWanted(Version<Embedding> version) {
    return Derived.hasGraph(version)
        && version.bytes(FileKind.PATCH) + version.bytes(FileKind.ADDED_VECTORS)
            > Math.sqrt(EDIT_BYTES * (double) version.bytes());
  }

  @Override
  public boolean isStale(Version<Embedding> version) {
    return version.has(FileKind.PATCH);
  }

  @Override
  public void carry(Change change, Draft draft, Workers workers) {}

  @Override
  public void build(Run run) {
    Lease<Embedding> patched = run.embedding();
    Workers workers = run.workers();
    Catalog catalog = run.server().catalog();
    String id = Names.EMBEDDING.id(patched.description().getName());
    Embedded before = patched.contents().embedded();
    Selection all = Selection.all(before.graph());
    try (Graph graph = all.copy(before.graph(), workers);
        VertexIds ids = before.ids().keep(all.vertices(), workers.space());
        Matrix rows = all.copy(before.matrix(), ids.size(), workers);
        Draft draft = catalog.draft(workers::checkCancelled)) {
      draft.writeGraph(graph, ids);
      draft.writeVectors(rows);
      Change change = Change.edited(patched, graph, rows, all.vertices());
      Derivatives.ALL.stream()
          .filter(derived -> derived.kind().isCache())
          .forEach(cache -> cache.carry(change, draft, workers));
      Revisions.carryDrift(change, draft, workers);
      draft.endCheckpoints();
      // Under the lock nothing may stand still.
      Workers unpaused = LowPriority.workers(1, () -> false, workers.space());
      if (!catalog
          .embeddings()
          .edit(
              id,
              () ->
                  swap(
                      catalog.embeddings(),
                      id,
                      patched,
                      new Embedded(graph, ids, rows),
                      draft,
                      unpaused))) {
        throw new CancellationException("the embedding was replaced");
      }
    }
  }

  private static boolean swap(
      NamedVersions<Embedding> embeddings,
      String id,
      Lease<Embedding> patched,
      Embedded merged,
      Draft draft,
      Workers workers) {
    try (Lease<Embedding> now = embeddings.leaseIf(id, _ -> true).orElse(null)) {
      if (now == null
          || !Derived.baseOf(now.version()).equals(Derived.baseOf(patched.version()))
          || !Derived.hasGraph(now.version())
          || !now.contents().embedded().continues(patched.contents().embedded())) {
        return false;
      }
      // The map does not depend on the base, and may have come or grown meanwhile.
      Derivatives.MAP.carry(
          Change.edited(
              now,
              now.contents().graph(),
              now.contents().vectors(),
              new Survivors(now.contents().ids().size())),
          draft,
          workers);
      draft.share(FileKind.ATTRIBUTES, now);
      if (!now.version().shares(FileKind.PATCH, patched.version())) {
        try (Embedded rest = now.contents().embedded().rebasedOn(merged, workers)) {
          draft.writePatch(rest.graph(), rest.ids(), workers.space());
          draft.writeVectors(rest.matrix());
        }
      }
      return embeddings
          .replace(
              id,
              now.version(),
              same ->
                  Publisher.withBuildStates(same.toBuilder(), merged.matrix(), merged.graph())
                      .build(),
              draft)
          .isPresent();
    }
  }
}
