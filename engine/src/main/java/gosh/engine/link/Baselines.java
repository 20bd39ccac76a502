package gosh.engine.link;

import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import gosh.engine.nearby.Question;
import gosh.engine.nearby.Shortlist;
import gosh.engine.nearby.Tally;
import gosh.engine.nearby.Timeline;
import gosh.engine.nearby.VertexSlots;
import gosh.engine.search.Rankings;
import gosh.engine.signal.Evidence;
import gosh.engine.signal.Source;
import gosh.kernels.parallel.Workers;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Recommenders that learn nothing, to compare the link model with. Only their order counts. */
public final class Baselines {
  private static final double DEGREE_DISCOUNT = 0.3;
  // A step is exact up to this many arcs. Beyond, it goes on from the likeliest vertices only.
  private static final int MOST_ARCS = 1 << 22;
  private static final int CHUNK_QUERIES = 16;
  private static final float OWN_HALF_LIFE = 0.1f;

  private final Evidence evidence;
  private final Graph graph;

  Baselines(Evidence evidence) {
    this.evidence = evidence;
    this.graph = evidence.neighbourhoods().undirected();
  }

  /** Recommends the vertices that the most links of the kind lead to, of all time. */
  public Rankings popular(int[] vertices, Question question, int k) {
    Evidence timeless =
        new Evidence(
            evidence.graph(),
            evidence.vectors(),
            0,
            evidence.links(),
            evidence.profiles(),
            evidence.popularity(),
            null,
            null,
            null);
    return first(
        vertices,
        question,
        k,
        source -> new Popular(timeless).inOrder(source.targetSide, question));
  }

  /** Recommends the vertices that the most events have led to lately. */
  public Rankings popularLately(int[] vertices, Question question, int k) {
    return first(
        vertices,
        question,
        k,
        source -> new Popular(evidence).inOrder(source.targetSide, question));
  }

  /**
   * Recommends what each vertex has had most of, the later the more, and then what is popular
   * lately.
   */
  public Rankings ownHistory(int[] vertices, Question question, int k) {
    Timeline timeline = Objects.requireNonNull(evidence.timeline());
    Events events = timeline.events();
    Tally had = new Tally(graph.vertexCount(), 1);
    return first(
        vertices,
        question,
        k,
        source -> {
          had.clear();
          for (int event : timeline.lists().list(source.vertex)) {
            if (!evidence.neighbourhoods().isOriented() || events.source(event) == source.vertex) {
              had.add(
                  events.other(event, source.vertex),
                  0,
                  Timeline.fade(timeline.age(event), OWN_HALF_LIFE));
            }
          }
          return IntStream.concat(
              Arrays.stream(had.best(0, k, source::wants)),
              new Popular(evidence).inOrder(source.targetSide, question));
        });
  }

  private Rankings first(
      int[] vertices, Question question, int k, Function<Source, IntStream> order) {
    Rankings.Builder rankings = new Rankings.Builder(vertices.length, k);
    Source source = new Source(evidence, 1);
    for (int query = 0; query < vertices.length; query++) {
      source.become(vertices[query], question);
      int rank = 0;
      for (int vertex : order.apply(source).filter(source::wants).distinct().limit(k).toArray()) {
        rankings.add(query, vertex, -rank++);
      }
    }
    return rankings.build();
  }

  /**
   * Recommends by RP3beta: the chance that a random walk of three steps ends at a vertex, divided
   * by a power of its degree. Directions and weights are ignored.
   */
  public Rankings threeStepWalk(int[] vertices, Question question, int k, Workers workers) {
    Rankings.Builder rankings = new Rankings.Builder(vertices.length, k);
    workers.forEach(
        vertices.length,
        CHUNK_QUERIES,
        (_, from, to) -> {
          Walk walk = new Walk();
          for (int query = (int) from; query < to; query++) {
            int rank = 0;
            for (int vertex : walk.best(vertices[query], question, k)) {
              rankings.add(query, vertex, -rank++);
            }
          }
        });
    return rankings.build();
  }

  /** Where a walk may be, and how likely. For one thread. */
  private final class Walk {
    private final Source source = new Source(evidence, 1);
    private final Shortlist shortlist = new Shortlist();
    private VertexSlots places = new VertexSlots(graph.vertexCount());
    private VertexSlots spare = new VertexSlots(graph.vertexCount());
    private float[] chances = new float[0];

    int[] best(int vertex, Question question, int k) {
      source.become(vertex, question);
      chances = new float[places.reset(1)];
      chances[places.add(vertex)] = 1;
      for (int step = 0; step < 3; step++) {
        step();
      }
      shortlist.fill(
          places.end(), slot -> chances[slot] / (float) Math.pow(degree(slot), DEGREE_DISCOUNT));
      return Arrays.stream(shortlist.best(k, slot -> source.wants(places.vertex(slot))))
          .map(places::vertex)
          .toArray();
    }

    private void step() {
      shortlist.fill(places.end(), slot -> chances[slot] / degree(slot));
      int[] order = shortlist.best(places.end(), _ -> true);
      int count = 0;
      long arcs = 0;
      while (count < order.length && arcs < MOST_ARCS) {
        arcs += degree(order[count++]);
      }
      float[] next = new float[spare.reset(arcs)];
      for (int slot : Arrays.copyOf(order, count)) {
        int vertex = places.vertex(slot);
        float share = chances[slot] / degree(slot);
        for (long arc = graph.start(vertex), end = graph.end(vertex); arc < end; arc++) {
          next[spare.add(graph.target(arc))] += share;
        }
      }
      VertexSlots left = places;
      places = spare;
      spare = left;
      chances = next;
    }

    private int degree(int slot) {
      return Math.max(graph.degree(places.vertex(slot)), 1);
    }
  }
}
