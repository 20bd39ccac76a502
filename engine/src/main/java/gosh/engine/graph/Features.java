package gosh.engine.graph;

import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Longs;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * What is known about a graph's vertices beside their edges, as a sparse matrix with a row for each
 * vertex. Immutable, and off the heap. A vertex that was added after the last row has none.
 *
 * <p>A column is a <em>token</em>, such as a word or a category, which a vertex either has or
 * lacks; or a <em>measure</em>, such as an age, of which a missing value is unknown and not zero.
 *
 * @param offsets where each vertex's entries start, and then their number
 * @param columns the column of each entry
 * @param values the value of each entry, which is finite
 * @param names the name of each column, after one character that tells a token from a measure
 */
public record Features(Longs offsets, Ints columns, Floats values, VertexIds names)
    implements Column {
  public static final String NAME = "features";
  public static final char TOKEN = 't';
  public static final char MEASURE = 'm';

  /** Uses some {@link #sections} in place, for as long as {@code owner} is open. */
  public static Features wrap(List<MemorySegment> sections, Arena owner) {
    return new Features(
        new Longs(sections.get(0)),
        new Ints(sections.get(1)),
        new Floats(sections.get(2)),
        VertexIds.wrap(sections.get(3), owner));
  }

  @Override
  public String name() {
    return NAME;
  }

  /**
   * Leaves out the columns that only the other vertices have, since their names may tell of those.
   */
  @Override
  public @Nullable Features select(Selection selection, Arena owner, Workers workers) {
    Survivors kept = selection.vertices();
    Longs starts = Longs.allocate(owner, kept.count() + 1L);
    BitSet used = new BitSet();
    for (int number = 0; number < kept.count(); number++) {
      int vertex = kept.original(number);
      starts.set(number + 1L, starts.get(number) + end(vertex) - start(vertex));
      LongStream.range(start(vertex), end(vertex)).forEach(at -> used.set(columns.get(at)));
    }
    if (used.isEmpty()) {
      return null;
    }
    Survivors keptColumns =
        new Survivors(
            columnCount(),
            IntStream.range(0, columnCount()).filter(column -> !used.get(column)).toArray());
    long entries = starts.get(kept.count());
    try (VertexIds keptNames = names.keep(keptColumns, workers.space())) {
      Features copy =
          new Features(
              starts,
              Ints.allocate(owner, entries),
              Floats.allocate(owner, entries),
              keptNames.copy(owner));
      long next = 0;
      for (int number = 0; number < kept.count(); number++) {
        for (long at = start(kept.original(number)), end = end(kept.original(number));
            at < end;
            at++) {
          copy.columns.set(next, keptColumns.number(columns.get(at)));
          copy.values.set(next++, values.get(at));
        }
      }
      return copy;
    }
  }

  @Override
  public List<MemorySegment> sections() {
    return List.of(offsets.segment(), columns.segment(), values.segment(), names.segment());
  }

  public long bytes() {
    return sections().stream().mapToLong(MemorySegment::byteSize).sum();
  }

  public int vertexCount() {
    return (int) offsets.length() - 1;
  }

  public int columnCount() {
    return names.size();
  }

  public boolean isMeasure(int column) {
    return names.id(column).charAt(0) == MEASURE;
  }

  public boolean hasMeasure(String name) {
    return names.vertexOf(MEASURE + name) >= 0;
  }

  public boolean hasToken(String name) {
    return names.vertexOf(TOKEN + name) >= 0;
  }

  public long start(int vertex) {
    return offsets.get(Math.min(vertex, vertexCount()));
  }

  public long end(int vertex) {
    return start(vertex + 1);
  }

  public boolean has(int vertex) {
    return end(vertex) > start(vertex);
  }

  /** Returns the vertices that have any feature. */
  public IntStream described() {
    return IntStream.range(0, vertexCount()).filter(this::has);
  }
}
