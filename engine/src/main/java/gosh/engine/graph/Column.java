package gosh.engine.graph;

import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that a {@link Graph} knows beside its arcs. A column says how it is copied and what is
 * to be stored of it, so the code that copies, filters and stores graphs need not know which
 * columns there are. Immutable.
 */
public interface Column {
  /** Returns its name among the columns of a graph, which is also in the stored format. */
  String name();

  /** Returns all that there is to store. */
  List<MemorySegment> sections();

  /**
   * Returns the column of a copy, which lives until {@code owner} closes, or null if nothing is
   * left of it.
   */
  @Nullable Column select(Selection selection, Arena owner, Workers workers);
}
