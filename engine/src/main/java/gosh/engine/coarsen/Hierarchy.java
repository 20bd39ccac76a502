package gosh.engine.coarsen;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.List;

/**
 * A graph at level 0, and ever coarser ones above it. It is immutable.
 *
 * <p>The hierarchy owns everything but level 0, which must outlive it. Never close a level.
 */
public final class Hierarchy implements AutoCloseable {
  /** A level that would keep more of the vertices than this is not worth training. */
  private static final double MOST_KEPT = 0.8;

  private final List<Graph> levels;
  private final List<Ints> parents;
  private final Arena owner;

  /**
   * Wraps stored arrays. Closing the hierarchy closes {@code owner} and nothing else.
   *
   * @param parents for each level but the last, the vertex above each of its vertices
   */
  public Hierarchy(List<Graph> levels, List<Ints> parents, Arena owner) {
    this.levels = List.copyOf(levels);
    this.parents = List.copyOf(parents);
    this.owner = owner;
  }

  /** Coarsens {@code graph} within the workers' space. Neither they nor it change the result. */
  public static Hierarchy build(Graph graph, Coarsening limits, Workers workers) {
    Arena owner = workers.space().inOrder(graph.bytes());
    try {
      List<Graph> levels = new ArrayList<>(List.of(graph));
      List<Ints> parents = new ArrayList<>();
      // The graph's isolated vertices are on every level, and must not decide where it ends.
      int isolated = limits.maxLevels() > 1 ? isolated(graph) : 0;
      while (levels.size() < limits.maxLevels()) {
        Graph fine = levels.getLast();
        int counted = fine.vertexCount() - isolated;
        if (counted <= limits.threshold()) {
          break;
        }
        Ints mapping = Ints.allocate(owner, fine.vertexCount());
        int clusters = match(fine, counted, mapping, workers);
        if (clusters - isolated > MOST_KEPT * counted) {
          break;
        }
        parents.add(mapping);
        levels.add(Contraction.contract(fine, mapping, clusters, owner, workers));
      }
      return new Hierarchy(levels, parents, owner);
    } catch (RuntimeException | Error e) {
      owner.close();
      throw e;
    }
  }

  /** Fills {@code mapping}, and returns the number of clusters. */
  private static int match(Graph graph, int counted, Ints mapping, Workers workers) {
    if (!graph.isDirected()) {
      return MultiEdgeCollapse.match(graph, counted, mapping, workers);
    }
    try (Graph undirected = GraphBuilder.withoutDirection(graph, workers)) {
      return MultiEdgeCollapse.match(undirected, counted, mapping, workers);
    }
  }

  /** Counts the vertices with no edge, either way. */
  private static int isolated(Graph graph) {
    return graph.vertexCount()
        - (graph.isDirected() ? graph.linkedVertices().cardinality() : graph.sourceCount());
  }

  /** Returns the number of levels, the paper's D. */
  public int depth() {
    return levels.size();
  }

  public Graph level(int level) {
    return levels.get(level);
  }

  /** Returns, for each vertex of a level below the last, its cluster in the next level. */
  public Ints parents(int level) {
    return parents.get(level);
  }

  /** Returns the vertex of level {@code above} that holds a vertex of {@code level}. */
  public int ancestor(int level, int vertex, int above) {
    int ancestor = vertex;
    for (int i = level; i < above; i++) {
      ancestor = parents(i).get(ancestor);
    }
    return ancestor;
  }

  /**
   * Returns a level's vertices in an order that keeps every cluster together, on each level above.
   * Training in this order finds a source's neighbours in the cache.
   */
  public Ints clusterOrder(int level, Arena arena, Space space) {
    int vertices = level(level).vertexCount();
    try (Arena scratch = space.arena()) {
      Ints keys = Ints.allocate(scratch, vertices);
      if (level == depth() - 1) {
        return CountingSort.sort(keys, 1, arena);
      }
      Ints above = clusterOrder(level + 1, scratch, space);
      lookUp(parents(level), above.inverse(scratch), keys);
      return CountingSort.sort(keys, (int) above.length(), arena);
    }
  }

  private static void lookUp(Ints indexes, Ints table, Ints values) {
    for (int i = 0, count = (int) indexes.length(); i < count; i++) {
      values.set(i, table.get(indexes.get(i)));
    }
  }

  /** Returns the off-heap size of all but level 0. */
  public long bytes() {
    long bytes = 0;
    for (int level = 1; level < depth(); level++) {
      bytes += level(level).bytes() + parents(level - 1).segment().byteSize();
    }
    return bytes;
  }

  @Override
  public void close() {
    owner.close();
  }
}
