package gosh.engine.coarsen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.engine.assembly.BuiltGraph;
import gosh.engine.assembly.GraphBuilder;
import gosh.engine.graph.Graph;
import gosh.kernels.memory.NativeMemory;
import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With a megabyte of room, everything must come out as it does in memory. */
class WithinSpaceTest {
  private static final int VERTICES = 12_000;
  private static final Workers FREE = new Workers(3);
  private static final Coarsening DEEP = new Coarsening(100, 64);

  @TempDir Path folder;

  private static BuiltGraph read(
      boolean directed, boolean weighted, String prefix, Workers workers) {
    Random random = new Random(1);
    try (GraphBuilder builder = new GraphBuilder(directed, workers.space())) {
      for (int edge = 0; edge < 400_000; edge++) {
        String hub = prefix + (int) (VERTICES * Math.pow(random.nextDouble(), 2));
        String other = prefix + random.nextInt(VERTICES);
        if (weighted) {
          builder.addEdge(hub, other, random.nextFloat() + 0.1f);
        } else {
          builder.addEdge(hub, other);
        }
      }
      return builder.build(workers);
    }
  }

  private static void assertSame(Graph found, Graph expected) {
    assertThat(found.offsets().segment().mismatch(expected.offsets().segment())).isNegative();
    assertThat(found.targets().segment().mismatch(expected.targets().segment())).isNegative();
    if (expected.isWeighted()) {
      assertThat(found.weights().segment().mismatch(expected.weights().segment())).isNegative();
    }
  }

  @ParameterizedTest
  @CsvSource({"false,false,''", "false,true,v", "true,false,v", "true,true,''"})
  void theGraphItsIdsAndItsLevelsAreTheSame(boolean directed, boolean weighted, String prefix) {
    Space space = Space.unlimited().keepingNothing(0);
    Workers tight = FREE.within(space);
    try (Arena ballast = space.atRandom()) {
      NativeMemory.allocate(ballast, 31 << 20);
      try (BuiltGraph expected = read(directed, weighted, prefix, FREE);
          BuiltGraph found = read(directed, weighted, prefix, tight);
          Hierarchy expectedLevels = Hierarchy.build(expected.graph(), DEEP, FREE);
          Hierarchy levels = Hierarchy.build(found.graph(), DEEP, tight)) {
        assertThat(found.graph().targets().segment().isMapped()).isTrue();
        assertThat(found.graph().bytes()).isGreaterThan(space.room());
        assertThat(List.of(found.duplicates(), found.loops()))
            .containsExactly(expected.duplicates(), expected.loops());
        for (int vertex = 0; vertex < VERTICES; vertex++) {
          assertThat(found.ids().vertexOf(expected.ids().id(vertex))).isEqualTo(vertex);
        }
        assertThat(levels.depth()).isEqualTo(expectedLevels.depth()).isGreaterThan(2);
        for (int level = 0; level < levels.depth(); level++) {
          assertSame(levels.level(level), expectedLevels.level(level));
        }
      }
    }
    assertThat(space.room()).isEqualTo(32 << 20);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void idsThatCannotBeLookedUpInMemoryAreRefusedAndNothingIsLeft() {
    Space space = new Space(32 << 20, folder);
    assertThatThrownBy(
            () -> {
              try (GraphBuilder builder = new GraphBuilder(false, space)) {
                for (int id = 0; id < 1_000_000; id++) {
                  builder.addVertex("v" + id);
                }
              }
            })
        .hasMessageContaining("for what cannot be in a file");
    assertThat(space.room()).isEqualTo(32 << 20);
  }
}
