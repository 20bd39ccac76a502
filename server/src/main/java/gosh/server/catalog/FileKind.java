package gosh.server.catalog;

import gosh.server.store.DamagedFileException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The files that a graph or an embedding can consist of. Their names are in the stored format.
 *
 * <p>A <em>cache</em> can be built again from the others. When its layout changes it gets the next
 * number, and a file with another number is deleted unread.
 */
public enum FileKind {
  IDS,
  GRAPH,
  VECTORS,
  /** The rows that follow those of {@link #VECTORS}, which an extension shares with its origin. */
  ADDED_VECTORS,
  /**
   * The edges and ids that have changed since {@link #GRAPH} and {@link #IDS} were written. Those
   * two are the version's <em>base</em>, and caches are stored for the base alone.
   */
  PATCH,
  /** How far the base has changed around each vertex since its vectors were trained. */
  DRIFT,
  HIERARCHY,
  INDEX,
  /** An index whose clusters suit the rows less well, and which serves until a new one is built. */
  INHERITED_INDEX,
  HADAMARD,
  LINK_MODEL("_3"),
  /** A link model that was fitted to an earlier graph, and serves until a new one is. */
  INHERITED_LINK_MODEL("_3"),
  /** Each vertex's place on the map. */
  LAYOUT,
  /** The places of the vertices that were added after those of {@link #LAYOUT}. */
  ADDED_LAYOUT,
  /** The classes that the user has given the vertices, to colour the map by. */
  LABELS,

  /**
   * What the user has said about the ids. It knows no vertex numbers, so any version can share it.
   */
  ATTRIBUTES;

  private static final Pattern CACHE =
      Pattern.compile("(inherited_)?(index|hadamard|link_model)(_\\d+)?");

  private final String number;

  FileKind() {
    this("");
  }

  FileKind(String number) {
    this.number = number;
  }

  public String storedName() {
    return name().toLowerCase(Locale.ROOT) + number;
  }

  /** Returns whether it belongs to the base, and so is shared by every patch of that. */
  public boolean isOfBase() {
    return this == IDS || this == GRAPH || this == DRIFT || isCache();
  }

  public boolean isCache() {
    return CACHE.matcher(storedName()).matches();
  }

  /** Returns whether a version that has this file has no more use for {@code other}. */
  boolean supersedes(FileKind other) {
    return other.name().equals("INHERITED_" + name()) || (this == LAYOUT && other == ADDED_LAYOUT);
  }

  /** Returns nothing for a cache of another release. */
  static Optional<FileKind> ofStoredName(String name) {
    Optional<FileKind> known =
        Stream.of(values()).filter(kind -> kind.storedName().equals(name)).findAny();
    if (known.isEmpty() && !CACHE.matcher(name).matches()) {
      throw new DamagedFileException("it names an unknown kind of file");
    }
    return known;
  }
}
