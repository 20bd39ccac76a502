package gosh.server.rpc;

import gosh.server.context.ServerContext;
import gosh.server.job.JobQueue;
import gosh.server.limit.Limits;
import gosh.server.store.BackupWriter;
import gosh.server.wire.ChunkOutput;
import gosh.server.wire.Names;
import gosh.v1.BackupRequest;
import gosh.v1.FileChunk;
import gosh.v1.GetServerInfoRequest;
import gosh.v1.GetWebPageRequest;
import gosh.v1.Job;
import gosh.v1.ServerInfo;
import gosh.v1.ServerServiceGrpc;
import gosh.v1.WebPage;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Supplier;

/** Serves {@code gosh.v1.ServerService}. */
public final class ServerService extends ServerServiceGrpc.ServerServiceImplBase {
  private final Calls calls;
  private final ServerContext server;
  private final JobQueue jobs;
  private final String version;
  private final Supplier<WebPage> page;

  public ServerService(
      Calls calls, ServerContext server, JobQueue jobs, String version, Supplier<WebPage> page) {
    this.page = page;
    this.jobs = jobs;
    this.calls = calls;
    this.server = server;
    this.version = version;
  }

  @Override
  public void getServerInfo(GetServerInfoRequest request, StreamObserver<ServerInfo> responses) {
    calls.unary(
        responses,
        () ->
            ServerInfo.newBuilder()
                .setVersion(version)
                .setDevice(server.device().description())
                .setThreads(server.threads())
                .setLimits(describe(server.limits()))
                .setReservedMemoryBytes(server.memory().reserved())
                .addAllDamagedFiles(server.folder().damage())
                .addAllLostNames(server.folder().lostNames())
                .build());
  }

  @Override
  public void backup(BackupRequest request, StreamObserver<FileChunk> responses) {
    calls.download(
        responses,
        stream -> {
          // Closing sends the last chunk, which a failed backup must not.
          ChunkOutput file = new ChunkOutput("", stream::send);
          try {
            BackupWriter backup = new BackupWriter(file);
            // The jobs come first, so that none is listed as done whose result the backup lacks.
            for (Job job : jobs.before("").toList()) {
              backup.addRecord(
                  Names.JOB.collection(), Names.JOB.id(job.getName()), job.toByteArray());
            }
            server.catalog().backUp(backup);
            backup.finish();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          file.close();
        });
  }

  @Override
  public void getWebPage(GetWebPageRequest request, StreamObserver<WebPage> responses) {
    calls.unary(responses, page);
  }

  private static gosh.v1.Limits describe(Limits limits) {
    return gosh.v1.Limits.newBuilder()
        .setUploadBytes(limits.uploadBytes())
        .setMessageBytes(Limits.MESSAGE_BYTES)
        .setBatchSize(limits.batchSize())
        .setK(limits.k())
        .setResultCount(Limits.RESULT_COUNT)
        .setDimension(limits.dimension())
        .setQueuedJobs(limits.queuedJobs())
        .setOpenStreams(limits.openStreams())
        .setMemoryBytes(limits.memoryBytes())
        .build();
  }
}
