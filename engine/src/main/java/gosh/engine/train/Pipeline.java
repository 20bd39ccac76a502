package gosh.engine.train;

import gosh.engine.coarsen.Hierarchy;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Selection;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The way from a graph to its vectors, with one set of options and within one set of resources. The
 * command line, the server's jobs, evaluation and the link model all train through this. The caller
 * closes what it returns.
 */
public record Pipeline(TrainingOptions options, Resources resources, Workers workers) {
  public Hierarchy coarsen(Graph graph) {
    return Hierarchy.build(graph, options.coarsening(), workers);
  }

  /** Plans the training of a hierarchy, or throws if it cannot fit. */
  public Trainer plan(Hierarchy hierarchy) {
    return new Trainer(hierarchy, options, resources, workers);
  }

  /** Coarsens and trains a graph, for a caller with no use for the hierarchy. */
  public Matrix embed(Graph graph, Progress.Listener listener) {
    return embed(graph, listener, null);
  }

  /**
   * Likewise, but goes on from a checkpoint of this run if there is one. The graph may have a
   * patch.
   */
  public Matrix embed(Graph graph, Progress.Listener listener, @Nullable Checkpoint checkpoint) {
    try (Graph merged = graph.patch() == null ? null : Selection.all(graph).copy(graph, workers);
        Hierarchy hierarchy = coarsen(merged == null ? graph : merged)) {
      return plan(hierarchy).embed(listener, checkpoint);
    }
  }
}
