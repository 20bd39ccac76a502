package gosh.engine.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NeighbourIndexTest {
  private static final Workers WORKERS = new Workers(2);
  private static final int ROWS = 20_011;
  private static final Queries SOME =
      Queries.ofVertices(new SplittableRandom(9).ints(300, 0, ROWS).toArray());

  @AutoClose private static final Matrix MATRIX = Clouds.around(300, ROWS, 22, 1);
  @AutoClose private static final NeighbourIndex INDEX = NeighbourIndex.build(MATRIX, WORKERS);

  @ParameterizedTest
  @CsvSource({"COSINE,1", "COSINE,10", "COSINE,40", "COSINE,150", "DOT,10", "EUCLIDEAN,10"})
  void findsWhatTheExactScanFindsWithTheSameScores(Metric metric, int k) {
    Search search = new Search(SOME, k, metric);
    assertThat(INDEX.serves(search)).isTrue();
    assertThat(recall(INDEX, MATRIX, search)).isGreaterThanOrEqualTo(0.95);
  }

  @Test
  void aVertexFindsFromItsStoredListWhatItsVectorFindsFromAllCentres() {
    float[] row = new float[22];
    for (int vertex = 0; vertex < ROWS; vertex += 97) {
      MATRIX.read(vertex, row);
      int[] itself = {vertex};
      Search byVertex =
          new Search(Queries.ofVertices(vertex), 10, Metric.COSINE, new VertexFilter(null, itself));
      Search byVector =
          new Search(Queries.ofVectors(row, 22), 10, Metric.COSINE, new VertexFilter(null, itself));
      assertThat(INDEX.find(byVertex, WORKERS).vertices())
          .isEqualTo(INDEX.find(byVector, WORKERS).vertices());
    }
  }

  @Test
  void looksFurtherWhenTheNearestAreExcluded() {
    Queries one = Queries.ofVertices(5);
    int[] nearest = INDEX.find(new Search(one, 100, Metric.COSINE), WORKERS).vertices();
    Search rest = new Search(one, 10, Metric.COSINE, new VertexFilter(null, nearest));
    assertThat(INDEX.serves(rest)).isTrue();
    assertThat(INDEX.find(rest, WORKERS).vertices()).doesNotContain(nearest).doesNotContain(5);
    assertThat(recall(INDEX, MATRIX, rest)).isGreaterThanOrEqualTo(0.9);
  }

  @Test
  void leavesCandidateListsAndHugeKToTheExactScan() {
    Search few =
        new Search(
            Queries.ofVertices(5), 3, Metric.DOT, new VertexFilter(new int[] {7, 9}, new int[0]));
    assertThat(INDEX.serves(few)).isFalse();
    assertThat(INDEX.find(few, WORKERS).vertices()).containsExactlyInAnyOrder(7, 9);
    Search all = new Search(Queries.ofVertices(5), Integer.MAX_VALUE, Metric.COSINE);
    assertThat(INDEX.find(all, WORKERS).counts()).containsExactly(ROWS - 1);
  }

  @Test
  void answersVectorsAndEmptyBatchesAndRefusesTheWrongLength() {
    float[] row = new float[22];
    MATRIX.read(77, row);
    assertThat(
            INDEX
                .find(new Search(Queries.ofVectors(row, 22), 1, Metric.COSINE), WORKERS)
                .vertices())
        .containsExactly(77);
    assertThat(INDEX.find(new Search(Queries.ofVertices(), 1, Metric.COSINE), WORKERS).counts())
        .isEmpty();
    Search halves = new Search(Queries.ofVectors(row, 11), 1, Metric.COSINE);
    assertThatThrownBy(() -> INDEX.find(halves, WORKERS)).hasMessageContaining("length 11");
  }

  @Test
  void survivesBeingStoredAndRefusesOtherVectors() {
    Search search = new Search(SOME, 10, Metric.COSINE);
    try (Arena arena = Arena.ofShared();
        Matrix other = Matrix.allocate(ROWS, 8, Space.unlimited())) {
      MemorySegment copy =
          arena.allocate(INDEX.segment().byteSize()).copyFrom(INDEX.segment()).asReadOnly();
      assertThat(NeighbourIndex.wrap(copy, MATRIX).find(search, WORKERS).vertices())
          .isEqualTo(INDEX.find(search, WORKERS).vertices());

      assertThatThrownBy(() -> NeighbourIndex.wrap(copy, other))
          .hasMessage("the stored index belongs to other vectors");
      assertThatThrownBy(() -> NeighbourIndex.wrap(copy.asSlice(0, 1000), MATRIX))
          .hasMessage("the stored index has the wrong size");
    }
  }

  @Test
  void copesWithRowsThatAreZeroOrEqual() {
    try (Matrix matrix = Clouds.around(50, ROWS, 3, 2)) {
      for (int row = 0; row < ROWS; row += 10) {
        matrix.write(row, new float[3]);
        matrix.write(row + 1 < ROWS ? row + 1 : 1, new float[] {1, 2, 3});
      }
      try (NeighbourIndex index = NeighbourIndex.build(matrix, WORKERS)) {
        for (Metric metric : Metric.values()) {
          assertThat(recall(index, matrix, new Search(SOME, 10, metric))).isGreaterThan(0.94);
        }
      }
    }
  }

  @Test
  void buildingStopsWhenCancelled() {
    assertThatThrownBy(() -> NeighbourIndex.build(MATRIX, new Workers(2, () -> true)))
        .isInstanceOf(CancellationException.class);
  }

  /** Returns the share of the exact scan's scores that the index returns too, bit for bit. */
  private static double recall(NeighbourIndex index, Matrix matrix, Search search) {
    float[] truth = ExactSearch.find(matrix, search, WORKERS).scores();
    float[] found = index.find(search, WORKERS).scores();
    assertThat(found).hasSameSizeAs(truth);
    int hits = 0;
    for (int start = 0; start < truth.length; start += search.k) {
      Arrays.sort(truth, start, start + search.k);
      for (int i = start; i < start + search.k; i++) {
        hits += Arrays.binarySearch(truth, start, start + search.k, found[i]) >= 0 ? 1 : 0;
      }
    }
    return (double) hits / truth.length;
  }
}
