package gosh.server.catalog;

import gosh.server.store.DamagedFileException;
import java.util.Locale;
import java.util.stream.Stream;

/** The files that a graph or an embedding can consist of. Their names are in the stored format. */
public enum FileKind {
  IDS,
  GRAPH,
  VECTORS,
  /** The rows that follow those of {@link #VECTORS}, which an extension shares with its origin. */
  ADDED_VECTORS,
  /**
   * The edges and ids that have changed since {@link #GRAPH} and {@link #IDS} were written. Those
   * two are the version's <em>base</em>, and indexes and scorers are stored for the base alone.
   */
  PATCH,
  HIERARCHY,
  INDEX,
  /** An index whose clusters suit the rows less well, and which serves until a new one is built. */
  INHERITED_INDEX,
  HADAMARD,
  /** The link model of format 1, which {@link Upgrade} deletes unread. */
  LINK_MODEL,
  LINK_MODEL_2,
  /** A link model that was fitted to an earlier graph, and serves until a new one is. */
  INHERITED_LINK_MODEL,
  /** Each vertex's place on the map. */
  LAYOUT,
  /** The places of the vertices that were added after those of {@link #LAYOUT}. */
  ADDED_LAYOUT,
  /** The classes that the user has given the vertices, to colour the map by. */
  LABELS;

  /** Returns whether a version that has this file has no more use for {@code other}. */
  boolean supersedes(FileKind other) {
    return (this == LINK_MODEL_2 && other == INHERITED_LINK_MODEL)
        || (this == INDEX && other == INHERITED_INDEX)
        || (this == LAYOUT && other == ADDED_LAYOUT);
  }

  public String storedName() {
    return name().toLowerCase(Locale.ROOT);
  }

  static FileKind ofStoredName(String name) {
    return Stream.of(values())
        .filter(kind -> kind.storedName().equals(name))
        .findAny()
        .orElseThrow(() -> new DamagedFileException("it names an unknown kind of file"));
  }
}
