package gosh.client;

/** What has become of a vertex from one embedding to another. */
public enum Change {
  ADDED,
  REMOVED,
  MOVED
}
