package gosh.server.train;

import gosh.engine.GoshException;
import gosh.server.catalog.Catalog;
import gosh.server.catalog.Destination;
import gosh.server.catalog.Draft;
import gosh.server.catalog.Lease;
import gosh.server.context.ServerContext;
import gosh.server.derive.Builds;
import gosh.server.derive.Derivatives;
import gosh.server.derive.Derived;
import gosh.server.derive.Publisher;
import gosh.server.job.JobHandle;
import gosh.server.job.JobQueue;
import gosh.server.job.Task;
import gosh.server.job.Work;
import gosh.server.wire.Names;
import gosh.server.wire.Statuses;
import gosh.v1.Embedding;
import gosh.v1.Job;
import gosh.v1.JobKind;
import gosh.v1.KeptVersion;
import gosh.v1.PromoteRequest;
import gosh.v1.RollbackRequest;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Queues the jobs that put a finished version under a served name, and keep the one that they
 * replace. The kept version is stored first, and the record that makes the change names it, so a
 * crash at any moment leaves the name as it was or as it is to be.
 */
public record Promotions(ServerContext server, JobQueue jobs, Builds builds) {
  public Job promote(PromoteRequest request) {
    Destination to =
        new Destination(Names.EMBEDDING.id(request.getOutputEmbedding()), request.getReplace());
    Embedding candidate = server.catalog().embeddings().get(request.getEmbedding()).description();
    if (candidate.getName().equals(to.name())) {
      throw Statuses.invalid(
          "%s cannot be promoted to its own name".formatted(candidate.getName()));
    } else if (candidate.getLevel() > 0) {
      throw new GoshException(
          GoshException.Kind.UNSUPPORTED,
          "%s is still at level %d".formatted(candidate.getName(), candidate.getLevel()));
    }
    to.check(server.catalog(), candidate);
    return submit(
        JobKind.JOB_KIND_PROMOTE,
        to,
        Extensions.uses(candidate, to, Task.Use.ALONE),
        job -> {
          job.stage("waiting for the index and the link model");
          try (Lease<Embedding> ready = awaitReady(request.getEmbedding(), job)) {
            return swapIn(to, ready, to.following(ready.description()), job);
          }
        });
  }

  public Job rollback(RollbackRequest request) {
    Destination to =
        Destination.of("", Names.EMBEDDING, request.getEmbedding(), request.getReplace());
    try (Lease<Embedding> kept = server.catalog().keptFor(request.getEmbedding())) {
      to.check(server.catalog(), kept.description());
    }
    return submit(
        JobKind.JOB_KIND_ROLLBACK,
        to,
        Map.of(to.name(), Task.Use.ALONE),
        job -> {
          try (Lease<Embedding> kept = server.catalog().keptFor(request.getEmbedding())) {
            return swapIn(to, kept, kept.description().toBuilder(), job);
          }
        });
  }

  private Job submit(
      JobKind kind,
      Destination to,
      Map<String, Task.Use> uses,
      Function<JobHandle, Embedding> body) {
    return jobs.submit(
        kind,
        to.name(),
        new Work(0, Effort.toCopy(0), uses, body.andThen(Training::made), () -> {}));
  }

  /** Opens an embedding once its files include all that it is to have. */
  private Lease<Embedding> awaitReady(String name, JobHandle job) {
    while (true) {
      try (Lease<Embedding> embedding = server.embedding(name)) {
        Derived missing =
            Stream.of(Derivatives.INDEX, Derivatives.LINK_MODEL)
                .filter(
                    cache ->
                        cache.isWanted(embedding.version())
                            && !embedding.contents().has(cache.kind()))
                .findFirst()
                .orElse(null);
        if (missing == null) {
          return embedding.again();
        }
        builds.await(embedding, missing, job::isStopped);
      }
    }
  }

  private Embedding swapIn(
      Destination to, Lease<Embedding> next, Embedding.Builder description, JobHandle job) {
    Catalog catalog = server.catalog();
    return catalog
        .embeddings()
        .edit(
            to.id(),
            () -> {
              to.check(catalog, description);
              description.setName(to.name()).clearKept();
              try (Lease<Embedding> old =
                      catalog.embeddings().leaseIf(to.id(), _ -> true).orElse(null);
                  Draft replaced = catalog.draft(job::checkCancelled);
                  Draft draft = catalog.draft(() -> {})) {
                if (old != null) {
                  String key = UUID.randomUUID().toString();
                  replaced.shareAll(old);
                  catalog
                      .kept()
                      .put(key, _ -> old.description().toBuilder().clearKept().build(), replaced);
                  description.setKept(
                      KeptVersion.newBuilder()
                          .setKey(key)
                          .setVersion(old.description().getVersion()));
                }
                draft.shareAll(next);
                new Publisher(server, job.workers(1)).put(to, description, draft);
                return builds.describe(catalog.embeddings().get(to.id()));
              } finally {
                catalog.dropUnneededKept(to.id());
              }
            });
  }
}
