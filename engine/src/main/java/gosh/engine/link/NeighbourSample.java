package gosh.engine.link;

import java.util.Arrays;

/** A buffer for the neighbours of one vertex, or for as many of them as a budget allows. */
final class NeighbourSample {
  final int[] vertices;

  /** The {@link Neighbourhoods#OUT} and {@link Neighbourhoods#IN} bits of each neighbour. */
  final byte[] directions;

  int count;

  /** How many neighbours each one here stands for. */
  float scale = 1;

  NeighbourSample(int capacity) {
    vertices = new int[capacity];
    directions = new byte[capacity];
    Arrays.fill(directions, (byte) (Neighbourhoods.OUT | Neighbourhoods.IN));
  }

  /** Takes a vertex out, if it is there. */
  void remove(int vertex) {
    int at = Arrays.binarySearch(vertices, 0, count, vertex);
    if (at >= 0) {
      count--;
      System.arraycopy(vertices, at + 1, vertices, at, count - at);
      System.arraycopy(directions, at + 1, directions, at, count - at);
    }
  }
}
