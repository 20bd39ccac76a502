package gosh.engine.signal;

import gosh.engine.nearby.Tally;

/**
 * The targets that are worth describing for one source, in the order in which they were nominated.
 */
public final class Candidates {
  private final Tally chosen;

  Candidates(int vertices) {
    this.chosen = new Tally(vertices, 1);
  }

  void clear() {
    chosen.clear();
  }

  public int count() {
    return chosen.end() - 1;
  }

  public int get(int index) {
    return chosen.vertex(index + 1);
  }

  public boolean contains(int vertex) {
    return chosen.has(vertex);
  }

  /** Adds a vertex unless it is there, and returns its index. */
  public int add(int vertex) {
    return chosen.slot(vertex) - 1;
  }

  void addAll(int[] vertices) {
    addAll(vertices, vertices.length);
  }

  /** Adds the first so many. */
  void addAll(int[] vertices, int most) {
    for (int i = 0; i < Math.min(most, vertices.length); i++) {
      add(vertices[i]);
    }
  }
}
