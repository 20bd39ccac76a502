package gosh.engine.io.vectors;

import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Matrix;

/** Vectors as they were read, in the file's order. Closing it closes the matrix and the ids. */
public record LoadedEmbedding(Matrix matrix, VertexIds ids, String summary)
    implements AutoCloseable {
  @Override
  public void close() {
    matrix.close();
    ids.close();
  }
}
