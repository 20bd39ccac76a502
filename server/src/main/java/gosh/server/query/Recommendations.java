package gosh.server.query;

import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.graph.Spelling;
import gosh.engine.link.Recommender;
import gosh.engine.search.RankingFile;
import gosh.engine.search.Rankings;
import gosh.engine.search.VertexFilter;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Lease;
import gosh.server.context.ServerContext;
import gosh.server.derive.Builds;
import gosh.server.derive.Derived;
import gosh.server.wire.ChunkOutput;
import gosh.server.wire.IdList;
import gosh.server.wire.Statuses;
import gosh.v1.Embedding;
import gosh.v1.ExportRecommendationsRequest;
import gosh.v1.ExportRecommendationsResponse;
import gosh.v1.RecommendLinksRequest;
import gosh.v1.RecommendLinksResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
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
        embedding -> {
          Derived.requireGraph(embedding.version(), "RecommendLinks");
          RequestFields fields = new RequestFields(embedding, server.limits(), request.getSkipUnknown());
          Side side = askingSide(fields, request.getSide());
          int[] asked = fields.batch("ids", request.getIds(), side); int[] vertices = RequestFields.known(asked);
          int[][] baskets = baskets(fields, request, side.opposite(), embedding.contents());
          int lists = vertices.length + baskets.length;
          int k = fields.k(lists, request.hasK() ? request.getK() : null);
          VertexFilter filter =
              fields.filter(
                  request.hasCandidates() ? request.getCandidates() : null,
                  request.getExclusions(),
                  side.opposite());
          Map<Integer, int[]> excluded = fields.excluded(request.getExcludedPairs(), side);
          Function<Workers, Recommender> recommender = scorers.recommender(embedding, cancelled);
          Rankings found =
              admission.run(
                  lists,
                  cancelled,
                  workers ->
                      baskets.length == 0
                          ? recommender
                              .apply(workers)
                              .recommend(vertices, k, filter, excluded, workers)
                          : recommender.apply(workers).recommendFor(baskets, k, filter, workers));
          Spelling spelling = fields.lookup.spelling();
          return RecommendLinksResponse.newBuilder()
              .setRankings(
                  Asked.of(asked).spread(RequestFields.message(found, spelling, spelling.commonSide(found.vertices()))))
              .setEmbeddingUid(embedding.description().getUid()).setEmbeddingVersion(embedding.description().getVersion())
              .build();
        });
  }

  /** Sends the file in pieces, and between them how far it has come. */
  public void export(
      ExportRecommendationsRequest request,
      BooleanSupplier cancelled,
      Consumer<ExportRecommendationsResponse> sink) {
    try (Lease<Embedding> embedding = server.embedding(request.getEmbedding())) {
      Derived.requireGraph(embedding.version(), "ExportRecommendations");
      Contents contents = embedding.contents();
      RequestFields fields = new RequestFields(embedding, server.limits(), request.getSkipUnknown());
      Side side = askingSide(fields, request.getSide());
      int k = fields.k(1, request.hasK() ? request.getK() : null);
      VertexFilter filter =
          fields.filter(
              request.hasCandidates() ? request.getCandidates() : null,
              request.getExclusions(),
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
                    recommender.apply(workers).recommend(batch, k, filter, excluded, workers)));
        sink.accept(progress.setDoneCount(from + batch.length).build());
      }
      file.finish();
      out.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Side askingSide(RequestFields fields, gosh.v1.Side named) {
    return Objects.requireNonNullElse(fields.lookup.side(named), Side.LEFT);
  }

  /** Returns the vertices of a side. Those that are on none count as left. */
  private static int[] askers(Contents contents, Side side) {
    Sides sides = contents.sides();
    return IntStream.range(0, contents.ids().size())
        .filter(vertex -> sides == null || (sides.of(vertex) == Side.RIGHT) == (side == Side.RIGHT))
        .toArray();
  }

  private int[][] baskets(
      RequestFields fields, RecommendLinksRequest request, Side side, Contents contents) {
    if (request.getBasketsCount() > 0 && request.hasIds()) {
      throw Statuses.invalid("give either ids or baskets to recommend for");
    } else if (request.getBasketsCount() > 0 && request.hasExcludedPairs()) {
      throw Statuses.invalid("a visitor has no id, so give its exclusions as one list");
    }
    server.limits().checkBatch(request.getBasketsCount());
    int[][] baskets = new int[request.getBasketsCount()][];
    for (int i = 0; i < baskets.length; i++) {
      String name = baskets.length == 1 ? "the basket" : "basket " + i;
      IdList ids = new IdList(name, request.getBaskets(i));
      if (ids.size() == 0) {
        throw Statuses.invalid(
            name + " is empty: give at least one vertex that the visitor links to");
      }
      int[] found = fields.lookup.queries(ids, side); baskets[i] = RequestFields.known(found);
if (baskets[i].length == 0) { throw Statuses.invalid(name + " has no id that is a vertex"); }
      Sides sides = contents.sides();
      if (sides != null) {
        requireOneSide(name, ids, found, sides);
      }
    }
    return baskets;
  }

  private static void requireOneSide(String name, IdList ids, int[] basket, Sides sides) {
    int left = -1;
    int right = -1;
    for (int i = basket.length - 1; i >= 0; i--) {
      left = basket[i] >= 0 && sides.of(basket[i]) == Side.LEFT ? i : left;
      right = basket[i] >= 0 && sides.of(basket[i]) == Side.RIGHT ? i : right;
    }
    if (left >= 0 && right >= 0) {
      throw Statuses.invalid(
          "%s must lie on one side, but %s is on the left and %s on the right"
              .formatted(name, Statuses.quote(ids.text(left)), Statuses.quote(ids.text(right))));
    }
  }
}
