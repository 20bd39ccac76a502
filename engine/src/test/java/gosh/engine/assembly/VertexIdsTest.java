package gosh.engine.assembly;

import static org.assertj.core.api.Assertions.assertThat;

import gosh.engine.ids.VertexIds;
import gosh.kernels.memory.Space;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VertexIdsTest {
  @ParameterizedTest
  @CsvSource({"-7,9000000000,true", "-7,Zoë K,false", "007,-7,false"})
  void idsThatAreAddedTwiceOverKeepTheirVertices(String first, String second, boolean integers) {
    List<String> expected = new ArrayList<>(List.of("0", "1", "2", first, second));
    IntStream.range(0, 100).forEach(i -> expected.add(Integer.toString(1000 - i)));
    try (VertexIds start = VertexIds.range(3, Space.unlimited());
        VertexIds others = ids(expected.subList(3, expected.size()));
        VertexIds middle = start.followedBy(others, new int[] {0}, Space.unlimited());
        VertexIds all =
            middle.followedBy(
                others, IntStream.range(1, others.size()).toArray(), Space.unlimited());
        VertexIds stored = VertexIds.wrap(all.segment(), Arena.ofShared())) {
      assertThat(stored.allIntegers()).isEqualTo(integers);
      assertThat(IntStream.range(0, stored.size()).mapToObj(stored::id)).isEqualTo(expected);
      for (int vertex = 0; vertex < expected.size(); vertex++) {
        assertThat(stored.vertexOf(expected.get(vertex))).isEqualTo(vertex);
      }
      assertThat(stored.vertexOf(999)).isEqualTo(6);
      assertThat(stored.vertexOf(3)).isEqualTo(-1);
      assertThat(stored.vertexOf("01")).isEqualTo(-1);
    }
  }

  private static VertexIds ids(List<String> names) {
    try (IdTable table = new IdTable(Space.unlimited())) {
      names.forEach(table::intern);
      return table.toIds();
    }
  }
}
