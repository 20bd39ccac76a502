/** What all uploads, jobs, builds and queries of one server share. */
@NullMarked
package gosh.server.context;

import org.jspecify.annotations.NullMarked;
