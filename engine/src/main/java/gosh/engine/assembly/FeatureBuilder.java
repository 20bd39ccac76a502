package gosh.engine.assembly;

import gosh.engine.graph.Features;
import gosh.engine.graph.Graph;
import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.memory.Space;
import java.lang.foreign.Arena;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/** Collects the entries of {@link Features} off the heap, in any order. For one thread. */
public final class FeatureBuilder implements AutoCloseable {
  // An entry is kept as an edge from its vertex to its column, whose weight holds the value.
  private final EdgeBlocks entries;
  private final EdgeBatch pending = new EdgeBatch();
  private final IdTable names;

  public FeatureBuilder(Space space) {
    entries = new EdgeBlocks(space);
    names = new IdTable(space);
  }

  public int token(String name) {
    return names.intern(Features.TOKEN + name);
  }

  public int measure(String name) {
    return names.intern(Features.MEASURE + name);
  }

  /** Adds an entry. A token of value 0 is one that the vertex lacks, so do not add it. */
  public void add(int vertex, int column, float value) {
    // The blocks read a weight of 0 as 1, so a measure of 0 becomes the float next to it.
    pending.addEdge(vertex, column, 1);
    pending.weights[pending.size - 1] = value == 0 ? Float.MIN_VALUE : value;
    if (pending.isFull()) {
      flush();
    }
  }

  /**
   * Adds the entries of some vertices, each under the number that it is given, unless that is -1.
   */
  public void addAll(Features features, IntUnaryOperator numbers) {
    // A column that only the other vertices have is left out: its name may tell of them.
    BitSet used = new BitSet();
    for (int vertex = 0; vertex < features.vertexCount(); vertex++) {
      boolean added = numbers.applyAsInt(vertex) >= 0;
      for (long at = features.start(vertex); added && at < features.end(vertex); at++) {
        used.set(features.columns().get(at));
      }
    }
    int[] columns = new int[features.columnCount()];
    used.stream().forEach(column -> columns[column] = names.intern(features.names().id(column)));
    for (int vertex = 0; vertex < features.vertexCount(); vertex++) {
      int number = numbers.applyAsInt(vertex);
      for (long at = features.start(vertex); number >= 0 && at < features.end(vertex); at++) {
        add(number, columns[features.columns().get(at)], features.values().get(at));
      }
    }
  }

  public long size() {
    return entries.size() + pending.size;
  }

  /** Returns the graph with these features. Close only one of the two graphs. */
  public Graph attachTo(Graph graph) {
    flush();
    Arena owner = graph.owner();
    Longs offsets = Longs.allocate(owner, graph.vertexCount() + 1L);
    Ints columns = Ints.allocate(owner, entries.size());
    Floats values = Floats.allocate(owner, entries.size());
    int[] ends = new int[2 * EdgeBlocks.BLOCK_EDGES];
    float[] weights = new float[EdgeBlocks.BLOCK_EDGES];
    for (int block = 0; block < entries.blockCount(); block++) {
      for (int at = 0, count = entries.readEnds(block, ends); at < count; at += 2) {
        offsets.set(ends[at], offsets.get(ends[at]) + 1);
      }
    }
    // Each offset starts at its vertex's end, and comes down to its start as the entries go in.
    offsets.accumulate();
    for (int block = entries.blockCount() - 1; block >= 0; block--) {
      entries.readWeights(block, weights);
      for (int at = entries.readEnds(block, ends) - 2; at >= 0; at -= 2) {
        long place = offsets.get(ends[at]) - 1;
        offsets.set(ends[at], place);
        columns.set(place, ends[at + 1]);
        values.set(place, weights[at / 2]);
      }
    }
    try (VertexIds all = names.toIds()) {
      return graph.with(new Features(offsets, columns, values, all.copy(owner)));
    }
  }

  @Override
  public void close() {
    entries.close();
    names.close();
  }

  private void flush() {
    entries.append(pending);
    pending.clear();
  }
}
