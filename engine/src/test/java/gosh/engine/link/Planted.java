package gosh.engine.link;

import static gosh.engine.link.Villages.ONE_THREAD;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.kernels.memory.Space;
import java.util.SplittableRandom;

/** Graphs whose missing links do not lie two steps away. */
public final class Planted {
  public static final int USERS = 600;
  public static final int ITEMS = 300;
  public static final int TASTES = 15;
  static final int TIER = 8;

  private Planted() {}

  /**
   * Returns users, numbered first, and items. A user has each item of the same taste by an even
   * chance, and the taste of a vertex is its number modulo {@link #TASTES}.
   */
  public static Graph shop() {
    SplittableRandom random = new SplittableRandom(1);
    try (GraphBuilder builder =
        GraphBuilder.ofVertices(USERS + ITEMS, false, Space.unlimited()).findingSides(true)) {
      for (int user = 0; user < USERS; user++) {
        for (int item = USERS + user % TASTES; item < USERS + ITEMS; item += TASTES) {
          if (random.nextBoolean()) {
            builder.addEdge(user, item);
          }
        }
      }
      return builder.buildGraph(ONE_THREAD);
    }
  }

  /**
   * Returns rings of four tiers, in which most arcs from each tier to the next exist. Only the
   * directions tell the next tier from the one before.
   */
  public static Graph rings(int count) {
    SplittableRandom random = new SplittableRandom(1);
    try (GraphBuilder builder =
        GraphBuilder.ofVertices(count * 4 * TIER, true, Space.unlimited())) {
      for (int source = 0; source < count * 4 * TIER; source++) {
        for (int place = 0; place < TIER; place++) {
          if (random.nextDouble() < 0.7) {
            builder.addEdge(source, (long) nextTier(source) * TIER + place);
          }
        }
      }
      return builder.buildGraph(ONE_THREAD);
    }
  }

  static int nextTier(int vertex) {
    int tier = vertex / TIER;
    return tier / 4 * 4 + (tier + 1) % 4;
  }

  /** Returns a square grid, in which no two neighbours share a third. */
  static Graph grid(int side) {
    try (GraphBuilder builder = GraphBuilder.ofVertices(side * side, false, Space.unlimited())) {
      for (int vertex = 0; vertex < side * side; vertex++) {
        if (vertex % side > 0) {
          builder.addEdge(vertex - 1L, vertex);
        }
        if (vertex >= side) {
          builder.addEdge((long) vertex - side, vertex);
        }
      }
      return builder.buildGraph(ONE_THREAD);
    }
  }
}
