package gosh.spark.train;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.sample.SplitMix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The vertices of a level that one task trains, with what it has to know of them and of their
 * neighbours.
 */
final class Part implements Serializable {
  private static final long serialVersionUID = 1;

  // The facts of a vertex. Its home is the part that trains it.
  static final int HOME = 0;
  static final int PARENT = 1;
  static final int PARENTS_HOME = 2;
  static final int DEGREE = 3;
  static final int ARRIVING = 4;
  static final int FACTS = 5;

  /**
   * Bounds a task's memory and a round's shuffle. A part with more neighbours draws some for each
   * round.
   */
  private static final int GUESTS_A_VERTEX = 2;

  private static final int FEWEST_GUESTS = 1 << 14;

  private final Block block;
  private final long[] facts;

  // The index in the block's touched of each of its own vertices.
  private final int[] own;

  /** Takes the facts of all that the block touches. */
  Part(Block block, long[] facts) {
    this.block = block;
    this.facts = facts;
    this.own =
        Arrays.stream(block.vertices).mapToInt(id -> Block.indexOf(block.touched, id)).toArray();
  }

  long[] vertices() {
    return block.vertices;
  }

  /** Returns the distinct parents, with their homes. */
  Tuple2<long[], int[]> parents() {
    long[] parents = Block.distinct(Arrays.stream(own).mapToLong(i -> fact(i, PARENT)).toArray());
    int[] homes = new int[parents.length];
    for (int i : own) {
      homes[Block.indexOf(parents, fact(i, PARENT))] = (int) fact(i, PARENTS_HOME);
    }
    return new Tuple2<>(parents, homes);
  }

  /** Returns the guests of a round, with their homes. */
  Tuple2<long[], int[]> guests(int round) {
    int[] guests = chooseGuests(round);
    return new Tuple2<>(
        Arrays.stream(guests).mapToLong(i -> block.touched[i]).toArray(),
        Arrays.stream(guests).map(i -> (int) fact(i, HOME)).toArray());
  }

  /** Returns the degree that a finished vector is weighted by. */
  int weightingDegree(int vertex, Run run) {
    return (int) (run.directed ? fact(own[vertex], ARRIVING) + 1 : fact(own[vertex], DEGREE));
  }

  /**
   * Returns the first rows: random ones, or else from those of the {@link #parents} and their
   * level's mean.
   */
  float[] start(Run run, int level, float @Nullable [] parentRows, float[] mean) {
    if (own.length == 0) {
      return new float[0];
    }
    try (Matrix rows = Matrix.allocate(own.length, run.dimension, Space.unlimited())) {
      if (parentRows == null) {
        run.trainer().randomize(level, TaskContext.getPartitionId(), rows);
      } else {
        long[] parents = parents()._1();
        try (Matrix coarse = run.toMatrix(parentRows)) {
          run.trainer()
              .project(
                  level,
                  TaskContext.getPartitionId(),
                  coarse,
                  i -> Block.indexOf(parents, fact(own[i], PARENT)),
                  mean,
                  rows);
        }
      }
      return run.toArray(rows, own.length);
    }
  }

  float[] train(Run run, int level, int round, int rounds, float[] ownRows, float[] guestRows) {
    try (Graph graph = graph(round, false);
        Matrix rows = run.toMatrix(ownRows, guestRows)) {
      run.trainer()
          .train(level, TaskContext.getPartitionId(), graph, own.length, rows, round, rounds);
      return run.toArray(rows, own.length);
    }
  }

  float[] blend(Run run, int round, float[] mean, float[] ownRows, float[] guestRows) {
    try (Graph graph = graph(round, true);
        Matrix rows = run.toMatrix(ownRows, guestRows)) {
      run.trainer().blend(graph, rows, mean);
      return run.toArray(rows, own.length);
    }
  }

  private long fact(int touched, int which) {
    return facts[touched * FACTS + which];
  }

  /** Returns the share of the outside neighbours that are guests in any one round. */
  double guestShare() {
    return Math.min(1, mostGuests(own.length) / Math.max(1, block.touched.length - own.length));
  }

  /** Returns how many guests a part of so many vertices holds in one round. */
  static double mostGuests(double vertices) {
    return Math.max(GUESTS_A_VERTEX * vertices, FEWEST_GUESTS);
  }

  /**
   * The rounds take turns through the neighbours, so that none is a guest twice before all have
   * been.
   */
  private int[] chooseGuests(int round) {
    double share = guestShare();
    int home = TaskContext.getPartitionId();
    return IntStream.range(0, block.touched.length)
        .filter(i -> fact(i, HOME) != home)
        .filter(
            i ->
                (SplitMix.fraction(SplitMix.at(home, block.touched[i])) + round * share) % 1
                    < share)
        .toArray();
  }

  /**
   * Returns the edges among the own vertices and to the guests, which stand in for those that are
   * left out.
   */
  private Graph graph(int round, boolean forBlending) {
    int[] guests = chooseGuests(round);
    int[] numbers = new int[block.touched.length];
    Arrays.fill(numbers, -1);
    for (int i = 0; i < own.length + guests.length; i++) {
      numbers[i < own.length ? own[i] : guests[i - own.length]] = i;
    }
    int[] edgesHere = new int[numbers.length];
    Arrays.stream(block.targets).forEach(target -> edgesHere[target]++);
    double share = guestShare();
    boolean weighted = forBlending || share < 1 || block.weights != null;
    try (GraphBuilder builder =
        GraphBuilder.ofVertices(own.length + guests.length, false, Space.unlimited())) {
      for (int source = 0; source < own.length; source++) {
        for (int arc = block.offsets[source]; arc < block.offsets[source + 1]; arc++) {
          int touched = block.targets[arc];
          int target = numbers[touched];
          if (target > source && weighted) {
            // Blending divides by the root of a neighbour's degree, of which a guest has only some
            // here.
            double hubs =
                forBlending
                    ? Math.sqrt((double) edgesHere[touched] / (double) fact(touched, DEGREE))
                    : 1;
            double factor = target < own.length ? 1 : hubs / share;
            builder.addEdge(
                source, target, (float) Math.min(factor * block.weight(arc), Float.MAX_VALUE));
          } else if (target > source) {
            builder.addEdge(source, target);
          }
        }
      }
      return builder.buildGraph(Run.workers());
    }
  }
}
