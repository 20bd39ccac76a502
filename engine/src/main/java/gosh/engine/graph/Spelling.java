package gosh.engine.graph;

import gosh.engine.ids.VertexIds;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How answers write vertices: by their stored ids, or by the user's own ids without the prefix of
 * their side.
 *
 * @param prefixed the sides whose prefixes are left out, or null to write the stored ids
 */
public record Spelling(VertexIds ids, @Nullable Sides prefixed) {
  public static Spelling stored(VertexIds ids) {
    return new Spelling(ids, null);
  }

  /** Returns the spelling without prefixes, which in most graphs is the stored one. */
  public static Spelling own(VertexIds ids, @Nullable Sides sides) {
    return new Spelling(ids, sides != null && sides.arePrefixed() ? sides : null);
  }

  /** Returns whether all ids of a side are plain integers. Null stands for all vertices. */
  public boolean areIntegers(@Nullable Side side) {
    if (prefixed == null) {
      return ids.allIntegers();
    }
    return side == null
        ? prefixed.ownIdsAreIntegers(Side.LEFT) && prefixed.ownIdsAreIntegers(Side.RIGHT)
        : prefixed.ownIdsAreIntegers(side);
  }

  /** Returns the side whose prefix is left out of all of some vertices, if there is one. */
  public @Nullable Side commonSide(int[] vertices) {
    if (prefixed == null || vertices.length == 0) {
      return null;
    }
    Side first = prefixed.of(vertices[0]);
    return Arrays.stream(vertices).allMatch(other -> prefixed.of(other) == first) ? first : null;
  }

  public String text(int vertex) {
    String id = ids.id(vertex);
    return prefixed == null
        ? id
        : id.substring(Objects.requireNonNull(prefixed.of(vertex)).prefix().length());
  }

  /** Returns the id of a vertex whose side's ids {@link #areIntegers}. */
  public long integer(int vertex) {
    return prefixed == null ? ids.integerId(vertex) : Long.parseLong(text(vertex));
  }
}
