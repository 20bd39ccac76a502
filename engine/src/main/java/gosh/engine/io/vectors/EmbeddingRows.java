package gosh.engine.io.vectors;

import gosh.engine.io.Problems;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Deque;

/** Collects vectors off the heap. It grows with the rows that come, not with what a header says. */
public final class EmbeddingRows extends VectorRows {
  private static final int SLAB_BYTES = 4 << 20;

  private final Deque<Matrix> slabs = new ArrayDeque<>();

  public EmbeddingRows(Space space) {
    super(Matrix.MAX_DIMENSION, space);
  }

  @Override
  protected void keep(String id, float[] values) {
    int slabRows = (int) (SLAB_BYTES / Matrix.bytes(1, values.length));
    int place = (size() - 1) % slabRows;
    if (place == 0) {
      slabs.add(Matrix.allocate(slabRows, values.length, space.inOrder(0)));
    }
    slabs.getLast().write(place, values);
  }

  /** Moves the rows into one matrix, which the caller closes. */
  public LoadedEmbedding finish() {
    if (slabs.isEmpty()) {
      throw Problems.bad("there are no vectors");
    }
    checkListed();
    Matrix matrix = Matrix.allocate(size(), slabs.getFirst().dimension(), space);
    MemorySegment all = matrix.segment();
    for (long at = 0; !slabs.isEmpty(); ) {
      try (Matrix slab = slabs.removeFirst()) {
        long bytes = Math.min(slab.segment().byteSize(), all.byteSize() - at);
        MemorySegment.copy(slab.segment(), 0, all, at, bytes);
        at += bytes;
      }
    }
    return new LoadedEmbedding(matrix, ids.toIds(), summary);
  }

  @Override
  public void close() {
    slabs.forEach(Matrix::close);
    super.close();
  }
}
