package gosh.server.wire;

import gosh.engine.GoshException;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.graph.Spelling;
import gosh.engine.ids.VertexIds;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds the vertices that one request names, by their stored ids or by the user's own ids of a
 * two-sided graph, and remembers in which form to answer. For one thread.
 *
 * <p>Where both sides are numbered alike, an own id is sought on the expected side only. Otherwise
 * an unknown user would be mistaken for the item of the same number.
 */
public final class IdLookup {
  private static final int ON_OTHER_SIDE = -2;

  private final String resource;
  private final VertexIds ids;
  // Most requests need no sides, and opening the graph for them would read its whole file.
  private final Supplier<@Nullable Sides> sides;
  private boolean skipsUnknown;
  private int ownIdsFound;
  private boolean answersOwnIds;

  /** Creates a lookup whose errors name {@code resource}. */
  public IdLookup(String resource, VertexIds ids, Supplier<@Nullable Sides> sides) {
    this.resource = resource;
    this.ids = ids;
    this.sides = sides;
  }

  /**
   * Says whether an unknown id gives a negative number instead of an error. Returns this lookup.
   */
  public IdLookup skippingUnknown(boolean skips) {
    skipsUnknown = skips;
    return this;
  }

  public static @Nullable Side sideOf(gosh.v1.Side named) {
    return switch (named) {
      case SIDE_UNSPECIFIED -> null;
      case SIDE_LEFT -> Side.LEFT;
      case SIDE_RIGHT -> Side.RIGHT;
      case UNRECOGNIZED -> throw Statuses.invalid("side must be LEFT or RIGHT");
    };
  }

  /** Returns the side that a request names, if any. A graph without sides has none to name. */
  public @Nullable Side side(gosh.v1.Side named) {
    Side side = sideOf(named);
    if (side != null && sides.get() == null) {
      throw new GoshException(
          GoshException.Kind.UNSUPPORTED,
          "%s has no %s side, as it does not come from a two-sided graph"
              .formatted(resource, side));
    }
    return side;
  }

  /** Returns the vertex of each id, or names the first id that is unknown. */
  public int[] vertices(IdList list, @Nullable Side expected) {
    int[] vertices = find(list, expected);
    for (int i = 0; i < vertices.length; i++) {
      if (vertices[i] < 0 && !skipsUnknown) {
        String place = vertices[i] == ON_OTHER_SIDE ? " on its " + expected + " side" : "";
        throw unknown("vertex " + list.describe(i) + place);
      }
    }
    return vertices;
  }

  /** Returns the vertex of each id, or a negative number for one that is unknown. */
  public int[] find(IdList list, @Nullable Side expected) {
    int[] vertices = new int[list.size()];
    Sides prefixed = null;
    for (int i = 0; i < vertices.length; i++) {
      vertices[i] = list.find(i, ids);
      if (vertices[i] < 0) {
        prefixed = prefixed == null ? Spelling.own(ids, sides.get()).prefixed() : prefixed;
        vertices[i] =
            prefixed == null ? withoutPrefix(list.text(i)) : byOwnId(list, i, prefixed, expected);
        ownIdsFound += prefixed == null ? 0 : 1;
      }
    }
    return vertices;
  }

  /** Likewise, for the ids that are asked about. If any is an own id, the answer holds own ids. */
  public int[] queries(IdList list, @Nullable Side expected) {
    int before = ownIdsFound;
    int[] vertices = vertices(list, expected);
    answersOwnIds |= ownIdsFound > before;
    return vertices;
  }

  /** Has an answer hold own ids, as one does that no id was asked for. */
  public void answerOwnIds() {
    answersOwnIds = true;
  }

  /** Returns how to write the answer to the {@link #queries}. */
  public Spelling spelling() {
    return answersOwnIds ? Spelling.own(ids, sides.get()) : Spelling.stored(ids);
  }

  private int withoutPrefix(String id) {
    Sides found = sides.get();
    return found == null ? -1 : ids.vertexOf(found.stored(id, ids));
  }

  private int byOwnId(IdList list, int index, Sides prefixed, @Nullable Side expected) {
    String own = list.text(index);
    int left = ids.vertexOf(Side.LEFT.prefix() + own);
    int right = ids.vertexOf(Side.RIGHT.prefix() + own);
    if (left < 0 && right < 0) {
      return -1;
    } else if (!prefixed.ownIdsOverlap()) {
      return Math.max(left, right);
    } else if (expected == null) {
      throw unknown(
          "vertex %s: its two sides share ids, so give the side, or write left: or right: before the id"
              .formatted(list.describe(index)));
    }
    int vertex = expected == Side.LEFT ? left : right;
    return vertex < 0 ? ON_OTHER_SIDE : vertex;
  }

  private GoshException unknown(String what) {
    return new GoshException(GoshException.Kind.NOT_FOUND, resource + " has no " + what);
  }
}
