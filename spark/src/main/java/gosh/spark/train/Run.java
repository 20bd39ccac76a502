package gosh.spark.train;

import gosh.engine.GoshException;
import gosh.engine.option.Option;
import gosh.engine.option.Settings;
import gosh.engine.train.GraphSize;
import gosh.engine.train.PartTrainer;
import gosh.engine.train.TrainingOptions;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;

/**
 * What every task of one run knows: the user's options, and the sizes of the levels that exist so
 * far.
 */
final class Run implements Serializable {
  private static final long serialVersionUID = 1;

  private static final List<Option<?>> OPTIONS =
      List.of(
          TrainingOptions.PRESET,
          TrainingOptions.DIMENSION,
          TrainingOptions.SEED,
          TrainingOptions.EPOCHS,
          TrainingOptions.LEARNING_RATE,
          TrainingOptions.SMOOTHING_RATIO,
          TrainingOptions.NEGATIVE_SAMPLES,
          TrainingOptions.ALPHA,
          TrainingOptions.SHRINK);

  final int dimension;
  final boolean directed;
  final boolean weighted;
  private final HashMap<String, String> given;

  // The vertices and then the arcs of each level.
  private final long[] counts;

  /** Refuses a bad option. */
  Run(Map<String, String> given, boolean directed, boolean weighted) {
    this(given, directed, weighted, new long[0]);
  }

  private Run(Map<String, String> given, boolean directed, boolean weighted, long[] counts) {
    this.given = new HashMap<>(given);
    this.directed = directed;
    this.weighted = weighted;
    this.counts = counts;
    this.dimension = parse(given).dimension();
  }

  /** Returns this run with one more level, above the others. */
  Run above(long vertices, long arcs) {
    long[] more = Arrays.copyOf(counts, counts.length + 2);
    more[counts.length] = vertices;
    more[counts.length + 1] = arcs;
    return new Run(given, directed, weighted, more);
  }

  TrainingOptions options() {
    return parse(given);
  }

  /** Returns a task's one thread, which stops if the task is killed. */
  static Workers workers() {
    return new Workers(1, TaskContext.get()::isInterrupted);
  }

  PartTrainer trainer() {
    List<GraphSize> sizes =
        IntStream.range(0, counts.length / 2)
            .mapToObj(
                level ->
                    new GraphSize(counts[2 * level], counts[2 * level + 1] / 2, false, weighted))
            .toList();
    return new PartTrainer(sizes, options(), workers());
  }

  /** Copies rows off the heap, each array after the one before. The caller closes the result. */
  Matrix toMatrix(float[]... arrays) {
    Matrix matrix =
        Matrix.allocate(
            Arrays.stream(arrays).mapToInt(rows -> rows.length / dimension).sum(),
            dimension,
            Space.unlimited());
    int row = 0;
    for (float[] rows : arrays) {
      for (int at = 0; at < rows.length; at += dimension) {
        matrix.write(row++, rows, at);
      }
    }
    return matrix;
  }

  /** Copies the first rows of a matrix to the heap. */
  float[] toArray(Matrix matrix, int count) {
    float[] rows = new float[Math.multiplyExact(count, dimension)];
    float[] row = new float[dimension];
    for (int i = 0; i < count; i++) {
      matrix.read(i, row);
      System.arraycopy(row, 0, rows, i * dimension, dimension);
    }
    return rows;
  }

  /** Returns some rows of an array. */
  float[] select(float[] rows, int[] chosen) {
    float[] some = new float[chosen.length * dimension];
    for (int i = 0; i < chosen.length; i++) {
      System.arraycopy(rows, chosen[i] * dimension, some, i * dimension, dimension);
    }
    return some;
  }

  private static TrainingOptions parse(Map<String, String> given) {
    Settings settings = Settings.NONE;
    for (Map.Entry<String, String> entry : given.entrySet()) {
      Option<?> option =
          OPTIONS.stream()
              .filter(known -> known.name().equals(entry.getKey()))
              .findAny()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          "there is no option `%s` on a cluster: training takes %s"
                              .formatted(
                                  entry.getKey(),
                                  OPTIONS.stream()
                                      .map(Option::name)
                                      .collect(Collectors.joining(", ")))));
      try {
        settings = settings.withAny(option, valueOf(option.type(), entry.getValue()));
      } catch (NumberFormatException e) {
        String kind = option.type().equals(Double.class) ? "a number" : "an integer";
        throw new IllegalArgumentException(
            "`%s` must be %s, but is %s".formatted(option.name(), kind, entry.getValue()), e);
      } catch (GoshException e) {
        throw new IllegalArgumentException(e.getMessage(), e);
      }
    }
    TrainingOptions options = new TrainingOptions(settings);
    if (options.preset().startsWith("paper")) {
      throw new IllegalArgumentException("on a cluster, `preset` must be quick, balanced or best");
    }
    return options;
  }

  private static Object valueOf(Class<?> type, String text) {
    if (type.equals(Integer.class)) {
      return Integer.valueOf(text);
    } else if (type.equals(Long.class)) {
      return Long.valueOf(text);
    }
    return type.equals(Double.class) ? Double.valueOf(text) : text;
  }
}
