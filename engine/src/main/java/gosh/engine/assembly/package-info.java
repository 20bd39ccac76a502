/**
 * Turns edges that come in any order into a graph and its ids. {@link
 * gosh.engine.assembly.GraphBuilder} has the steps.
 */
package gosh.engine.assembly;
