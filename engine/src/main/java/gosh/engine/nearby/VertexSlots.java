package gosh.engine.nearby;

import java.util.Arrays;

/**
 * Numbers the vertices that one query meets from 1 up, so that what it learns of them fits in short
 * arrays. Slot 0 stands for every other vertex. For one thread.
 */
public final class VertexSlots {
  // Up to here an entry for every vertex is quicker than hashing, and still cheap to allocate.
  private static final int MOST_DIRECT = 1 << 17;

  private final int vertexCount;
  private final boolean direct;
  private int[] index = new int[0];
  private int[] vertices = new int[0];
  private int mask;
  private int end = 1;

  public VertexSlots(int vertexCount) {
    this.vertexCount = vertexCount;
    this.direct = vertexCount <= MOST_DIRECT;
  }

  /** Forgets all vertices, makes room for {@code most}, and returns how many slots that takes. */
  public int reset(long most) {
    int room = (int) Math.min(most, vertexCount) + 2;
    if (direct) {
      for (int slot = 1; slot < end; slot++) {
        index[vertices[slot]] = 0;
      }
    }
    int entries = direct ? vertexCount : 4 * Integer.highestOneBit(room);
    if (entries > index.length) {
      index = new int[entries];
    } else if (!direct) {
      Arrays.fill(index, 0, entries, 0);
    }
    if (room > vertices.length) {
      vertices = new int[2 * room];
    }
    mask = entries - 1;
    end = 1;
    return room;
  }

  /** Returns the slot after the last one in use. */
  public int end() {
    return end;
  }

  public int vertex(int slot) {
    return vertices[slot];
  }

  /** Returns a vertex's slot, which is new if need be. */
  public int add(int vertex) {
    int at = direct ? vertex : probe(vertex);
    // Whether a vertex is new cannot be predicted, so this does without a branch.
    int isNew = (index[at] - 1) >>> 31;
    int slot = index[at] | (end & -isNew);
    index[at] = slot;
    vertices[end] = vertex;
    end += isNew;
    return slot;
  }

  /** Adds a vertex, and returns whether it is new. */
  boolean addNew(int vertex) {
    int before = end;
    return add(vertex) == before;
  }

  /** Returns a vertex's slot, or 0. */
  public int find(int vertex) {
    return index[direct ? vertex : probe(vertex)];
  }

  private int probe(int vertex) {
    int at = (vertex * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(mask);
    while (index[at] != 0 && vertices[index[at]] != vertex) {
      at = (at + 1) & mask;
    }
    return at;
  }
}
