package gosh.server.catalog;

import gosh.server.wire.Names;
import gosh.server.wire.ReadMessages;
import gosh.v1.Embedding;
import gosh.v1.Graph;
import gosh.v1.Job;
import gosh.v1.JobKind;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Brings the records that were stored before format 5 up to date, each once. */
public final class Upgrade {
  private Upgrade() {}

  /** Takes the jobs that the server remembers, which tell where some versions came from. */
  public static void run(Catalog catalog, Stream<Job> jobs) {
    List<Version<Graph>> graphs = catalog.graphs().after("").toList();
    Set<String> uploaded =
        graphs.stream().map(graph -> graph.fileName(FileKind.GRAPH)).collect(Collectors.toSet());
    Set<String> trained =
        jobs.filter(
                job ->
                    job.getKind() == JobKind.JOB_KIND_EMBED
                        || job.getKind() == JobKind.JOB_KIND_TRAIN_LEVEL)
            .map(job -> job.getEmbedding().getUid())
            .collect(Collectors.toSet());
    for (Version<Embedding> version : catalog.embeddings().after("").toList()) {
      Embedding old = version.description();
      if (old.getLineageUid().isEmpty()) {
        // Formats 1 to 3 did not mark an edit, and neither did retraining such an embedding. So a
        // graph that no upload and no run of training accounts for is taken to hold edits.
        boolean unmarked = old.getTrainedUid().isEmpty() || old.hasMovement();
        boolean ownGraph =
            version.has(FileKind.GRAPH) && !uploaded.contains(version.fileName(FileKind.GRAPH));
        boolean edited =
            old.getEdited() || (unmarked && ownGraph && !trained.contains(old.getUid()));
        Embedding.Builder named = old.toBuilder();
        // The graph of that name is its own, unless it was uploaded again since.
        graphs.stream()
            .map(Version::description)
            .filter(
                graph ->
                    graph.getName().equals(old.getGraph())
                        && graph.getCreateTime().getSeconds() <= old.getCreateTime().getSeconds())
            .forEach(graph -> ReadMessages.withColumns(named, graph));
        Embedding now =
            named
                .setLineageUid(old.getUid())
                .setTrainedUid(old.getTrainedUid().isEmpty() ? old.getUid() : old.getTrainedUid())
                .build();
        String id = Names.EMBEDDING.id(old.getName());
        catalog
            .embeddings()
            .rewrite(id, edited ? new Destination(id, false).edited(now).build() : now);
      }
    }
    for (Version<Graph> version : graphs) {
      Graph.Builder graph = version.description().toBuilder();
      if (graph.hasHierarchy() && graph.getHierarchy().getUid().isEmpty()) {
        graph.getHierarchyBuilder().setUid(UUID.randomUUID().toString());
        catalog.graphs().rewrite(Names.GRAPH.id(graph.getName()), graph.build());
      }
    }
  }
}
