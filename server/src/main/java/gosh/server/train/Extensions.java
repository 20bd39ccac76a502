package gosh.server.train;

import gosh.engine.extend.Embedded;
import gosh.engine.extend.Extender;
import gosh.engine.graph.Origins;
import gosh.engine.ids.Survivors;
import gosh.engine.io.ReadOptions;
import gosh.engine.io.graph.LoadedGraph;
import gosh.engine.io.graph.ReadReport;
import gosh.engine.link.LinkModel;
import gosh.engine.train.GraphSize;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Destination;
import gosh.server.catalog.Draft;
import gosh.server.catalog.FileKind;
import gosh.server.catalog.Lease;
import gosh.server.context.ServerContext;
import gosh.server.derive.Derived;
import gosh.server.derive.Revisions;
import gosh.server.ingest.Upload;
import gosh.server.job.JobHandle;
import gosh.server.job.JobQueue;
import gosh.server.job.Task;
import gosh.server.job.Work;
import gosh.server.wire.Names;
import gosh.server.wire.ReadMessages;
import gosh.server.wire.Statuses;
import gosh.server.wire.TrainingMessages;
import gosh.v1.Embedding;
import gosh.v1.ExtendHeader;
import gosh.v1.GraphChunk;
import gosh.v1.Job;
import gosh.v1.JobKind;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads additions to a graph, and queues the job that extends an embedding with them. The additions
 * wait on disk, and the job extends the version that is current when it starts, so that several
 * extensions in the queue add up.
 */
public final class Extensions {

  private final ServerContext server;
  private final JobQueue jobs;

  public Extensions(ServerContext server, JobQueue jobs) {
    this.server = server;
    this.jobs = jobs;
  }

  /** Reads chunks until {@code chunks} gives null, and returns the job. */
  public Job extend(
      ExtendHeader header, Supplier<@Nullable GraphChunk> chunks, BooleanSupplier cancelled) {
    Destination to =
        Destination.of(
            header.getOutputEmbedding(),
            Names.EMBEDDING,
            header.getEmbedding(),
            header.getReplace());
    try (Lease<Embedding> old = server.embedding(header.getEmbedding())) {
      Embedded embedded = embedded(old);
      TrainingOptions options = server.options(options(old.description(), header.getOptions()));
      to.check(server.catalog(), old.description());
      jobs.checkRoom();
      ReadOptions reading =
          ReadMessages.options(header.getReadOptions(), old.description())
              .forAdditionsTo(embedded.graph(), embedded.ids());
      try (Lease<ReadReport> added = read(reading, chunks, embedded, cancelled)) {
        Contents additions = added.contents();
        String summary = added.description().summary();
        boolean fineTune = header.getFineTune();
        GraphSize size = GraphSize.of(embedded.graph());
        boolean whole =
            additions.graph().features() != null || !LinkModel.suits(embedded.graph().base());
        long written =
            additions.graph().bytes()
                + (whole ? old.version().bytes() : old.version().bytes(FileKind.PATCH));
        return jobs.submit(
            JobKind.JOB_KIND_EXTEND,
            to.name(),
            added.description().notices(),
            new Work(
                fineTune
                    ? new Estimates(server)
                        .toRun(size.plus(GraphSize.of(additions.graph())), options)
                    : 0,
                fineTune ? Effort.toTrain(size, options) : Effort.toCopy(8 * written),
                uses(old.description(), to, fineTune ? Task.Use.ALONE : Task.Use.EDIT),
                job ->
                    // No edit can pass a job that fine-tunes, and builds should not wait for one.
                    fineTune
                        ? run(header, to, additions, summary, job)
                        : server
                            .catalog()
                            .embeddings()
                            .edit(to.id(), () -> run(header, to, additions, summary, job)),
                added.again()::close));
      }
    }
  }

  /** Returns the uses of a job that makes an embedding from {@code source}. */
  static Map<String, Task.Use> uses(Embedding source, Destination to, Task.Use ofSource) {
    String output = to.name();
    return output.equals(source.getName())
        ? Map.of(output, ofSource)
        : Map.of(source.getName(), ofSource, output, Task.Use.ALONE);
  }

  private Lease<ReadReport> read(
      ReadOptions options,
      Supplier<@Nullable GraphChunk> chunks,
      Embedded old,
      BooleanSupplier cancelled) {
    try (Upload upload = new Upload(server, cancelled);
        LoadedGraph added = upload.readGraph(options, chunks, old);
        Draft draft = server.catalog().draft(upload.workers()::checkCancelled)) {
      draft.writeGraph(added.graph(), added.ids());
      return server.catalog().lease(added.report(), draft);
    }
  }

  /** Extends the current version. */
  private Job run(
      ExtendHeader header, Destination to, Contents added, String summary, JobHandle job) {
    try (Lease<Embedding> old = server.embedding(header.getEmbedding())) {
      gosh.v1.TrainingOptions given = options(old.description(), header.getOptions());
      TrainingOptions options = server.options(given);
      Workers workers = job.workers(options.threads());
      try (Embedded larger =
          Extender.extend(
              embedded(old),
              added.graph(),
              added.ids(),
              header.getFineTune(),
              server.pipeline(job, options),
              job)) {
        job.stage("saving");
        Revisions revisions = new Revisions(server);
        Embedding.Builder origin = to.edited(old.description()).setReadSummary(summary);
        return Training.made(
            header.getFineTune()
                ? revisions.storeWhole(
                    to,
                    new Derived.Change(
                        old,
                        larger.graph(),
                        larger.matrix(),
                        Origins.of(new Survivors(old.contents().ids().size())),
                        null,
                        _ -> 1),
                    larger.ids(),
                    null,
                    origin
                        .setRun(job.run())
                        .clearTrainedUid()
                        .clearMovement()
                        .setOptions(TrainingMessages.describe(given, options)),
                    workers)
                : revisions.storePatched(to, old, larger, origin, workers));
      }
    }
  }

  /** Returns the options that an embedding was trained with, but for some overrides. */
  static gosh.v1.TrainingOptions options(Embedding old, gosh.v1.TrainingOptions overrides) {
    gosh.v1.TrainingOptions options = old.getOptions().toBuilder().mergeFrom(overrides).build();
    if (options.getDimension() != old.getDimension()) {
      throw Statuses.invalid(
          "dimension must stay %d, but is %d"
              .formatted(old.getDimension(), options.getDimension()));
    }
    return options;
  }

  /** Returns a view of an open embedding, which must not be closed. */
  private static Embedded embedded(Lease<Embedding> embedding) {
    Derived.requireGraph(embedding.version(), "Extend");
    return embedding.contents().embedded();
  }
}
