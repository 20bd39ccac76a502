package gosh.server.train;

import gosh.engine.GoshException;
import gosh.engine.coarsen.Coarsening;
import gosh.engine.coarsen.Hierarchy;
import gosh.engine.ids.VertexIds;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Destination;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.StoredHierarchy;
import gosh.server.context.ServerContext;
import gosh.server.derive.Publisher;
import gosh.server.job.JobHandle;
import gosh.server.wire.Names;
import gosh.server.wire.ReadMessages;
import gosh.server.wire.TrainingMessages;
import gosh.v1.Embedding;
import gosh.v1.Graph;
import gosh.v1.TrainLevelRequest;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The body of TrainLevel. An embedding of a coarse level keeps the hierarchy that it belongs to, so
 * the steps of one run stay together even if the graph is coarsened anew in between.
 */
record LevelStep(
    ServerContext server, TrainLevelRequest request, Destination to, TrainingOptions options) {

  Embedding run(GraphRun run, JobHandle job) {
    Lease<Graph> graph = run.graph();
    if (!Set.of("", graph.description().getUid())
        .contains(Names.GRAPH.reference(request.getGraph()).uid())) {
      // The request means one hierarchy, which a job that was ahead in the queue may have replaced.
      var _ = server.catalog().graphs().get(request.getGraph());
    }
    try (Lease<Embedding> previous = previous()) {
      if (previous != null) {
        checkContinues(previous, graph);
      }
      Lease<?> owner = previous != null && previous.description().getLevel() > 0 ? previous : graph;
      Workers workers = job.workers(options.threads());
      boolean flat = options.coarsening().maxLevels() == 1 && owner.equals(graph);
      try (Hierarchy alone =
              Hierarchy.build(graph.contents().graph(), new Coarsening(1, 1), workers);
          Matrix rows =
              server
                  .pipeline(job, options)
                  .plan(flat ? alone : storedHierarchy(owner).orElse(alone))
                  .trainLevel(
                      request.getLevel(),
                      previous == null ? null : previous.contents().vectors(),
                      previous == null ? 0 : previous.description().getLevel(),
                      job)) {
        job.stage("saving");
        return publish(
            rows,
            previous == null ? "" : previous.description().getLineageUid(),
            graph,
            owner,
            job);
      }
    }
  }

  private @Nullable Lease<Embedding> previous() {
    return server.catalog().embeddings().leaseIf(to.id(), _ -> !request.getRestart()).orElse(null);
  }

  private Optional<Hierarchy> storedHierarchy(Lease<?> owner) {
    Optional<Hierarchy> stored = owner.contents().hierarchy().map(StoredHierarchy::levels);
    if (stored.isEmpty()) {
      if (owner.description() instanceof Embedding) {
        throw cannotContinue("has lost its hierarchy to damage");
      } else if (request.getLevel() > 0) {
        throw StoredHierarchy.notCoarsened(Names.GRAPH.reference(request.getGraph()).id());
      }
    }
    return stored;
  }

  private void checkContinues(Lease<Embedding> previous, Lease<Graph> graph) {
    Embedding rows = previous.description();
    if (rows.getEdited()) {
      throw cannotContinue("has been edited");
    } else if (!previous.version().shares(FileKind.GRAPH, graph.version())) {
      throw cannotContinue("was not trained on this upload of " + graph.description().getName());
    } else if (rows.getLevel() < request.getLevel()) {
      throw cannotContinue(
          "is at level %d, which is finer than %d".formatted(rows.getLevel(), request.getLevel()));
    } else if (rows.getDimension() != options.dimension()) {
      throw cannotContinue(
          "has dimension %d, not %d".formatted(rows.getDimension(), options.dimension()));
    }
  }

  private GoshException cannotContinue(String reason) {
    return new GoshException(
        GoshException.Kind.UNSUPPORTED,
        "the embedding '%s' %s: set restart, or use another name".formatted(to.id(), reason));
  }

  private Embedding publish(
      Matrix rows, String lineage, Lease<Graph> graph, Lease<?> owner, JobHandle job) {
    Embedding.Builder origin =
        ReadMessages.originIn(graph.description())
            .setLineageUid(lineage)
            .setRun(job.run())
            .setLevel(request.getLevel())
            .setOptions(TrainingMessages.describe(request.getOptions(), options));
    Publisher publisher = new Publisher(server, job.workers(options.threads()));
    if (request.getLevel() == 0) {
      return publisher.ofGraph(to, origin, rows, graph);
    }
    try (Draft draft = server.catalog().draft(job::checkCancelled);
        VertexIds ids = VertexIds.range(rows.rows(), job.workers(1).space())) {
      draft.share(FileKind.GRAPH, graph);
      draft.share(FileKind.HIERARCHY, owner);
      draft.write(FileKind.IDS, List.of(ids.segment()));
      return publisher.publish(to, origin, draft, rows, ids, null);
    }
  }
}
