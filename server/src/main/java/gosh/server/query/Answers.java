package gosh.server.query;

import com.google.protobuf.Struct;
import gosh.engine.attribute.Attributes;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.graph.Spelling;
import gosh.engine.link.Recommender;
import gosh.engine.nearby.Question;
import gosh.engine.pair.LinkScorer;
import gosh.engine.pair.Pairs;
import gosh.engine.search.ExactSearch;
import gosh.engine.search.Metric;
import gosh.engine.search.NeighbourIndex;
import gosh.engine.search.Queries;
import gosh.engine.search.Rankings;
import gosh.engine.search.Search;
import gosh.engine.search.VertexFilter;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Lease;
import gosh.server.catalog.VertexAttributes;
import gosh.server.context.ServerContext;
import gosh.server.derive.Builds;
import gosh.server.derive.Derived;
import gosh.server.limit.Limits;
import gosh.server.wire.IdList;
import gosh.server.wire.IdLookup;
import gosh.server.wire.Packed;
import gosh.server.wire.Statuses;
import gosh.v1.Embedding;
import gosh.v1.FindSimilarRequest;
import gosh.v1.FindSimilarResponse;
import gosh.v1.FindUnknownIdsRequest;
import gosh.v1.FindUnknownIdsResponse;
import gosh.v1.GetAttributesRequest;
import gosh.v1.GetAttributesResponse;
import gosh.v1.GetVectorsRequest;
import gosh.v1.GetVectorsResponse;
import gosh.v1.Ids;
import gosh.v1.ScoreLinksRequest;
import gosh.v1.ScoreLinksResponse;
import gosh.v1.Scorer;
import gosh.v1.Structs;
import gosh.v1.Vectors;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Answers each query for vectors, neighbours or link scores from one version of an embedding. */
public final class Answers {
  // Fetching or scoring this many vertices costs about as much as one search.
  private static final int LOOKUPS_PER_SEARCH = 100;

  private final ServerContext server;
  private final Limits limits;
  private final Scorers scorers;
  private final AnswerCache cache;
  private final QueryAdmission admission;

  public Answers(ServerContext server, Builds builds, AnswerCache cache, QueryAdmission admission) {
    this.server = server;
    this.limits = server.limits();
    this.scorers = new Scorers(builds);
    this.cache = cache;
    this.admission = admission;
  }

  public GetVectorsResponse getVectors(GetVectorsRequest request, BooleanSupplier cancelled) {
    server.catalog().noteQuery(request.getEmbedding());
    try (Lease<Embedding> embedding = server.embedding(request.getEmbedding())) {
      RequestFields fields = new RequestFields(embedding, limits, request.getSkipUnknown());
      int[] rows = fields.batch("ids", request.getIds(), fields.lookup.side(request.getSide()));
      Matrix matrix = embedding.contents().vectors();
      Limits.checkAnswer((long) rows.length * matrix.dimension() * Float.BYTES);
      Vectors vectors =
          admission.run(
              rows.length / LOOKUPS_PER_SEARCH,
              cancelled,
              _ -> Packed.rows(matrix, rows.length, i -> rows[i]));
      return GetVectorsResponse.newBuilder()
          .setVectors(vectors)
          .setEmbeddingUid(embedding.description().getUid())
          .setEmbeddingVersion(embedding.description().getVersion())
          .build();
    }
  }

  public GetAttributesResponse getAttributes(GetAttributesRequest request) {
    try (Lease<Embedding> embedding = server.embedding(request.getEmbedding())) {
      RequestFields fields = new RequestFields(embedding, limits, true);
      Side side = fields.lookup.side(request.getSide());
      int[] vertices = fields.batch("ids", request.getIds(), side);
      IdList ids = new IdList("ids", request.getIds());
      VertexAttributes attributes = embedding.contents().attributes().orElse(null);
      GetAttributesResponse.Builder answer = GetAttributesResponse.newBuilder();
      long bytes = 0;
      for (int i = 0; i < vertices.length; i++) {
        String id = ids.text(i);
        int row =
            attributes == null
                ? -1
                : vertices[i] >= 0
                    ? attributes.rowOf(vertices[i])
                    : Stream.of(Side.values())
                        .filter(any -> side == null || any == side)
                        .mapToInt(any -> attributes.table().rowOf(id, any))
                        .max()
                        .orElse(-1);
        if (row < 0 && vertices[i] < 0 && !request.getSkipUnknown()) {
          var _ =
              fields
                  .lookup
                  .skippingUnknown(false)
                  .vertices(new IdList("ids", Ids.newBuilder().addTexts(id).build()), side);
        }
        bytes +=
            answer
                .addAttributes(
                    Structs.write(
                        attributes == null
                            ? Map.of()
                            : Attributes.fields(row, attributes.table().columns())))
                .getAttributes(i)
                .getSerializedSize();
        Limits.checkAnswer(bytes);
      }
      return answer.build();
    }
  }

  public FindUnknownIdsResponse findUnknownIds(FindUnknownIdsRequest request) {
    try (Lease<Embedding> embedding = server.embedding(request.getEmbedding())) {
      IdLookup lookup = new RequestFields(embedding, limits, false).lookup;
      IdList ids = new IdList("ids", request.getIds());
      limits.checkBatch(ids.size());
      int[] vertices = lookup.find(ids, IdLookup.sideOf(request.getSide()));
      FindUnknownIdsResponse.Builder unknown = FindUnknownIdsResponse.newBuilder();
      IntStream.range(0, vertices.length)
          .filter(i -> vertices[i] < 0)
          .forEach(unknown::addPositions);
      return unknown.build();
    }
  }

