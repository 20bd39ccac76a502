package gosh.engine.layout;

import gosh.engine.search.NeighbourIndex;
import gosh.kernels.memory.Floats;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import gosh.kernels.sample.SplitMix;
import java.lang.foreign.Arena;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Places vertices in the plane so that nearest neighbours stay near, by the objective of LargeVis
 * (Tang and others, 2016). From their {@link PrincipalPlane}, each vertex is again and again pulled
 * towards its neighbours and pushed away from random vertices. Threads take no locks, as in
 * training.
 */
public final class Layout {
  private static final int CHUNK = 512;
  private static final int NEGATIVES = 5;
  private static final float START_WIDTH = 12;
  private static final float LONGEST_STEP = 4;

  /** Keeps two points that coincide from being pushed apart without limit. */
  private static final float SOFTENING = 0.01f;

  /** Of the time that it all takes, about. */
  private static final double SEARCHING_SHARE = 0.5;

  private final NeighbourWeights neighbours;
  private final int vertices;

  // Two for each vertex.
  private final Floats places;

  private Layout(NeighbourWeights neighbours, int vertices, Floats places) {
    this.neighbours = neighbours;
    this.vertices = vertices;
    this.places = places;
  }

  /**
   * Returns a row of two coordinates for each row. The caller closes it.
   *
   * @param index finds the neighbours, which without one are found exactly
   * @param progress is told the share that is done
   */
  public static Matrix of(
      Matrix rows, @Nullable NeighbourIndex index, Workers workers, DoubleConsumer progress) {
    int count = rows.rows();
    try (Arena scratch = workers.space().arena()) {
      NeighbourWeights neighbours =
          NeighbourWeights.of(
              rows, index, scratch, workers, done -> progress.accept(done * SEARCHING_SHARE));
      Layout layout = new Layout(neighbours, count, Floats.allocate(scratch, 2L * count));
      layout.start(rows, workers);
      int epochs = count <= 10_000 ? 500 : count <= 200_000 ? 300 : 150;
      for (int epoch = 0; epoch < epochs; epoch++) {
        float rate = 1 - (float) epoch / epochs;
        long seed = SplitMix.at(1, epoch);
        workers.forEach(
            count, CHUNK, (_, from, to) -> layout.move((int) from, (int) to, rate, seed));
        progress.accept(1 - rate * (1 - SEARCHING_SHARE));
      }
      return layout.toMatrix(workers);
    }
  }

  private void start(Matrix rows, Workers workers) {
    PrincipalPlane plane = new PrincipalPlane(rows);
    float[] place = new float[2];
    for (int vertex = 0; vertex < vertices; vertex++) {
      workers.checkCancelled();
      plane.project(vertex, place);
      for (int axis = 0; axis < 2; axis++) {
        // Equal vectors must start apart, or nothing would ever part them.
        float noise = SplitMix.fraction(SplitMix.at(axis, vertex)) - 0.5f;
        places.set(2L * vertex + axis, START_WIDTH * place[axis] + 0.01f * noise);
      }
    }
  }

  private void move(int from, int to, float rate, long seed) {
    long draw = SplitMix.at(seed, from);
    for (int vertex = from; vertex < to; vertex++) {
      float x = places.get(2L * vertex);
      float y = places.get(2L * vertex + 1);
      long first = (long) vertex * neighbours.count();
      // The weights fall, so one draw decides for all neighbours, each with its own chance.
      float threshold = SplitMix.fraction(SplitMix.at(~seed, vertex));
      for (int i = 0;
          i < neighbours.count() && neighbours.weights().get(first + i) > threshold;
          i++) {
        long near = 2L * neighbours.vertices().get(first + i);
        float nearX = places.get(near);
        float nearY = places.get(near + 1);
        float dx = nearX - x;
        float dy = nearY - y;
        float pull = rate / (1 + dx * dx + dy * dy);
        places.set(near, nearX - pull * dx);
        places.set(near + 1, nearY - pull * dy);
        x += pull * dx;
        y += pull * dy;
        float pushX = 0;
        float pushY = 0;
        for (int negative = 0; negative < NEGATIVES; negative++) {
          draw = SplitMix.next(draw);
          long far = 2L * SplitMix.below(draw, vertices);
          dx = x - places.get(far);
          dy = y - places.get(far + 1);
          float squared = dx * dx + dy * dy;
          float push = far == 2L * vertex ? 0 : 2 / ((SOFTENING + squared) * (1 + squared));
          pushX += push * dx;
          pushY += push * dy;
        }
        x += rate * Math.clamp(pushX, -LONGEST_STEP, LONGEST_STEP);
        y += rate * Math.clamp(pushY, -LONGEST_STEP, LONGEST_STEP);
      }
      places.set(2L * vertex, x);
      places.set(2L * vertex + 1, y);
    }
  }

  private Matrix toMatrix(Workers workers) {
    Matrix result = Matrix.allocate(vertices, 2, workers.space());
    float[] place = new float[2];
    for (int vertex = 0; vertex < vertices; vertex++) {
      places.read(2L * vertex, place, 0, 2);
      result.write(vertex, place);
    }
    return result;
  }
}
