package gosh.server.job;

import static org.assertj.core.api.Assertions.assertThat;

import gosh.server.limit.MemoryBudget;
import gosh.server.store.DataFolder;
import gosh.v1.Job;
import gosh.v1.JobKind;
import gosh.v1.JobState;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class JobQueueTest {
  @TempDir Path data;

  @Test
  void closingJustAsAJobEndsLeavesItEnded() {
    Logger.getLogger("gosh").setLevel(Level.SEVERE);
    for (int round = 0; round < 100; round++) {
      try (DataFolder folder = DataFolder.open(data.resolve("round" + round))) {
        JobQueue queue =
            new JobQueue(
                folder,
                new Scheduler(new MemoryBudget(1, "--memory"), data),
                1,
                new SimpleMeterRegistry());
        AtomicBoolean ending = new AtomicBoolean();
        Job job =
            queue.submit(
                JobKind.JOB_KIND_EMBED,
                "e",
                new Work(0, 1, Map.of(), _ -> Job.getDefaultInstance(), () -> ending.set(true)));
        while (!ending.get()) {
          Thread.onSpinWait();
        }
        queue.close();
        assertThat(queue.get(job.getName().replace("jobs/", "")).snapshot().getState())
            .isEqualTo(JobState.JOB_STATE_SUCCEEDED);
      }
    }
  }
}
