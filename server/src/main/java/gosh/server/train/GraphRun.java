package gosh.server.train;

import gosh.engine.coarsen.Coarsening;
import gosh.engine.coarsen.Hierarchy;
import gosh.engine.train.Pipeline;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.Sections;
import gosh.server.catalog.StoredHierarchy;
import gosh.server.context.ServerContext;
import gosh.server.job.JobHandle;
import gosh.server.wire.Names;
import gosh.v1.Graph;
import gosh.v1.Level;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A running job's hold on its graph, and on the hierarchy, which it reuses or builds and stores.
 */
final class GraphRun implements AutoCloseable {
  private final ServerContext server;
  private final JobHandle job;
  private final Lease<Graph> graph;
  private final String builtUid = UUID.randomUUID().toString();
  private @Nullable StoredHierarchy built;

  /** Takes the graph that the job was accepted for, with any hierarchy that it has got since. */
  GraphRun(ServerContext server, Lease<Graph> accepted, JobHandle job) {
    this.server = server;
    this.job = job;
    this.graph =
        server
            .catalog()
            .graphs()
            .leaseIf(
                Names.GRAPH.id(accepted.description().getName()),
                now -> isSame(now, accepted.description()))
            .orElseGet(accepted::again);
  }

  Lease<Graph> graph() {
    return graph;
  }

  /** Returns a graph's hierarchy if it was built with these limits. */
  static Optional<Hierarchy> storedHierarchy(Lease<Graph> graph, Coarsening coarsening) {
    return graph
        .contents()
        .hierarchy()
        .filter(stored -> stored.coarsening().equals(coarsening))
        .map(StoredHierarchy::levels);
  }

  /** Returns the stored hierarchy if it suits, or else builds one. Call it once at most. */
  Hierarchy hierarchy(Pipeline pipeline) {
    Coarsening coarsening = pipeline.options().coarsening();
    return storedHierarchy(graph, coarsening)
        .orElseGet(
            () -> {
              job.stage("coarsening");
              Hierarchy levels = pipeline.coarsen(graph.contents().graph());
              built = new StoredHierarchy(levels, coarsening);
              return levels;
            });
  }

  /** Makes a hierarchy that this run built the graph's own, unless the graph is gone. */
  void keepHierarchy() {
    if (built == null) {
      return;
    }
    try (Draft draft = server.catalog().draft(job::checkCancelled)) {
      draft.write(FileKind.HIERARCHY, Sections.of(built));
      server
          .catalog()
          .graphs()
          .amend(
              Names.GRAPH.id(graph.description().getName()),
              now -> isSame(now.description(), graph.description()),
              now -> now.toBuilder().setHierarchy(describeHierarchy()).build(),
              draft);
    }
  }

  /** Describes what {@link #hierarchy} gave. */
  gosh.v1.Hierarchy describeHierarchy() {
    if (built == null) {
      return graph.description().getHierarchy();
    }
    Hierarchy hierarchy = built.levels();
    gosh.v1.Hierarchy.Builder description = gosh.v1.Hierarchy.newBuilder().setUid(builtUid);
    for (int level = 0; level < hierarchy.depth(); level++) {
      description.addLevels(
          Level.newBuilder()
              .setVertexCount(hierarchy.level(level).vertexCount())
              .setEdgeCount(hierarchy.level(level).edgeCount()));
    }
    return description.build();
  }

  @Override
  public void close() {
    if (built != null) {
      built.levels().close();
    }
    graph.close();
  }

  private static boolean isSame(Graph one, Graph other) {
    return one.getUid().equals(other.getUid());
  }
}
