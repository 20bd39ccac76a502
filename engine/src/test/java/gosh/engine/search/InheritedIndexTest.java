package gosh.engine.search;

import static org.assertj.core.api.Assertions.assertThat;

import gosh.engine.graph.Origins;
import gosh.engine.graph.Selection;
import gosh.engine.ids.Survivors;
import gosh.kernels.memory.Matrix;
import gosh.kernels.parallel.Workers;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class InheritedIndexTest {
  private static final Workers WORKERS = new Workers(2);
  @AutoClose private static final Matrix ROWS = Clouds.around(100, 21_000, 16, 1);

  @AutoClose
  private static final NeighbourIndex FIRST = NeighbourIndex.build(ROWS.first(20_000), WORKERS);

  @ParameterizedTest
  @EnumSource(Metric.class)
  void rowsAddedSinceAreFoundAndCanAsk(Metric metric) {
    assertFindsNearlyAll(FIRST.over(ROWS), ROWS, metric);
  }

  @Test
  void itsClustersServeFewerAndOtherRows() {
    Survivors kept = new Survivors(21_000, IntStream.range(0, 500).map(i -> 7 * i).toArray());
    try (Matrix later = new Selection(kept).copy(ROWS, kept.count(), WORKERS);
        NeighbourIndex carried = FIRST.carriedTo(later, Origins.of(kept), WORKERS)) {
      assertFindsNearlyAll(carried, later, Metric.COSINE);
      assertThat(carried.isOutgrown()).isFalse();
    }
  }

  private static void assertFindsNearlyAll(NeighbourIndex index, Matrix rows, Metric metric) {
    Search search =
        new Search(Queries.ofVertices(IntStream.range(19_900, 20_100).toArray()), 10, metric);
    int[] truth = ExactSearch.find(rows, search, WORKERS).vertices();
    int[] found = index.find(search, WORKERS).vertices();
    IntPredicate isFound =
        i -> IntStream.range(0, 10).anyMatch(j -> found[i / 10 * 10 + j] == truth[i]);

    assertThat(index.serves(search)).isTrue();
    assertThat(IntStream.range(0, truth.length).filter(isFound).count()).isGreaterThan(1850);
    assertThat(IntStream.range(0, truth.length).filter(i -> truth[i] >= 20_000).boxed())
        .hasSizeGreaterThan(20);
    assertThat(
            IntStream.range(0, truth.length)
                .filter(i -> truth[i] >= 20_000)
                .filter(isFound.negate())
                .count())
        .isLessThan(5);
  }
}