  public FindSimilarResponse findSimilar(FindSimilarRequest request, BooleanSupplier cancelled) {
    return cache.get(
        request.getEmbedding(),
        request,
        FindSimilarResponse.class,
        embedding -> {
          Contents contents = embedding.contents();
          Matrix matrix = contents.vectors();
          RequestFields fields = new RequestFields(embedding, limits, request.getSkipUnknown());
          Side side = fields.lookup.side(request.getSide());
          int[] vertices = fields.batch("ids", request.getIds(), side);
          Queries queries = queries(RequestFields.known(vertices), request, matrix.dimension());
          VertexFilter filter =
              fields.filter(
                  request.hasCandidates() ? request.getCandidates() : null,
                  request.getExclusions(),
                  request.getWhere(),
                  side);
          IntFunction<Struct> wanted = fields.fields(request.getFieldsList());
          Sides sides = side == null ? null : contents.sides();
          Search search =
              new Search(
                  queries,
                  fields.k(queries.count(), request.hasK() ? request.getK() : null),
                  metric(request.getMetric()),
                  side == null || sides == null ? filter : filter.keptTo(sides, side));
          Spelling spelling =
              request.hasVectors() ? Spelling.own(contents.ids(), sides) : fields.lookup.spelling();
          NeighbourIndex index =
              request.getExact()
                  ? null
                  : contents.index().filter(ready -> ready.serves(search)).orElse(null);
          Rankings found =
              admission.run(
                  queries.count(),
                  cancelled,
                  workers ->
                      index == null
                          ? ExactSearch.find(matrix, search, workers)
                          : index.find(search, workers));
          return FindSimilarResponse.newBuilder()
              .setRankings(
                  Asked.of(vertices).spread(RequestFields.message(found, spelling, side, wanted)))
              .setExact(index == null)
              .setEmbeddingUid(embedding.description().getUid())
              .setEmbeddingVersion(embedding.description().getVersion())
              .build();
        });
  }

  public ScoreLinksResponse scoreLinks(ScoreLinksRequest request, BooleanSupplier cancelled) {
    return cache.get(
        request.getEmbedding(),
        request,
        ScoreLinksResponse.class,
        embedding -> {
          new IdList("sources", request.getSources())
              .checkLength("targets", new IdList("targets", request.getTargets()).size());
          RequestFields fields = new RequestFields(embedding, limits, request.getSkipUnknown());
          int[] sources = fields.batch("sources", request.getSources(), Side.LEFT);
          int[] targets = fields.batch("targets", request.getTargets(), Side.RIGHT);
          Asked asked = new Asked(sources.length, pair -> sources[pair] >= 0 && targets[pair] >= 0);
          Pairs pairs = new Pairs(asked.known(sources), asked.known(targets));
          Scorer chosen =
              request.hasRelation()
                  ? Scorer.SCORER_COMBINED
                  : Scorers.choose(embedding.version(), request.getScorer());
          float[] scores =
              request.hasRelation()
                  ? scoreFacts(embedding, request, pairs, cancelled)
                  : admission.run(
                      pairs.count() / LOOKUPS_PER_SEARCH,
                      cancelled,
                      scoring(scorers.get(embedding, chosen, cancelled), pairs));
          return ScoreLinksResponse.newBuilder()
              .setProbabilities(Packed.of(asked.spread(scores), sources.length))
              .setScorer(chosen)
              .setEmbeddingUid(embedding.description().getUid())
              .setEmbeddingVersion(embedding.description().getVersion())
              .build();
        });
  }

  private static Function<Workers, float[]> scoring(LinkScorer scorer, Pairs pairs) {
    return workers -> scorer.score(pairs, workers);
  }

  private float[] scoreFacts(
      Lease<Embedding> embedding,
      ScoreLinksRequest request,
      Pairs pairs,
      BooleanSupplier cancelled) {
    Derived.requireGraph(embedding.version(), "a relation");
    if (request.getScorer() == Scorer.SCORER_HADAMARD) {
      throw Statuses.invalid("the Hadamard scorer knows no relations");
    }
    Question question =
        Question.of(embedding.contents().graph(), request.getRelation(), false, false);
    Function<Workers, Recommender> recommender = scorers.recommender(embedding, cancelled);
    return admission.run(
        pairs.count(),
        cancelled,
        workers -> recommender.apply(workers).score(pairs, question, workers));
  }

  private Queries queries(int[] vertices, FindSimilarRequest request, int dimension) {
    return switch (request.getQueriesCase()) {
      case IDS -> Queries.ofVertices(vertices);
      case VECTORS -> {
        limits.checkBatch(Packed.count(request.getVectors(), dimension));
        yield Queries.ofVectors(
            Packed.floats("vectors", request.getVectors().getValues()), dimension);
      }
      case QUERIES_NOT_SET -> throw Statuses.invalid("give either ids or vectors to search for");
    };
  }

  private static Metric metric(gosh.v1.Metric metric) {
    return switch (metric) {
      case METRIC_UNSPECIFIED, METRIC_COSINE -> Metric.COSINE;
      case METRIC_DOT -> Metric.DOT;
      case METRIC_EUCLIDEAN -> Metric.EUCLIDEAN;
      case UNRECOGNIZED -> throw Statuses.invalid("metric must be COSINE, DOT or EUCLIDEAN");
    };
  }
}
