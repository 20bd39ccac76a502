package gosh.server.train;

import static gosh.engine.train.TrainingOptions.DIMENSION;

import gosh.engine.ByteSizes;
import gosh.engine.GoshException;
import gosh.engine.train.Estimate;
import gosh.engine.train.GraphSize;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.memory.Matrix;
import gosh.server.catalog.Lease;
import gosh.server.context.ServerContext;
import gosh.server.wire.Statuses;
import gosh.v1.EstimateRequest;
import gosh.v1.EstimateResponse;
import gosh.v1.Graph;

/** Tells what work needs, and refuses up front what cannot fit in memory or on disk. */
public final class Estimates {
  private final ServerContext server;

  public Estimates(ServerContext server) {
    this.server = server;
  }

  public EstimateResponse estimate(EstimateRequest request) {
    TrainingOptions options = server.options(request.getOptions());
    return switch (request.getSubjectCase()) {
      case GRAPH -> {
        try (Lease<Graph> graph = server.graph(request.getGraph())) {
          yield describe(of(graph, options), graph.description().getVertexCount(), options);
        }
      }
      case SIZE -> {
        gosh.v1.GraphSize given = request.getSize();
        GraphSize size =
            new GraphSize(
                given.getVertexCount(),
                given.getEdgeCount(),
                given.getDirected(),
                given.getWeighted());
        yield describe(Estimate.of(size, options, server.resources()), size.vertices(), options);
      }
      case SUBJECT_NOT_SET -> throw Statuses.invalid("give either a graph or a size");
    };
  }

  /** Returns the memory to reserve for embedding a graph, or refuses. */
  long toEmbed(Lease<Graph> graph, TrainingOptions options) {
    return toRun(of(graph, options), graph.description().getVertexCount(), options);
  }

  /** Likewise for a graph that has no hierarchy. */
  long toRun(GraphSize size, TrainingOptions options) {
    return toRun(Estimate.of(size, options, server.resources()), size.vertices(), options);
  }

  private long toRun(Estimate estimate, long vertices, TrainingOptions options) {
    estimate.requireFit();
    long disk = diskBytes(estimate, vertices, options);
    long free = server.folder().freeBytes();
    if (disk > free) {
      throw new GoshException(
          GoshException.Kind.TOO_LARGE,
          "this job needs %s of disk, but the data folder has %s free"
              .formatted(ByteSizes.format(disk), ByteSizes.format(free)));
    }
    return estimate.hostBytes();
  }

  /** Returns the memory to reserve for coarsening, which is that of a run with next to no rows. */
  long toCoarsen(Graph graph, TrainingOptions options) {
    return Estimate.of(size(graph), options.with(DIMENSION, 1), server.resources()).hostBytes();
  }

  private Estimate of(Lease<Graph> graph, TrainingOptions options) {
    return GraphRun.storedHierarchy(graph, options.coarsening())
        .map(hierarchy -> Estimate.of(hierarchy, options, server.resources()))
        .orElseGet(
            () ->
                Estimate.of(
                    graph.description().getDescribedVertexCount() > 0
                        ? GraphSize.of(graph.contents().graph())
                        : size(graph.description()),
                    options,
                    server.resources()));
  }

  private EstimateResponse describe(Estimate estimate, long vertices, TrainingOptions options) {
    long disk = diskBytes(estimate, vertices, options);
    return EstimateResponse.newBuilder()
        .setHostBytes(estimate.hostBytes())
        .setDeviceBytes(estimate.deviceBytes())
        .setDiskBytes(disk)
        .setPartCount(estimate.parts())
        .setHostLimitBytes(estimate.hostLimit())
        .setFits(estimate.fits() && disk <= server.folder().freeBytes())
        .build();
  }

  private static long diskBytes(Estimate estimate, long vertices, TrainingOptions options) {
    return estimate.fileBytes() + Matrix.bytes(vertices, options.dimension());
  }

  static GraphSize size(Graph graph) {
    return new GraphSize(
        graph.getVertexCount(), graph.getEdgeCount(), graph.getDirected(), graph.getWeighted());
  }
}
