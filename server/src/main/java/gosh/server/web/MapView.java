package gosh.server.web;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import gosh.engine.attribute.Attribute;
import gosh.engine.coarsen.Hierarchy;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.layout.PrincipalPlane;
import gosh.kernels.memory.Matrix;
import gosh.server.catalog.Contents;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.MapLabels;
import gosh.server.catalog.StoredHierarchy;
import gosh.server.catalog.Version;
import gosh.server.context.ServerContext;
import gosh.server.derive.Derived;
import gosh.server.wire.Names;
import gosh.server.wire.Statuses;
import gosh.v1.Embedding;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The map of one version, for one request. Its points are all vertices, or an even sample of them.
 * Without a stored layout they lie in the vectors' {@link PrincipalPlane}.
 */
final class MapView {
  private static final int MOST_POINTS = 400_000;

  private static final String ATTRIBUTE = "attribute:";

  final Captions captions;
  private final ServerContext server;
  private final Lease<Embedding> embedding;
  private final Contents contents;
  private final int vertices;
  private final int points;
  private final @Nullable Matrix layout;
  private @Nullable PrincipalPlane plane;

  MapView(ServerContext server, Lease<Embedding> embedding) {
    this.server = server;
    this.embedding = embedding;
    this.contents = embedding.contents();
    this.captions = new Captions(contents);
    this.vertices = contents.ids().size();
    this.points = Math.min(vertices, MOST_POINTS);
    this.layout = contents.layout().orElse(null);
  }

  /** Returns a text that changes when anything on the page does. */
  String revision() {
    Version<Embedding> version = embedding.version();
    return String.join(
        " ",
        version.description().getUid(),
        version.fileName(FileKind.LAYOUT),
        version.fileName(FileKind.LABELS),
        version.fileName(FileKind.ATTRIBUTES));
  }

  /** Returns the graph whose vertices the rows are, if there is one. */
  @Nullable Graph graph() {
    return Derived.hasGraph(embedding.version()) ? contents.graph() : null;
  }

  private float[] placeOf(int vertex) {
    float[] place = new float[2];
    if (layout != null) {
      layout.read(vertex, place);
    } else {
      plane = plane == null ? new PrincipalPlane(contents.vectors()) : plane;
      plane.project(vertex, place);
    }
    return place;
  }

  /**
   * Returns the points, coloured by what is wanted if they can be, and else by the first choice.
   */
  JsonObject points(String wanted) {
    ByteBuffer places =
        ByteBuffer.allocate(2 * points * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int point = 0; point < points; point++) {
      float[] place = placeOf(vertexAt(point));
      places.putFloat(place[0]).putFloat(place[1]);
    }
    JsonArray colourings = new JsonArray();
    contents.labels().ifPresent(_ -> colourings.add(colouring("labels", "Labels")));
    captions.columns().stream()
        .filter(column -> !Captions.isTitle(column))
        .forEach(column -> colourings.add(colouring(ATTRIBUTE + column.name(), column.name())));
    if (contents.sides() != null) {
      colourings.add(colouring("side", "Side"));
    }
    try (Lease<gosh.v1.Graph> origin = coarsenedOrigin()) {
      Hierarchy levels = levelsOf(origin);
      for (int level = levels == null ? 0 : levels.depth() - 1;
          levels != null && level > 0;
          level--) {
        String title =
            String.format(
                Locale.ROOT, "%,d clusters (level %d)", levels.level(level).vertexCount(), level);
        colourings.add(colouring("level-" + level, title));
      }
    }
    if (graph() != null) {
      colourings.add(colouring("degree", "Degree"));
    }
    colourings.add(colouring("none", "One colour"));
    List<String> keys =
        colourings.asList().stream()
            .map(one -> one.getAsJsonObject().get("key").getAsString())
            .toList();
    JsonObject map = new JsonObject();
    map.add("colours", colours(keys.contains(wanted) ? wanted : keys.getFirst()));
    map.addProperty("labels", contents.labels().map(MapLabels::job).orElse(""));
    // Places can be compared between versions that have the same frame.
    map.addProperty(
        "frame",
        Integer.toHexString(Objects.hash(embedding.description().getTrainedUid(), layout != null)));
    map.addProperty("vertices", vertices);
    map.addProperty("laidOut", layout != null);
    map.addProperty("places", Base64.getEncoder().encodeToString(places.array()));
    map.add("colourings", colourings);
    return map;
  }

  /** Returns a number for each point: a quantity, or a class from 0 on and -1 for none. */
  JsonObject colours(String by) {
    JsonObject colours = values(by);
    colours.addProperty("by", by);
    return colours;
  }

