package gosh.engine.link;

import static gosh.engine.link.Villages.ONE_THREAD;
import static org.assertj.core.api.Assertions.assertThat;

import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.kernels.memory.Space;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EdgeSplitTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyEdgeIsEitherKeptOrHiddenInBothDirections(boolean directed) {
    try (Graph graph = Villages.of(10, 40, 0.5, directed)) {
      EdgeSplit split = EdgeSplit.ofPairs(graph, 0.2, 1);
      try (Graph kept = split.kept(ONE_THREAD)) {
        Pairs hidden = split.hidden(kept, Integer.MAX_VALUE, ONE_THREAD);
        assertThat(kept.edgeCount() + hidden.count()).isEqualTo(graph.edgeCount());
        assertThat((double) hidden.count() / (double) graph.edgeCount()).isBetween(0.18, 0.22);
        for (int i = 0; i < hidden.count(); i++) {
          int u = hidden.source(i);
          int v = hidden.target(i);
          assertThat(graph.hasArc(u, v) && !kept.hasArc(u, v) && !kept.hasArc(v, u)).isTrue();
        }
        assertThat(split.hidden(kept, 50, ONE_THREAD).count()).isEqualTo(50);
      }
    }
  }

  @Test
  void noHiddenEdgeIsDrawnAsANonEdge() {
    try (Graph graph = Villages.of(2, 30, 0.7, false);
        Graph kept = EdgeSplit.ofPairs(graph, 0.5, 1).kept(ONE_THREAD)) {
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
          Graph kept = EdgeSplit.ofPairs(star, 0.5, 1).kept(ONE_THREAD)) {
        assertThat(kept.degree(0)).isBetween(30, 70);
        for (long arc = 0; arc < kept.end(0); arc++) {
          assertThat(kept.weight(arc)).isEqualTo((float) kept.target(arc));
        }
      }
    }
  }
}
