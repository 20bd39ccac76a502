package gosh.engine.link;

import static gosh.engine.train.TrainingOptions.DIMENSION;
import static gosh.engine.train.TrainingOptions.EPOCHS;
import static gosh.engine.train.TrainingOptions.EPOCH_UNIT;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.engine.train.EpochUnit;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Progress;
import gosh.engine.train.Resources;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.cpu.CpuDevice;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.util.SplittableRandom;

/** Graphs whose edges join random vertices of one village, and a quick way to embed them. */
public final class Villages {
  public static final Workers ONE_THREAD = new Workers(1);
  public static final Resources CPU = Resources.unlimited(new CpuDevice());
  public static final TrainingOptions OPTIONS =
      TrainingOptions.DEFAULTS
          .with(DIMENSION, 16)
          .with(EPOCHS, 300)
          .with(EPOCH_UNIT, EpochUnit.VERTICES);

  private Villages() {}

  /** Returns a graph in which vertex {@code v} lives in village {@code v / size}. */
  public static Graph of(int count, int size, double density, boolean directed) {
    SplittableRandom random = new SplittableRandom(1);
    try (GraphBuilder builder =
        GraphBuilder.ofVertices(count * size, directed, Space.unlimited())) {
      for (int u = 0; u < count * size; u++) {
        for (int v = u / size * size; v < (directed ? (u / size + 1) * size : u); v++) {
          if (random.nextDouble() < density) {
            builder.addEdge(u, v);
          }
        }
      }
      return builder.buildGraph(ONE_THREAD);
    }
  }

  /** Returns the undirected graph of some edges, each given as two vertices. */
  public static Graph ofEdges(int vertices, int... ends) {
    try (GraphBuilder builder = GraphBuilder.ofVertices(vertices, false, Space.unlimited())) {
      for (int i = 0; i < ends.length; i += 2) {
        builder.addEdge(ends[i], ends[i + 1]);
      }
      return builder.buildGraph(ONE_THREAD);
    }
  }

  public static Matrix embed(Graph graph) {
    return new Pipeline(OPTIONS, CPU, ONE_THREAD).embed(graph, Progress.Listener.NONE);
  }
}
