/** What users say about vertices, such as titles and prices, and the filters that ask for it. */
@NullMarked
package gosh.engine.attribute;

import org.jspecify.annotations.NullMarked;
