package gosh.server.job;

import gosh.engine.GoshException;
import gosh.server.monitor.Log;
import gosh.server.store.DataFolder;
import gosh.server.wire.Statuses;
import gosh.server.wire.Times;
import gosh.v1.Job;
import gosh.v1.JobKind;
import gosh.v1.JobState;
import gosh.v1.Progress;
import io.grpc.Status;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Accepts jobs durably, hands them to the {@link Scheduler}, and records how they end. */
public final class JobQueue implements AutoCloseable {
  private record Accepted(Task task, Work work) {}

  private final JobHistory history;
  private final Scheduler scheduler;
  private final int capacity;
  private final MeterRegistry metrics;
  private final Map<JobHandle, Accepted> unfinished = new ConcurrentHashMap<>();
  private boolean closed;

  /** Creates a queue in which {@code capacity} jobs may wait behind the one that runs. */
  public JobQueue(DataFolder folder, Scheduler scheduler, int capacity, MeterRegistry metrics) {
    this.history = new JobHistory(folder, metrics.counter("gosh.training.samples"));
    this.scheduler = scheduler;
    this.capacity = capacity;
    this.metrics = metrics;
    Gauge.builder("gosh.jobs.queued", () -> scheduler.countJobs(false)).register(metrics);
    Gauge.builder("gosh.jobs.running", () -> scheduler.countJobs(true)).register(metrics);
    Gauge.builder("gosh.training.samples.per.second", this::samplesPerSecond).register(metrics);
  }

  /** Accepts work durably, or closes and refuses it. */
  public Job submit(JobKind kind, String target, Work work) {
    return submit(kind, target, List.of(), work);
  }

  /** Likewise, for a job whose input gave rise to {@code notices}. */
  public synchronized Job submit(JobKind kind, String target, List<String> notices, Work work) {
    JobHandle handle;
    try {
      checkRoom();
      scheduler.check(work.needs());
      handle =
          history.add(
              Job.newBuilder()
                  .setKind(kind)
                  .setTarget(target)
                  .addAllNotices(notices)
                  .setState(JobState.JOB_STATE_QUEUED)
                  .setProgress(Progress.newBuilder().setStage("queued"))
                  .setCreateTime(Times.now()));
    } catch (RuntimeException e) {
      work.close();
      throw e;
    }
    Job job = handle.snapshot();
    Log.info("job_queued", "job", job.getName(), "kind", word(kind), "target", target);
    Task task = new Task(Task.Kind.JOB, work.needs(), grant -> runAndEnd(handle, work, grant));
    unfinished.put(handle, new Accepted(task, work));
    scheduler.submit(task);
    return job;
  }

  /** Refuses if a job would be refused for want of a place in the queue. */
  public synchronized void checkRoom() {
    if (closed) {
      throw new GoshException(GoshException.Kind.UNAVAILABLE, "the server is stopping");
    }
    if (scheduler.countJobs(false) + Math.min(scheduler.countJobs(true), 1) > capacity) {
      throw new GoshException(
          GoshException.Kind.TOO_LARGE,
          "the queue is at its limit of %d waiting jobs (--max-queued-jobs): try again later"
              .formatted(capacity));
    }
  }

  public JobHandle get(String id) {
    return history.get(id);
  }

  /** Lists the jobs older than {@code id}, or all for "", the newest first. */
  public Stream<Job> before(String id) {
    return history.before(id);
  }

  /** Has the ended jobs of an embedding stop showing the ids that they quote. */
  public void forgetIds(String target) {
    history.forgetIds(target);
  }

  public Job cancel(String id) {
    JobHandle handle = history.get(id);
    stop(handle, JobState.JOB_STATE_CANCELLED);
    return handle.snapshot();
  }

  /** Interrupts every job, and returns once the running ones have stopped. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    List<JobHandle> all = List.copyOf(unfinished.keySet());
    // Once all know the reason, none that starts in another's place does any work.
    all.forEach(handle -> handle.requestStop(JobState.JOB_STATE_INTERRUPTED));
    all.forEach(handle -> stop(handle, JobState.JOB_STATE_INTERRUPTED));
    all.forEach(handle -> handle.awaitEnd(Long.MAX_VALUE));
  }

  private void stop(JobHandle handle, JobState reason) {
    handle.requestStop(reason);
    Accepted job = unfinished.get(handle);
    if (job != null && scheduler.stop(job.task)) {
      job.work.close();
      end(handle, stopped(handle.snapshot(), reason), 0);
    }
  }

  /** Returns the step that shows the job's end, so that whoever sees that finds its place free. */
  private Runnable runAndEnd(JobHandle handle, Work work, Task.Grant grant) {
    long start = System.nanoTime();
    handle.start(grant);
    Job last = run(handle, work);
    return () -> end(handle, last, System.nanoTime() - start);
  }

  private Job run(JobHandle handle, Work work) {
    try (work) {
      handle.checkCancelled();
      handle.update(job -> job.setState(JobState.JOB_STATE_RUNNING).setStartTime(Times.now()));
      handle.stage("starting");
      Log.info("job_started", "job", handle.snapshot().getName());
      Job result = work.body().apply(handle);
      Job.Builder job = handle.snapshot().toBuilder().mergeFrom(result);
      job.getProgressBuilder().setStage("done").setFraction(1).clearTimeLeft();
      return job.setState(JobState.JOB_STATE_SUCCEEDED).setEndTime(Times.now()).build();
    } catch (RuntimeException | Error e) {
      JobState reason = handle.stopRequest();
      return reason != null && e instanceof CancellationException
          ? stopped(handle.snapshot(), reason)
          : JobHistory.unsuccessful(handle.snapshot(), JobState.JOB_STATE_FAILED, Statuses.of(e));
    }
  }

  private void end(JobHandle handle, Job last, long nanos) {
    String state = word(last.getState());
    metrics
        .timer("gosh.jobs.ended", "kind", word(last.getKind()), "state", state)
        .record(nanos, TimeUnit.NANOSECONDS);
    if (last.getState() == JobState.JOB_STATE_FAILED) {
      Log.warn("job_failed", "job", last.getName(), "reason", last.getError().getMessage());
    } else {
      Log.info("job_" + state, "job", last.getName(), "millis", nanos / 1_000_000);
    }
    history.end(handle, last);
    unfinished.remove(handle);
  }

  private static Job stopped(Job job, JobState reason) {
    return JobHistory.unsuccessful(
        job,
        reason,
        reason == JobState.JOB_STATE_INTERRUPTED
            ? JobHistory.INTERRUPTION
            : Status.CANCELLED.withDescription("the job was cancelled"));
  }

  private double samplesPerSecond() {
    return unfinished.keySet().stream()
        .map(JobHandle::snapshot)
        .mapToDouble(job -> job.getProgress().getSamplesPerSecond())
        .sum();
  }

  private static String word(Enum<?> value) {
    return value.name().replaceFirst("JOB_(KIND|STATE)_", "").toLowerCase(Locale.ROOT);
  }
}
