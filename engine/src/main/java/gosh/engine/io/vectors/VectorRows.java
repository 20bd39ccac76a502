package gosh.engine.io.vectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.assembly.IdTable;
import gosh.engine.ids.VertexIds;
import gosh.engine.io.Problems;
import gosh.kernels.memory.Space;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Takes the vectors of a file, and checks that each has an id of its own and the same finite
 * values.
 */
public abstract class VectorRows implements AutoCloseable {
  final Space space;
  final IdTable ids;

  /** How the rows were read, in one line. */
  String summary = "read vectors";

  private final int maxDimension;
  private float[] row = new float[0];
  private @Nullable VertexIds listed;

  protected VectorRows(int maxDimension, Space space) {
    this.space = space;
    this.ids = new IdTable(space);
    this.maxDimension = maxDimension;
  }

  /** Keeps a row, which {@link #size} already counts. The array is reused. */
  protected abstract void keep(String id, float[] values);

  public final int size() {
    return ids.size();
  }

  /** Returns a dimension from a file, if it is allowed. */
  final int checkDimension(long dimension) {
    if (dimension < 1 || dimension > maxDimension) {
      throw Problems.tooLarge(
          "vectors must have 1 to %d values, but these have %d".formatted(maxDimension, dimension));
    }
    return (int) dimension;
  }

  /** Takes the ids of the rows that will come without any, one to a line. */
  void listIds(InputStream lines) throws IOException {
    BufferedReader reader = new BufferedReader(new InputStreamReader(lines, UTF_8.newDecoder()));
    try (IdTable table = new IdTable(space)) {
      for (String id = reader.readLine(); id != null; id = reader.readLine()) {
        int line = table.size();
        if (id.isEmpty() || table.intern(id) != line) {
          throw Problems.atLine(line + 1L, Problems.expected("an id that no other row has", id));
        }
      }
      listed = table.toIds();
    }
  }

  /** Returns the id of the next row, if that comes without one: the next listed, or its number. */
  String nextId() {
    if (listed != null && size() == listed.size()) {
      throw Problems.bad("there are more vectors than the %d ids beside them".formatted(size()));
    }
    return listed == null ? Integer.toString(size()) : listed.id(size());
  }

  /** Refuses ids that were listed for more rows than came. */
  final void checkListed() {
    if (listed != null && listed.size() != size()) {
      throw Problems.bad(
          "there are %d vectors, but %d ids beside them".formatted(size(), listed.size()));
    }
  }

  /** Adds a row, unless its id is taken, its length is another, or a value is not finite. */
  public final void add(String id, float[] values, int from, int dimension) {
    int number = ids.size();
    if (number == 0) {
      row = new float[checkDimension(dimension)];
    } else if (dimension != row.length) {
      throw Problems.bad(
          "%s has %d values, but the rows before have %d"
              .formatted(Problems.quote(id), dimension, row.length));
    }
    for (int i = 0; i < dimension; i++) {
      row[i] = values[from + i];
      if (!Float.isFinite(row[i])) {
        throw Problems.bad(
            "value %d of %s is not a finite number".formatted(i + 1, Problems.quote(id)));
      }
    }
    if (ids.intern(id) != number) {
      throw Problems.bad("the id " + Problems.quote(id) + " has two vectors");
    }
    keep(id, row);
  }

  @Override
  public void close() {
    ids.close();
    if (listed != null) {
      listed.close();
    }
  }
}
