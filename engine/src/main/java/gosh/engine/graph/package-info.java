/**
 * The graph: arcs in compressed sparse rows, and named columns beside them. A {@link
 * gosh.engine.graph.Selection} copies or filters all of it, and a {@link gosh.engine.graph.Patch}
 * changes a little without a copy.
 */
package gosh.engine.graph;
