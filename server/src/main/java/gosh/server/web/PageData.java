package gosh.server.web;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import gosh.engine.GoshException;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.Version;
import gosh.server.context.ServerContext;
import gosh.server.job.JobQueue;
import gosh.server.query.Answers;
import gosh.server.query.Recommendations;
import gosh.server.wire.Names;
import gosh.v1.Embedding;
import gosh.v1.Job;
import gosh.v1.JobState;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Answers the page's calls in JSON. They are not part of the stable API. */
public record PageData(
    ServerContext server, JobQueue jobs, Answers answers, Recommendations recommendations) {
  private static final int MOST_LISTED = 500;
  private static final int MOST_JOBS = 20;

  JsonObject answer(String call, Map<String, String> parameters) {
    if (call.equals("overview")) {
      return overview();
    }
    try (Lease<Embedding> embedding = server.embedding(parameters.getOrDefault("embedding", ""))) {
      MapView map = new MapView(server, embedding);
      VertexView vertices = new VertexView(embedding, map, answers, recommendations);
      JsonObject answer =
          switch (call) {
            case "revision" -> new JsonObject();
            case "map" -> screen(map, vertices, parameters);
            case "colours" -> map.colours(parameters.getOrDefault("by", ""));
            case "point" -> map.point(parameters.getOrDefault("point", ""));
            case "search" ->
                IdSearch.find(
                    embedding.contents().ids(), map.captions, parameters.getOrDefault("text", ""));
            case "vertex" -> vertices.of(parameters.getOrDefault("id", ""));
            case "reasons" ->
                vertices.reasons(
                    parameters.getOrDefault("id", ""), parameters.getOrDefault("target", ""));
            default ->
                throw new GoshException(GoshException.Kind.NOT_FOUND, "there is no such call");
          };
      answer.addProperty("revision", map.revision());
      return answer;
    }
  }

  /**
   * Returns all that a view shows in one answer, which is of one version however fast they come.
   */
  private static JsonObject screen(
      MapView map, VertexView vertices, Map<String, String> parameters) {
    JsonObject screen = map.points(parameters.getOrDefault("by", ""));
    if (parameters.containsKey("id")) {
      screen.add("chosen", vertices.of(parameters.getOrDefault("id", "")));
    }
    return screen;
  }

  private JsonObject overview() {
    JsonObject all = new JsonObject();
    all.add(
        "graphs",
        array(server.catalog().graphs().after("").limit(MOST_LISTED).map(PageData::graph)));
    all.add(
        "embeddings",
        array(server.catalog().embeddings().after("").limit(MOST_LISTED).map(PageData::embedding)));
    all.add(
        "jobs",
        array(
            jobs.before("")
                .sorted(Comparator.comparing(job -> job.getState() != JobState.JOB_STATE_RUNNING))
                .limit(MOST_JOBS)
                .map(PageData::job)));
    all.addProperty("graphCount", server.catalog().graphs().size());
    all.addProperty("embeddingCount", server.catalog().embeddings().size());
    return all;
  }

  static JsonArray array(Stream<JsonObject> items) {
    JsonArray array = new JsonArray();
    items.forEachOrdered(array::add);
    return array;
  }

  private static JsonObject graph(Version<gosh.v1.Graph> version) {
    gosh.v1.Graph graph = version.description();
    JsonObject row = new JsonObject();
    row.addProperty("name", Names.GRAPH.id(graph.getName()));
    row.addProperty("vertices", graph.getVertexCount());
    row.addProperty("edges", graph.getEdgeCount());
    row.addProperty("directed", graph.getDirected());
    row.addProperty("weighted", graph.getWeighted());
    row.addProperty("twoSided", graph.getReport().getBipartite());
    return row;
  }

  private static JsonObject embedding(Version<Embedding> version) {
    Embedding embedding = version.description();
    JsonObject row = new JsonObject();
    row.addProperty("name", Names.EMBEDDING.id(embedding.getName()));
    row.addProperty("version", embedding.getVersion());
    row.addProperty("vertices", embedding.getVertexCount());
    row.addProperty("dimension", embedding.getDimension());
    row.addProperty("graph", embedding.getGraph().replaceFirst(".*/", ""));
    row.addProperty("laidOut", version.has(FileKind.LAYOUT));
    return row;
  }

  private static JsonObject job(Job job) {
    JsonObject row = new JsonObject();
    row.addProperty("name", Names.JOB.id(job.getName()));
    row.addProperty("kind", word(job.getKind(), "JOB_KIND_"));
    row.addProperty("target", job.getTarget().replaceFirst(".*/", ""));
    row.addProperty("state", word(job.getState(), "JOB_STATE_"));
    row.addProperty("stage", job.getProgress().getStage());
    row.addProperty("fraction", job.getProgress().getFraction());
    row.addProperty("error", job.getError().getMessage());
    return row;
  }

  private static String word(Enum<?> value, String prefix) {
    return value.name().replace(prefix, "").replace('_', ' ').toLowerCase(Locale.ROOT);
  }
}
