/** Pairs of vertices, and the paper's scorer of them, which sees the vectors alone. */
package gosh.engine.pair;
