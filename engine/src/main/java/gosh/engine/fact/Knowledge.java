package gosh.engine.fact;

import gosh.engine.graph.IntLists;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What has been learnt of a graph's relations. Immutable.
 *
 * @param rules for each way, as {@link Rule#write} lists them
 * @param company for pairs of ways, the share of the vertices with the second that have the first.
 *     With very many relations, pairs share a place.
 */
public record Knowledge(IntLists rules, RelationFactors factors, Floats company) {

  /** How many of a vertex's ways are looked at. */
  public static final int MOST_WAYS = 32;

  private static final int COMPANY_PLACES = 1 << 20;

  /**
   * Learns from some facts.
   *
   * @param earlier of another state of the graph with the same relations, which spares most work
   * @param origins what each vertex was there, or -1
   */
  public static Knowledge learn(
      Facts facts,
      @Nullable Knowledge earlier,
      IntUnaryOperator origins,
      Arena owner,
      Workers workers) {
    IntLists rules =
        earlier == null
            ? RuleMiner.mine(facts, owner, workers)
            : new IntLists(
                earlier.rules.sections().stream()
                    .map(section -> NativeMemory.copy(section, owner))
                    .toList());
    Knowledge learnt =
        new Knowledge(
            rules,
            FactorTrainer.train(
                facts, earlier == null ? null : earlier.factors, origins, owner, workers),
            Floats.allocate(owner, Math.min((long) facts.ways() * facts.ways(), COMPANY_PLACES)));
    for (int vertex = 0; vertex < facts.vertexCount(); vertex++) {
      int[] ways = facts.waysOf(vertex, MOST_WAYS);
      for (int given : ways) {
        float share = 1f / (facts.ends().size(facts.inverse(given)) + 1);
        for (int way : ways) {
          learnt.company.set(learnt.place(way, given), learnt.company(way, given) + share);
        }
      }
    }
    return learnt;
  }

  /** Wraps what {@link #sections} once returned. */
  public static Knowledge wrap(List<MemorySegment> sections) {
    return new Knowledge(
        new IntLists(sections),
        RelationFactors.wrap(sections.subList(2, 5)),
        new Floats(sections.get(5)));
  }

  public List<MemorySegment> sections() {
    return Stream.of(rules.sections(), factors.sections(), List.of(company.segment()))
        .flatMap(List::stream)
        .toList();
  }

  /**
   * Returns the share of the vertices with facts of {@code given} that have facts of {@code way}.
   */
  public float company(int way, int given) {
    return Math.max(way, given) < factors.ways() ? company.get(place(way, given)) : 0;
  }

  private long place(int way, int given) {
    return ((long) way * factors.ways() + given) % company.length();
  }
}
