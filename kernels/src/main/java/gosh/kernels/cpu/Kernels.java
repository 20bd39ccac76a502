package gosh.kernels.cpu;

import gosh.kernels.memory.Matrix;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** Chooses the update kernel for a dimension and a vector width. */
final class Kernels {
  private static final Map<Integer, UpdateKernel> VECTOR_KERNELS = new ConcurrentHashMap<>();

  /** The constants of one copy of {@link VectorKernel}. */
  record Shape(int stride, int bits, boolean fused) {}

  private Kernels() {}

  /** Returns the kernel for vectors of at most {@code bits}, where 0 means scalar. */
  static UpdateKernel of(int dimension, int bits) {
    if (bits == 0) {
      return new ScalarKernel(Matrix.stride(dimension));
    }
    int stride = Matrix.stride(dimension);
    int width = Math.min(bits, stride * Float.SIZE);
    return VECTOR_KERNELS.computeIfAbsent(
        stride << 16 | width, _ -> define(new Shape(stride, width, VectorUnit.hasFma())));
  }

  /** Returns the shape that a copy of the template was defined with. */
  static Shape shapeOf(MethodHandles.Lookup copy) {
    try {
      return MethodHandles.classData(copy, ConstantDescs.DEFAULT_NAME, Shape.class);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("not a class's own lookup: " + copy, e);
    }
  }

  private static byte[] readTemplate() {
    try (InputStream template = Kernels.class.getResourceAsStream("VectorKernel.class")) {
      return Objects.requireNonNull(template).readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static UpdateKernel define(Shape shape) {
    try {
      return MethodHandles.lookup()
          .defineHiddenClassWithClassData(readTemplate(), shape, true)
          .lookupClass()
          .asSubclass(UpdateKernel.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot define the kernel for " + shape, e);
    }
  }
}
