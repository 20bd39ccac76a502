package gosh.server.web;

import com.google.gson.JsonObject;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.ids.VertexIds;
import java.util.Locale;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Finds the vertices whose id or title holds some text, whatever its case: first those that start
 * so, and of those the shortest.
 */
final class IdSearch {
  private static final int MOST_FOUND = 12;

  /** Among further vertices, only the whole id is found. */
  private static final int MOST_SCANNED = 2_000_000;

  private IdSearch() {}

  static JsonObject find(VertexIds ids, Captions captions, String text) {
    String sought = text.strip().toLowerCase(Locale.ROOT);
    // Each match is its distance and then its vertex.
    TreeSet<Long> best = new TreeSet<>();
    for (int vertex = 0; vertex < Math.min(ids.size(), MOST_SCANNED); vertex++) {
      long distance =
          Math.min(distance(ids.id(vertex), sought), distance(captions.title(vertex), sought));
      if (distance < Integer.MAX_VALUE
          && best.add(distance << 32 | vertex)
          && best.size() > MOST_FOUND) {
        best.pollLast();
      }
    }
    Stream<Integer> whole =
        Stream.of(text, text.strip())
            .flatMap(id -> Stream.of(id, Side.LEFT.prefix() + id, Side.RIGHT.prefix() + id))
            .map(ids::vertexOf)
            .filter(vertex -> vertex >= 0);
    JsonObject answer = new JsonObject();
    answer.add(
        "found",
        PageData.array(
            Stream.concat(whole, best.stream().map(Long::intValue))
                .distinct()
                .limit(MOST_FOUND)
                .map(captions::named)));
    return answer;
  }

  private static int distance(String name, String sought) {
    int at = Sides.ownId(name).toLowerCase(Locale.ROOT).indexOf(sought);
    return at < 0 ? Integer.MAX_VALUE : name.length() + (at > 0 ? 1 << 24 : 0);
  }
}
