package gosh.server.wire;

/**
 * What a request names.
 *
 * @param uid the one thing that is meant, or "" for whatever has the name
 */
public record Reference(String id, String uid) {}
