package gosh.server.job;

import gosh.kernels.memory.Space;
import gosh.server.limit.MemoryBudget;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;

/**
 * Runs a server's jobs and background builds, each when {@link Turns} allows it and its memory is
 * there. It looks again whenever a task comes, goes or is waited for, and when memory is given
 * back.
 */
public final class Scheduler implements AutoCloseable {
  private final MemoryBudget memory;
  private final Path scratch;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(LowPriority.threads("gosh-task-"));
  private final List<Task> tasks = new ArrayList<>();
  private final Turns turns = new Turns(tasks);

  /** Takes the folder for what does not fit in memory. */
  public Scheduler(MemoryBudget memory, Path scratch) {
    this.memory = memory;
    this.scratch = scratch;
  }

  /** Takes a task, or refuses one that could never have its memory. */
  public synchronized void submit(Task task) {
    check(task.needs);
    tasks.add(task);
    dispatch();
  }

  /** Counts callers that have come to wait for a build, or have left. */
  public synchronized void countWaiters(Task task, int change) {
    task.waiters += change;
    dispatch();
  }

  /** Tells a task to end, and returns true if it had not started and now never will. */
  public synchronized boolean stop(Task task) {
    task.stopped = true;
    boolean dropped = !task.started && tasks.remove(task);
    dispatch();
    return dropped;
  }

  /** Waits for the tasks, all of which must have been told to end. */
  @Override
  public void close() {
    threads.close();
  }

  void check(Task.Needs needs) {
    memory.checkFits("this job", needs.memoryBytes());
  }

  synchronized long countJobs(boolean started) {
    return turns.of(Task.Kind.JOB).filter(job -> job.started == started).count();
  }

  private synchronized void dispatch() {
    tasks.forEach(task -> task.shortOfMemory = false);
    for (Task task : tasks) {
      if (!task.started && turns.mayRun(task)) {
        tryToStart(task);
      }
    }
    for (Task task : tasks) {
      task.stopped |= turns.mustGiveUp(task);
      task.paused = !turns.mayRun(task);
    }
    notifyAll();
  }

  private void tryToStart(Task task) {
    MemoryBudget.Share share = memory.open("this job");
    if (!share.tryReserve(task.needs.memoryBytes())) {
      // On another thread, since whoever frees memory holds locks of its own.
      memory.onceFreed(() -> ForkJoinPool.commonPool().execute(this::dispatch));
      task.shortOfMemory = !share.tryReserve(task.needs.memoryBytes());
    }
    if (!task.shortOfMemory) {
      task.hasDevice = task.kind == Task.Kind.JOB && turns.isDeviceFree();
      task.started = true;
      Task.Grant grant =
          new Task.Grant(
              new Space(share, memory.limit(), scratch), task.hasDevice, () -> awaitTurn(task));
      threads.execute(() -> run(task, grant, share));
    }
  }

  private void run(Task task, Task.Grant grant, MemoryBudget.Share share) {
    Runnable last = () -> {};
    try (share) {
      last = task.body.run(grant);
    } finally {
      synchronized (this) {
        tasks.remove(task);
        dispatch();
        last.run();
      }
    }
  }

  /** Stands still while a task is paused, and returns whether it is to end. */
  private boolean awaitTurn(Task task) {
    if (task.paused) {
      synchronized (this) {
        try {
          while (task.paused && !task.stopped) {
            wait();
          }
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
          return true;
        }
      }
    }
    return task.stopped;
  }
}