  private JsonObject values(String by) {
    Graph graph = graph();
    Sides sides = contents.sides();
    MapLabels labels = contents.labels().orElse(null);
    if (by.equals("none")) {
      return numbers("none", List.of(), _ -> 0);
    } else if (by.startsWith(ATTRIBUTE) && contents.attributes().isPresent()) {
      return byAttribute(
          contents.attributes().orElseThrow().table().column(by.substring(ATTRIBUTE.length())));
    } else if (by.equals("degree") && graph != null) {
      return numbers("quantity", List.of(), graph::degree);
    } else if (by.equals("side") && sides != null) {
      return numbers(
          "classes",
          List.of(
              sideName(embedding.description().getSourceColumn(), "left"),
              sideName(embedding.description().getTargetColumn(), "right")),
          vertex -> sides.of(vertex) == null ? -1 : sides.of(vertex) == Side.LEFT ? 0 : 1);
    } else if (by.equals("labels") && labels != null) {
      return numbers("classes", labels.names(), labels::number);
    }
    try (Lease<gosh.v1.Graph> origin = coarsenedOrigin()) {
      Hierarchy levels = levelsOf(origin);
      int level =
          by.matches("level-\\d{1,2}") ? Integer.parseInt(by.substring("level-".length())) : 0;
      if (levels == null || level < 1 || level >= levels.depth()) {
        throw Statuses.invalid("this map cannot be coloured by " + Statuses.quote(by));
      }
      int coarsened = levels.level(0).vertexCount();
      return numbers(
          "clusters",
          List.of(),
          vertex -> vertex < coarsened ? levels.ancestor(0, vertex, level) : -1);
    }
  }

  JsonObject point(String point) {
    if (!point.matches("\\d{1,9}") || Integer.parseInt(point) >= points) {
      throw Statuses.invalid("there is no point " + Statuses.quote(point));
    }
    return placed(vertexAt(Integer.parseInt(point)));
  }

  JsonObject placed(int vertex) {
    float[] place = placeOf(vertex);
    JsonObject item = captions.named(vertex);
    item.addProperty("x", place[0]);
    item.addProperty("y", place[1]);
    return item;
  }

  /** Only the values that the points have are sent. */
  private JsonObject byAttribute(Attribute column) {
    int[] used =
        IntStream.range(0, points)
            .map(point -> captions.code(column, vertexAt(point)))
            .filter(code -> code >= 0)
            .sorted()
            .distinct()
            .toArray();
    return numbers(
        column.kind() == Attribute.Kind.NUMBER ? "numbers" : "classes",
        IntStream.of(used).mapToObj(column.values()::id).toList(),
        vertex -> Math.max(Arrays.binarySearch(used, captions.code(column, vertex)), -1));
  }

  private int vertexAt(int point) {
    return (int) ((long) point * vertices / points);
  }

  private JsonObject numbers(String kind, List<String> names, IntUnaryOperator ofVertex) {
    ByteBuffer values = ByteBuffer.allocate(points * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int point = 0; point < points; point++) {
      values.putInt(ofVertex.applyAsInt(vertexAt(point)));
    }
    JsonArray known = new JsonArray();
    names.forEach(known::add);
    JsonObject answer = new JsonObject();
    answer.addProperty("kind", kind);
    answer.add("names", known);
    answer.addProperty("values", Base64.getEncoder().encodeToString(values.array()));
    return answer;
  }

  private static JsonObject colouring(String key, String title) {
    JsonObject colouring = new JsonObject();
    colouring.addProperty("key", key);
    colouring.addProperty("title", title);
    return colouring;
  }

  /**
   * Opens the stored graph that the embedding was trained on, if it still has the same vertices.
   */
  private @Nullable Lease<gosh.v1.Graph> coarsenedOrigin() {
    String name = embedding.description().getGraph();
    Lease<gosh.v1.Graph> origin =
        name.isEmpty()
            ? null
            : server.catalog().graphs().leaseIf(Names.GRAPH.id(name), _ -> true).orElse(null);
    if (origin != null && !embedding.version().shares(FileKind.IDS, origin.version())) {
      origin.close();
      return null;
    }
    return origin;
  }

  private static @Nullable Hierarchy levelsOf(@Nullable Lease<gosh.v1.Graph> origin) {
    return origin == null
        ? null
        : origin.contents().hierarchy().map(StoredHierarchy::levels).orElse(null);
  }

  private static String sideName(String column, String otherwise) {
    return column.isEmpty() ? otherwise : column;
  }
}
