package gosh.server.job;

import gosh.v1.Job;
import java.util.Map;
import java.util.function.Function;

/**
 * The body of a job.
 *
 * @param body does the work, and returns a job with nothing set but its result
 * @param release frees what it has held since it was accepted, once it has run or will not run
 */
public record Work(Task.Needs needs, Function<JobHandle, Job> body, Runnable release)
    implements AutoCloseable {
  /** Takes the fields of its {@link Task.Needs}. */
  public Work(
      long memoryBytes,
      double seconds,
      Map<String, Task.Use> uses,
      Function<JobHandle, Job> body,
      Runnable release) {
    this(new Task.Needs(memoryBytes, seconds, uses), body, release);
  }

  @Override
  public void close() {
    release.run();
  }
}
