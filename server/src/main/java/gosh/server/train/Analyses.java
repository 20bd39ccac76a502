package gosh.server.train;

import com.google.protobuf.ByteString;
import gosh.engine.analyse.Classifier;
import gosh.engine.analyse.Communities;
import gosh.engine.analyse.OddEdges;
import gosh.engine.evaluate.LabelFile;
import gosh.engine.evaluate.Labels;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Spelling;
import gosh.engine.ids.VertexIds;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Lease;
import gosh.server.context.ServerContext;
import gosh.server.derive.Derived;
import gosh.server.ingest.LabelUploads;
import gosh.server.job.JobHandle;
import gosh.server.job.JobQueue;
import gosh.server.job.Work;
import gosh.server.wire.IdList;
import gosh.server.wire.Names;
import gosh.server.wire.Packed;
import gosh.server.wire.Statuses;
import gosh.v1.AnalyseRequest;
import gosh.v1.AnalyseResponse;
import gosh.v1.Column;
import gosh.v1.ColumnKind;
import gosh.v1.Embedding;
import gosh.v1.Job;
import gosh.v1.JobKind;
import gosh.v1.Table;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Gatherers;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the jobs that answer a question about a whole embedding. The answer goes to the caller from
 * the job itself, a chunk at a time, and is not stored.
 */
public record Analyses(ServerContext server, JobQueue jobs) {
  private static final long NEWS_MILLIS = 100;
  private static final int CHUNK_ROWS = 1 << 14;
  private static final int MOST_EDGES = 1_000_000;
  private static final int EDGE_DIMENSION = 64;

  /** Returns once the job has ended. A failure is in the last job that is sent. */
  public void analyse(
      AnalyseRequest request, BooleanSupplier cancelled, Consumer<AnalyseResponse> sink) {
    // The job and its watcher both send.
    Consumer<AnalyseResponse> send =
        message -> {
          synchronized (sink) {
            sink.accept(message);
          }
        };
    String id = Names.JOB.id(submit(request, send).getName());
    JobHandle job = jobs.get(id);
    try {
      Job shown = null;
      for (boolean ended = false; !ended; ) {
        ended = shown != null && job.awaitEnd(NEWS_MILLIS);
        if (cancelled.getAsBoolean()) {
          throw new CancellationException("the client cancelled the call");
        } else if (!Objects.equals(job.snapshot(), shown)) {
          shown = job.snapshot();
          send.accept(AnalyseResponse.newBuilder().setJob(shown).build());
        }
      }
    } finally {
      jobs.cancel(id);
      job.awaitEnd(Long.MAX_VALUE);
    }
  }

  private Job submit(AnalyseRequest request, Consumer<AnalyseResponse> send) {
    try (Lease<Embedding> embedding = server.embedding(request.getEmbedding())) {
      Contents contents = embedding.contents();
      if (!request.hasClassify()) {
        Derived.requireGraph(embedding.version(), "Analyse");
      }
      Graph graph = Derived.hasGraph(embedding.version()) ? contents.graph() : null;
      long seed = request.hasSeed() ? request.getSeed() : 1;
      BiConsumer<JobHandle, Consumer<AnalyseResponse.Builder>> body =
          switch (request.getAnalysisCase()) {
            case CLASSIFY -> {
              LabelFile.Pairs pairs =
                  LabelUploads.read(
                      server, request.getClassify(), embedding.description(), contents);
              Labels labels = Labels.of(pairs.vertices(), pairs.classes());
              yield (job, out) -> classify(contents, graph, labels, job, out);
            }
            case COMMUNITIES ->
                (job, out) -> group(contents, request.getCommunities(), seed, job, out);
            case ODD_EDGES -> {
              if (request.getOddEdges() < 1 || request.getOddEdges() > MOST_EDGES) {
                throw Statuses.invalid(
                    "k must be from 1 to %d, but is %d"
                        .formatted(MOST_EDGES, request.getOddEdges()));
              }
              yield (job, out) -> findOdd(contents, request.getOddEdges(), seed, job, out);
            }
            case ANALYSIS_NOT_SET ->
                throw Statuses.invalid("say what to find: classes, communities or odd edges");
          };
      return jobs.submit(
          JobKind.JOB_KIND_ANALYSE,
          embedding.description().getName(),
          new Work(
              0,
              Effort.toCopy(100 * embedding.version().bytes()),
              Map.of(),
              job -> {
                job.stage(
                    request.getAnalysisCase().name().toLowerCase(Locale.ROOT).replace('_', ' '));
                Table.Builder columns = Table.newBuilder();
                body.accept(
                    job,
                    chunk -> {
                      job.checkCancelled();
                      columns.clear();
                      chunk
                          .getRows()
                          .getColumnsList()
                          .forEach(column -> columns.addColumnsBuilder().setName(column.getName()));
                      send.accept(chunk.build());
                    });
                return Job.newBuilder().setTable(columns).build();
              },
              embedding.again()::close));
    }
  }

