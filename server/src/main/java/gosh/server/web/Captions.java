package gosh.server.web;

import com.google.gson.JsonObject;
import gosh.engine.attribute.Attribute;
import gosh.server.catalog.Contents;
import gosh.server.catalog.VertexAttributes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the page calls vertices: by the attribute {@code title} or {@code name}, if they have it.
 */
final class Captions {
  private final Contents contents;
  private final @Nullable VertexAttributes attributes;
  private final @Nullable Attribute titles;

  Captions(Contents contents) {
    this.contents = contents;
    this.attributes = contents.attributes().orElse(null);
    this.titles = columns().stream().filter(Captions::isTitle).findFirst().orElse(null);
  }

  static boolean isTitle(Attribute column) {
    return column.name().matches("(?i)title|name") && !column.isList();
  }

  List<Attribute> columns() {
    return attributes == null ? List.of() : attributes.table().columns();
  }

  /** Returns a vertex's row among the attributes, or -1. */
  int rowOf(int vertex) {
    return attributes == null ? -1 : attributes.rowOf(vertex);
  }

  /** Returns the code of the first value that a vertex has in a column, or -1. */
  int code(Attribute column, int vertex) {
    int row = rowOf(vertex);
    int[] codes = row < 0 ? new int[0] : column.codes().list(row);
    return codes.length == 0 ? -1 : codes[0];
  }

  String title(int vertex) {
    int code = titles == null ? -1 : code(titles, vertex);
    return titles == null || code < 0 ? contents.ids().id(vertex) : titles.values().id(code);
  }

  JsonObject named(int vertex) {
    JsonObject item = new JsonObject();
    item.addProperty("id", contents.ids().id(vertex));
    item.addProperty("title", title(vertex));
    return item;
  }
}
