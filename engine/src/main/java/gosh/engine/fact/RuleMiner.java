package gosh.engine.fact;

import gosh.engine.graph.IntLists;
import gosh.engine.nearby.VertexSlots;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Learns the rules of each way. It proposes the paths that join the ends of some of its facts, and
 * then follows those from some of its sources to see how often they are right. For one thread.
 */
public final class RuleMiner {
  private static final int MOST_SOURCES = 30_000;
  private static final int MOST_PROPOSED = 400;
  private static final int MOST_KEPT = 150;
  private static final int LOOKS = 64;

  /** So many misses are assumed of each rule, which keeps the rare ones modest. */
  private static final float DOUBT = 5;

  private final Facts facts;
  private final RuleWalker walker;
  private final VertexSlots near;

  private RuleMiner(Facts facts) {
    this.facts = facts;
    this.walker = new RuleWalker(facts);
    this.near = new VertexSlots(facts.vertexCount());
  }

  /** Returns the rules of each way, as {@link Rule#write} lists them. */
  static IntLists mine(Facts facts, Arena owner, Workers workers) {
    double[] totals =
        IntStream.range(0, facts.ways())
            .mapToDouble(way -> facts.total(way, Facts.Count.FACTS))
            .toArray();
    double scale =
        Math.clamp(Arrays.stream(totals).sum() / 10, MOST_SOURCES / 6.0, MOST_SOURCES)
            / Arrays.stream(totals).map(Math::sqrt).sum();
    int[][] lists = new int[totals.length][];
    RuleMiner[] miners = new RuleMiner[workers.threads()];
    workers.forEach(
        lists.length,
        1,
        (worker, at, _) -> {
          miners[worker] = miners[worker] == null ? new RuleMiner(facts) : miners[worker];
          int way = (int) at;
          lists[way] =
              Rule.write(
                  miners[worker].mine(
                      way, (int) Math.ceil(scale * Math.sqrt(totals[way])), workers));
        });
    return IntLists.of(lists.length, way -> lists[way], owner);
  }

  private List<Rule> mine(int way, int most, Workers workers) {
    int[] all = facts.ends().list(facts.inverse(way));
    int[] sources = new int[Math.min(all.length, most)];
    Arrays.setAll(sources, i -> all[(int) ((i + 0.5) * all.length / sources.length)]);
    List<Rule> proposed = propose(way, sources, most);
    // For each rule: the vertices reached, the answers among them, and the same for the flow.
    float[][] sums = new float[proposed.size()][4];
    for (int source : sources) {
      workers.checkCancelled();
      int[] answers = facts.others(source, way, Integer.MAX_VALUE);
      near.reset(answers.length);
      Arrays.stream(answers).forEach(near::add);
      walker.follow(
          proposed,
          source,
          facts.sample(source, RuleWalker.MOST_FIRST),
          (front, rule) -> {
            for (int slot = 1; slot < front.slots.end(); slot++) {
              int hit = -near.find(front.slots.vertex(slot)) >>> 31;
              sums[rule][0]++;
              sums[rule][1] += hit;
              sums[rule][2] += front.flows[slot];
              sums[rule][3] += hit * front.flows[slot];
            }
          });
    }
    return IntStream.range(0, sums.length)
        .filter(i -> sums[i][1] > 1)
        .mapToObj(
            i -> {
              Rule path = proposed.get(i);
              return new Rule(
                  path.first(),
                  path.second(),
                  path.third(),
                  sums[i][1] / (sums[i][0] + DOUBT),
                  sums[i][3] / (sums[i][2] + DOUBT));
            })
        .sorted(
            Comparator.comparingDouble(
                rule -> -(rule.confidence() + rule.precision()) * (rule.length() == 3 ? 1 : 4)))
        .limit(MOST_KEPT)
        .sorted(Comparator.comparingLong(rule -> key(rule.first(), rule.second(), rule.third())))
        .toList();
  }

  /**
   * Returns the paths that join the most of {@code count} facts of some sources, the shorter
   * preferred.
   */
  private List<Rule> propose(int way, int[] sources, int count) {
    SplittableRandom random = new SplittableRandom(way);
    Map<Long, Integer> support = new HashMap<>();
    Set<Long> seen = new HashSet<>();
    for (int i = 0; i < count && sources.length > 0; i++) {
      int source = sources[i % sources.length];
      int target =
          facts.otherAt(facts.start(source, way) + random.nextInt(facts.count(source, way)));
      if (source != target && seen.add((long) source << 32 | target)) {
        paths(source, target, random).forEach(path -> support.merge(path, 1, Integer::sum));
      }
    }
    support.remove(key(way, -1, -1));
    return support.entrySet().stream()
        .filter(path -> path.getValue() > 1)
        .sorted(
            Comparator.<Map.Entry<Long, Integer>>comparingInt(
                    path -> -path.getValue() * (rule(path.getKey()).length() == 3 ? 1 : 8))
                .thenComparing(Map.Entry::getKey))
        .limit(MOST_PROPOSED)
        .map(Map.Entry::getKey)
        .sorted()
        .map(RuleMiner::rule)
        .toList();
  }

  /** Searches from both ends, and meets among the target's neighbours. */
  private Set<Long> paths(int source, int target, SplittableRandom random) {
    long[] last = look(target, 8 * LOOKS, random);
    // The facts that lead from the target to one vertex are chained.
    int[] heads = new int[near.reset(last.length)];
    int[] chain = new int[last.length + 1];
    for (int i = 0; i < last.length; i++) {
      int slot = near.add(facts.otherAt(last[i]));
      chain[i + 1] = heads[slot];
      heads[slot] = i + 1;
    }
    Set<Long> paths = new HashSet<>();
    for (long one : look(source, LOOKS, random)) {
      int middle = facts.otherAt(one);
      if (middle == target) {
        paths.add(key(facts.wayAt(one), -1, -1));
      } else if (middle != source) {
        for (int i = heads[near.find(middle)]; i > 0; i = chain[i]) {
          paths.add(key(facts.wayAt(one), facts.inverse(facts.wayAt(last[i - 1])), -1));
        }
        for (long two : look(middle, LOOKS, random)) {
          int next = facts.otherAt(two);
          for (int i =
                  next == source || next == target || next == middle ? 0 : heads[near.find(next)];
              i > 0;
              i = chain[i]) {
            paths.add(
                key(facts.wayAt(one), facts.wayAt(two), facts.inverse(facts.wayAt(last[i - 1]))));
          }
        }
      }
    }
    return paths;
  }

  private long[] look(int vertex, int most, SplittableRandom random) {
    long start = facts.start(vertex);
    long count = facts.end(vertex) - start;
    long[] looked = new long[(int) Math.min(count, most)];
    long shift = random.nextLong(Math.max(count, 1));
    Arrays.setAll(looked, i -> start + (i * count + shift) / looked.length);
    return looked;
  }

  private static long key(int first, int second, int third) {
    return (long) first << 32 | (second + 1L) << 16 | (third + 1);
  }

  private static Rule rule(long key) {
    return new Rule((int) (key >> 32), (char) (key >> 16) - 1, (char) key - 1, 0, 0);
  }
}
