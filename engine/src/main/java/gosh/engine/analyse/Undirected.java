package gosh.engine.analyse;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Events;
import gosh.engine.graph.Features;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Selection;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;

/** Gives the analyses a graph in the one form that they work on. */
final class Undirected {
  private Undirected() {}

  /**
   * Returns a graph's edges in one run, without direction and with their weights. It must not be
   * closed, and lives as long as the graph and {@code owner}.
   */
  static Graph of(Graph graph, Arena owner, Workers workers) {
    if (!graph.isDirected() && graph.patch() == null) {
      return graph;
    }
    try (Graph copy =
        graph.isDirected()
            ? GraphBuilder.withoutDirection(graph, workers)
            : Selection.all(graph)
                .copy(graph.without(Events.NAME).without(Features.NAME), workers)) {
      Floats weights = copy.weights();
      return new Graph(
              new Longs(NativeMemory.copy(copy.offsets().segment(), owner)),
              new Ints(NativeMemory.copy(copy.targets().segment(), owner)),
              weights == null ? null : new Floats(NativeMemory.copy(weights.segment(), owner)),
              false,
              Arena.global())
          .with(graph.sides());
    }
  }
}
