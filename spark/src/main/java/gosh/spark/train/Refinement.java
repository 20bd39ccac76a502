package gosh.spark.train;

import gosh.kernels.sample.SplitMix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/**
 * Balanced label propagation: vertices move to the part that holds most of their neighbours, as far
 * as that part has room. Fewer edges are then cut, so a part needs fewer guests.
 *
 * <p>It stops as soon as the mean part can hold all its guests at once. Beyond that, ever more
 * alike parts only make the negative samples less like those of the whole graph.
 */
final class Refinement {
  private static final int MOST_STEPS = 3;

  /** No move makes a part more than so many times as large as the mean. */
  private static final double ROOM = 1.25;

  /** If all could move in one step, two neighbours would swap their parts for ever. */
  private static final double MOVING = 0.75;

  private Refinement() {}

  /** Returns an assignment that cuts fewer edges, or the same one if that is not needed. */
  static PartAssignment refine(PartAssignment first, PersistedRdds stored) {
    Level level = first.level();
    JavaRDD<long[]> homes = first.homes();
    int parts = homes.getNumPartitions();
    double guestsThatFit = parts * Part.mostGuests((double) level.vertices() / parts);
    if (Math.min(level.arcs(), level.vertices() * (parts - 1)) <= guestsThatFit) {
      return first;
    }
    double sizeOfAnArc = (double) level.vertices() / (double) level.arcs();
    Lookup around = Lookup.inBlocks(level.blocks().map(block -> block.touched));
    for (int next = 0; next < MOST_STEPS; next++) {
      long seed = SplitMix.at(level.vertices(), next);
      JavaRDD<Wishes> wishes =
          stored.keep(
              level
                  .blocks()
                  .zip(around.fetch(level.holding(homes)))
                  .map(pair -> new Wishes(pair._1(), pair._2(), parts, sizeOfAnArc, seed)));
      Demand demand = wishes.map(some -> some.demand).reduce(Demand::add);
      if (demand.guests <= guestsThatFit) {
        return new PartAssignment(level, wishes.map(some -> some.homes));
      }
      double[] admitted = demand.admittedShares();
      homes = level.blocks().zip(wishes).map(pair -> pair._2().grant(pair._1(), admitted, ~seed));
    }
    return new PartAssignment(level, homes);
  }

  /** Where the vertices of one block are, and where they would rather be. */
  private static final class Wishes implements Serializable {
    private static final long serialVersionUID = 1;

    final long[] homes;
    final int[] wanted;
    final Demand demand;

    /** Takes the homes of all that the block touches. */
    Wishes(Block block, long[] around, int parts, double sizeOfAnArc, long seed) {
      homes = new long[block.vertices.length];
      wanted = new int[homes.length];
      demand = new Demand(parts);
      double[] ties = new double[parts];
      for (int i = 0; i < homes.length; i++) {
        int home = (int) around[Block.indexOf(block.touched, block.vertices[i])];
        int best = home;
        for (int arc = block.offsets[i]; arc < block.offsets[i + 1]; arc++) {
          int part = (int) around[block.targets[arc]];
          demand.guests += part != home && ties[part] == 0 ? 1 : 0;
          ties[part] += block.weight(arc);
        }
        for (int arc = block.offsets[i]; arc < block.offsets[i + 1]; arc++) {
          int part = (int) around[block.targets[arc]];
          best = ties[part] > ties[best] ? part : best;
        }
        for (int arc = block.offsets[i]; arc < block.offsets[i + 1]; arc++) {
          ties[(int) around[block.targets[arc]]] = 0;
        }
        homes[i] = home;
        wanted[i] = draw(seed, block.vertices[i]) < MOVING ? best : home;
        double size = block.sizes[i] + sizeOfAnArc * block.degree(i);
        demand.sizes[home] += size;
        demand.arriving[wanted[i]] += wanted[i] == home ? 0 : size;
      }
    }

    /** Returns the new homes, given the share of those who want it that each part admits. */
    long[] grant(Block block, double[] admitted, long seed) {
      return IntStream.range(0, homes.length)
          .mapToLong(
              i -> draw(seed, block.vertices[i]) < admitted[wanted[i]] ? wanted[i] : homes[i])
          .toArray();
    }

    private static double draw(long seed, long vertex) {
      return SplitMix.fraction(SplitMix.at(seed, vertex));
    }
  }

  /** For each part, the size of the vertices that are in it and of those that want to come. */
  private static final class Demand implements Serializable {
    private static final long serialVersionUID = 1;

    final double[] sizes;
    final double[] arriving;

    /** How many guests all parts have together. */
    long guests;

    Demand(int parts) {
      sizes = new double[parts];
      arriving = new double[parts];
    }

    Demand add(Demand other) {
      Arrays.setAll(sizes, part -> sizes[part] + other.sizes[part]);
      Arrays.setAll(arriving, part -> arriving[part] + other.arriving[part]);
      guests += other.guests;
      return this;
    }

    double[] admittedShares() {
      double most = ROOM * Arrays.stream(sizes).sum() / sizes.length;
      return IntStream.range(0, sizes.length)
          .mapToDouble(part -> (most - sizes[part]) / Math.max(arriving[part], 1))
          .toArray();
    }
  }
}
