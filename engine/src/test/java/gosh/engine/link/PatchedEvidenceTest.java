package gosh.engine.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import gosh.engine.assembly.BuiltGraph;
import gosh.engine.assembly.GraphBuilder;
import gosh.engine.extend.Embedded;
import gosh.engine.extend.Extender;
import gosh.engine.graph.Graph;
import gosh.engine.graph.Selection;
import gosh.engine.ids.Survivors;
import gosh.engine.ids.VertexIds;
import gosh.engine.nearby.NeighbourSample;
import gosh.engine.nearby.Profiles;
import gosh.engine.signal.Evidence;
import gosh.engine.train.Pipeline;
import gosh.engine.train.Progress;
import gosh.kernels.memory.Matrix;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Evidence that sees a patch must be what is worked out from the merged graph. */
class PatchedEvidenceTest {
  private static final Workers WORKERS = new Workers(2);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void neighboursComponentsAndChangedProfilesAreAsAfterAMerge(boolean directed) {
    try (Arena arena = Arena.ofShared();
        Graph base = Villages.of(6, 20, 0.2, directed);
        Matrix vectors = Villages.embed(base);
        GraphBuilder builder = new GraphBuilder(directed, Space.unlimited())) {
      builder.addEdge("new", "3");
      builder.addEdge("50", "new");
      builder.addEdge("7", "90");
      builder.addEdge("90", "7");
      builder.addEdge("far", "away");
      BuiltGraph added = builder.build(WORKERS);
      Embedded edited =
          Extender.extend(
                  new Embedded(base, VertexIds.range(120, Space.unlimited()), vectors),
                  added.graph(),
                  added.ids(),
                  false,
                  new Pipeline(Villages.OPTIONS, Villages.CPU, WORKERS),
                  Progress.Listener.NONE)
              .withoutEdges(new int[] {20, base.target(base.start(20))}, WORKERS);
      Graph graph = edited.graph();
      Evidence patched =
          Evidence.build(base, vectors, false, arena, WORKERS)
              .patched(graph, graph.patch(), edited.matrix(), arena, new Workers(1));
      Evidence merged =
          Evidence.build(
              new Selection(new Survivors(123)).copy(graph, WORKERS),
              edited.matrix(),
              false,
              arena,
              WORKERS);

      for (int vertex = 0; vertex < 123; vertex++) {
        assertThat(neighbours(patched, vertex)).isEqualTo(neighbours(merged, vertex));
        for (int other : new int[] {0, 120, 121}) {
          assertThat(patched.profiles().shareComponent(vertex, other))
              .isEqualTo(merged.profiles().shareComponent(vertex, other));
        }
      }
      for (int vertex : graph.patch().vertices().toArray()) {
        for (int feature = 0; feature < Profiles.FEATURES; feature++) {
          assertThat(patched.profiles().get(vertex, feature))
              .isCloseTo(merged.profiles().get(vertex, feature), within(1e-3f));
        }
      }
    }
  }

  private static List<String> neighbours(Evidence evidence, int vertex) {
    NeighbourSample sample = new NeighbourSample(100);
    evidence.neighbourhoods().read(vertex, 100, sample);
    return IntStream.range(0, sample.count)
        .mapToObj(i -> sample.vertices[i] + ":" + sample.directions[i])
        .toList();
  }
}
