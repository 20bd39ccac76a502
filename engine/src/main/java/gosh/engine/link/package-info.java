/**
 * The link model. {@code LinkFitting} fits it to edges that it hides, {@link
 * gosh.engine.link.Recommender} ranks candidates by their signals, and {@code PairFeatures}
 * describes a given pair instead.
 */
package gosh.engine.link;
