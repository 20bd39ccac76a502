package gosh.spark.train;

import java.util.Arrays;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Which part trains each vertex of a level.
 *
 * @param homes the parts of each block's vertices
 */
record PartAssignment(Level level, JavaRDD<long[]> homes) {
  /** Places each vertex in its own block's part. */
  static PartAssignment byBlock(Level level) {
    return new PartAssignment(
        level,
        level
            .blocks()
            .map(block -> Arrays.stream(block.vertices).map(Numbering::blockOf).toArray()));
  }

  /** Returns for each vertex of the level below its parent's home and size. */
  JavaRDD<long[]> ofParents(JavaRDD<long[]> parents) {
    JavaRDD<Tuple2<long[], long[]>> held =
        level
            .blocks()
            .zip(homes)
            .map(
                pair -> {
                  long[] values = new long[2 * pair._2().length];
                  Arrays.setAll(
                      values, i -> i % 2 == 0 ? pair._2()[i / 2] : (long) pair._1().sizes[i / 2]);
                  return new Tuple2<>(pair._1().vertices, values);
                });
    return Lookup.inBlocks(parents).fetch(held, 2, long[]::new);
  }

  /**
   * Places each vertex with its parent, but spreads the members of a cluster that would crowd its
   * part.
   *
   * @param ofParents what {@link #ofParents} returned
   */
  static PartAssignment below(Level level, JavaRDD<long[]> ofParents, long largestCluster) {
    return new PartAssignment(
        level,
        level
            .blocks()
            .zip(ofParents)
            .map(
                pair -> {
                  long[] homes = new long[pair._1().vertices.length];
                  Arrays.setAll(
                      homes,
                      i ->
                          pair._2()[2 * i + 1] > largestCluster
                              ? Numbering.blockOf(pair._1().vertices[i])
                              : pair._2()[2 * i]);
                  return homes;
                }));
  }

  /**
   * Moves the vertices with their edges to their homes.
   *
   * @param lineage each vertex's parent, and what {@link #ofParents} returned; or null for the
   *     coarsest level
   */
  JavaRDD<Part> parts(
      @Nullable JavaRDD<Tuple2<long[], long[]>> lineage, boolean weighted, PersistedRdds stored) {
    int partitions = homes.getNumPartitions();
    JavaRDD<Tuple2<Block, long[]>> placed = level.blocks().zip(homes).map(pair -> pair);
    JavaRDD<Block> moved =
        stored.keep(
            Block.collect(
                placed.flatMap(
                    pair -> {
                      Block block = pair._1();
                      ArcList arcs = block.renamed(block.vertices, block.touched, 0);
                      int[] receivers = new int[arcs.size()];
                      for (int i = 0; i < block.vertices.length; i++) {
                        Arrays.fill(
                            receivers,
                            block.offsets[i] + i,
                            block.offsets[i + 1] + i + 1,
                            (int) pair._2()[i]);
                      }
                      return arcs.send(arc -> receivers[arc], partitions);
                    }),
                partitions,
                weighted));
    JavaRDD<Tuple2<long[], long[]>> held =
        lineage == null
            ? placed.map(pair -> facts(pair._1(), pair._2(), null))
            : placed.zip(lineage).map(pair -> facts(pair._1()._1(), pair._1()._2(), pair._2()));
    JavaRDD<long[]> facts =
        Lookup.inBlocks(moved.map(block -> block.touched)).fetch(held, Part.FACTS, long[]::new);
    return stored.keep(moved.zip(facts).map(pair -> new Part(pair._1(), pair._2())));
  }

  private static Tuple2<long[], long[]> facts(
      Block block, long[] homes, @Nullable Tuple2<long[], long[]> lineage) {
    long[] facts = new long[Part.FACTS * homes.length];
    for (int i = 0; i < homes.length; i++) {
      facts[Part.FACTS * i + Part.HOME] = homes[i];
      facts[Part.FACTS * i + Part.DEGREE] = block.degree(i);
      facts[Part.FACTS * i + Part.ARRIVING] = block.arriving[i];
      if (lineage != null) {
        facts[Part.FACTS * i + Part.PARENT] = lineage._1()[i];
        facts[Part.FACTS * i + Part.PARENTS_HOME] = lineage._2()[2 * i];
      }
    }
    return new Tuple2<>(block.vertices, facts);
  }
}
