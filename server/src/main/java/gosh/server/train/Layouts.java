package gosh.server.train;

import gosh.engine.evaluate.LabelFile;
import gosh.engine.graph.Survivors;
import gosh.engine.graph.VertexIds;
import gosh.engine.layout.Layout;
import gosh.engine.search.NeighbourIndex;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Draft;
import gosh.server.catalog.Lease;
import gosh.server.catalog.MapLabels;
import gosh.server.catalog.NamedVersions;
import gosh.server.derive.Derived;
import gosh.server.derive.Maps;
import gosh.server.job.JobHandle;
import gosh.server.job.JobQueue;
import gosh.server.job.Work;
import gosh.server.wire.Names;
import gosh.server.wire.ReadMessages;
import gosh.server.workspace.Workspace;
import gosh.v1.Embedding;
import gosh.v1.Job;
import gosh.v1.JobKind;
import gosh.v1.LayoutRequest;
import io.grpc.Status;
import java.lang.foreign.Arena;
import java.util.Map;
import java.util.function.Predicate;

/** Queues the jobs that give an embedding its map. */
public record Layouts(Workspace server, JobQueue jobs) {
  /** Up to here, exact neighbours take less time than to build an index. */
  private static final int MOST_EXACT = 50_000;

  private static final double SECONDS_A_VERTEX = 1e-4;

  public Job layout(LayoutRequest request) {
    try (Lease<Embedding> embedding = server.embedding(request.getEmbedding())) {
      var labelled =
          ReadMessages.labels(
              request.getLabels(),
              embedding.description(),
              embedding.contents().ids(),
              embedding.contents()::sides);
      Matrix rows = embedding.contents().vectors();
      int unplaced = embedding.contents().layout().isPresent() ? 0 : rows.rows();
      boolean indexes = unplaced > MOST_EXACT && embedding.contents().index().isEmpty();
      Lease<Embedding> held = embedding.again();
      return jobs.submit(
          JobKind.JOB_KIND_LAYOUT,
          embedding.description().getName(),
          new Work(
              Layout.bytesToRun(unplaced)
                  + (long) rows.rows() * Integer.BYTES
                  + (indexes ? NeighbourIndex.bytesToBuild(unplaced, rows.dimension()) : 0),
              Effort.toCopy(0) + SECONDS_A_VERTEX * unplaced,
              Map.of(),
              job -> Training.made(run(request, labelled, held, job)),
              held::close));
    }
  }

  /** Lays out the version that is current now, and takes in the edits that come meanwhile. */
  private Embedding run(
      LayoutRequest request, LabelFile.Pairs labelled, Lease<Embedding> accepted, JobHandle job) {
    String id = Names.EMBEDDING.id(accepted.description().getName());
    NamedVersions<Embedding> embeddings = server.catalog().embeddings();
    Predicate<Embedding> sameVectors =
        now -> now.getTrainedUid().equals(accepted.description().getTrainedUid());
    try (Lease<Embedding> start =
            embeddings.leaseIf(id, sameVectors).orElseThrow(() -> replaced(id));
        Matrix places =
            start.contents().layout().isPresent() ? null : place(start.contents(), job)) {
      return embeddings.edit(
          id,
          () -> {
            try (Lease<Embedding> now =
                    embeddings.leaseIf(id, sameVectors).orElseThrow(() -> replaced(id));
                Draft draft = server.catalog().draft(job::checkCancelled);
                Arena scratch = Arena.ofShared()) {
              Contents contents = now.contents();
              if (places != null && contents.layout().isEmpty()) {
                Maps.write(
                    places,
                    Survivors.between(start.contents().ids(), contents.ids()),
                    contents.vectors(),
                    Derived.hasGraph(now.version()) ? contents.graph() : null,
                    draft,
                    job.workers(server.threads()));
              }
              if (request.hasLabels()) {
                VertexIds asked = accepted.contents().ids();
                Maps.write(
                    MapLabels.of(asked.size(), labelled.vertices(), labelled.classes(), scratch),
                    Survivors.between(asked, contents.ids()),
                    draft);
              }
              embeddings.amend(id, _ -> true, kept -> kept, draft);
              return now.description();
            }
          });
    }
  }

  private Matrix place(Contents contents, JobHandle job) {
    Matrix rows = contents.vectors();
    Workers workers = job.workers(server.threads());
    NeighbourIndex stored = contents.index().orElse(null);
    // The build in the background stands still while a job runs, so it cannot be waited for.
    job.stage("indexing");
    try (NeighbourIndex built =
        stored == null && rows.rows() > MOST_EXACT ? NeighbourIndex.build(rows, workers) : null) {
      job.stage("laying out");
      return Layout.of(rows, built == null ? stored : built, workers, job::advance);
    }
  }

  private static RuntimeException replaced(String id) {
    return Status.ABORTED
        .withDescription(
            Names.EMBEDDING.name(id)
                + " was trained again or replaced before its map was ready: ask again")
        .asRuntimeException();
  }
}
