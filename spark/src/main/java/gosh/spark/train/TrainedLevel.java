package gosh.spark.train;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * The rows of a level, by part.
 *
 * @param rows each part's vertices in ascending order, and their rows
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and nothing changes the mean.
record TrainedLevel(JavaRDD<Tuple2<long[], float[]>> rows, float[] mean) {
  /** Computes some rows, and finds their mean. */
  static TrainedLevel of(JavaRDD<Tuple2<long[], float[]>> rows, int dimension, long vertices) {
    List<double[]> sums =
        rows.map(
                part -> {
                  double[] sum = new double[dimension];
                  float[] values = part._2();
                  for (int at = 0; at < values.length; at += dimension) {
                    for (int i = 0; i < dimension; i++) {
                      sum[i] += values[at + i];
                    }
                  }
                  return sum;
                })
            .collect();
    float[] mean = new float[dimension];
    for (double[] sum : sums) {
      for (int i = 0; i < dimension; i++) {
        mean[i] += (float) (sum[i] / (double) vertices);
      }
    }
    return new TrainedLevel(rows, mean);
  }

  /**
   * Brings each part the rows of the vertices that it wants, given with their homes. These copies
   * only guide the training of other rows, so they travel in half precision.
   */
  JavaRDD<float[]> fetch(JavaRDD<Tuple2<long[], int[]>> wanted) {
    return new Lookup(wanted)
        .fetch(
            rows.map(part -> new Tuple2<>(part._1(), narrow(part._2()))), mean.length, short[]::new)
        .map(TrainedLevel::widen);
  }

  private static short[] narrow(float[] values) {
    short[] halves = new short[values.length];
    for (int i = 0; i < halves.length; i++) {
      halves[i] = Float.floatToFloat16(values[i]);
    }
    return halves;
  }

  private static float[] widen(short[] halves) {
    float[] values = new float[halves.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = Float.float16ToFloat(halves[i]);
    }
    return values;
  }
}
