package gosh.engine.assembly;

import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.ids.VertexIds;

/**
 * What the two sides of some ids have in common.
 *
 * @param shared how many own ids are on both sides
 * @param example one of those, or nothing
 * @param integers whether all of those are integers
 * @param sideless how many ids name no side
 */
public record Overlap(
    int left, int right, int shared, String example, boolean integers, int sideless) {
  /** Looks at ids that have the prefixes of their sides. */
  static Overlap ofPrefixed(VertexIds ids) {
    int left = 0;
    int right = 0;
    int shared = 0;
    String example = "";
    boolean integers = true;
    for (int vertex = 0; vertex < ids.size(); vertex++) {
      String id = ids.id(vertex);
      Side side = Sides.prefixOf(id);
      left += side == Side.LEFT ? 1 : 0;
      right += side == Side.RIGHT ? 1 : 0;
      // Most logs have fewer items than users.
      if (side == Side.RIGHT && ids.vertexOf(Side.LEFT.prefix() + Sides.ownId(id)) >= 0) {
        example = shared++ == 0 ? Sides.ownId(id) : example;
        integers &= Sides.ownId(id).chars().allMatch(Character::isDigit);
      }
    }
    return new Overlap(left, right, shared, example, integers, ids.size() - left - right);
  }

  /**
   * Looks at ascending {@linkplain EdgeBatch#sidedKey keys}, among which the two of one id are
   * neighbours.
   */
  static Overlap ofKeys(VertexIds keys) {
    int right = 0;
    int shared = 0;
    String example = "";
    for (int vertex = 0; vertex < keys.size(); vertex++) {
      long key = keys.integerId(vertex);
      right += (int) key & 1;
      if (vertex > 0 && keys.integerId(vertex - 1) >> 1 == key >> 1 && shared++ == 0) {
        example = Long.toString(key >> 1);
      }
    }
    return new Overlap(keys.size() - right, right, shared, example, true, 0);
  }
}
