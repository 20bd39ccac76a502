package gosh.engine.signal;

import gosh.engine.fact.Facts;
import gosh.engine.fact.Knowledge;
import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import gosh.engine.graph.IntLists;
import gosh.engine.graph.Patch;
import gosh.engine.nearby.Factors;
import gosh.engine.nearby.Neighbourhoods;
import gosh.engine.nearby.Popularity;
import gosh.engine.nearby.Profiles;
import gosh.engine.nearby.SharedNeighbours;
import gosh.engine.nearby.Timeline;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * All that pairs of vertices are judged by: a graph, its vectors, and what is worked out once from
 * them. It is immutable, and closes nothing.
 *
 * @param dotScale makes the dot products of two runs of training comparable
 * @param factors null unless the graph is dense and has no events
 * @param timeline null unless the graph has times
 * @param knowledge null unless the graph has relations
 */
public record Evidence(
    Graph graph,
    Matrix vectors,
    float dotScale,
    Links links,
    Profiles profiles,
    Popularity popularity,
    @Nullable Factors factors,
    @Nullable Timeline timeline,
    @Nullable Knowledge knowledge) {
  private static final int TIMELINE_AT = 4 + Neighbourhoods.SECTIONS;

  /** Works out the evidence, which lives until {@code owner} closes. */
  public static Evidence build(
      Graph graph, Matrix vectors, boolean factorise, Arena owner, Workers workers) {
    return build(graph, vectors, factorise, null, vertex -> vertex, owner, workers);
  }

  /**
   * Likewise, and goes on from what has been learnt of the relations in another state of the graph.
   *
   * @param origins what each vertex was there, or -1
   */
  public static Evidence build(
      Graph graph,
      Matrix vectors,
      boolean factorise,
      @Nullable Evidence earlier,
      IntUnaryOperator origins,
      Arena owner,
      Workers workers) {
    Links links = Links.of(graph, owner, workers);
    Profiles profiles = Profiles.build(links.neighbourhoods(), owner, workers);
    Events events = graph.events();
    Facts facts = links.facts();
    return new Evidence(
        graph,
        vectors,
        events == null ? SharedNeighbours.dotScale(graph, vectors) : 0,
        links,
        profiles,
        Popularity.build(graph, profiles, owner),
        factorise ? Factors.build(graph, links.neighbourhoods(), owner, workers) : null,
        events != null && events.isTimed()
            ? Timeline.build(events, graph.vertexCount(), owner)
            : null,
        facts == null
            ? null
            : Knowledge.learn(
                facts,
                earlier != null && earlier.knows(facts.relations()) ? earlier.knowledge : null,
                origins,
                owner,
                workers));
  }

  /** Uses some {@link #sections} in place. */
  public static Evidence wrap(Graph graph, Matrix vectors, List<MemorySegment> sections) {
    Events events = graph.events();
    boolean timed = events != null && events.isTimed();
    List<MemorySegment> related =
        sections.subList(TIMELINE_AT + (timed ? IntLists.SECTIONS : 0), sections.size());
    return new Evidence(
        graph,
        vectors,
        new Floats(sections.get(0)).get(0),
        new Links(
            new Neighbourhoods(graph, sections.subList(4, TIMELINE_AT)),
            related.isEmpty() ? null : new Facts(graph, related)),
        new Profiles(sections.get(1)),
        new Popularity(graph, sections.get(2)),
        sections.get(3).byteSize() == 0 ? null : new Factors(graph, sections.get(3)),
        events != null && timed
            ? new Timeline(events, new IntLists(sections.subList(TIMELINE_AT, sections.size())))
            : null,
        related.isEmpty() ? null : Knowledge.wrap(related.subList(Facts.SECTIONS, related.size())));
  }

  /** Returns the evidence of this graph with a patch, which lives until {@code owner} closes. */
  public Evidence patched(
      Graph changed, Patch patch, Matrix allVectors, Arena owner, Workers workers) {
    Neighbourhoods around = neighbourhoods().patched(changed, patch, owner, workers);
    Facts facts = links.facts();
    return new Evidence(
        changed,
        allVectors,
        dotScale,
        new Links(around, facts == null ? null : facts.patched(changed, patch, owner)),
        profiles.patched(around, patch),
        popularity.patched(changed, patch),
        factors == null ? null : factors.patched(changed, around, owner, workers),
        timeline == null
            ? null
            : timeline.patched(Objects.requireNonNull(changed.events()), patch, owner),
        knowledge);
  }

  public Neighbourhoods neighbourhoods() {
    return links.neighbourhoods();
  }

  /**
   * Returns whether the signals may look at the vectors. Those have seen every edge, so hiding some
   * takes a second run of training. Times and relations tell more, and do without.
   */
  boolean heedsVectors() {
    return graph.events() == null;
  }

  /** Returns whether it has learnt of just these relations. */
  boolean knows(List<String> relations) {
    Facts facts = links.facts();
    return facts != null
        && knowledge != null
        && facts.relations().equals(relations)
        && knowledge.factors().ways() == facts.ways();
  }

  /** Returns what has to be stored beside the graph and the vectors. */
  public List<MemorySegment> sections() {
    Facts facts = links.facts();
    List<MemorySegment> sections =
        new ArrayList<>(
            List.of(
                MemorySegment.ofArray(new float[] {dotScale}),
                profiles.segment(),
                popularity.segment(),
                factors == null ? MemorySegment.NULL : factors.segment()));
    sections.addAll(neighbourhoods().sections());
    sections.addAll(timeline == null ? List.of() : timeline.lists().sections());
    sections.addAll(facts == null ? List.of() : facts.sections());
    sections.addAll(knowledge == null ? List.of() : knowledge.sections());
    return sections;
  }
}
