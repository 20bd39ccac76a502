package gosh.engine.link;

import gosh.engine.graph.Graph;
import gosh.engine.graph.Patch;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that pairs of vertices are judged by: a graph, its vectors, and what is worked out once from
 * them. It is immutable, and closes nothing.
 *
 * @param dotScale makes the dot products of two runs of training comparable
 * @param factors null unless the graph is dense
 */
record Evidence(
    Graph graph,
    Matrix vectors,
    float dotScale,
    Neighbourhoods neighbourhoods,
    Profiles profiles,
    Popularity popularity,
    @Nullable Factors factors) {
  static final int SECTIONS = 4 + Neighbourhoods.SECTIONS;

  /** Works out the evidence, which lives until {@code owner} closes. */
  static Evidence build(
      Graph graph, Matrix vectors, boolean factorise, Arena owner, Workers workers) {
    Neighbourhoods neighbourhoods = Neighbourhoods.build(graph, owner, workers);
    Profiles profiles = Profiles.build(neighbourhoods, owner, workers);
    return new Evidence(
        graph,
        vectors,
        SharedNeighbours.dotScale(graph, vectors),
        neighbourhoods,
        profiles,
        Popularity.build(graph, profiles, owner),
        factorise ? Factors.build(graph, neighbourhoods, owner, workers) : null);
  }

  /** Returns whether some {@link #sections} have the sizes that they should have for a graph. */
  static boolean fit(Graph graph, List<MemorySegment> sections) {
    long factorBytes = sections.get(3).byteSize();
    return sections.get(0).byteSize() == Float.BYTES
        && sections.get(1).byteSize() == Profiles.bytes(graph)
        && sections.get(2).byteSize() == Popularity.bytes(graph)
        && (factorBytes == 0 || factorBytes == Factors.bytes(graph))
        && Neighbourhoods.fit(graph, sections.get(4));
  }

  /** Uses some {@link #sections} that {@link #fit} in place. */
  static Evidence wrap(Graph graph, Matrix vectors, List<MemorySegment> sections) {
    return new Evidence(
        graph,
        vectors,
        new Floats(sections.get(0)).get(0),
        new Neighbourhoods(graph, sections.subList(4, SECTIONS)),
        new Profiles(sections.get(1)),
        new Popularity(graph, sections.get(2)),
        sections.get(3).byteSize() == 0 ? null : new Factors(graph, sections.get(3)));
  }

  /** Returns the evidence of this graph with a patch, which lives until {@code owner} closes. */
  Evidence patched(Graph changed, Patch patch, Matrix allVectors, Arena owner, Workers workers) {
    Neighbourhoods around = neighbourhoods.patched(changed, patch, owner, workers);
    return new Evidence(
        changed,
        allVectors,
        dotScale,
        around,
        profiles.patched(around, patch),
        popularity.patched(changed, patch),
        factors == null ? null : factors.patched(changed, around, owner, workers));
  }

  /** Returns what has to be stored beside the graph and the vectors. */
  List<MemorySegment> sections() {
    MemorySegment scale = MemorySegment.ofArray(new byte[Float.BYTES]);
    new Floats(scale).set(0, dotScale);
    List<MemorySegment> sections = new ArrayList<>();
    sections.add(scale);
    sections.add(profiles.segment());
    sections.add(popularity.segment());
    sections.add(factors == null ? MemorySegment.NULL : factors.segment());
    sections.addAll(neighbourhoods.sections());
    return sections;
  }
}
