package gosh.engine.search;

import static gosh.engine.GoshException.Kind.BAD_OPTION;

import gosh.engine.GoshException;
import gosh.kernels.memory.Matrix;

/** A batch of vertices or vectors to find neighbours for. It keeps the array that it is given. */
public abstract sealed class Queries {
  private Queries() {}

  /** Returns queries for vertices. None is found as its own neighbour. */
  public static Queries ofVertices(int... vertices) {
    return new Vertices(vertices);
  }

  /** Returns queries for vectors that are laid end to end. */
  public static Queries ofVectors(float[] values, int dimension) {
    if (dimension < 1 || values.length % dimension != 0) {
      throw new GoshException(
          BAD_OPTION, values.length + " values do not make whole vectors of length " + dimension);
    }
    for (int i = 0; i < values.length; i++) {
      if (!Float.isFinite(values[i])) {
        throw new GoshException(
            BAD_OPTION,
            "value %d of query vector %d is %s, but must be finite"
                .formatted(i % dimension + 1, i / dimension + 1, values[i]));
      }
    }
    return new Vectors(values, dimension);
  }

  public abstract int count();

  /** Returns the vertex that a query stands for, or -1. */
  abstract int vertex(int query);

  /** Copies a query to the start of {@code vector}. */
  abstract void read(int query, Matrix matrix, float[] vector);

  private static final class Vertices extends Queries {
    private final int[] vertices;

    Vertices(int[] vertices) {
      this.vertices = vertices;
    }

    @Override
    public int count() {
      return vertices.length;
    }

    @Override
    int vertex(int query) {
      return vertices[query];
    }

    @Override
    void read(int query, Matrix matrix, float[] vector) {
      matrix.read(vertices[query], vector);
    }
  }

  private static final class Vectors extends Queries {
    private final float[] values;
    private final int dimension;

    Vectors(float[] values, int dimension) {
      this.values = values;
      this.dimension = dimension;
    }

    @Override
    public int count() {
      return values.length / dimension;
    }

    @Override
    int vertex(int query) {
      return -1;
    }

    @Override
    void read(int query, Matrix matrix, float[] vector) {
      if (dimension != matrix.dimension()) {
        throw new GoshException(
            BAD_OPTION,
            "the query vector has length %d, but the embedding has dimension %d"
                .formatted(dimension, matrix.dimension()));
      }
      System.arraycopy(values, query * dimension, vector, 0, dimension);
    }
  }
}
