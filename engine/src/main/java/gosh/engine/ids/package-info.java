/**
 * The dictionary between users' ids and the numbers of vertices, and what removing vertices does to
 * those numbers.
 */
package gosh.engine.ids;
