package gosh.server.query;

import com.google.protobuf.Struct;
import gosh.engine.attribute.Attribute;
import gosh.engine.attribute.Attributes;
import gosh.engine.graph.Side;
import gosh.engine.graph.Spelling;
import gosh.engine.search.Rankings;
import gosh.engine.search.VertexFilter;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Lease;
import gosh.server.catalog.VertexAttributes;
import gosh.server.limit.Limits;
import gosh.server.wire.IdList;
import gosh.server.wire.IdLookup;
import gosh.server.wire.Packed;
import gosh.v1.Edges;
import gosh.v1.Embedding;
import gosh.v1.Ids;
import gosh.v1.Structs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the fields that requests have in common, against one embedding and the server's limits. */
final class RequestFields {
  private static final int DEFAULT_K = 10;

  // A struct takes several times its serialized size.
  private static final int HEAP_PER_BYTE = 8;

  final IdLookup lookup;

  private final Lease<Embedding> embedding;
  private final Limits limits;

  RequestFields(Lease<Embedding> embedding, Limits limits, boolean skipUnknown) {
    Contents contents = embedding.contents();
    this.lookup =
        new IdLookup(embedding.description().getName(), contents.ids(), contents::sides)
            .skippingUnknown(skipUnknown);
    this.embedding = embedding;
    this.limits = limits;
  }

  /** Returns the vertices that are asked about in the request's {@code field}. */
  int[] batch(String field, Ids ids, @Nullable Side expected) {
    IdList list = new IdList(field, ids);
    limits.checkBatch(list.size());
    return lookup.queries(list, expected);
  }

  /** Returns the length of each of so many lists, which is the default unless one is asked for. */
  int k(int lists, @Nullable Integer asked) {
    int k = asked == null ? DEFAULT_K : asked;
    limits.checkRankings(lists, k, embedding.description().getVertexCount());
    return k;
  }

  VertexFilter filter(
      @Nullable Ids candidates, Ids exclusions, Struct where, @Nullable Side expected) {
    int[] listed =
        candidates == null
            ? null
            : known(lookup.vertices(new IdList("candidates", candidates), expected));
    int[] excluded = known(lookup.vertices(new IdList("exclusions", exclusions), expected));
    if (where.getFieldsCount() == 0) {
      return new VertexFilter(listed, excluded);
    }
    VertexFilter matching =
        attributes(where.getFieldsMap().keySet().iterator().next()).matching(where);
    return (listed == null
            ? matching
            : new VertexFilter(IntStream.of(listed).filter(matching::allows).toArray(), new int[0]))
        .without(excluded);
  }

  /** Returns what gives a vertex's attributes of some names, or refuses an unknown name. */
  @Nullable IntFunction<Struct> fields(List<String> names) {
    if (names.isEmpty()) {
      return null;
    }
    VertexAttributes attributes = attributes(names.getFirst());
    List<Attribute> columns = names.stream().distinct().map(attributes.table()::column).toList();
    return vertex -> Structs.write(Attributes.fields(attributes.rowOf(vertex), columns));
  }

  private VertexAttributes attributes(String wanted) {
    return embedding
        .contents()
        .attributes()
        .orElseThrow(() -> Attributes.unknown(wanted, List.of()));
  }

  /** Returns, for some vertices of a side, those that they must not be given. */
  Map<Integer, int[]> excluded(Edges pairs, Side asking) {
    IdList sources = new IdList("excluded_pairs.sources", pairs.getSources());
    IdList targets = new IdList("excluded_pairs.targets", pairs.getTargets());
    sources.checkLength("excluded_pairs.targets", targets.size());
    int[] owners = lookup.vertices(sources, asking);
    int[] others = lookup.vertices(targets, asking.opposite());
    return IntStream.range(0, owners.length)
        .filter(pair -> owners[pair] >= 0 && others[pair] >= 0)
        .boxed()
        .collect(
            Collectors.groupingBy(
                pair -> owners[pair],
                Collectors.collectingAndThen(
                    Collectors.toList(),
                    own -> own.stream().mapToInt(pair -> others[pair]).toArray())));
  }

  static gosh.v1.Rankings message(
      Rankings found,
      Spelling spelling,
      @Nullable Side side,
      @Nullable IntFunction<Struct> fields) {
    int[] vertices = found.vertices();
    gosh.v1.Rankings.Builder builder =
        gosh.v1.Rankings.newBuilder()
            .setIds(IdList.of(spelling, side, vertices.length, i -> vertices[i]))
            .setScores(Packed.of(found.scores(), vertices.length));
    Arrays.stream(found.counts()).forEach(builder::addCounts);
    long bytes = 0;
    for (int i = 0; fields != null && i < vertices.length; i++) {
      bytes += builder.addFields(fields.apply(vertices[i])).getFields(i).getSerializedSize();
      Limits.checkAnswer(HEAP_PER_BYTE * bytes);
    }
    gosh.v1.Rankings rankings = builder.build();
    Limits.checkAnswer(rankings.getSerializedSize());
    return rankings;
  }

  static int[] known(int[] vertices) {
    return IntStream.of(vertices).filter(vertex -> vertex >= 0).toArray();
  }
}
