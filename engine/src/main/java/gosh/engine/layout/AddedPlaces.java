package gosh.engine.layout;

import gosh.engine.graph.Graph;
import gosh.engine.search.ExactSearch;
import gosh.engine.search.Metric;
import gosh.engine.search.Queries;
import gosh.engine.search.Rankings;
import gosh.engine.search.Search;
import gosh.engine.search.VertexFilter;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Finds places on a finished map for vertices that came after it. No other vertex moves. */
public final class AddedPlaces {
  /**
   * A vertex lies between so many others. With more, it could fall into the gap between two groups.
   */
  private static final int ANCHORS = 3;

  private static final int MOST_COMPARED = 10_000;

  /**
   * Keeps vertices with the same anchors from hiding one another. It is a share of the distance
   * between neighbours.
   */
  private static final float SCATTER = 0.05f;

  private AddedPlaces() {}

  /**
   * Returns the places of the rows from {@code places.rows()} on, which the caller closes. A vertex
   * goes between the most similar of its neighbours that have a place, or without any, of a sample
   * of all that have.
   */
  public static Matrix of(Matrix places, Matrix rows, @Nullable Graph graph, Workers workers) {
    int first = places.rows();
    int[] sample =
        IntStream.iterate(0, vertex -> vertex < first, vertex -> vertex + first / MOST_COMPARED + 1)
            .toArray();
    Matrix added = Matrix.allocate(rows.rows() - first, 2, workers.space());
    try {
      workers.forEach(
          added.rows(),
          64,
          (_, from, to) -> {
            for (int vertex = first + (int) from; vertex < first + to; vertex++) {
              int[] neighbours =
                  graph == null
                      ? new int[0]
                      : LongStream.range(graph.start(vertex), graph.end(vertex))
                          .mapToInt(graph::target)
                          .filter(other -> other < first)
                          .limit(MOST_COMPARED)
                          .toArray();
              VertexFilter among =
                  new VertexFilter(neighbours.length > 0 ? neighbours : sample, new int[0]);
              Rankings nearest =
                  ExactSearch.find(
                      rows,
                      new Search(
                          Queries.ofVertices(new int[] {vertex}), ANCHORS, Metric.COSINE, among),
                      workers.withThreads(1));
              added.write(
                  vertex - first,
                  between(places, nearest.vertices(), new SplittableRandom(vertex)));
            }
          });
      return added;
    } catch (RuntimeException | Error e) {
      added.close();
      throw e;
    }
  }

  /** Takes the median of each coordinate, which one anchor in another group does not drag away. */
  private static float[] between(Matrix places, int[] anchors, SplittableRandom random) {
    float[] place = new float[2];
    for (int axis = 0; axis < place.length; axis++) {
      int column = axis;
      double[] sorted =
          IntStream.of(anchors)
              .limit(anchors.length < ANCHORS ? 1 : ANCHORS)
              .mapToDouble(anchor -> places.get(anchor, column))
              .sorted()
              .toArray();
      place[axis] = (float) (sorted[sorted.length / 2] + SCATTER * random.nextGaussian());
    }
    return place;
  }
}
