package gosh.spark.train;

import gosh.kernels.memory.Matrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The training of one level in parts. In each round every part gets fresh copies of its guests'
 * rows, trains with them, and keeps only its own.
 */
record Rounds(Run run, int level, long vertices, JavaRDD<Part> parts, PersistedRdds stored) {
  private static final int ON_LEVEL_0 = 3;
  private static final int ABOVE = 2;
  private static final int MOST = 12;
  private static final int SAMPLED_ROWS = 8192;

  @FunctionalInterface
  private interface Step extends Serializable {
    float[] take(Part part, float[] ownRows, float[] guestRows);
  }

  /** Trains the level, from the one above or else from random rows. */
  TrainedLevel train(@Nullable TrainedLevel above) {
    // The tasks' closures must not hold this record.
    Run known = run;
    int index = level;
    // Every edge gets a round, even in a part with more neighbours than it can hold at once.
    long turns = (long) Math.ceil(1 / parts.map(Part::guestShare).reduce(Math::min));
    int rounds = Math.clamp(turns, level == 0 ? ON_LEVEL_0 : ABOVE, MOST);
    float[] mean = above == null ? new float[0] : above.mean();
    TrainedLevel now =
        replace(
            above,
            above == null
                ? parts.map(
                    part -> new Tuple2<>(part.vertices(), part.start(known, index, null, mean)))
                : parts
                    .zip(above.fetch(parts.map(Part::parents)))
                    .map(
                        pair ->
                            new Tuple2<>(
                                pair._1().vertices(),
                                pair._1().start(known, index, pair._2(), mean))));
    for (int next = 0; next < rounds; next++) {
      int round = next;
      now =
          withGuests(
              now,
              round,
              (part, own, guests) -> part.train(known, index, round, rounds, own, guests));
    }
    return now;
  }

  /** Blends level 0 and weights it by degree, as one machine does. */
  TrainedLevel finish(TrainedLevel trained) {
    Run known = run;
    float[] mean = trained.mean();
    TrainedLevel blended =
        withGuests(
            trained,
            ON_LEVEL_0,
            (part, own, guests) -> part.blend(known, ON_LEVEL_0, mean, own, guests));
    Broadcast<Tuple2<int[], float[][]>> sample =
        JavaSparkContext.fromSparkContext(parts.context()).broadcast(sample(blended));
    return replace(
        blended,
        parts
            .zip(blended.rows())
            .map(
                pair -> {
                  Part part = pair._1();
                  int[] degrees = sample.value()._1();
                  try (Matrix rows = known.toMatrix(pair._2()._2());
                      Matrix others = known.toMatrix(sample.value()._2())) {
                    known
                        .trainer()
                        .weigh(
                            vertex -> part.weightingDegree(vertex, known),
                            rows,
                            i -> degrees[i],
                            others);
                    return new Tuple2<>(part.vertices(), known.toArray(rows, rows.rows()));
                  }
                }));
  }

  /** Returns the degrees and the rows of some vertices of every part. */
  private Tuple2<int[], float[][]> sample(TrainedLevel all) {
    Run known = run;
    long step = Math.max(1, vertices / SAMPLED_ROWS);
    List<Tuple2<int[], float[]>> samples =
        parts
            .zip(all.rows())
            .map(
                pair -> {
                  int[] chosen =
                      IntStream.range(0, pair._1().vertices().length)
                          .filter(i -> i % step == 0)
                          .toArray();
                  return new Tuple2<>(
                      Arrays.stream(chosen).map(i -> pair._1().weightingDegree(i, known)).toArray(),
                      known.select(pair._2()._2(), chosen));
                })
            .collect();
    return new Tuple2<>(
        samples.stream().flatMapToInt(one -> Arrays.stream(one._1())).toArray(),
        samples.stream().map(Tuple2::_2).toArray(float[][]::new));
  }

  private TrainedLevel withGuests(TrainedLevel now, int round, Step step) {
    JavaRDD<float[]> guests = now.fetch(parts.map(part -> part.guests(round)));
    return replace(
        now,
        parts
            .zip(now.rows())
            .zip(guests)
            .map(
                pair -> {
                  Part part = pair._1()._1();
                  return new Tuple2<>(
                      part.vertices(), step.take(part, pair._1()._2()._2(), pair._2()));
                }));
  }

  private TrainedLevel replace(@Nullable TrainedLevel old, JavaRDD<Tuple2<long[], float[]>> rows) {
    TrainedLevel next = TrainedLevel.of(stored.keep(rows), run.dimension, vertices);
    if (old != null) {
      stored.drop(old.rows());
    }
    return next;
  }
}
