package gosh.server.web;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import gosh.engine.graph.Side;
import gosh.engine.ids.VertexIds;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds the ids that hold some text, whatever its case: the id itself first, then those that start
 * so.
 */
final class IdSearch {
  private static final int MOST_FOUND = 12;

  /** Among further vertices, only the whole id is found. */
  private static final int MOST_SCANNED = 2_000_000;

  private IdSearch() {}

  static JsonObject find(VertexIds ids, String text) {
    String sought = text.toLowerCase(Locale.ROOT);
    Set<String> starting = new LinkedHashSet<>();
    List<String> holding = new ArrayList<>();
    Stream.of("", Side.LEFT.prefix(), Side.RIGHT.prefix())
        .map(prefix -> prefix + text)
        .filter(id -> ids.vertexOf(id) >= 0)
        .forEach(starting::add);
    for (int vertex = 0;
        vertex < Math.min(ids.size(), MOST_SCANNED) && starting.size() < MOST_FOUND;
        vertex++) {
      String id = ids.id(vertex);
      int at = id.toLowerCase(Locale.ROOT).indexOf(sought);
      if (at == 0) {
        starting.add(id);
      } else if (at > 0 && holding.size() < MOST_FOUND) {
        holding.add(id);
      }
    }
    JsonArray found = new JsonArray();
    Stream.concat(starting.stream(), holding.stream())
        .distinct()
        .limit(MOST_FOUND)
        .forEach(found::add);
    JsonObject answer = new JsonObject();
    answer.add("ids", found);
    return answer;
  }
}
