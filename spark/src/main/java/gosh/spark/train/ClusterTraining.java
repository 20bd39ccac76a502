package gosh.spark.train;

import static org.apache.spark.sql.functions.approx_count_distinct;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.lit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Embeds a graph on the executors.
 *
 * <ol>
 *   <li>The edges are {@linkplain Numbering numbered}, and {@linkplain Matching coarsened} until a
 *       level is no larger than a part.
 *   <li>One task trains that {@link TopLevel}, and cuts it into parts.
 *   <li>Each finer level is {@linkplain PartAssignment placed} by its parents, {@linkplain
 *       Refinement refined}, and trained in {@link Rounds}.
 * </ol>
 *
 * <p>Every task gives the same result when it runs again, so Spark can recover whatever is lost.
 */
public final class ClusterTraining {
  /** As in the engine, coarsening ends at so few vertices, or at a level that keeps so many. */
  private static final int FEWEST_COARSENED = 100;

  private static final double MOST_KEPT = 0.8;

  private final List<Level> levels = new ArrayList<>();
  private final List<JavaRDD<long[]>> parents = new ArrayList<>();
  private final PersistedRdds stored;
  private final TaskRoom room;
  private final int parts;
  private Run run;

  private ClusterTraining(Run run, TaskRoom room, int parts, PersistedRdds stored) {
    this.run = run;
    this.room = room;
    this.parts = parts;
    this.stored = stored;
  }

  /**
   * Returns the columns id and vector.
   *
   * @param edges has the columns src, dst and weight
   * @param taskHeap checks the executors, and gives the heap of one task
   */
  public static Dataset<Row> embed(
      Dataset<Row> edges,
      boolean directed,
      boolean weighted,
      @Nullable Integer askedParts,
      Map<String, String> options,
      LongSupplier taskHeap) {
    Run run = new Run(options, directed, weighted);
    TaskRoom room = TaskRoom.of(taskHeap.getAsLong(), run.dimension);
    SparkSession spark = edges.sparkSession();
    edges.persist(StorageLevel.DISK_ONLY());
    try (PersistedRdds stored = new PersistedRdds()) {
      Row ends = Numbering.ids(edges).agg(approx_count_distinct("id"), count(lit(1))).first();
      int parts =
          room.parts(
              askedParts,
              ends.getLong(0),
              ends.getLong(1) / 2,
              spark.sparkContext().defaultParallelism());
      Numbering numbering = new Numbering(edges, parts);
      Level graph = Level.of(stored.keep(numbering.blocks(edges, directed, weighted)));
      if (graph.arcs() == 0) {
        throw new IllegalArgumentException(
            "the graph has no edge: its rows are none, or all are loops, lack an end or have weight 0");
      }
      TrainedLevel trained = new ClusterTraining(run, room, parts, stored).train(graph);
      stored.handOver(trained.rows());
      return numbering.named(trained.rows(), run.dimension);
    } finally {
      edges.unpersist(false);
    }
  }

  private TrainedLevel train(Level graph) {
    coarsen(graph);
    int level = levels.size() - 1;
    Level top = levels.get(level);
    PartAssignment assignment;
    TrainedLevel trained;
    Rounds rounds = null;
    if (level > 0 && room.holds(top)) {
      JavaRDD<TopLevel> whole = trainInOneTask(top, level);
      int partitions = parts;
      assignment =
          new PartAssignment(
              top,
              Parcel.deliver(whole.flatMap(one -> one.sendParts(partitions)), parts)
                  .map(received -> received.isEmpty() ? new long[0] : received.get(0).body));
      trained =
          TrainedLevel.of(
              Parcel.deliver(whole.flatMap(one -> one.sendRows(partitions)), parts)
                  .map(
                      received ->
                          received.isEmpty()
                              ? new Tuple2<>(new long[0], new float[0])
                              : received.get(0).body),
              run.dimension,
              top.vertices());
    } else {
      assignment = PartAssignment.byBlock(top);
      rounds =
          new Rounds(
              run, level, top.vertices(), assignment.parts(null, run.weighted, stored), stored);
      trained = rounds.train(null);
    }
    while (--level >= 0) {
      JavaRDD<long[]> ofParents = assignment.ofParents(parents.get(level));
      assignment =
          PartAssignment.below(
              levels.get(level),
              ofParents,
              Math.max(graph.vertices() / parts / 2, FEWEST_COARSENED));
      assignment = Refinement.refine(assignment, stored);
      JavaRDD<Part> placed =
          assignment.parts(
              parents.get(level).zip(ofParents).map(pair -> pair), run.weighted, stored);
      rounds = new Rounds(run, level, levels.get(level).vertices(), placed, stored);
      trained = rounds.train(trained);
    }
    return Objects.requireNonNull(rounds).finish(trained);
  }

  private void coarsen(Level graph) {
    int partitions = parts;
    Level fine = graph;
    while (true) {
      levels.add(fine);
      run = run.above(fine.vertices(), fine.arcs());
      boolean small =
          levels.size() > 1 && room.holds(fine) && fine.vertices() <= graph.vertices() / parts;
      if (small || fine.linked() <= FEWEST_COARSENED) {
        return;
      }
      Lookup around = Lookup.inBlocks(fine.blocks().map(block -> block.touched));
      JavaRDD<long[]> centres = stored.keep(Matching.centres(fine, around));
      // Parts are to be even in their arcs as well as in their vertices.
      float sizeOfAnArc = levels.size() == 1 ? (float) graph.vertices() / (float) graph.arcs() : 0;
      JavaRDD<Parcel<ArcList>> arcs =
          fine.blocks()
              .zip(centres)
              .zip(around.fetch(fine.holding(centres)))
              .flatMap(
                  pair ->
                      pair._1()
                          ._1()
                          .renamed(pair._1()._2(), pair._2(), sizeOfAnArc)
                          .sendToBlocks(partitions));
      Level coarse = Level.of(stored.keep(Block.collect(arcs, parts, run.weighted)));
      if (fine.vertices() - coarse.vertices() < (1 - MOST_KEPT) * (double) fine.linked()) {
        return;
      }
      parents.add(centres);
      fine = coarse;
    }
  }

  private JavaRDD<TopLevel> trainInOneTask(Level top, int level) {
    Run below = run;
    int partitions = parts;
    JavaRDD<TopLevel> whole =
        stored.keep(
            top.blocks()
                .repartition(1)
                .glom()
                .map(blocks -> new TopLevel(blocks, level, below, partitions)));
    run = whole.map(one -> one.run).first();
    return whole;
  }
}
