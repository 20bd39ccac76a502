package gosh.server.rpc;

import com.google.protobuf.Empty;
import gosh.engine.ids.Survivors;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Lease;
import gosh.server.catalog.NamedVersions;
import gosh.server.context.ServerContext;
import gosh.server.derive.Builds;
import gosh.server.ingest.AttributeUploads;
import gosh.server.ingest.Imports;
import gosh.server.job.LowPriority;
import gosh.server.query.Answers;
import gosh.server.query.Differences;
import gosh.server.query.RowStreams;
import gosh.server.wire.Names;
import gosh.v1.DeleteEmbeddingRequest;
import gosh.v1.Embedding;
import gosh.v1.EmbeddingServiceGrpc;
import gosh.v1.ExportEmbeddingRequest;
import gosh.v1.FileChunk;
import gosh.v1.FindUnknownIdsRequest;
import gosh.v1.FindUnknownIdsResponse;
import gosh.v1.GetAttributesRequest;
import gosh.v1.GetAttributesResponse;
import gosh.v1.GetEmbeddingRequest;
import gosh.v1.GetVectorsRequest;
import gosh.v1.GetVectorsResponse;
import gosh.v1.ImportEmbeddingRequest;
import gosh.v1.ListEmbeddingsRequest;
import gosh.v1.ListEmbeddingsResponse;
import gosh.v1.SetAttributesRequest;
import gosh.v1.StreamChangesRequest;
import gosh.v1.StreamChangesResponse;
import gosh.v1.StreamRowsRequest;
import gosh.v1.StreamRowsResponse;
import io.grpc.stub.StreamObserver;

/** Serves {@code gosh.v1.EmbeddingService}. */
public final class EmbeddingService extends EmbeddingServiceGrpc.EmbeddingServiceImplBase {
  private final Calls calls;
  private final ServerContext server;
  private final NamedVersions<Embedding> embeddings;
  private final Builds builds;
  private final Answers answers;
  private final Imports imports;

  public EmbeddingService(Calls calls, ServerContext server, Builds builds, Answers answers) {
    this.calls = calls;
    this.server = server;
    this.embeddings = server.catalog().embeddings();
    this.builds = builds;
    this.answers = answers;
    this.imports = new Imports(server);
  }

  @Override
  public void getEmbedding(GetEmbeddingRequest request, StreamObserver<Embedding> responses) {
    calls.unary(responses, () -> builds.describe(embeddings.get(request.getName())));
  }

  @Override
  public void listEmbeddings(
      ListEmbeddingsRequest request, StreamObserver<ListEmbeddingsResponse> responses) {
    calls.unary(
        responses,
        () -> {
          Page<Embedding> page =
              Page.of(
                  Names.EMBEDDING,
                  request.getPageSize(),
                  request.getPageToken(),
                  id -> embeddings.after(id).map(builds::describe),
                  Embedding::getName);
          return ListEmbeddingsResponse.newBuilder()
              .addAllEmbeddings(page.items())
              .setNextPageToken(page.nextToken())
              .build();
        });
  }

  @Override
  public void deleteEmbedding(DeleteEmbeddingRequest request, StreamObserver<Empty> responses) {
    calls.unary(
        responses,
        () -> {
          embeddings.delete(request.getName());
          return Empty.getDefaultInstance();
        });
  }

  @Override
  public void getVectors(GetVectorsRequest request, StreamObserver<GetVectorsResponse> responses) {
    calls.unary(responses, () -> answers.getVectors(request, Calls.cancellation()));
  }

  @Override
  public void findUnknownIds(
      FindUnknownIdsRequest request, StreamObserver<FindUnknownIdsResponse> responses) {
    calls.unary(responses, () -> answers.findUnknownIds(request));
  }

  @Override
  public void streamRows(StreamRowsRequest request, StreamObserver<StreamRowsResponse> responses) {
    calls.download(
        responses,
        stream -> {
          try (Lease<Embedding> embedding = server.embedding(request.getEmbedding())) {
            RowStreams.sendRows(
                builds.describe(embedding.version()), embedding.contents(), request, stream::send);
          }
        });
  }

  @Override
  public void exportEmbedding(ExportEmbeddingRequest request, StreamObserver<FileChunk> responses) {
    calls.download(
        responses,
        stream -> {
          Workers workers = workers(stream);
          try (Lease<Embedding> embedding = server.embedding(request.getEmbedding());
              Differences changes =
                  request.hasChangedSince()
                      ? new Differences(server, embedding, request.getChangedSince(), workers)
                      : null) {
            Survivors chosen =
                changes == null
                    ? new Survivors(embedding.contents().ids().size())
                    : changes.changed();
            RowStreams.sendFile(
                request.getFileName(), embedding.contents(), chosen, workers, stream::send);
          }
        });
  }

  @Override
  public void streamChanges(
      StreamChangesRequest request, StreamObserver<StreamChangesResponse> responses) {
    calls.download(
        responses,
        stream -> {
          try (Lease<Embedding> embedding = server.embedding(request.getEmbedding());
              Differences changes =
                  new Differences(server, embedding, request.getSince(), workers(stream))) {
            changes.send(stream::send);
          }
        });
  }

  @Override
  public StreamObserver<ImportEmbeddingRequest> importEmbedding(
      StreamObserver<Embedding> responses) {
    return calls.upload(
        responses,
        stream ->
            stream.send(
                imports.store(
                    stream.receiveHeader(ImportEmbeddingRequest::hasHeader).getHeader(),
                    stream::receive,
                    stream::isCancelled)));
  }

  @Override
  public StreamObserver<SetAttributesRequest> setAttributes(StreamObserver<Embedding> responses) {
    return calls.upload(
        responses,
        stream ->
            stream.send(
                new AttributeUploads(server)
                    .store(
                        stream.receiveHeader(SetAttributesRequest::hasHeader).getHeader(),
                        stream.rest(SetAttributesRequest::hasChunk, SetAttributesRequest::getChunk),
                        stream::isCancelled)));
  }

  @Override
  public void getAttributes(
      GetAttributesRequest request, StreamObserver<GetAttributesResponse> responses) {
    calls.unary(responses, () -> answers.getAttributes(request));
  }

  private Workers workers(Exchange<?, ?> stream) {
    return LowPriority.workers(
        server.threads(), stream::isCancelled, server.space("this download", 0.25));
  }
}
