package gosh.server.limit;

import static org.assertj.core.api.Assertions.assertThat;

import gosh.kernels.memory.Space;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MemoryBudgetTest {
  @Test
  void whatOneSpaceAllocatesIsMissingFromTheOthersWhichThenUseFiles(@TempDir Path folder) {
    MemoryBudget budget = new MemoryBudget(100 << 20, "--memory");
    try (MemoryBudget.Share planned = budget.open("a job");
        Arena first = new Space(budget.open("a build"), 100 << 20, folder).arena();
        Arena second = new Space(budget.open("an upload"), 100 << 20, folder).arena();
        Arena third = new Space(planned, 100 << 20, folder).arena()) {
      planned.reserve(50 << 20);
      assertThat(first.allocate(40 << 20).isMapped()).isFalse();
      assertThat(second.allocate(20 << 20).isMapped()).isTrue();
      assertThat(third.allocate(55 << 20).isMapped()).isFalse();
      assertThat(budget.reserved()).isEqualTo(95 << 20);
      assertThat(budget.open("another job").tryReserve(6 << 20)).isFalse();
    }
    assertThat(budget.reserved()).isZero();
  }
}
