package gosh.engine.nearby;

import java.util.Arrays;

/** A buffer for the neighbours of one vertex, or for as many of them as a budget allows. */
public final class NeighbourSample {
  public final int[] vertices;

  /** The {@link Neighbourhoods#OUT} and {@link Neighbourhoods#IN} bits of each neighbour. */
  public final byte[] directions;

  public int count;

  /** How many neighbours each one here stands for. */
  public float scale = 1;

  public NeighbourSample(int capacity) {
    vertices = new int[capacity];
    directions = new byte[capacity];
    Arrays.fill(directions, (byte) (Neighbourhoods.OUT | Neighbourhoods.IN));
  }

  /** Takes a vertex out, if it is there. */
  public void remove(int vertex) {
    int at = Arrays.binarySearch(vertices, 0, count, vertex);
    if (at >= 0) {
      count--;
      System.arraycopy(vertices, at + 1, vertices, at, count - at);
      System.arraycopy(directions, at + 1, directions, at, count - at);
    }
  }
}
