package gosh.server.rpc;

import com.google.protobuf.Empty;
import gosh.server.catalog.Catalog;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.catalog.NamedVersions;
import gosh.server.catalog.Version;
import gosh.server.derive.Derived;
import gosh.server.ingest.GraphUploads;
import gosh.server.ingest.PartedUploads;
import gosh.server.query.LevelStreams;
import gosh.server.train.Training;
import gosh.server.wire.Names;
import gosh.v1.AbortUploadRequest;
import gosh.v1.BeginUploadRequest;
import gosh.v1.ChooseColumnsRequest;
import gosh.v1.ChooseColumnsResponse;
import gosh.v1.CoarsenRequest;
import gosh.v1.DeleteGraphRequest;
import gosh.v1.Edges;
import gosh.v1.Embedding;
import gosh.v1.FinishUploadRequest;
import gosh.v1.GetGraphRequest;
import gosh.v1.Graph;
import gosh.v1.GraphServiceGrpc;
import gosh.v1.Job;
import gosh.v1.ListGraphsRequest;
import gosh.v1.ListGraphsResponse;
import gosh.v1.PartedUpload;
import gosh.v1.StreamEdgesRequest;
import gosh.v1.StreamMappingRequest;
import gosh.v1.StreamMappingResponse;
import gosh.v1.UploadGraphRequest;
import gosh.v1.UploadPartRequest;
import io.grpc.stub.StreamObserver;

/** Serves {@code gosh.v1.GraphService}. */
public final class GraphService extends GraphServiceGrpc.GraphServiceImplBase {
  private final Calls calls;
  private final NamedVersions<Graph> graphs;
  private final NamedVersions<Embedding> embeddings;
  private final GraphUploads uploads;
  private final PartedUploads parted;
  private final Training training;

  public GraphService(
      Calls calls, Catalog catalog, GraphUploads uploads, PartedUploads parted, Training training) {
    this.parted = parted;
    this.calls = calls;
    this.graphs = catalog.graphs();
    this.embeddings = catalog.embeddings();
    this.uploads = uploads;
    this.training = training;
  }

  @Override
  public StreamObserver<UploadGraphRequest> uploadGraph(StreamObserver<Graph> responses) {
    return calls.upload(
        responses,
        stream ->
            stream.send(
                uploads.store(
                    stream.receiveHeader(UploadGraphRequest::hasHeader).getHeader(),
                    stream.rest(UploadGraphRequest::hasChunk, UploadGraphRequest::getChunk),
                    stream::isCancelled)));
  }

  @Override
  public void beginUpload(BeginUploadRequest request, StreamObserver<PartedUpload> responses) {
    calls.unary(
        responses,
        () -> PartedUpload.newBuilder().setId(parted.begin(request.getHeader())).build());
  }

  @Override
  public StreamObserver<UploadPartRequest> uploadPart(StreamObserver<Empty> responses) {
    return calls.upload(
        responses,
        stream -> {
          parted.receive(
              stream.receiveHeader(UploadPartRequest::hasHeader).getHeader(),
              stream.rest(UploadPartRequest::hasChunk, UploadPartRequest::getChunk));
          stream.send(Empty.getDefaultInstance());
        });
  }

  @Override
  public void finishUpload(FinishUploadRequest request, StreamObserver<Graph> responses) {
    calls.download(responses, stream -> stream.send(parted.finish(request, stream::isCancelled)));
  }

  @Override
  public void abortUpload(AbortUploadRequest request, StreamObserver<Empty> responses) {
    calls.unary(
        responses,
        () -> {
          parted.abort(request.getUpload());
          return Empty.getDefaultInstance();
        });
  }

  @Override
  public void chooseColumns(
      ChooseColumnsRequest request, StreamObserver<ChooseColumnsResponse> responses) {
    calls.unary(responses, () -> uploads.chooseColumns(request));
  }

  @Override
  public void getGraph(GetGraphRequest request, StreamObserver<Graph> responses) {
    calls.unary(responses, () -> describe(graphs.get(request.getName())));
  }

  @Override
  public void listGraphs(ListGraphsRequest request, StreamObserver<ListGraphsResponse> responses) {
    calls.unary(
        responses,
        () -> {
          Page<Graph> page =
              Page.of(
                  Names.GRAPH,
                  request.getPageSize(),
                  request.getPageToken(),
                  id -> graphs.after(id).map(GraphService::describe),
                  Graph::getName);
          return ListGraphsResponse.newBuilder()
              .addAllGraphs(page.items())
              .setNextPageToken(page.nextToken())
              .build();
        });
  }

  @Override
  public void deleteGraph(DeleteGraphRequest request, StreamObserver<Empty> responses) {
    calls.unary(
        responses,
        () -> {
          graphs.delete(request.getName());
          return Empty.getDefaultInstance();
        });
  }

  @Override
  public void coarsen(CoarsenRequest request, StreamObserver<Job> responses) {
    calls.unary(responses, () -> training.coarsen(request));
  }

  @Override
  public void streamEdges(StreamEdgesRequest request, StreamObserver<Edges> responses) {
    calls.download(
        responses,
        stream -> {
          if (!request.getEmbedding().isEmpty()) {
            try (Lease<Embedding> embedding = embeddings.lease(request.getEmbedding())) {
              Derived.requireGraph(embedding.version(), "StreamEdges");
              new LevelStreams(embedding, embedding.description().getName(), 0)
                  .sendEdges(request.getEvents(), stream::send);
            }
            return;
          }
          try (Lease<Graph> graph = graphs.lease(request.getGraph())) {
            new LevelStreams(graph, graph.description().getName(), request.getLevel())
                .sendEdges(request.getEvents(), stream::send);
          }
        });
  }

  @Override
  public void streamMapping(
      StreamMappingRequest request, StreamObserver<StreamMappingResponse> responses) {
    calls.download(
        responses,
        stream -> {
          try (Lease<Graph> graph = graphs.lease(request.getGraph())) {
            new LevelStreams(graph, graph.description().getName(), request.getLevel())
                .sendMapping(stream::send);
          }
        });
  }

  /** Leaves out a hierarchy whose file has been found damaged. */
  private static Graph describe(Version<Graph> version) {
    Graph graph = version.description();
    return version.has(FileKind.HIERARCHY) ? graph : graph.toBuilder().clearHierarchy().build();
  }
}
