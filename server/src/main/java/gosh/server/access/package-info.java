/**
 * Who is let in: tokens and TLS, and the files that they come from, which may change while the
 * server runs.
 */
@NullMarked
package gosh.server.access;

import org.jspecify.annotations.NullMarked;
