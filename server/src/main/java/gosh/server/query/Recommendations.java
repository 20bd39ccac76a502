package gosh.server.query;

import com.google.protobuf.Struct;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.graph.Spelling;
import gosh.engine.link.Explainer;
import gosh.engine.link.Recommender;
import gosh.engine.nearby.Question;
import gosh.engine.search.RankingFile;
import gosh.engine.search.Rankings;
import gosh.engine.search.VertexFilter;
import gosh.engine.signal.Basket;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Lease;
import gosh.server.context.ServerContext;
import gosh.server.derive.Builds;
import gosh.server.derive.Derived;
import gosh.server.wire.ChunkOutput;
import gosh.server.wire.IdList;
import gosh.server.wire.Questions;
import gosh.v1.Embedding;
import gosh.v1.ExplainLinkRequest;
import gosh.v1.ExplainLinkResponse;
import gosh.v1.ExportRecommendationsRequest;
import gosh.v1.ExportRecommendationsResponse;
import gosh.v1.Ids;
import gosh.v1.RecommendLinksRequest;
import gosh.v1.RecommendLinksResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Recommends links for some vertices or visitors, or for all vertices into a file. */
public final class Recommendations {
  // An export gives up its turn, and reports its progress, after each batch.
  private static final int EXPORT_BATCH = 1024;

  private final ServerContext server;
  private final Scorers scorers;
  private final AnswerCache cache;
  private final QueryAdmission admission;

  public Recommendations(
      ServerContext server, Builds builds, AnswerCache cache, QueryAdmission admission) {
    this.server = server;
    this.scorers = new Scorers(builds);
    this.cache = cache;
    this.admission = admission;
  }

  public RecommendLinksResponse answer(RecommendLinksRequest request, BooleanSupplier cancelled) {
    return cache.get(
        request.getEmbedding(),
        request,
        RecommendLinksResponse.class,
        embedding -> answer(request, embedding, cancelled));
  }

  public ExplainLinkResponse explain(ExplainLinkRequest request, BooleanSupplier cancelled) {
    return cache.get(
        request.getEmbedding(),
        request,
        ExplainLinkResponse.class,
        embedding -> {
          Derived.requireGraph(embedding.version(), "ExplainLink");
          Graph graph = embedding.contents().graph();
          RequestFields fields = new RequestFields(embedding, server.limits(), false);
          Side side =
              Questions.askingSide(fields.lookup.side(request.getSide()), request.getQuestion());
          int source =
              fields
                  .batch("source", Ids.newBuilder().addTexts(request.getSource()).build(), side)[0];
          int target =
              fields
                  .batch(
                      "target",
                      Ids.newBuilder().addTexts(request.getTarget()).build(),
                      side.opposite())[0];
          int k = fields.k(1, request.hasK() ? request.getK() : null);
          Question question = Questions.of(request.getQuestion(), graph);
          Function<Workers, Recommender> recommender = scorers.recommender(embedding, cancelled);
          Spelling spelling = fields.lookup.spelling();
          return admission.run(
              1,
              cancelled,
              workers -> {
                Explainer explainer = recommender.apply(workers).explainer();
                Rankings.Builder reasons = new Rankings.Builder(1, k);
                explainer
                    .reasons(source, target, question, k, workers)
                    .forEach(reason -> reasons.add(0, reason.neighbour(), reason.share()));
                Rankings found = reasons.build();
                var answer =
                    ExplainLinkResponse.newBuilder()
                        .setReasons(
                            RequestFields.message(
                                found, spelling, spelling.commonSide(found.vertices()), null))
                        .setEmbeddingUid(embedding.description().getUid())
                        .setEmbeddingVersion(embedding.description().getVersion());
                for (Explainer.Path path : explainer.paths(source, target, question, k)) {
                  var steps =
                      answer
                          .addPathsBuilder()
                          .setIds(
                              IdList.of(
                                  spelling, null, path.vertices().size(), path.vertices()::get))
                          .setConfidence(path.confidence());
                  path.steps()
                      .forEach(
                          step ->
                              steps
                                  .addStepsBuilder()
                                  .setRelation(
                                      Objects.requireNonNull(graph.events())
                                          .relations()
                                          .get(step.relation()))
                                  .setInward(step.inward()));
                }
                return answer.build();
              });
        });
  }

