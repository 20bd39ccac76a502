package gosh.engine.search;

import gosh.engine.GoshException;
import org.jspecify.annotations.Nullable;

/** A request for the {@code k} nearest vertices to each of a batch of queries. */
public final class Search {
  private static final int SCANNED_SHARE = 20;

  final Queries queries;
  final int k;
  final Metric metric;
  private final VertexFilter filter;
  private final int @Nullable [] candidates;

  /** Creates a search among all vertices. */
  public Search(Queries queries, int k, Metric metric) {
    this(queries, k, metric, VertexFilter.NONE);
  }

  /** Creates a search among the vertices that a filter allows. */
  public Search(Queries queries, int k, Metric metric, VertexFilter filter) {
    this(queries, k, metric, filter, filter.candidates());
  }

  private Search(
      Queries queries, int k, Metric metric, VertexFilter filter, int @Nullable [] candidates) {
    if (k < 1) {
      throw new GoshException(GoshException.Kind.BAD_OPTION, "k must be at least 1, but is " + k);
    }
    this.queries = queries;
    this.k = k;
    this.metric = metric;
    this.filter = filter;
    this.candidates = candidates;
  }

  /** Returns this search, which has no candidates, among some rows alone. */
  Search among(int[] rows) {
    return new Search(queries, k, metric, filter, rows);
  }

  /** Returns how many of a matrix's {@code rows} have to be looked at. */
  int candidateCount(int rows) {
    return candidates == null ? rows : candidates.length;
  }

  /**
   * Returns whether a scan of the candidates is due: they are a list, or too few of so many rows
   * for an index to find.
   */
  boolean needsScan(int rows) {
    return filter.isList() || (candidates != null && candidates.length < rows / SCANNED_SHARE);
  }

  /** Returns how far down the list of all vertices an answer can reach, without candidates. */
  long depth(int rows) {
    return filter.depth(k, rows);
  }

  int candidate(int position) {
    return candidates == null ? position : candidates[position];
  }

  /** Returns whether a candidate may be in the answer to a query. */
  boolean allows(int query, int vertex) {
    return vertex != queries.vertex(query) && !filter.excludes(vertex);
  }
}
