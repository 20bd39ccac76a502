package gosh.engine.nearby;

import gosh.engine.graph.Graph;
import gosh.engine.graph.Patch;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * The {@link Profiles} of the vertices in a patch, each worked out when it is first asked for, and
 * the components that the patch has joined. Thread-safe.
 */
public final class PatchProfiles {
  private final Profiles base;
  private final int baseVertices;
  private final Neighbourhoods neighbourhoods;
  private final Patch patch;
  private final AtomicReferenceArray<float[]> known;
  // From a component of the base, or a new vertex, to the one that it has become a part of.
  private final Map<Integer, Integer> joined = new HashMap<>();
  private final Map<Integer, Float> shares = new HashMap<>();

  PatchProfiles(Profiles base, Neighbourhoods neighbourhoods, Patch patch) {
    Graph graph = neighbourhoods.undirected();
    this.base = base;
    this.baseVertices = graph.base().vertexCount();
    this.neighbourhoods = neighbourhoods;
    this.patch = patch;
    this.known = new AtomicReferenceArray<>(patch.size());
    patch
        .vertices()
        .forEach(
            vertex -> {
              for (long arc = graph.start(vertex), end = graph.end(vertex); arc < end; arc++) {
                if (graph.target(arc) < vertex && patch.slotOf(graph.target(arc)) >= 0) {
                  join(component(vertex), component(graph.target(arc)));
                }
              }
            });
  }

  float get(int vertex, int feature) {
    int slot = patch.slotOf(vertex);
    if (slot < 0) {
      return base.get(vertex, feature);
    }
    float[] values = known.get(slot);
    if (values == null) {
      values = new float[Profiles.FEATURES];
      NeighbourSample sample = new NeighbourSample(Profiles.MOST_NEIGHBOURS);
      neighbourhoods.read(vertex, Profiles.MOST_NEIGHBOURS, sample);
      Profiles.describe(neighbourhoods.undirected(), sample, values);
      values[Profiles.COMPONENT_SHARE] = Profiles.coarse(share(component(vertex)));
      known.set(slot, values);
    }
    return values[feature];
  }

  /** A component that a removed edge has split counts as one until the patch is merged. */
  int component(int vertex) {
    int root = vertex < baseVertices ? base.component(vertex) : vertex;
    for (Integer next = joined.get(root); next != null; next = joined.get(root)) {
      root = next;
    }
    return root;
  }

  /** The smaller joins the larger, which keeps the chains short. */
  private void join(int first, int second) {
    if (first != second) {
      int larger = share(first) >= share(second) ? first : second;
      shares.put(larger, share(first) + share(second));
      joined.put(first ^ second ^ larger, larger);
    }
  }

  private float share(int root) {
    return shares.getOrDefault(
        root, root < baseVertices ? base.get(root, Profiles.COMPONENT_SHARE) : 1f / baseVertices);
  }
}