  private RecommendLinksResponse answer(
      RecommendLinksRequest request, Lease<Embedding> embedding, BooleanSupplier cancelled) {
    Derived.requireGraph(embedding.version(), "RecommendLinks");
    boolean fallsBack = request.getPopularFallback();
    RequestFields fields =
        new RequestFields(embedding, server.limits(), request.getSkipUnknown() || fallsBack);
    Side side = Questions.askingSide(fields.lookup.side(request.getSide()), request.getQuestion());
    Question question = Questions.of(request.getQuestion(), embedding.contents().graph());
    int[] asked = fields.batch("ids", request.getIds(), side);
    int[] vertices = RequestFields.known(asked);
    server.limits().checkBatch(request.getBasketsCount());
    List<Basket> baskets =
        Baskets.of(request, fields.lookup, side.opposite(), embedding.contents().sides());
    int lists = asked.length + baskets.size();
    int[] strangers =
        IntStream.range(0, fallsBack ? lists : 0)
            .filter(i -> baskets.isEmpty() ? asked[i] < 0 : baskets.get(i).vertices().length == 0)
            .toArray();
    if (strangers.length == lists) {
      fields.lookup.answerOwnIds();
    }
    Map<Integer, int[]> excluded = fields.excluded(request.getExcludedPairs(), side);
    fields.lookup.skippingUnknown(request.getSkipUnknown());
    int k = fields.k(lists, request.hasK() ? request.getK() : null);
    VertexFilter filter =
        fields.filter(
            request.hasCandidates() ? request.getCandidates() : null,
            request.getExclusions(),
            request.getWhere(),
            side.opposite());
    IntFunction<Struct> wanted = fields.fields(request.getFieldsList());
    Function<Workers, Recommender> recommender = scorers.recommender(embedding, cancelled);
    Rankings found =
        admission.run(
            lists,
            cancelled,
            workers ->
                baskets.isEmpty()
                    ? recommender
                        .apply(workers)
                        .recommend(
                            fallsBack ? asked : vertices,
                            side,
                            question,
                            k,
                            filter,
                            excluded,
                            workers)
                    : recommender
                        .apply(workers)
                        .recommendFor(baskets, side.opposite(), question, k, filter, workers));
    Spelling spelling = fields.lookup.spelling();
    gosh.v1.Rankings message =
        RequestFields.message(found, spelling, spelling.commonSide(found.vertices()), wanted);
    return RecommendLinksResponse.newBuilder()
        .setRankings(
            fallsBack
                ? message.toBuilder()
                    .addAllFallbackPositions(IntStream.of(strangers).boxed().toList())
                    .build()
                : Asked.of(asked).spread(message))
        .setEmbeddingUid(embedding.description().getUid())
        .setEmbeddingVersion(embedding.description().getVersion())
        .build();
  }

  /** Sends the file in pieces, and between them how far it has come. */
  public void export(
      ExportRecommendationsRequest request,
      BooleanSupplier cancelled,
      Consumer<ExportRecommendationsResponse> sink) {
    try (Lease<Embedding> embedding = server.embedding(request.getEmbedding())) {
      Derived.requireGraph(embedding.version(), "ExportRecommendations");
      Contents contents = embedding.contents();
      RequestFields fields =
          new RequestFields(embedding, server.limits(), request.getSkipUnknown());
      Side side =
          Questions.askingSide(fields.lookup.side(request.getSide()), request.getQuestion());
      Question question = Questions.of(request.getQuestion(), contents.graph());
      int k = fields.k(1, request.hasK() ? request.getK() : null);
      VertexFilter filter =
          fields.filter(
              request.hasCandidates() ? request.getCandidates() : null,
              request.getExclusions(),
              request.getWhere(),
              side.opposite());
      Map<Integer, int[]> excluded = fields.excluded(request.getExcludedPairs(), side);
      int[] all = askers(contents, side);
      var progress = ExportRecommendationsResponse.newBuilder().setTotalCount(all.length);
      // Closing sends the last chunk, which a failed export must not.
      ChunkOutput out =
          new ChunkOutput(
              request.getFileName(), chunk -> sink.accept(progress.clone().setFile(chunk).build()));
      RankingFile file =
          RankingFile.open(
              request.getFileName(),
              Spelling.own(contents.ids(), contents.sides()),
              contents.sides() == null ? null : side,
              out);
      sink.accept(progress.build());
      Function<Workers, Recommender> recommender = scorers.recommender(embedding, cancelled);
      for (int from = 0; from < all.length; from += EXPORT_BATCH) {
        int[] batch = Arrays.copyOfRange(all, from, Math.min(from + EXPORT_BATCH, all.length));
        file.write(
            batch,
            admission.run(
                batch.length,
                cancelled,
                workers ->
                    recommender
                        .apply(workers)
                        .recommend(batch, side, question, k, filter, excluded, workers)));
        sink.accept(progress.setDoneCount(from + batch.length).build());
      }
      file.finish();
      out.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the vertices of a side. Those that are on none count as left. */
  private static int[] askers(Contents contents, Side side) {
    Sides sides = contents.sides();
    return IntStream.range(0, contents.ids().size())
        .filter(vertex -> sides == null || (sides.of(vertex) == Side.RIGHT) == (side == Side.RIGHT))
        .toArray();
  }
}
