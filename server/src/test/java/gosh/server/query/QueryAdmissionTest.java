package gosh.server.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gosh.kernels.memory.Space;
import gosh.kernels.parallel.Workers;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class QueryAdmissionTest {
  private final QueryAdmission admission = new QueryAdmission(3, Space.unlimited());
  private final CompletableFuture<String> release = new CompletableFuture<>();
  private final AtomicInteger computing = new AtomicInteger();

  @AfterEach
  void letTheQueriesEnd() {
    release.complete("");
  }

  @Test
  void noMoreQueriesComputeThanThereAreCores() {
    startFiveOfSize(1000);
    startFiveOfSize(1);
    assertThat(computing).hasValue(3);
  }

  @Test
  void largeBatchesLeaveAPlaceForASingleQuery() {
    startFiveOfSize(1000);
    assertThat(admission.<Integer>run(1, () -> false, _ -> computing.get())).isEqualTo(2);
  }

  @Test
  void aCancelledQueryLeavesTheLineWhileAllPlacesAreTaken() {
    startFiveOfSize(1000);
    AtomicInteger looks = new AtomicInteger();

    assertThatThrownBy(() -> admission.run(1000, () -> looks.incrementAndGet() > 2, _ -> "ran"))
        .isInstanceOf(CancellationException.class);

    release.complete("");
    assertThat(admission.<String>run(1000, () -> false, _ -> "ran")).isEqualTo("ran");
  }

  /** Returns once each of the queries computes or waits for a place. */
  private void startFiveOfSize(int size) {
    Function<Workers, String> query =
        _ -> {
          computing.incrementAndGet();
          return release.join();
        };
    for (int i = 0; i < 5; i++) {
      Thread caller = Thread.ofPlatform().start(() -> admission.run(size, () -> false, query));
      while (!Set.of(Thread.State.WAITING, Thread.State.TIMED_WAITING)
          .contains(caller.getState())) {
        Thread.onSpinWait();
      }
    }
  }
}