  private void classify(
      Contents contents,
      @Nullable Graph graph,
      Labels labels,
      JobHandle job,
      Consumer<AnalyseResponse.Builder> out) {
    Workers workers = job.workers(server.threads());
    try (Arena scratch = workers.space().arena()) {
      Classifier classifier =
          new Classifier(graph, contents.vectors(), labels, job::advance, scratch, workers);
      Map<String, Double> figures = new HashMap<>(Map.of("accuracy", classifier.accuracy()));
      classifier.weights().forEach((view, weight) -> figures.put("weight of " + view, weight));
      byVertex(
          contents.ids(),
          figures,
          out,
          (from, count) -> {
            Classifier.Verdict[] verdicts = new Classifier.Verdict[count];
            workers.forEach(
                count,
                256,
                (_, first, end) ->
                    IntStream.range((int) first, (int) end)
                        .forEach(i -> verdicts[i] = classifier.of(from + i)));
            Column.Builder classes = Column.newBuilder().setName("label");
            ByteBuffer lengths =
                ByteBuffer.allocate(count * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            for (Classifier.Verdict verdict : verdicts) {
              classes.getIdsBuilder().addAllTexts(verdict.classes());
              lengths.putInt(verdict.classes().size());
            }
            return List.of(
                classifier.isExclusive()
                    ? classes
                    : classes
                        .setKind(ColumnKind.COLUMN_KIND_LIST)
                        .setCounts(ByteString.copyFrom(lengths.array())),
                numbers("confidence", count, i -> verdicts[i].confidence()));
          });
    }
  }

  private void group(
      Contents contents,
      double resolution,
      long seed,
      JobHandle job,
      Consumer<AnalyseResponse.Builder> out) {
    Workers workers = job.workers(server.threads());
    try (Arena scratch = workers.space().arena()) {
      Communities found =
          Communities.find(contents.graph(), resolution, seed, job::advance, scratch, workers);
      byVertex(
          contents.ids(),
          Map.of("modularity", found.modularity()),
          out,
          (from, count) ->
              List.of(
                  Column.newBuilder()
                      .setName("community")
                      .setIds(IdList.integers(count, i -> found.labels().get((long) from + i)))));
    }
  }

  private void findOdd(
      Contents contents, int k, long seed, JobHandle job, Consumer<AnalyseResponse.Builder> out) {
    TrainingOptions quick =
        server.options(
            gosh.v1.TrainingOptions.newBuilder()
                .setPreset("quick")
                .setDimension(Math.min(EDGE_DIMENSION, server.limits().dimension()))
                .setSeed(seed)
                .build());
    List<OddEdges.Edge> all =
        OddEdges.find(contents.graph(), k, server.pipeline(job, quick), job::advance);
    Spelling own = Spelling.own(contents.ids(), contents.sides());
    for (List<OddEdges.Edge> some :
        all.stream().gather(Gatherers.windowFixed(CHUNK_ROWS / 16)).toList()) {
      out.accept(
          chunk(
              some.size(),
              Stream.of(
                  Column.newBuilder()
                      .setName("source")
                      .setIds(IdList.of(own, null, some.size(), i -> some.get(i).source())),
                  Column.newBuilder()
                      .setName("target")
                      .setIds(IdList.of(own, null, some.size(), i -> some.get(i).target())),
                  numbers("score", some.size(), i -> some.get(i).score()))));
    }
  }

  /**
   * Sends a row for each vertex: its id, and the columns that a function gives for a run of them.
   */
  private static void byVertex(
      VertexIds ids,
      Map<String, Double> figures,
      Consumer<AnalyseResponse.Builder> out,
      BiFunction<Integer, Integer, List<Column.Builder>> columns) {
    Packed.inChunks(
        ids.size(),
        vertex -> IdList.bytes(ids, vertex) + Packed.CHUNK_BYTES / CHUNK_ROWS,
        (from, count) ->
            out.accept(
                chunk(
                        count,
                        Stream.concat(
                            Stream.of(
                                Column.newBuilder()
                                    .setName("id")
                                    .setIds(IdList.of(ids, count, i -> from + i))),
                            columns.apply(from, count).stream()))
                    .putAllFigures(from == 0 ? figures : Map.of())));
  }

  private static AnalyseResponse.Builder chunk(int rows, Stream<Column.Builder> columns) {
    return AnalyseResponse.newBuilder()
        .setRows(
            Table.newBuilder()
                .setRowCount(rows)
                .addAllColumns(columns.map(Column.Builder::build).toList()));
  }

  private static Column.Builder numbers(String name, int count, IntToDoubleFunction value) {
    return Column.newBuilder()
        .setName(name)
        .setNumbers(
            IdList.integers(count, i -> Double.doubleToLongBits(value.applyAsDouble(i)))
                .getIntegers());
  }
}
