package gosh.engine.graph;

import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Ints;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import org.jspecify.annotations.Nullable;

/** For each vertex of a graph, the vertex that it was in an earlier one. */
@FunctionalInterface
public interface Origins {
  /** Returns the earlier number, or -1 for a vertex that is new. */
  int of(int vertex);

  /** Returns the origins of a graph that starts with some survivors. */
  static Origins of(Survivors kept) {
    return vertex -> vertex < kept.count() ? kept.original(vertex) : -1;
  }

  /**
   * Matches vertices by their ids, also if only one of the two graphs stores those with the
   * prefixes of their sides.
   */
  static Origins byIds(
      VertexIds ids,
      @Nullable Sides sides,
      VertexIds earlier,
      @Nullable Sides earlierSides,
      Arena owner,
      Workers workers) {
    boolean integers = ids.allIntegers() && earlier.allIntegers();
    Ints origins = Ints.allocate(owner, ids.size());
    workers.forEach(
        ids.size(),
        1 << 13,
        (_, from, to) -> {
          for (int vertex = (int) from; vertex < to; vertex++) {
            if (integers) {
              long id = ids.integerId(vertex);
              origins.set(
                  vertex,
                  vertex < earlier.size() && earlier.integerId(vertex) == id
                      ? vertex
                      : earlier.vertexOf(id));
              continue;
            }
            String id = ids.id(vertex);
            Side side = sides == null ? null : sides.of(vertex);
            if (sides != null
                && side != null
                && earlierSides != null
                && sides.arePrefixed() != earlierSides.arePrefixed()) {
              id = sides.arePrefixed() ? earlierSides.stored(id, earlier) : side.prefix() + id;
            }
            origins.set(vertex, earlier.vertexOf(id));
          }
        });
    return origins::get;
  }

  /**
   * Returns, for each earlier vertex, its number among so many later ones plus 1, or 0 if it is
   * gone.
   */
  default Ints inverse(int count, int earlierCount, Arena owner) {
    Ints later = Ints.allocate(owner, earlierCount);
    for (int vertex = 0; vertex < count; vertex++) {
      if (of(vertex) >= 0) {
        later.set(of(vertex), vertex + 1);
      }
    }
    return later;
  }
}
