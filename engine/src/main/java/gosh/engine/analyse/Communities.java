package gosh.engine.analyse;

import gosh.engine.GoshException;
import gosh.engine.coarsen.Contraction;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import java.nio.DoubleBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Connected groups of vertices with a high modularity, by the Leiden method. Directions are
 * ignored. One seed gives the same groups with any number of threads.
 *
 * @param labels each vertex's community. They are numbered from 0, the largest first.
 * @param modularity Newman's, or in a two-sided graph Barber's, at the resolution that was asked
 *     for
 */
public record Communities(Ints labels, int count, double modularity) {
  /** Each pass starts from the last. A small graph gets more of them, and several starts. */
  private static final long ARCS_IN_ALL = 4_000_000;

  private static final int FEWEST_PASSES = 2;
  private static final int MOST_PASSES = 6;
  private static final int MOST_STARTS = 8;

  /**
   * Finds the communities, which live until {@code owner} closes. A higher resolution gives smaller
   * ones.
   */
  public static Communities find(
      Graph graph,
      double resolution,
      long seed,
      DoubleConsumer progress,
      Arena owner,
      Workers workers) {
    if (!(resolution > 0 && Double.isFinite(resolution))) {
      throw new GoshException(
          GoshException.Kind.BAD_OPTION, "`resolution` must be above 0, but is " + resolution);
    }
    try (Arena scratch = workers.space().arena()) {
      Graph links = Undirected.of(graph, scratch, workers);
      int size = links.vertexCount();
      Sides sides = links.sides();
      DoubleBuffer volumes = LeidenLevel.pairs(size, scratch);
      double total = Float.MIN_NORMAL;
      for (int vertex = 0; vertex < size; vertex++) {
        double volume =
            links.isWeighted()
                ? LongStream.range(links.start(vertex), links.end(vertex))
                    .mapToDouble(links::weight)
                    .sum()
                : links.degree(vertex);
        double left = sides == null ? 0.5 : sides.of(vertex) == Side.LEFT ? 1 : 0;
        volumes.put(2 * vertex, left * volume).put(2 * vertex + 1, (1 - left) * volume);
        total += volume / 2;
      }
      long affordable = ARCS_IN_ALL / (links.arcCount() + size);
      int passes = Math.clamp(affordable, FEWEST_PASSES, MOST_PASSES);
      Communities[] found = new Communities[Math.clamp(affordable / passes, 1, MOST_STARTS)];
      double edges = total;
      workers.forEach(
          found.length,
          1,
          (_, start, _) -> {
            Ints labels = Ints.allocate(scratch, size);
            IntStream.range(0, size).forEach(vertex -> labels.set(vertex, vertex));
            for (int pass = 0; pass < passes; pass++) {
              pass(
                  links,
                  volumes,
                  labels,
                  resolution / edges,
                  SplitMix.at(SplitMix.at(seed, start), pass),
                  found.length > 1 ? workers.withThreads(1) : workers);
              progress.accept(found.length > 1 ? 0 : (pass + 1.0) / passes);
            }
            found[(int) start] = measure(links, volumes, labels, resolution, edges, scratch);
          });
      return Stream.of(found)
          .max(Comparator.comparingDouble(Communities::modularity))
          .orElseThrow()
          .bySize(owner);
    }
  }

  /**
   * Improves the labels. Each community ends as one vertex of the last level, and so is connected.
   */
  private static void pass(
      Graph links, DoubleBuffer volumes, Ints labels, double cost, long seed, Workers workers) {
    try (Arena scratch = workers.space().arena()) {
      LeidenLevel level =
          new LeidenLevel(
              links,
              volumes,
              new Ints(NativeMemory.copy(labels.segment(), scratch)),
              cost,
              scratch);
      Deque<Ints> mappings = new ArrayDeque<>();
      while (true) {
        int size = level.graph.vertexCount();
        level.move(SplitMix.at(seed, size), workers);
        Ints groups = level.refine(SplitMix.at(~seed, size));
        int count = closeRanks(groups, scratch);
        mappings.push(groups);
        if (count == size) {
          break;
        }
        closeRanks(level.communities, scratch);
        Ints communities = Ints.allocate(scratch, count);
        for (int vertex = 0; vertex < size; vertex++) {
          communities.set(groups.get(vertex), level.communities.get(vertex));
        }
        level =
            new LeidenLevel(
                Contraction.contract(level.graph, groups, count, true, scratch, workers),
                level.volumesOf(groups, count),
                communities,
                cost,
                scratch);
      }
      Ints top = mappings.pop();
      for (Ints below : mappings) {
        for (int vertex = 0; vertex < below.length(); vertex++) {
          below.set(vertex, top.get(below.get(vertex)));
        }
        top = below;
      }
      labels.segment().copyFrom(top.segment());
    }
  }

  /** Numbers groups from 0 in order of their first member, and returns how many they are. */
  private static int closeRanks(Ints groups, Arena scratch) {
    Ints numbers = Ints.allocate(scratch, groups.length());
    int count = 0;
    for (int vertex = 0; vertex < groups.length(); vertex++) {
      if (numbers.get(groups.get(vertex)) == 0) {
        numbers.set(groups.get(vertex), ++count);
      }
      groups.set(vertex, numbers.get(groups.get(vertex)) - 1);
    }
    return count;
  }

  private static Communities measure(
      Graph links,
      DoubleBuffer volumes,
      Ints labels,
      double resolution,
      double edges,
      Arena scratch) {
    int count = closeRanks(labels, scratch);
    DoubleBuffer totals =
        new LeidenLevel(links, volumes, labels, 0, scratch).volumesOf(labels, count);
    double within = 0;
    for (int vertex = 0; vertex < labels.length(); vertex++) {
      for (long arc = links.start(vertex), end = links.end(vertex); arc < end; arc++) {
        within += labels.get(vertex) == labels.get(links.target(arc)) ? links.weight(arc) / 2.0 : 0;
      }
    }
    double expected =
        IntStream.range(0, count)
            .mapToDouble(group -> totals.get(2 * group) * totals.get(2 * group + 1) / edges)
            .sum();
    return new Communities(labels, count, (within - resolution * expected) / edges);
  }

  private Communities bySize(Arena owner) {
    long[] keys = LongStream.range(0, count).toArray();
    for (int vertex = 0; vertex < labels.length(); vertex++) {
      keys[labels.get(vertex)] -= 1L << 32;
    }
    Arrays.sort(keys);
    int[] numbers = new int[count];
    IntStream.range(0, count).forEach(rank -> numbers[(int) keys[rank]] = rank);
    Ints sorted = Ints.allocate(owner, labels.length());
    IntStream.range(0, (int) labels.length())
        .forEach(vertex -> sorted.set(vertex, numbers[labels.get(vertex)]));
    return new Communities(sorted, count, modularity);
  }
}
