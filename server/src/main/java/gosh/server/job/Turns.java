package gosh.server.job;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * Says which tasks may run. It is a function of their state alone, and knows nothing of threads.
 *
 * <p>Jobs run in order. One at a time has the device, and it goes to the oldest one that can start,
 * so none starves. Another may run beside it on the CPU, if it is far shorter than every job that
 * runs, and no earlier job has to come before it. A build stands still while a job runs, unless a
 * query waits for it.
 *
 * @param tasks all that wait or run, the oldest first
 */
record Turns(List<Task> tasks) {
  private static final int FAR_SHORTER = 10;
  private static final int MOST_RUNNING = 4;

  /** Returns whether a task may start, or go on. */
  boolean mayRun(Task task) {
    return switch (task.kind) {
      case JOB ->
          task.started
              || (earlierJobs(task).noneMatch(other -> other.shortOfMemory || follows(task, other))
                  && running(Task.Kind.JOB).noneMatch(other -> follows(task, other))
                  && (isDeviceFree() || mayPass(task)));
      // A merge waits for the builds whose base it would replace, and so those go on beside jobs
      // too.
      case BUILD ->
          task.waiters > 0
              || (task.started
                  ? running(Task.Kind.JOB).findAny().isEmpty()
                      || of(Task.Kind.MERGE).anyMatch(merge -> shareName(merge, task))
                  : of(Task.Kind.JOB).findAny().isEmpty()
                      && running(Task.Kind.BUILD).findAny().isEmpty());
      case MERGE ->
          running(Task.Kind.BUILD).noneMatch(build -> shareName(build, task))
              && (task.started || running(Task.Kind.MERGE).findAny().isEmpty());
    };
  }

  /**
   * Returns whether a running build that nobody waits for must give its memory up, and start again
   * later.
   */
  boolean mustGiveUp(Task task) {
    return task.kind == Task.Kind.BUILD
        && task.started
        && task.waiters == 0
        && tasks.stream().anyMatch(other -> other.shortOfMemory);
  }

  boolean isDeviceFree() {
    return running(Task.Kind.JOB).noneMatch(job -> job.hasDevice);
  }

  Stream<Task> of(Task.Kind kind) {
    return tasks.stream().filter(task -> task.kind == kind);
  }

  Stream<Task> running(Task.Kind kind) {
    return of(kind).filter(task -> task.started);
  }

  private Stream<Task> earlierJobs(Task job) {
    return of(Task.Kind.JOB).takeWhile(other -> !other.equals(job));
  }

  private boolean mayPass(Task job) {
    return running(Task.Kind.JOB).count() < MOST_RUNNING
        && running(Task.Kind.JOB)
            .allMatch(other -> job.needs.seconds() * FAR_SHORTER <= other.needs.seconds());
  }

  /** Returns whether a job must not start until another has ended. */
  private static boolean follows(Task job, Task earlier) {
    return job.needs.uses().entrySet().stream()
        .anyMatch(
            use -> {
              Task.Use before = earlier.needs.uses().get(use.getKey());
              return before != null
                  && !(before == Task.Use.CATCH_UP && use.getValue() == Task.Use.EDIT);
            });
  }

  private static boolean shareName(Task one, Task other) {
    return !Collections.disjoint(one.needs.uses().keySet(), other.needs.uses().keySet());
  }
}
