/**
 * Link prediction. {@link gosh.engine.link.HadamardScorer} is the paper's scorer, which sees the
 * vectors alone. {@link gosh.engine.link.LinkModel} also sees the graph around a pair, and is
 * fitted to edges that it hides ({@code LinkFitting}).
 *
 * <p>To follow a query through {@link gosh.engine.link.Recommender}: {@code Evidence} is what is
 * known of the graph, {@code Source} whom links are sought for, {@code Walks} what lies two and
 * three steps away, {@code GraphCandidates} the targets worth a look, and {@code GraphSignals} what
 * the forest is told of each. {@code PairFeatures} describes a given pair instead.
 */
package gosh.engine.link;
