package gosh.engine.link;

import static gosh.engine.link.Villages.ONE_THREAD;
import static org.assertj.core.api.Assertions.assertThat;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.engine.pair.PairSampler;
import gosh.engine.pair.Pairs;
import gosh.kernels.memory.Space;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SplitTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyEdgeIsEitherKeptOrHidden(boolean directed) {
    try (Graph graph = Villages.of(10, 40, 0.5, directed)) {
      Split split = Split.atRandom(graph, 0.2, 0, 1, ONE_THREAD);
      try (Graph kept = split.kept()) {
        Pairs hidden = new PairSampler(split.hidden(), split.hidden(), 1).edges(Integer.MAX_VALUE);
        assertThat(kept.edgeCount() + hidden.count()).isEqualTo(graph.edgeCount());
        assertThat((double) hidden.count() / (double) graph.edgeCount()).isBetween(0.18, 0.22);
        for (int i = 0; i < hidden.count(); i++) {
          int u = hidden.source(i);
          int v = hidden.target(i);
          assertThat(graph.hasArc(u, v) && !kept.hasArc(u, v) && (directed || !kept.hasArc(v, u)))
              .isTrue();
        }
        assertThat(new PairSampler(split.hidden(), split.hidden(), 1).edges(50).count())
            .isEqualTo(50);
      }
    }
  }

  @Test
  void noHiddenEdgeIsDrawnAsANonEdge() {
    try (Graph graph = Villages.of(2, 30, 0.7, false);
        Graph kept = Split.atRandom(graph, 0.5, 0, 1, ONE_THREAD).kept()) {
      PairSampler sampler = new PairSampler(kept, graph, 1);
      Pairs drawn = sampler.nearNonEdges(500).followedBy(sampler.randomNonEdges(500));
      assertThat(drawn.count()).isEqualTo(1000);
      for (int i = 0; i < drawn.count(); i++) {
        assertThat(graph.hasArc(drawn.source(i), drawn.target(i))).isFalse();
        assertThat(i >= 500 || drawn.source(i) / 30 == drawn.target(i) / 30).isTrue();
      }
    }
  }

  @Test
  void keptEdgesKeepTheirWeights() {
    try (GraphBuilder builder = GraphBuilder.ofVertices(100, false, Space.unlimited())) {
      for (int leaf = 1; leaf < 100; leaf++) {
        builder.addEdge(0, leaf, leaf);
      }
      try (Graph star = builder.buildGraph(ONE_THREAD);
          Graph kept = Split.atRandom(star, 0.5, 0, 1, ONE_THREAD).kept()) {
        assertThat(kept.degree(0)).isBetween(30, 70);
        for (long arc = 0; arc < kept.end(0); arc++) {
          assertThat(kept.weight(arc)).isEqualTo((float) kept.target(arc));
        }
      }
    }
  }
}
