package gosh.engine.nearby;

/**
 * How far apart two vertices are, by a search of bounded size from each. In a sparse graph, such as
 * a power grid, this tells pairs apart that share no neighbour. For one thread.
 */
public final class Separation {
  /** The length of the shortest path found, the paths of that length, and those of any length. */
  public static final int FEATURES = 4;

  private static final int MOST_ARCS = 256;
  private static final int MOST_NEIGHBOURS = 128;
  private static final int FAR = 100;

  private final Neighbourhoods neighbourhoods;
  private final NeighbourSample sample = new NeighbourSample(MOST_NEIGHBOURS);
  private final Ball first;
  private final Ball second;

  public Separation(Neighbourhoods neighbourhoods) {
    this.neighbourhoods = neighbourhoods;
    this.first = new Ball();
    this.second = new Ball();
  }

  /** Writes the {@link #FEATURES} of a pair to {@code values}, from {@code at} on. */
  public void describe(int source, int target, float[] values, int at) {
    first.grow(source);
    second.grow(target);
    int shortest = FAR;
    float meetings = 0;
    float flow = 0;
    for (int slot = 1; slot < first.slots.end(); slot++) {
      int other = second.slots.find(first.slots.vertex(slot));
      if (other != 0) {
        int length = first.depths[slot] + second.depths[other];
        meetings = length < shortest ? 1 : length == shortest ? meetings + 1 : meetings;
        shortest = Math.min(shortest, length);
        flow += first.flows[slot] * second.flows[other];
      }
    }
    values[at] = shortest;
    values[at + 1] = meetings;
    values[at + 2] = flow;
    values[at + 3] = first.radius() + second.radius();
  }

  /** The vertices nearest to a centre, breadth first, and how much of a walk flows to each. */
  private final class Ball {
    private static final int ROOM = MOST_ARCS + MOST_NEIGHBOURS + 1;

    final VertexSlots slots = new VertexSlots(neighbourhoods.undirected().vertexCount());
    final int[] depths = new int[ROOM + 1];
    final float[] flows = new float[ROOM + 1];

    void grow(int centre) {
      slots.reset(ROOM);
      int start = slots.add(centre);
      depths[start] = 0;
      flows[start] = 1;
      for (int slot = start, arcs = 0; slot < slots.end() && arcs < MOST_ARCS; slot++) {
        neighbourhoods.read(slots.vertex(slot), MOST_NEIGHBOURS, sample);
        arcs += sample.count;
        float share = flows[slot] / (sample.count + 1);
        for (int i = 0; i < sample.count; i++) {
          int fresh = slots.end();
          int next = slots.add(sample.vertices[i]);
          if (next == fresh) {
            depths[next] = depths[slot] + 1;
            flows[next] = share;
          } else if (depths[next] > depths[slot]) {
            flows[next] += share;
          }
        }
      }
    }

    int radius() {
      return depths[slots.end() - 1];
    }
  }
}
