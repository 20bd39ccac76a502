package gosh.server.ingest;

import gosh.engine.graph.Events;
import gosh.engine.graph.Features;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.graph.EdgeFeed;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.io.table.Columns;
import gosh.server.catalog.Draft;
import gosh.server.catalog.Lease;
import gosh.server.context.ServerContext;
import gosh.server.monitor.Log;
import gosh.server.wire.Names;
import gosh.server.wire.ReadMessages;
import gosh.server.wire.TableMessage;
import gosh.server.wire.Times;
import gosh.v1.ChooseColumnsRequest;
import gosh.v1.ChooseColumnsResponse;
import gosh.v1.Embedding;
import gosh.v1.Graph;
import gosh.v1.GraphChunk;
import gosh.v1.UploadGraphHeader;
import java.util.List;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads and stores uploaded graphs. */
public final class GraphUploads {
  private final ServerContext server;

  public GraphUploads(ServerContext server) {
    this.server = server;
  }

  /** Reads chunks until {@code chunks} gives null, and stores the graph that they make. */
  public Graph store(
      UploadGraphHeader header, Supplier<@Nullable GraphChunk> chunks, BooleanSupplier cancelled) {
    String id = Names.GRAPH.id(header.getName());
    try (Upload upload = new Upload(server, cancelled);
        Lease<Graph> like =
            header.getLikeGraph().isEmpty() ? null : server.graph(header.getLikeGraph());
        LoadedGraph loaded =
            upload.readGraph(
                like == null
                    ? ReadMessages.options(header.getReadOptions())
                    : ReadMessages.options(
                            header.getReadOptions(),
                            ReadMessages.originIn(like.description()).build())
                        .forAdditionsTo(like.contents().graph(), like.contents().ids()),
                chunks,
                null);
        Draft draft = server.catalog().draft(upload.workers()::checkCancelled)) {
      draft.writeGraph(loaded.graph(), loaded.ids());
      Graph graph =
          describe(Graph.newBuilder(), loaded.graph(), loaded.ids())
              .setName(Names.GRAPH.name(id))
              .setUid(UUID.randomUUID().toString())
              .setCreateTime(Times.now())
              .setReport(ReadMessages.report(loaded, upload.workers().space()))
              .build();
      server.catalog().graphs().put(id, _ -> graph, draft);
      Log.info(
          "graph_stored",
          "name",
          id,
          "vertices",
          graph.getVertexCount(),
          "edges",
          graph.getEdgeCount());
      return graph;
    }
  }

  public ChooseColumnsResponse chooseColumns(ChooseColumnsRequest request) {
    TableMessage table = new TableMessage(request.getTable(), 0);
    ReadOptions options = ReadMessages.options(request.getReadOptions());
    if (request.getEmbedding().startsWith(Names.GRAPH.collection() + "/")) {
      options =
          ReadMessages.options(
              request.getReadOptions(),
              ReadMessages.originIn(
                      server.catalog().graphs().get(request.getEmbedding()).description())
                  .build());
    } else if (!request.getEmbedding().isEmpty()) {
      try (Lease<Embedding> owner = server.embedding(request.getEmbedding())) {
        options = ReadMessages.options(request.getReadOptions(), owner.description());
      }
    }
    EdgeFeed.Choice choice = EdgeFeed.columnsOf(table, options);
    List<Integer> needed = choice.needed();
    var answer =
        ChooseColumnsResponse.newBuilder()
            .setSource(needed.get(0))
            .setTarget(needed.get(1))
            .addAllNeeded(needed)
            .addAllNotices(choice.notices());
    IntStream.range(0, table.width())
        .filter(column -> !needed.contains(column) && Columns.couldBeWeights(table, column))
        .forEach(answer::addPossibleWeights);
    return (choice.weight() < 0 ? answer : answer.setWeight(choice.weight())).build();
  }

  /** Fills in what follows from a graph's contents. */
  public static Graph.Builder describe(
      Graph.Builder description, gosh.engine.graph.Graph graph, VertexIds ids) {
    Features features = graph.features();
    Events events = graph.events();
    return description
        .setVertexCount(graph.vertexCount())
        .setEdgeCount(graph.edgeCount())
        .setDirected(graph.isDirected())
        .setWeighted(graph.isWeighted())
        .setDescribedVertexCount(features == null ? 0 : features.described().count())
        .setEventCount(events == null ? 0 : events.count())
        .setRelationCount(events == null ? 0 : events.relations().size())
        .setIntegerIds(ids.allIntegers());
  }
}
