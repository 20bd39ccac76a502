package gosh.engine.attribute;

import gosh.engine.GoshException;
import gosh.engine.Nearest;
import gosh.engine.graph.Side;
import gosh.engine.graph.Sides;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Problems;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table with a row for each of some ids, off the heap. It knows no vertex numbers, so it holds
 * through edits and retraining, and may describe ids that are not vertices yet. Immutable.
 *
 * @param keys the id of each row, after the prefix of its side if that is known
 */
public record Attributes(VertexIds keys, List<Attribute> columns) {
  /** Uses some {@link #sections} in place. */
  public static Attributes wrap(List<MemorySegment> sections) {
    return new Attributes(
        VertexIds.wrap(sections.getFirst(), Arena.global()),
        sections.stream()
            .skip(1)
            .gather(Gatherers.windowFixed(Attribute.SECTIONS))
            .map(Attribute::wrap)
            .toList());
  }

  public List<MemorySegment> sections() {
    return Stream.concat(
            Stream.of(keys.segment()),
            columns.stream().flatMap(column -> column.sections().stream()))
        .toList();
  }

  /** Returns the column of a name, or says which there are. */
  public Attribute column(String name) {
    return columns.stream()
        .filter(column -> column.name().equals(name))
        .findAny()
        .orElseThrow(() -> unknown(name, columns.stream().map(Attribute::name).toList()));
  }

  /** Returns the error for a name that is not among some. */
  public static GoshException unknown(String name, List<String> known) {
    return new GoshException(
        GoshException.Kind.BAD_OPTION,
        "there is no attribute %s%s"
            .formatted(
                Problems.quote(name),
                known.isEmpty()
                    ? ", as none have been set"
                    : "; the nearest are " + Nearest.of(name, known)));
  }

  /** Returns the row of an id, which is of a side if that is not null, or -1. */
  public int rowOf(String id, @Nullable Side side) {
    String own = Sides.ownId(id);
    int row = keys.vertexOf(side == null ? id : side.prefix() + own);
    return row >= 0 || side == null ? row : keys.vertexOf(own);
  }

  /** Returns the row of a vertex, or -1. */
  public int rowOf(int vertex, VertexIds ids, @Nullable Sides sides) {
    Side side = sides == null ? null : sides.of(vertex);
    int row = rowOf(ids.id(vertex), side);
    // Without sides an id is one vertex, whichever side it was described for.
    for (Side any : side == null ? Side.values() : new Side[0]) {
      row = row >= 0 ? row : rowOf(ids.id(vertex), any);
    }
    return row;
  }

  /** Returns what a row has in some columns, by name. Row -1 has nothing. */
  public static Map<String, Object> fields(int row, List<Attribute> wanted) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (Attribute column : row < 0 ? List.<Attribute>of() : wanted) {
      Object value = column.get(row);
      if (value != null) {
        fields.put(column.name(), value);
      }
    }
    return fields;
  }
}
