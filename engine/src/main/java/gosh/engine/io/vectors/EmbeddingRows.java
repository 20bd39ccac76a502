package gosh.engine.io.vectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import gosh.engine.GoshException;
import gosh.engine.graph.IdTable;
import gosh.engine.graph.VertexIds;
import gosh.engine.io.Problems;
import gosh.kernels.memory.Matrix;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Collects vectors off the heap. It grows with the rows that come, not with what a header says. */
public final class EmbeddingRows implements AutoCloseable {
  private static final int SLAB_BYTES = 4 << 20;

  private final IdTable ids = new IdTable();
  private final Deque<Matrix> slabs = new ArrayDeque<>();
  private float[] row = new float[0];
  private @Nullable VertexIds listed;

  static GoshException badDimension(long dimension) {
    return Problems.tooLarge(
        "vectors must have 1 to %d values, but these have %d"
            .formatted(Matrix.MAX_DIMENSION, dimension));
  }

  /** Returns a dimension from a file, if it is allowed. */
  static int checkDimension(long dimension) {
    if (dimension < 1 || dimension > Matrix.MAX_DIMENSION) {
      throw badDimension(dimension);
    }
    return (int) dimension;
  }

  public int size() {
    return ids.size();
  }

  /** Takes the ids of the rows that will come without any, one to a line. */
  void listIds(InputStream lines) throws IOException {
    BufferedReader reader = new BufferedReader(new InputStreamReader(lines, UTF_8.newDecoder()));
    try (IdTable table = new IdTable()) {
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

  /** Adds a row, unless its id is taken, its length is another, or a value is not finite. */
  public void add(String id, float[] values, int from, int dimension) {
    if (slabs.isEmpty()) {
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
    int number = ids.size();
    if (ids.intern(id) != number) {
      throw Problems.bad("the id " + Problems.quote(id) + " has two vectors");
    }
    int slabRows = (int) (SLAB_BYTES / Matrix.bytes(1, dimension));
    if (number % slabRows == 0) {
      slabs.add(Matrix.allocate(slabRows, dimension));
    }
    slabs.getLast().write(number % slabRows, row);
  }

  /** Moves the rows into one matrix, which the caller closes. */
  public LoadedEmbedding finish() {
    if (slabs.isEmpty()) {
      throw Problems.bad("there are no vectors");
    } else if (listed != null && listed.size() != size()) {
      throw Problems.bad(
          "there are %d vectors, but %d ids beside them".formatted(size(), listed.size()));
    }
    Matrix matrix = Matrix.allocate(ids.size(), row.length);
    MemorySegment all = matrix.segment();
    for (long at = 0; !slabs.isEmpty(); ) {
      try (Matrix slab = slabs.removeFirst()) {
        long bytes = Math.min(slab.segment().byteSize(), all.byteSize() - at);
        MemorySegment.copy(slab.segment(), 0, all, at, bytes);
        at += bytes;
      }
    }
    return new LoadedEmbedding(matrix, ids.toIds());
  }

  @Override
  public void close() {
    slabs.forEach(Matrix::close);
    ids.close();
    if (listed != null) {
      listed.close();
    }
  }
}
