package gosh.server.wire;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.UnsafeByteOperations;
import gosh.engine.graph.Side;
import gosh.engine.graph.Spelling;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.table.Cell;
import gosh.server.limit.Limits;
import gosh.v1.Ids;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A checked view of an {@code Ids} message, in either of its forms. */
public final class IdList {
  private final String field;
  private final List<String> texts;
  private final LongBuffer integers;
  private final int size;

  /** Wraps the message in the request's {@code field}, which errors name. */
  public IdList(String field, Ids ids) {
    if (ids.getTextsCount() > 0 && !ids.getIntegers().isEmpty()) {
      throw Statuses.invalid(field + " has both texts and integers: fill one");
    }
    this.field = field;
    this.texts = ids.getTextsList();
    this.integers = ids.getIntegers().asReadOnlyByteBuffer().order(LITTLE_ENDIAN).asLongBuffer();
    this.size = texts.size() + Packed.count(field + ".integers", ids.getIntegers(), Long.BYTES);
  }

  /** Returns the ids of the vertices {@code vertex(0)} to {@code vertex(count - 1)}. */
  public static Ids of(VertexIds ids, int count, IntUnaryOperator vertex) {
    return of(Spelling.stored(ids), null, count, vertex);
  }

  /**
   * Likewise, in a given spelling, for vertices that are all of {@code side} unless that is null.
   */
  public static Ids of(Spelling spelling, @Nullable Side side, int count, IntUnaryOperator vertex) {
    if (spelling.areIntegers(side)) {
      return integers(count, i -> spelling.integer(vertex.applyAsInt(i)));
    }
    Ids.Builder message = Ids.newBuilder();
    long bytes = 0;
    for (int i = 0; i < count; i++) {
      String id = spelling.text(vertex.applyAsInt(i));
      bytes += id.length();
      Limits.checkAnswer(bytes);
      message.addTexts(id);
    }
    return message.build();
  }

  public static Ids integers(int count, IntToLongFunction id) {
    ByteBuffer bytes = ByteBuffer.allocate(count * Long.BYTES).order(LITTLE_ENDIAN);
    for (int i = 0; i < count; i++) {
      bytes.putLong(id.applyAsLong(i));
    }
    return Ids.newBuilder().setIntegers(UnsafeByteOperations.unsafeWrap(bytes.array())).build();
  }

  /** Returns about the bytes that the id of {@code vertex} takes in a message. */
  public static int bytes(VertexIds ids, int vertex) {
    return ids.allIntegers() ? Long.BYTES : ids.id(vertex).getBytes(UTF_8).length + 2;
  }

  public int size() {
    return size;
  }

  public boolean isIntegers() {
    return texts.isEmpty();
  }

  public long integer(int index) {
    return integers.get(index);
  }

  /** Adds an id to a cell, and returns the cell. */
  public Cell addTo(Cell cell, int index) {
    if (isIntegers()) {
      cell.add(integers.get(index));
    } else {
      cell.add(texts.get(index));
    }
    return cell;
  }

  public String text(int index) {
    return isIntegers() ? Long.toString(integers.get(index)) : texts.get(index);
  }

  /** Refuses a column that is not as long as this one. */
  public void checkLength(String otherField, int otherSize) {
    if (otherSize != size) {
      throw Statuses.invalid(
          "%s has %d entries, but %s has %d".formatted(field, size, otherField, otherSize));
    }
  }

  /** Returns the vertex whose stored id is entry {@code index}, or a negative number. */
  int find(int index, VertexIds ids) {
    return isIntegers() ? ids.vertexOf(integers.get(index)) : ids.vertexOf(texts.get(index));
  }

  /** Returns entry {@code index} and its place, as an error names them. */
  String describe(int index) {
    return Statuses.quote(text(index))
        + (size == 1 ? "" : " (at position %d of %s)".formatted(index, field));
  }
}
