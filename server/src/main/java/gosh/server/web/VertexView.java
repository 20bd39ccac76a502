package gosh.server.web;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import gosh.engine.GoshException;
import gosh.engine.attribute.Attributes;
import gosh.engine.graph.Events;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Lease;
import gosh.server.derive.Derivatives;
import gosh.server.query.Answers;
import gosh.server.query.Recommendations;
import gosh.server.wire.IdList;
import gosh.server.wire.IdLookup;
import gosh.server.wire.Packed;
import gosh.v1.Embedding;
import gosh.v1.ExplainLinkRequest;
import gosh.v1.FindSimilarRequest;
import gosh.v1.Ids;
import gosh.v1.Rankings;
import gosh.v1.RecommendLinksRequest;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the page shows of a chosen vertex: its edges, nearest neighbours and recommendations. */
record VertexView(
    Lease<Embedding> embedding, MapView map, Answers answers, Recommendations recommendations) {
  private static final int MOST_EDGES = 200;
  private static final int MOST_REASONS = 3;

  JsonObject of(String id) {
    Contents contents = embedding.contents();
    String name = embedding.description().getName();
    int vertex;
    try {
      vertex = vertexOf(id);
    } catch (GoshException e) {
      JsonObject missing = new JsonObject();
      missing.addProperty("missing", e.getMessage());
      return missing;
    }
    Ids stored = Ids.newBuilder().addTexts(contents.ids().id(vertex)).build();
    JsonObject view = map.placed(vertex);
    view.add(
        "attributes",
        new Gson()
            .toJsonTree(Attributes.fields(map.captions.rowOf(vertex), map.captions.columns())));
    view.addProperty("label", contents.labels().map(labels -> labels.of(vertex)).orElse(null));
    FindSimilarRequest similar =
        FindSimilarRequest.newBuilder().setEmbedding(name).setIds(stored).build();
    view.add("neighbours", scored(answers.findSimilar(similar, () -> false).getRankings()));
    Graph graph = map.graph();
    if (graph != null) {
      view.addProperty("degree", graph.degree(vertex));
      view.addProperty("directed", graph.isDirected());
      view.add("edges", edges(graph, vertex));
      // A request must not wait for the link model, so the page asks again.
      boolean waiting =
          Derivatives.LINK_MODEL.isWanted(embedding.version()) && contents.linkModel().isEmpty();
      if (!waiting) {
        var links = RecommendLinksRequest.newBuilder().setEmbedding(name).setIds(stored).build();
        view.add(
            "recommendations", scored(recommendations.answer(links, () -> false).getRankings()));
      }
    }
    return view;
  }

  /** Returns the edges of a vertex that most raise the score of a link to another. */
  JsonObject reasons(String id, String target) {
    var request =
        ExplainLinkRequest.newBuilder()
            .setEmbedding(embedding.description().getName())
            .setSource(id)
            .setTarget(target)
            .setK(MOST_REASONS);
    Sides sides = embedding.contents().sides();
    if (sides != null && sides.of(vertexOf(id)) == Side.RIGHT) {
      request.setSide(gosh.v1.Side.SIDE_RIGHT);
    }
    JsonObject answer = new JsonObject();
    answer.add(
        "reasons", scored(recommendations.explain(request.build(), () -> false).getReasons()));
    return answer;
  }

  private int vertexOf(String id) {
    Contents contents = embedding.contents();
    return new IdLookup(embedding.description().getName(), contents.ids(), contents::sides)
        .vertices(new IdList("id", Ids.newBuilder().addTexts(id).build()), null)[0];
  }

  private JsonArray edges(Graph graph, int vertex) {
    Map<Integer, JsonObject> edges = new LinkedHashMap<>();
    for (long arc = graph.start(vertex);
        arc < graph.end(vertex) && edges.size() < MOST_EDGES;
        arc++) {
      JsonObject edge = map.placed(graph.target(arc));
      if (graph.isWeighted()) {
        edge.addProperty("score", graph.weight(arc));
      }
      edges.put(graph.target(arc), edge);
    }
    Events events = graph.events();
    if (events != null) {
      events
          .inOrder()
          .filter(
              event ->
                  events.source(event) == vertex
                      || (!graph.isDirected() && events.target(event) == vertex))
          .forEach(event -> note(edges.get(events.other(event, vertex)), events, event));
    }
    return PageData.array(edges.values().stream());
  }

  /** Adds an event to what is told of its edge: their number, the last time, and the relations. */
  private static void note(@Nullable JsonObject edge, Events events, int event) {
    if (edge == null) {
      return;
    }
    edge.addProperty("events", edge.has("events") ? edge.get("events").getAsInt() + 1 : 1);
    long time = events.time(event);
    if (time != Events.NO_TIME) {
      edge.addProperty(
          "time",
          events.clock() == Events.Clock.DATES
              ? Instant.ofEpochSecond(0, time).toString()
              : BigDecimal.valueOf(time, 9).stripTrailingZeros().toPlainString());
    }
    if (!events.relations().isEmpty()) {
      if (!edge.has("relations")) {
        edge.add("relations", new JsonObject());
      }
      edge.getAsJsonObject("relations")
          .addProperty(events.relations().get(events.relation(event)), true);
    }
  }

  /** A later version may have answered, with vertices that this one lacks. */
  private JsonArray scored(Rankings found) {
    IdList ids = new IdList("answer", found.getIds());
    float[] scores = Packed.floats("scores", found.getScores());
    JsonArray list = new JsonArray();
    for (int i = 0; i < ids.size(); i++) {
      int vertex = embedding.contents().ids().vertexOf(ids.text(i));
      if (vertex >= 0) {
        JsonObject item = map.placed(vertex);
        item.addProperty("score", scores[i]);
        list.add(item);
      }
    }
    return list;
  }
}
