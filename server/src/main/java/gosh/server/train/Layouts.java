package gosh.server.train;

import gosh.engine.GoshException;
import gosh.engine.evaluate.LabelFile;
import gosh.engine.graph.Origins;
import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Draft;
import gosh.server.catalog.Lease;
import gosh.server.catalog.MapLabels;
import gosh.server.catalog.NamedVersions;
import gosh.server.context.ServerContext;
import gosh.server.derive.Derivatives;
import gosh.server.derive.Derived;
import gosh.server.derive.DerivedMap;
import gosh.server.ingest.LabelUploads;
import gosh.server.job.JobHandle;
import gosh.server.job.JobQueue;
import gosh.server.job.Work;
import gosh.server.wire.Names;
import gosh.v1.Embedding;
import gosh.v1.Job;
import gosh.v1.JobKind;
import gosh.v1.LayoutRequest;
import java.lang.foreign.Arena;
import java.util.Map;
import java.util.function.BiConsumer;

/** Queues the jobs that give an embedding its map. */
public record Layouts(ServerContext server, JobQueue jobs) {

  private static final double SECONDS_A_VERTEX = 1e-4;

  public Job layout(LayoutRequest request) {
    try (Lease<Embedding> embedding = server.embedding(request.getEmbedding())) {
      var labelled =
          LabelUploads.read(
              server, request.getLabels(), embedding.description(), embedding.contents(), true);
      Matrix rows = embedding.contents().vectors();
      int unplaced = embedding.contents().layout().isPresent() ? 0 : rows.rows();

      Lease<Embedding> held = embedding.again();
      return jobs.submit(
          JobKind.JOB_KIND_LAYOUT,
          embedding.description().getName(),
          new Work(
              0,
              Effort.toCopy(0) + SECONDS_A_VERTEX * unplaced,
              Map.of(),
              job -> Training.made(run(request, labelled, held, job)),
              held::close));
    }
  }

  /** Lays out the version that is current now, unless it has a map. */
  private Embedding run(
      LayoutRequest request, LabelFile.Pairs labelled, Lease<Embedding> accepted, JobHandle job) {
    Workers workers = job.workers(server.threads());
    try (Lease<Embedding> start = current(accepted)) {
      if (start.contents().layout().isEmpty()) {
        job.stage("laying out");
        VertexIds ids = start.contents().ids();
        Derivatives.MAP.build(
            new Derived.Run(
                server,
                start,
                workers,
                job::advance,
                built ->
                    amend(
                        accepted,
                        job,
                        (now, draft) ->
                            DerivedMap.write(
                                new Matrix(ids.size(), 2, built.getFirst(), Arena.global()),
                                Survivors.between(ids, now.contents().ids()),
                                now.contents().vectors(),
                                Derived.hasGraph(now.version()) ? now.contents().graph() : null,
                                draft,
                                workers))));
      }
    }
    if (request.hasLabels()) {
      VertexIds asked = accepted.contents().ids();
      try (Arena scratch = workers.space().arena()) {
        MapLabels labels =
            MapLabels.of(
                asked.size(),
                labelled.vertices(),
                labelled.classes(),
                Names.JOB.id(job.snapshot().getName()),
                scratch);
        amend(
            accepted,
            job,
            (now, draft) ->
                DerivedMap.write(
                    labels,
                    Origins.of(Survivors.between(asked, now.contents().ids())),
                    now.contents().ids().size(),
                    draft,
                    workers));
      }
    }
    try (Lease<Embedding> now = current(accepted)) {
      return now.description();
    }
  }

  /** Adds files to the current version, in view of the edits that have come meanwhile. */
  private void amend(
      Lease<Embedding> accepted, JobHandle job, BiConsumer<Lease<Embedding>, Draft> write) {
    String id = Names.EMBEDDING.id(accepted.description().getName());
    NamedVersions<Embedding> embeddings = server.catalog().embeddings();
    embeddings.edit(
        id,
        () -> {
          try (Lease<Embedding> now = current(accepted);
              Draft draft = server.catalog().draft(job::checkCancelled)) {
            write.accept(now, draft);
            embeddings.amend(id, _ -> true, kept -> kept, draft);
            return now.description();
          }
        });
  }

  private Lease<Embedding> current(Lease<Embedding> accepted) {
    Embedding asked = accepted.description();
    return server
        .catalog()
        .embeddings()
        .leaseIf(
            Names.EMBEDDING.id(asked.getName()),
            now -> now.getTrainedUid().equals(asked.getTrainedUid()))
        .orElseThrow(
            () ->
                new GoshException(
                    GoshException.Kind.ABORTED,
                    asked.getName()
                        + " was trained again or replaced before its map was ready: ask again"));
  }
}
