package gosh.server.catalog;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.protobuf.Struct;
import gosh.engine.attribute.Attributes;
import gosh.engine.attribute.Where;
import gosh.engine.graph.Sides;
import gosh.engine.ids.VertexIds;
import gosh.engine.search.VertexFilter;
import gosh.kernels.memory.Ints;
import gosh.v1.Structs;
import java.lang.foreign.Arena;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The attributes of one version's vertices, with the filters that were last asked for. Thread-safe.
 */
public final class VertexAttributes {
  /** Bounds the kept filters. Each weighs a little more than the vertices that it allows. */
  private static final long KEPT_VERTICES = 2_000_000;

  private final Attributes table;
  private final VertexIds ids;
  private final @Nullable Sides sides;
  private final Arena owner;
  private final Cache<Struct, VertexFilter> filters =
      Caffeine.newBuilder()
          .maximumWeight(KEPT_VERTICES)
          .executor(Runnable::run)
          .weigher(
              (Struct where, VertexFilter found) ->
                  1000
                      + 8 * where.getSerializedSize()
                      + Objects.requireNonNull(found.candidates()).length)
          .build();
  private @Nullable Ints rows;

  VertexAttributes(Attributes table, VertexIds ids, @Nullable Sides sides, Arena owner) {
    this.table = table;
    this.ids = ids;
    this.sides = sides;
    this.owner = owner;
  }

  public Attributes table() {
    return table;
  }

  /** Returns a vertex's row in the table, or -1. */
  public int rowOf(int vertex) {
    return table.rowOf(vertex, ids, sides);
  }

  /** Returns the vertices that a filter allows. The first call for it takes a pass over all. */
  public VertexFilter matching(Struct where) {
    return filters.get(
        where,
        _ -> {
          IntPredicate test = Where.compile(Structs.read(where), table).get();
          Ints all = rows();
          BitSet members = new BitSet(ids.size());
          IntStream.range(0, ids.size())
              .filter(vertex -> test.test(all.get(vertex)))
              .forEach(members::set);
          return VertexFilter.matching(members);
        });
  }

  private synchronized Ints rows() {
    if (rows == null) {
      Ints found = Ints.allocate(owner, ids.size());
      IntStream.range(0, ids.size()).forEach(vertex -> found.set(vertex, rowOf(vertex)));
      rows = found;
    }
    return rows;
  }
}
