package gosh.engine.learn;

import gosh.kernels.scan.ScanKernel;

/**
 * Products of small dense matrices, which are given as rows, on the vector kernel. For one thread.
 */
public final class Products {
  private static final ScanKernel KERNEL = ScanKernel.best();

  private final float[] packed;
  private final float[] panel;
  private final float[] dots;

  /** Makes room for matrices of up to so many rows and columns. */
  public Products(int most) {
    this.packed = new float[(most + ScanKernel.TILE_ROWS) * most];
    this.panel = new float[most * KERNEL.panelWidth()];
    this.dots = new float[(most + ScanKernel.TILE_ROWS) * KERNEL.panelWidth()];
  }

  /** A matrix: the first so many rows and columns of an array, or their transpose. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Operand(float[][] values, int rows, int columns, boolean transposed) {
    public Operand(float[][] values, int rows, int columns) {
      this(values, rows, columns, false);
    }

    public Operand transpose() {
      return new Operand(values, columns, rows, !transposed);
    }

    /** Writes some columns to {@code to}, a row every {@code stride} places. */
    private void pack(int first, int count, float[] to, int stride) {
      for (int row = 0; !transposed && row < rows; row++) {
        System.arraycopy(values[row], first, to, row * stride, count);
      }
      for (int column = 0; transposed && column < count; column++) {
        float[] from = values[first + column];
        for (int row = 0; row < rows; row++) {
          to[row * stride + column] = from[row];
        }
      }
    }
  }

  /** Writes the product to the first rows and columns of {@code result}. */
  public void multiply(Operand left, Operand right, float[][] result) {
    int width = KERNEL.panelWidth();
    left.pack(0, left.columns, packed, left.columns);
    for (int first = 0; first < right.columns; first += width) {
      int count = Math.min(width, right.columns - first);
      right.pack(first, count, panel, width);
      KERNEL.multiply(packed, left.rows, left.columns, panel, dots);
      for (int row = 0; row < left.rows; row++) {
        System.arraycopy(dots, row * width, result[row], first, count);
      }
    }
  }
}
