package gosh.spark.train;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.coarsen.Hierarchy;
import gosh.engine.graph.Graph;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import scala.Tuple2;

/**
 * The first level that fits in one task. That task coarsens it further and trains it as one machine
 * would, and cuts it into the parts that the finer levels are trained in.
 */
final class TopLevel implements Serializable {
  private static final long serialVersionUID = 1;

  /** The run with all its levels. */
  final Run run;

  private final long[] vertices;
  private final float[] rows;
  private final int[] parts;

  TopLevel(List<Block> blocks, int level, Run below, int partCount) {
    Workers workers = Run.workers();
    vertices =
        Block.distinct(
            blocks.stream().flatMapToLong(block -> Arrays.stream(block.vertices)).toArray());
    float[] sizes = new float[vertices.length];
    try (Graph graph = join(blocks, sizes, workers);
        Hierarchy hierarchy = Hierarchy.build(graph, below.options().coarsening(), workers)) {
      Run whole = below;
      for (int above = 1; above < hierarchy.depth(); above++) {
        whole =
            whole.above(hierarchy.level(above).vertexCount(), hierarchy.level(above).arcCount());
      }
      run = whole;
      try (Matrix trained = run.trainer().trainWhole(hierarchy, level)) {
        rows = run.toArray(trained, vertices.length);
        parts = Bisection.cut(trained, sizes, partCount, workers);
      }
    }
  }

  /** Sends each part its vertices and their rows. */
  Iterator<Parcel<Tuple2<long[], float[]>>> sendRows(int partitions) {
    return Parcel.toEach(
        Parcel.byReceiver(vertices.length, i -> parts[i], partitions),
        own ->
            new Tuple2<>(
                Arrays.stream(own).mapToLong(i -> vertices[i]).toArray(), run.select(rows, own)));
  }

  /** Sends each block the parts of its vertices. */
  Iterator<Parcel<long[]>> sendParts(int partitions) {
    return Parcel.toEach(
        Parcel.byReceiver(vertices.length, i -> Numbering.blockOf(vertices[i]), partitions),
        own -> Arrays.stream(own).mapToLong(i -> parts[i]).toArray());
  }

  private Graph join(List<Block> blocks, float[] sizes, Workers workers) {
    try (GraphBuilder builder =
        GraphBuilder.ofVertices(vertices.length, false, Space.unlimited())) {
      for (Block block : blocks) {
        int[] numbers =
            Arrays.stream(block.touched).mapToInt(id -> Block.indexOf(vertices, id)).toArray();
        for (int i = 0; i < block.vertices.length; i++) {
          int source = Block.indexOf(vertices, block.vertices[i]);
          sizes[source] = block.sizes[i];
          for (int arc = block.offsets[i]; arc < block.offsets[i + 1]; arc++) {
            int target = numbers[block.targets[arc]];
            if (source < target && block.weights != null) {
              builder.addEdge(source, target, block.weights[arc]);
            } else if (source < target) {
              builder.addEdge(source, target);
            }
          }
        }
      }
      return builder.buildGraph(workers);
    }
  }
}
