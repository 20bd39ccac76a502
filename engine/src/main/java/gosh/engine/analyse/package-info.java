/** Answers about a whole graph: classes, communities and odd edges. */
@NullMarked
package gosh.engine.analyse;

import org.jspecify.annotations.NullMarked;
