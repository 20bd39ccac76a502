package gosh.engine.nearby;

import gosh.engine.graph.ConnectedComponents;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Patch;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** A few numbers for each vertex that tell what its surroundings are like. Immutable. */
public final class Profiles {
  // A row holds these floats, and then as an int the vertex that names the component.
  public static final int IN_DEGREE = 0;
  static final int CLUSTERING = 1;
  public static final int MEAN_NEIGHBOUR_DEGREE = 2;
  static final int LARGEST_NEIGHBOUR_DEGREE = 3;
  public static final int COMPONENT_SHARE = 4;
  public static final int FEATURES = 5;

  private static final int ROW = FEATURES + 1;
  static final int MOST_NEIGHBOURS = 64;
  // The clustering coefficient is estimated from this many pairs of neighbours.
  private static final int MOST_PAIRS = 45;
  private static final float GIANT_SHARE = 0.1f;
  private static final int CHUNK_VERTICES = 1024;

  private final Floats floats;
  private final Ints ints;
  private final @Nullable PatchProfiles patched;

  /** Wraps what {@link #segment} once returned. */
  public Profiles(MemorySegment segment) {
    this(segment, null);
  }

  private Profiles(MemorySegment segment, @Nullable PatchProfiles patched) {
    this.patched = patched;
    this.floats = new Floats(segment);
    this.ints = new Ints(segment);
  }

  public static Profiles build(Neighbourhoods neighbourhoods, Arena owner, Workers workers) {
    Graph graph = neighbourhoods.undirected();
    Profiles profiles = new Profiles(NativeMemory.allocate(owner, bytes(graph)));
    profiles.findComponents(graph, workers);
    workers.forEach(
        graph.vertexCount(),
        CHUNK_VERTICES,
        (_, from, to) -> {
          NeighbourSample sample = new NeighbourSample(MOST_NEIGHBOURS);
          float[] values = new float[FEATURES];
          for (int vertex = (int) from; vertex < to; vertex++) {
            neighbourhoods.read(vertex, MOST_NEIGHBOURS, sample);
            describe(graph, sample, values);
            profiles.floats.write((long) vertex * ROW, values, 0, COMPONENT_SHARE);
          }
        });
    return profiles;
  }

  /** Returns the profiles of this graph with a patch. */
  public Profiles patched(Neighbourhoods changed, Patch patch) {
    return new Profiles(segment(), new PatchProfiles(this, changed, patch));
  }

  static long bytes(Graph graph) {
    return (long) graph.vertexCount() * ROW * Float.BYTES;
  }

  /** Writes the profile of a vertex with these neighbours, all but its component's share. */
  public static void describe(Graph graph, NeighbourSample sample, float[] values) {
    int count = sample.count;
    int in = 0;
    long degrees = 0;
    int largest = 0;
    for (int i = 0; i < count; i++) {
      int degree = graph.degree(sample.vertices[i]);
      in += sample.directions[i] / Neighbourhoods.IN;
      degrees += degree;
      largest = Math.max(largest, degree);
    }
    values[IN_DEGREE] = in * sample.scale;
    values[CLUSTERING] = graph.sides() == null ? clustering(graph, sample) : 0;
    values[MEAN_NEIGHBOUR_DEGREE] = (float) degrees / Math.max(count, 1);
    values[LARGEST_NEIGHBOUR_DEGREE] = largest;
  }

  public MemorySegment segment() {
    return floats.segment();
  }

  /** Copies a vertex's profile to {@code values}, from {@code at} on. */
  public void read(int vertex, float[] values, int at) {
    for (int i = 0; i < FEATURES; i++) {
      values[at + i] = get(vertex, i);
    }
  }

  public float get(int vertex, int feature) {
    return patched == null
        ? floats.get((long) vertex * ROW + feature)
        : patched.get(vertex, feature);
  }

  public boolean shareComponent(int first, int second) {
    return component(first) == component(second);
  }

  int component(int vertex) {
    return patched == null ? ints.get((long) vertex * ROW + FEATURES) : patched.component(vertex);
  }

  /** The giant component's exact size depends on how many edges are hidden, and must not tell. */
  static float coarse(float componentShare) {
    return componentShare > GIANT_SHARE ? 1 : componentShare;
  }

  /** Returns the share of pairs of neighbours that are linked. */
  private static float clustering(Graph graph, NeighbourSample sample) {
    int count = sample.count;
    int all = count * (count - 1) / 2;
    int pairs = Math.min(all, MOST_PAIRS);
    int linked = 0;
    for (int pair = 0; pair < pairs; pair++) {
      // Pairs are numbered by their distance in a ring, and then by their first member.
      int chosen = all == pairs ? pair : SplitMix.below(SplitMix.at(count, pair), all);
      int first = chosen % count;
      int second = (first + 1 + chosen / count) % count;
      linked += graph.hasArc(sample.vertices[first], sample.vertices[second]) ? 1 : 0;
    }
    return (float) linked / Math.max(pairs, 1);
  }

  private void findComponents(Graph graph, Workers workers) {
    try (Arena scratch = workers.space().arena()) {
      ConnectedComponents components = ConnectedComponents.of(graph, scratch);
      workers.checkCancelled();
      for (int vertex = 0; vertex < graph.vertexCount(); vertex++) {
        int root = components.root(vertex);
        ints.set((long) vertex * ROW + FEATURES, root);
        float share = (float) components.size(root) / graph.vertexCount();
        floats.set((long) vertex * ROW + COMPONENT_SHARE, coarse(share));
      }
    }
  }
}
