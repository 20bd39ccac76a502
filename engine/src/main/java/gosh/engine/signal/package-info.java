/**
 * What the link model is told. {@code Evidence} is all that is known of a graph, and {@code Source}
 * whom links are sought for. A {@code CandidateTable} asks each family of {@code Signals} for the
 * targets that are worth a look, and for their description.
 */
package gosh.engine.signal;
