package gosh.client;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import gosh.v1.Column;
import gosh.v1.ColumnKind;
import gosh.v1.Ids;
import gosh.v1.Labels;
import gosh.v1.Rankings;
import gosh.v1.Structs;
import gosh.v1.Table;
import gosh.v1.Vectors;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.LongBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Converts between Java's values and the packed numbers of the messages. */
final class Wire {
  static final int CHUNK_BYTES = 1 << 20;

  private Wire() {}

  static Ids ids(Iterable<String> ids) {
    return Ids.newBuilder().addAllTexts(ids).build();
  }

  static List<String> ids(Ids message) {
    if (message.getTextsCount() > 0) {
      return message.getTextsList();
    }
    LongBuffer integers = buffer(message.getIntegers()).asLongBuffer();
    List<String> ids = new ArrayList<>(integers.remaining());
    while (integers.hasRemaining()) {
      ids.add(Long.toString(integers.get()));
    }
    return ids;
  }

  static ByteString floats(List<float[]> rows) {
    long count = rows.stream().mapToLong(row -> row.length).sum();
    ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(count * Float.BYTES));
    FloatBuffer floats = bytes.order(LITTLE_ENDIAN).asFloatBuffer();
    rows.forEach(floats::put);
    return UnsafeByteOperations.unsafeWrap(bytes.array());
  }

  static float[] floats(ByteString bytes) {
    float[] floats = new float[bytes.size() / Float.BYTES];
    buffer(bytes).asFloatBuffer().get(floats);
    return floats;
  }

  static Vectors vectors(List<float[]> rows) {
    int dimension = rows.isEmpty() ? 0 : rows.get(0).length;
    for (float[] row : rows) {
      if (row.length != dimension) {
        throw new IllegalArgumentException(
            "the vectors differ in length: " + dimension + " and " + row.length);
      }
    }
    return Vectors.newBuilder().setDimension(dimension).setValues(floats(rows)).build();
  }

  static float[][] vectors(Vectors message) {
    FloatBuffer floats = buffer(message.getValues()).asFloatBuffer();
    int dimension = message.getDimension();
    float[][] rows = new float[floats.remaining() / Math.max(dimension, 1)][dimension];
    for (float[] row : rows) {
      floats.get(row);
    }
    return rows;
  }

  static List<List<Neighbor>> rankings(Rankings message) {
    List<String> ids = ids(message.getIds());
    float[] scores = floats(message.getScores());
    List<List<Neighbor>> rankings = new ArrayList<>(message.getCountsCount());
    Set<Integer> fallbacks = Set.copyOf(message.getFallbackPositionsList());
    int next = 0;
    for (int count : message.getCountsList()) {
      List<Neighbor> ranking = new ArrayList<>(count);
      for (int end = next + count; next < end; next++) {
        ranking.add(
            new Neighbor(
                ids.get(next),
                scores[next],
                message.getFieldsCount() == 0 ? Map.of() : Structs.read(message.getFields(next)),
                fallbacks.contains(rankings.size())));
      }
      rankings.add(ranking);
    }
    return rankings;
  }

  static Labels labels(Map<String, ? extends Collection<String>> classesById) {
    Labels.Builder labels = Labels.newBuilder();
    classesById.forEach(
        (id, classes) -> {
          for (String name : classes) {
            labels.addClasses(name).getIdsBuilder().addTexts(id);
          }
        });
    return labels.build();
  }

  /** Returns rows as a table of text, in which a collection is a list and null is missing. */
  static Table table(List<String> names, List<? extends List<?>> rows) {
    Table.Builder table = Table.newBuilder().setRowCount(rows.size());
    for (int at = 0; at < names.size(); at++) {
      Column.Builder column = table.addColumnsBuilder().setName(names.get(at));
      ByteBuffer counts = ByteBuffer.allocate(rows.size() * Integer.BYTES).order(LITTLE_ENDIAN);
      for (List<?> row : rows) {
        Object cell = row.get(at);
        Collection<?> items =
            cell instanceof Collection<?> list ? list : cell == null ? List.of() : List.of(cell);
        items.forEach(item -> column.getIdsBuilder().addTexts(item.toString()));
        counts.putInt(items.size());
        if (cell instanceof Collection || cell instanceof Instant) {
          column.setKind(
              cell instanceof Instant ? ColumnKind.COLUMN_KIND_TIME : ColumnKind.COLUMN_KIND_LIST);
        }
      }
      column.setCounts(ByteString.copyFrom(counts.array()));
    }
    return table.build();
  }

  static ByteBuffer buffer(ByteString bytes) {
    return bytes.asReadOnlyByteBuffer().order(LITTLE_ENDIAN);
  }
}
