package gosh.client;

import java.util.Map;

/**
 * A vertex in a ranking, with its similarity, distance or probability.
 *
 * @param fields the attributes that were asked for: text, doubles, flags and lists of those
 * @param popular whether the list fell back on what is popular
 */
public record Neighbor(String id, float score, Map<String, Object> fields, boolean popular) {
  /** Makes one without attributes. */
  public Neighbor(String id, float score) {
    this(id, score, Map.of(), false);
  }
}
