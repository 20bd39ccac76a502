package gosh.engine.extend;

import static org.assertj.core.api.Assertions.assertThat;

import gosh.engine.graph.Graph;
import gosh.engine.graph.GraphBuilder;
import gosh.kernels.parallel.Workers;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnionTest {
  private static final Workers WORKERS = new Workers(2);

  @ParameterizedTest
  @CsvSource({"30,40,true", "30,30,false", "17000,34000,false"})
  void equalsTheGraphBuiltFromAllEdgesAtOnce(int oldVertices, int vertices, boolean directed) {
    SplittableRandom random = new SplittableRandom(1);
    try (GraphBuilder first = GraphBuilder.ofVertices(oldVertices, directed);
        GraphBuilder second = GraphBuilder.ofVertices(vertices, directed);
        GraphBuilder both = GraphBuilder.ofVertices(vertices, directed)) {
      for (int i = 0; i < 6 * oldVertices; i++) {
        int among = i % 3 == 0 ? vertices : oldVertices;
        int source = random.nextInt(among);
        int target = (source + random.nextInt(1, 20)) % among;
        float weight = random.nextInt(1, 9);
        (i % 3 == 0 ? second : first).addEdge(source, target, weight);
        both.addEdge(source, target, weight);
      }
      try (Graph old = first.buildGraph(WORKERS);
          Graph added = second.buildGraph(WORKERS);
          Graph expected = both.buildGraph(WORKERS);
          Graph union = Union.of(old, added, WORKERS)) {
        assertThat(union.offsets().segment().mismatch(expected.offsets().segment())).isEqualTo(-1);
        assertThat(arcsOf(union)).isEqualTo(arcsOf(expected));
      }
    }
  }

  private static float[] arcsOf(Graph graph) {
    float[] arcs = new float[2 * (int) graph.arcCount()];
    for (int arc = 0; arc < graph.arcCount(); arc++) {
      arcs[2 * arc] = graph.target(arc);
      arcs[2 * arc + 1] = graph.weight(arc);
    }
    return arcs;
  }
}
