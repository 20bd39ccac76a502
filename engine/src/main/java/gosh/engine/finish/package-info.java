/**
 * What Gosh's own presets do to the trained rows of level 0: turn each towards its neighbours, and
 * give the degree a place.
 */
package gosh.engine.finish;
