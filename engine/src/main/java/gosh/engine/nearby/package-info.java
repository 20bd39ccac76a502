/**
 * What lies around each vertex, in the graph and in time: tables that are built once, and that a
 * query reads with bounded work.
 */
package gosh.engine.nearby;
