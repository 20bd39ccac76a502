package gosh.server.query;

import gosh.engine.GoshException;
import gosh.engine.graph.Origins;
import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.kernels.cpu.RowMath;
import gosh.kernels.memory.Ints;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.server.catalog.Contents;
import gosh.server.catalog.Lease;
import gosh.server.context.ServerContext;
import gosh.server.wire.IdList;
import gosh.server.wire.Packed;
import gosh.server.wire.Statuses;
import gosh.v1.Baseline;
import gosh.v1.Embedding;
import gosh.v1.Ids;
import gosh.v1.StreamChangesResponse;
import java.lang.foreign.Arena;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** What has changed from one open embedding to another. */
public final class Differences implements AutoCloseable {
  private static final double USUAL_TOLERANCE = 0.01;

  private final Lease<Embedding> earlier;
  private final Contents later;
  private final double tolerance;
  private final Workers workers;
  private final Arena scratch;

  /** Opens the baseline of {@code later}. */
  public Differences(
      ServerContext server, Lease<Embedding> later, Baseline since, Workers workers) {
    Embedding now = later.description();
    this.tolerance = since.hasTolerance() ? since.getTolerance() : USUAL_TOLERANCE;
    if (!(tolerance >= 0 && tolerance <= 2)) {
      throw Statuses.invalid("tolerance must be from 0 to 2, but is " + tolerance);
    }
    boolean kept = since.getEmbedding().isEmpty();
    if (kept && !since.getUid().isEmpty() && !now.hasKept()) {
      throw gone(now);
    }
    try (Lease<Embedding> opened =
        kept ? server.catalog().keptFor(now.getName()) : server.embedding(since.getEmbedding())) {
      Embedding before = opened.description();
      if (!since.getUid().isEmpty() && !since.getUid().equals(before.getUid())) {
        throw gone(before);
      }
      if (before.getDimension() != now.getDimension()) {
        throw Statuses.invalid(
            "vectors of dimension %d cannot be compared with those of %d"
                .formatted(now.getDimension(), before.getDimension()));
      }
      this.earlier = opened.again();
    }
    this.later = later.contents();
    this.workers = workers;
    this.scratch = workers.space().arena();
  }

  public void send(Consumer<StreamChangesResponse> sink) {
    Origins origins = origins();
    VertexIds ids = later.ids();
    VertexIds old = earlier.contents().ids();
    Ints successors = origins.inverse(ids.size(), old.size(), scratch);
    send(ids, vertex -> origins.of(vertex) < 0, StreamChangesResponse.Builder::setAdded, sink);
    send(
        old,
        vertex -> successors.get(vertex) == 0,
        StreamChangesResponse.Builder::setRemoved,
        sink);
    send(ids, moved(origins), StreamChangesResponse.Builder::setMoved, sink);
  }

  /** Returns the vertices that were added or have moved. */
  public Survivors changed() {
    Origins origins = origins();
    IntPredicate moved = moved(origins);
    int count = later.ids().size();
    return new Survivors(
        count,
        IntStream.range(0, count)
            .filter(vertex -> origins.of(vertex) >= 0 && !moved.test(vertex))
            .toArray());
  }

  @Override
  public void close() {
    scratch.close();
    earlier.close();
  }

  private Origins origins() {
    return Origins.byIds(
        later.ids(),
        later.sides(),
        earlier.contents().ids(),
        earlier.contents().sides(),
        scratch,
        workers);
  }

  private IntPredicate moved(Origins origins) {
    Matrix rows = later.vectors();
    Matrix old = earlier.contents().vectors();
    RowMath math = new RowMath(rows.dimension());
    return vertex -> {
      int origin = origins.of(vertex);
      return origin >= 0
          && rows.slice(vertex, 1).mismatch(old.slice(origin, 1)) >= 0
          && (tolerance == 0
              || math.dot(rows, vertex, old, origin)
                  <= (1 - tolerance)
                      * Math.sqrt(
                          (double) math.squaredLength(rows, vertex)
                              * math.squaredLength(old, origin)));
    };
  }

  private static void send(
      VertexIds ids,
      IntPredicate wanted,
      BiFunction<StreamChangesResponse.Builder, Ids, StreamChangesResponse.Builder> field,
      Consumer<StreamChangesResponse> sink) {
    int[] vertices = IntStream.range(0, ids.size()).filter(wanted).toArray();
    Packed.inChunks(
        vertices.length,
        i -> IdList.bytes(ids, vertices[i]),
        (from, count) ->
            sink.accept(
                field
                    .apply(
                        StreamChangesResponse.newBuilder(),
                        IdList.of(ids, count, i -> vertices[from + i]))
                    .build()));
  }

  private static GoshException gone(Embedding embedding) {
    return new GoshException(
        GoshException.Kind.UNSUPPORTED,
        "that version of %s has been replaced, and is not kept: retrain under another name to compare the two"
            .formatted(embedding.getName()));
  }
}
